import { paragraph } from '../shared/core/document.ts';
import { effectBlocks } from '../shared/desk/answers/effect.ts';
import type { InputOf, OperationName, OutcomeOf } from '../shared/jobs/operations/index.ts';
import { operate } from './operate.ts';
import type { StateOptions } from './options.ts';
import { print } from './output/print.ts';

export interface DecidingOptions extends StateOptions {
  readonly dryRun?: boolean;
  readonly confirm?: string;
}

/** Does an operation and reports it. With `--dry-run` it gives the effect instead, and with `--confirm` it commits only that. */
export async function decide<Name extends OperationName>(
  options: DecidingOptions,
  operation: Name,
  input: InputOf<Name>,
  report: (outcome: OutcomeOf<Name>) => unknown,
): Promise<number> {
  const { dryRun, confirm: token, json } = options;
  if (dryRun) {
    const { effect } = await operate(options, 'preview', { operation, input }, { access: 'read', mails: false });
    const next = `Nothing has been done. To do just this, give the command again with --confirm ${effect.token}, and without --dry-run.`;
    print(
      json,
      () => ({ effect }),
      () => [...effectBlocks(effect), paragraph(next)],
    );
  } else if (token === undefined) await report(await operate(options, operation, input));
  else {
    const { outcome, repeated } = await operate(options, 'confirm', { operation, input, token });
    if (repeated) process.stderr.write('ballast: this had been done already, and nothing more has changed.\n');
    await report(outcome as OutcomeOf<Name>);
  }
  return 0;
}
