import { groupBy } from '../../core/collections.ts';
import type { Call } from '../commitments/call.ts';
import type { Change } from '../commitments/commitments.ts';
import type { BankAccount } from '../commitments/review.ts';
import { type Findings, gather } from '../findings.ts';
import { followBalances } from '../funds/debits.ts';
import { followDues } from '../funds/dues.ts';
import { acknowledge, notedOf } from '../guarantees/acknowledge.ts';
import { guaranteesAtRisk } from '../guarantees/at-risk.ts';
import { followDemands } from '../guarantees/demand-steps.ts';
import { demandsIn } from '../guarantees/demands.ts';
import { guaranteesOf, reportGuarantees } from '../guarantees/register.ts';
import { type Assessment, type Context, coverOf, type IsMailed } from '../market.ts';
import { firstSeen, repeatsEarlierRelease, seeFirst } from './first-seen.ts';
import { followJoiners } from './joining.ts';
import { followLeavers } from './leaving.ts';
import type { MembershipRules, Proceeding } from './membership.ts';
import { owedBack } from './owed-back.ts';

/** Fund dues, guarantees, joiners and leavers. Each rests on the calls and on the commitments as `made` leaves them. */
export function followMembers(
  rules: MembershipRules,
  given: Context,
  calls: readonly Call[],
  assessment: Assessment,
  made: readonly Change[],
  payTo: BankAccount | undefined,
  isMailed: IsMailed,
): Findings {
  if (given.only) return {};
  const context = { ...given, commitments: given.commitments.after(made) };
  const known = firstSeen(context);
  const isRepeat = repeatsEarlierRelease(context);
  const before: Proceeding = {
    ...{ context, rules, isRepeat, payTo, currency: assessment.currency },
    cover: groupBy(coverOf(assessment).values(), ({ member }) => member),
    calls: groupBy(calls, ({ member }) => member),
    isMailed: (holder) => !isRepeat && isMailed(holder),
    letters: made.flatMap(({ letters = [] }) => letters),
  };
  const dues = followDues(before);
  const run = { ...before, context: { ...context, commitments: context.commitments.after(dues.changes ?? []) } };
  const since = known?.on ?? context.today;
  const demanded = demandsIn(run, since);
  const guarantees = guaranteesOf(run, demanded.all);
  const first = known ? { terms: known, recorded: [] } : seeFirst(context, notedOf(guarantees));
  const leavers = followLeavers(run, demanded.all, !known);
  return gather(
    { changes: [first.recorded].flat() },
    dues,
    followBalances(run),
    acknowledge(run, guarantees, first.terms),
    reportGuarantees(guarantees),
    followDemands(run, demanded, since),
    guaranteesAtRisk(run, guarantees),
    followJoiners(run, first.terms),
    leavers,
    { ...rules.breaches?.(context), ...(isRepeat && { notices: [] }) },
    owedBack(run, guarantees, leavers.sections?.leaving ?? []),
  );
}
