import * as z from 'zod';
import { UsageError } from '../../core/errors.ts';
import { close } from './close.ts';
import { type Act, confirm, preview } from './confirm.ts';
import { approve, call, reject, voiding } from './decisions.ts';
import { declareDefault } from './default.ts';
import { demand } from './demand.ts';
import { enter } from './enter.ts';
import { goLive } from './go-live.ts';
import { checked, type Operation, type OperationContext, operation } from './operation.ts';
import { payment } from './payment.ts';
import { releaseNotices } from './release-notices.ts';
import { resend } from './resend.ts';
import { restore } from './restore.ts';
import { token, tokens } from './tokens.ts';
import { upload } from './upload.ts';
import { withdraw } from './withdraw.ts';

/** These decide something. Each can give its effect first, and then commit only that. */
const DECIDING = {
  enter,
  upload,
  restore,
  'go-live': goLive,
  withdraw,
  'release-notices': releaseNotices,
  approve,
  reject,
  call,
  void: voiding,
  payment,
  demand,
  default: declareDefault,
  resend,
  close,
};

function actOf(operations: Readonly<Record<string, Operation>>, name: string, input: unknown): Act {
  const found = new Map(Object.entries(operations)).get(name);
  if (!found) throw new UsageError(`There is no operation "${name}". Is the stack older than the command line?`);
  const parsed = checked(name, found.input, input);
  return {
    request: [name, parsed],
    perform: (context) => found.perform(context, parsed),
    foretell: async (context) => (await found.foretell?.(context, parsed)) ?? [],
  };
}

const about = z.strictObject({ operation: z.string(), input: z.unknown() });

/** All that an operator can do to a state, local or deployed. Names and inputs are a Lambda payload: only add to them. */
const OPERATIONS = {
  ...{ ...DECIDING, token, tokens },
  preview: operation(about, async (context, given) => {
    const { heads: _, ...effect } = await preview(context, actOf(DECIDING, given.operation, given.input));
    return { effect };
  }),
  confirm: operation(about.extend({ token: z.string() }), (context, given) =>
    confirm(context, actOf(DECIDING, given.operation, given.input), given.token),
  ),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
export type InputOf<Name extends OperationName> = z.input<(typeof OPERATIONS)[Name]['input']>;
export type OutcomeOf<Name extends OperationName> = Awaited<ReturnType<(typeof OPERATIONS)[Name]['perform']>>;

/** An operation with its input, for a form. What a form leaves empty is refused by the operation's own schema. */
export const actOn = <Name extends OperationName>(name: Name, input: { [Key in keyof InputOf<Name>]?: unknown }) =>
  actOf(OPERATIONS, name, input) as Act<OutcomeOf<Name>>;

export function perform<Name extends OperationName>(
  context: OperationContext,
  name: Name,
  input: InputOf<Name>,
): Promise<OutcomeOf<Name>>;
export function perform(context: OperationContext, name: string, input: unknown): Promise<unknown>;
export async function perform(context: OperationContext, name: string, input: unknown): Promise<unknown> {
  return actOf(OPERATIONS, name, input).perform(context);
}
