import { groupBy } from '../../../core/collections.ts';
import { type Day, type DayRange, withinAny } from '../../../core/day.ts';
import type { Money } from '../../../core/money.ts';
import type { Position } from './answer.ts';
import type { Executed } from './order-book.ts';
import { euros, largest, type Value } from './scaled.ts';

export interface AccountLimits {
  readonly isOpen: boolean;
  /** Its member is blocked, or it is in default. */
  readonly isBlocked?: true;
  readonly creditLimit: Money;
  readonly exchangeLimits: readonly (readonly [exchangeMember: string, limit: Money])[];
  readonly combineAcrossAuctions: boolean;
  /** The days whose executions have left the intraday risk, beside those of the whole market. */
  readonly booked: readonly DayRange[];
  readonly unbooked: readonly Executed[];
  /** After the day's run: the value of the day's executions that its margin holds. */
  readonly margined?: string;
}

/** All that a day's orders are judged against, but for reference prices. A run publishes it, so it is plain JSON. */
export interface DayLimits {
  readonly day: Day;
  /** The data that every limit lacks, so that it may be too high. */
  readonly gaps: readonly string[];
  /** False while the market has no collateral file at all, so that a limit may be too low for want of one. */
  readonly collateralKnown: boolean;
  readonly booked: readonly DayRange[];
  readonly accounts: readonly (readonly [account: string, limits: AccountLimits])[];
}

export interface LimitOccasion {
  readonly positions?: readonly Position[];
  /** Whether the day's margin has been published, so that the day's own trades are in it. */
  readonly isAfterRun?: boolean;
  /** Whether the answer cannot wait for missing data. No limit then rises while its account lacks any. */
  readonly isDirect?: boolean;
}

/** One for each day before `day` that is not booked. Of two figures for a day, the larger counts. */
export function unbookedAmong(executed: readonly Executed[], day: Day, booked: readonly DayRange[]): Executed[] {
  const open = executed.filter((one) => one.day < day && !withinAny(one.day, booked));
  const larger = (a: string, b: string): string => (euros(b) > euros(a) ? b : a);
  return [...groupBy(open, (one) => one.day)].map(([day, same]) => {
    const parts = groupBy(
      same.flatMap(({ byMember = [] }) => byMember),
      ([member]) => member,
    );
    const byMember = [...parts].map(([member, own]) => [member, own.map(([, value]) => value).reduce(larger)] as const);
    return {
      day,
      value: same.map(({ value }) => value).reduce(larger),
      byMember: parts.size > 0 ? byMember : undefined,
    };
  });
}

/** A sale that no trade confirms earns no credit. */
export const riskOfUnbooked = (executed: readonly Pick<Executed, 'value'>[]): Value =>
  executed.reduce((total, { value }) => total + largest(euros(value), 0n), 0n);

export function memberRisksOfUnbooked(executed: readonly Executed[]): Map<string, Value> {
  const parts = executed.flatMap(({ byMember = [] }) => byMember.map(([member, value]) => ({ member, value })));
  return new Map([...groupBy(parts, ({ member }) => member)].map(([member, own]) => [member, riskOfUnbooked(own)]));
}
