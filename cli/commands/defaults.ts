import { paragraph } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { waterfallBlocks, waterfallTables } from '../../shared/desk/answers/waterfall.ts';
import { waterfallIf } from '../../shared/desk/waterfall.ts';
import type { InputOf } from '../../shared/jobs/operations/index.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import { print, printMarkets } from '../output/print.ts';
import type { DeskOptions } from './desk/options.ts';
import { havingRun, perMarket, withSubjects } from './desk/subjects.ts';

export async function waterfall(member: string, options: DeskOptions & { readonly amount?: string }): Promise<number> {
  const { account, amount } = options;
  const answers = await withSubjects({ ...options, member, withoutRehearsal: true }, (all) => {
    const subjects = havingRun(all, options);
    if (amount && subjects.length > 1) throw new UsageError('--amount is for one market: name it with --market.');
    return perMarket(subjects, (subject) => waterfallIf(subject, { member, account, amount }));
  });
  printMarkets(options, answers, waterfallBlocks, {}, [paragraph('Nothing was stored or sent.')]);
  return Number([...answers.values()].some(({ missing }) => missing.length > 0));
}

/** A realisation is hard to take back, so without a token it only shows its effect. */
export function declare(
  member: string,
  options: DecidingOptions & Omit<InputOf<'default'>, 'member'>,
): Promise<number> {
  const { market, account, amount, uninvoiced, on, remindedOn, endedOn, id, reason } = options;
  const input = { market, member, account, amount, uninvoiced, on, remindedOn, endedOn, id, reason };
  return decide({ ...options, dryRun: options.confirm === undefined }, 'default', input, (outcome) => {
    const done = outcome.awaits
      ? `Default ${outcome.id} waits for a second person, who gives: ballast approve ${outcome.awaits} --reason TEXT`
      : `Default ${outcome.id} is on record, and the market has been run again.`;
    print(
      options.json,
      () => outcome,
      () => [paragraph(done), ...outcome.defaults.flatMap(waterfallTables)],
    );
  });
}
