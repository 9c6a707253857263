import * as z from 'zod';
import type { Market } from '../../clearing/market.ts';
import { FieldError, UsageError } from '../../core/errors.ts';
import type { Store } from '../../storage/ports.ts';
import type { IngestOptions } from '../ingest/ingest.ts';
import type { Changed } from './logged-changes.ts';

/** Where an operation is done, and by whom. The door supplies all of it: the request has no say. */
export interface OperationContext {
  readonly store: Store;
  /** On a stack, only those that it clears. */
  readonly markets: readonly Market[];
  /** The local user or `--by`; on a stack, whom AWS takes the caller for. Compare two with `samePerson`. */
  readonly by: string;
  /** The address of the login area, where the door knows it. */
  readonly origin?: string;
  /** Fetches a file that came by another way, for an act that changes how it is read. */
  readonly reopen?: IngestOptions['reopen'];
  /** Puts an uploaded file where the others are, if they are kept in a folder. A trial has none. */
  keep?(name: string, content: Uint8Array): Promise<void>;
}

/**
 * Something that an operator does to the state. Input and outcome are plain JSON, since they may travel to a function
 * and back. It only commits: the door then sends the letters that it has posted.
 */
export interface Operation<Input extends z.ZodType = z.ZodType, Outcome = unknown> {
  readonly input: Input;
  perform(context: OperationContext, input: z.output<Input>): Promise<Outcome>;
  /** What it would change that shows in no file and no run. It is asked before the act, and is part of its effect. */
  foretell?(context: OperationContext, input: z.output<Input>): Promise<Changed[]>;
}

export const operation = <Input extends z.ZodType, Outcome>(
  input: Input,
  perform: Operation<Input, Outcome>['perform'],
  foretell?: Operation<Input, Outcome>['foretell'],
): Operation<Input, Outcome> => ({ input, perform, foretell });

export const reason = z.string().trim().min(1, 'give a reason').max(2000);

export function marketIn({ markets }: OperationContext, name: string): Market {
  const market = markets.find((known) => known.name === name.toLowerCase());
  if (market) return market;
  throw new UsageError(`There is no market "${name}". The markets are ${markets.map((one) => one.name).join(', ')}.`);
}

export function checked<Input extends z.ZodType>(name: string, schema: Input, input: unknown): z.output<Input> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => [...path, message].join(': '));
  throw new FieldError(
    parsed.error.issues.map(({ path }) => ({
      field: String(path[0]),
      message: 'This cannot be used as it is written.',
    })),
    `The request to ${name} is wrong. ${faults.join('; ')}.`,
  );
}
