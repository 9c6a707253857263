import { type Day, formatDays } from '../../shared/core/day.ts';
import { type Block, count, paragraph } from '../../shared/core/document.ts';
import { formatMoment } from '../../shared/core/time.ts';
import type { InputOf, OutcomeOf } from '../../shared/jobs/operations/index.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import type { StateOptions } from '../options.ts';
import { print } from '../output/print.ts';

interface DecisionOptions extends DecidingOptions {
  readonly reason: string;
}

function report(options: StateOptions, outcome: object, ...sentences: (string | false | null)[]): number {
  print(
    options.json,
    () => outcome,
    (): Block[] => sentences.flatMap((sentence) => (sentence ? paragraph(sentence) : [])),
  );
  return 0;
}

const awaiting = (review: string): string =>
  `Nothing has changed yet. A second person must approve it: ballast approve ${review} --reason TEXT`;

const voidedText = ({ runs, days, told, latest }: NonNullable<OutcomeOf<'void'>['voided']>): string =>
  `${count(runs.length, 'run')} taken back, of ${formatDays(days)}; ${count(told.length, 'member')} told. ${latest ? `The ledger is as the run of ${latest} left it.` : 'The ledger is empty.'} Put the files right, and run those days again.`;

export async function verdict(action: 'approve' | 'reject', review: string, options: DecisionOptions): Promise<number> {
  return decide(options, action, { review, reason: options.reason }, (outcome) => {
    const done = `Review ${review} is ${action === 'approve' ? 'approved' : 'rejected'}.`;
    if (outcome.voided) return report(options, outcome, done, voidedText(outcome.voided));
    const { withdrawn, calls, reviews, missing } = outcome;
    return report(
      options,
      outcome,
      done,
      withdrawn &&
        `That version of ${withdrawn} is withdrawn. If it had true rows too, drop them again now: until then they are left out of the figures.`,
      `The market has been run again: ${count(calls.length, 'open call')}, ${count(reviews.length, 'open review')}.`,
      ...missing.map((text) => `Missing: ${text}`),
    );
  });
}

export async function call(
  id: string,
  action: InputOf<'call'>['action'],
  options: DecisionOptions & { readonly until?: string },
): Promise<number> {
  return decide(options, 'call', { call: id, action, until: options.until, reason: options.reason }, (outcome) => {
    const due = outcome.calls.find((one) => one.id === id)?.due;
    const deadline = due ? formatMoment(due) : '';
    const done = {
      extend: `Call ${id} is now due by ${deadline}.`,
      cancel: `Call ${id} is cancelled, and will not be opened again for the same shortfall.`,
      dispute: `Call ${id} is on record as disputed. It is still due by ${deadline}.`,
      'end-dispute': `The dispute of call ${id} has ended. The call is still due by ${deadline}.`,
      note: `The note on call ${id} is recorded. The member is not mailed.`,
    }[action];
    return report(options, outcome, outcome.awaits ? awaiting(outcome.awaits) : done);
  });
}

export async function voidRuns(
  options: DecisionOptions & { readonly market: string; readonly from: Day },
): Promise<number> {
  const { market, from, reason } = options;
  return decide(options, 'void', { market, from, reason }, (outcome) => {
    return report(options, outcome, outcome.voided ? voidedText(outcome.voided) : awaiting(outcome.awaits ?? ''));
  });
}
