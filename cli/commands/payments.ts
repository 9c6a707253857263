import { type PaymentSections, reconciliationBlocks, unmatchedTable } from '../../shared/clearing/payments/report.ts';
import { count, paragraph } from '../../shared/core/document.ts';
import { runHeading } from '../../shared/desk/answers/common.ts';
import { aboutRun } from '../../shared/desk/stored-runs.ts';
import type { InputOf } from '../../shared/jobs/operations/index.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import { print, printMarkets } from '../output/print.ts';
import type { DeskOptions } from './desk/options.ts';
import { exitCodeOf, perRun, withSubjects } from './desk/subjects.ts';

export async function payments(options: DeskOptions): Promise<number> {
  const answers = await withSubjects(options, (subjects) =>
    perRun(subjects, options, async (_, run) => {
      const { unmatched = [], reconciliation = null } = (run.result.sections as PaymentSections).payments ?? {};
      return { ...aboutRun(run), unmatched, reconciliation };
    }),
  );
  printMarkets(options, answers, (answer) => [
    ...runHeading(answer, count(answer.unmatched.length, 'unmatched bank entry', 'unmatched bank entries')),
    ...(answer.unmatched.length > 0 ? [unmatchedTable(answer.unmatched)] : []),
    ...(answer.reconciliation ? reconciliationBlocks(answer.reconciliation) : []),
  ]);
  return exitCodeOf(answers.values());
}

type Request = InputOf<'payment'>;

export async function payment(
  entry: string,
  action: Request['action'],
  options: DecidingOptions & Request & { for?: string },
): Promise<number> {
  const { market, to, amount, towards, reason } = options;
  return decide(
    options,
    'payment',
    {
      market,
      entry,
      action,
      to,
      purpose: options.for,
      amount,
      towards,
      reason,
    },
    (outcome) => {
      const done = to === undefined ? "is dismissed, and is in no member's balance" : `now counts for ${to}`;
      print(
        options.json,
        () => outcome,
        () => [
          paragraph(
            `${outcome.amount ? `${outcome.amount} of entry` : 'Entry'} ${entry} ${done}. The market has been run again: ${count(outcome.calls.length, 'open call')}.`,
          ),
        ],
      );
    },
  );
}
