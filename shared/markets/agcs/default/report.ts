import { reportDefaults } from '../../../clearing/defaults/report.ts';
import type { Procedure } from '../../../clearing/defaults/rules.ts';
import { realisedOn } from '../../../clearing/defaults/terms.ts';
import { type Liability, stillOwing, type Waterfall } from '../../../clearing/defaults/waterfall.ts';
import type { Findings } from '../../../clearing/findings.ts';
import { concerns, type Gap } from '../../../clearing/missing/gaps.ts';
import { hasPassed } from '../../../core/time.ts';
import { whole } from '../notes.ts';
import { topUpDeadline } from '../shortfall/deadlines.ts';
import { overdue } from './notices.ts';

/** The defaults, and the liable members whose transfers are late (section 7). */
export function reportWithTransfers(
  procedure: Procedure,
  waterfalls: readonly Waterfall[],
  gaps: readonly Gap[],
): Findings {
  const { context } = procedure;
  // Nobody is late on a request that has not gone, or while its transfer may be in a file that is missing.
  const unasked = new Set(
    context.ledger.held.flatMap(({ notice: { kind, to } }) =>
      kind === 'liability-share' && to !== 'operator' ? to.member : [],
    ),
  );
  const isLate = (part: Liability): boolean =>
    hasPassed(context, part.due) &&
    stillOwing(part).gt(0) &&
    !unasked.has(part.member) &&
    !concerns(gaps, whole(part.member));
  const isToppingUp = ({ row, recoveries }: Waterfall): boolean =>
    topUpDeadline(context, row.member, recoveries.at(-1)?.receipt.received_on ?? realisedOn(row)) >= context.today;
  return {
    ...reportDefaults(procedure, waterfalls, isToppingUp),
    notices: waterfalls.flatMap((waterfall) =>
      [...waterfall.liabilities.values()].filter(isLate).map((part) => overdue(waterfall, part)),
    ),
  };
}
