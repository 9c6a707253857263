import type { Day } from '../../core/day.ts';
import type { Currency, Money } from '../../core/money.ts';
import type { Cause } from '../commitments/call.ts';
import type { Holder } from '../members/holder.ts';

/** What became of a call in a period, while it was one member's. */
export interface CallRecord extends Holder {
  readonly id: string;
  readonly currency: Currency;
  readonly openedOn: Day;
  /** The most that its member was asked for at one time. */
  readonly highest: Money;
  /** Posted in the period, less what the bank returned. */
  readonly paid: Money;
  /** The most that was overdue at one time, and the calendar days on which any was. */
  readonly overdue: Money;
  readonly lateDays: readonly Day[];
  readonly outcome: Cause | 'open' | 'passed';
  /** What is still due, or the day on which it ended. */
  readonly left: Money;
  readonly endedOn?: Day;
}
