import { type Day, type DayRange, laterOf } from '../../core/day.ts';
import { type Decimal, sum } from '../../core/money.ts';
import type { Call } from '../commitments/call.ts';
import { asAsked, type Instalment, viewOf } from '../commitments/call-view.ts';

/** An amount that was overdue, from the day of its deadline. */
export interface Lateness extends DayRange {
  readonly amount: Decimal;
}

const instalmentsOf = (call?: Call) => (call ? viewOf(asAsked(call)).instalments : []);
const dayOf = ({ due }: Instalment): Day => due.slice(0, 10);

const spanOf = (late: readonly Instalment[], to: Day): Lateness[] =>
  late.slice(0, 1).map((first) => ({ from: dayOf(first), to, amount: sum(late.map(({ amount }) => amount)) }));

/** What is overdue of a call, if it stays so through a day. */
export const overdueThrough = (call: Call | undefined, day: Day): Lateness[] =>
  spanOf(
    instalmentsOf(call).filter(({ state }) => state === 'overdue'),
    day,
  );

/**
 * What a call, as one run left it, was late with until the next run. Where that run found it paid, `deposits` has the
 * days of its holder's deposits since it was made: they say when, though no run was there to see it.
 */
export function lateBetween(call: Call | undefined, nextRun: Day, deposits: readonly Day[]): Lateness[] {
  const [first, ...more] = deposits.filter((day) => day <= nextRun).sort();
  if (!first) return overdueThrough(call, nextRun);
  return spanOf(
    instalmentsOf(call).filter((one) => one.state === 'overdue' || (one.state === 'due' && dayOf(one) < first)),
    laterOf(first, ...more),
  );
}
