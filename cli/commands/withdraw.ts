import { list, paragraph } from '../../shared/core/document.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import { print } from '../output/print.ts';

export interface WithdrawOptions extends DecidingOptions {
  readonly reason?: string;
  readonly sha256?: string;
}

export async function withdraw(file: string, options: WithdrawOptions): Promise<number> {
  return decide(options, 'withdraw', { file, reason: options.reason, sha256: options.sha256 }, (outcome) => {
    const next = options.confirm
      ? 'The market has been run again.'
      : options.stack
        ? 'The stack now runs the market again.'
        : 'Run the market again to see the effect.';
    print(
      options.json,
      () => outcome,
      () =>
        outcome.withdrawn
          ? [paragraph(`${outcome.file} is withdrawn. ${next}`), list(outcome.notes)]
          : [paragraph(`${outcome.file} was already withdrawn.`)],
    );
  });
}
