import { memoize } from '../../../core/collections.ts';
import type { Day } from '../../../core/day.ts';
import type { Money } from '../../../core/money.ts';
import type { Moment } from '../../../core/time.ts';
import { type DayLimits, memberRisksOfUnbooked, riskOfUnbooked, unbookedAmong } from './limits.ts';
import type { Side } from './order.ts';
import type { OrderBook } from './order-book.ts';
import { euros, largest, smaller, type Value } from './scaled.ts';

/** Undefined where no segment of the zone has a current price for that time and type of day. */
export type ReferencePriceOf = (zone: string, segment: string, start: Moment, side: Side) => Money | undefined;

/** A day after the event's on which the account has already been answered. */
export interface LaterDay {
  readonly day: Day;
  readonly begins: Moment;
  /** Its risk without the orders that it took over. */
  readonly ownRisk: Value;
  readonly creditLimit: Value;
}

/** What one account's events are judged against. */
export interface Terms {
  /** `unknown`: no file names it yet. `closed`: it is not yet opened, or has been deleted. */
  readonly standing: 'open' | 'blocked' | 'closed' | 'unknown';
  readonly creditLimit: Value;
  /** Added to the book's risk: earlier executions that have no trades, less the day's that its margin holds. */
  readonly outside: Value;
  /** Added to each exchange member's risk: its own earlier executions that have no trades. */
  readonly membersOutside?: ReadonlyMap<string, Value>;
  /** The data that the limit lacks, so that it may be too high. */
  readonly limitGaps: readonly string[];
  /** Why a dropped event must wait, where more of the account's data is missing. */
  readonly lacks?: string;
  readonly collateralKnown: boolean;
  readonly exchangeLimits: ReadonlyMap<string, Value>;
  readonly combineAcrossAuctions: boolean;
  readonly referencePrice: ReferencePriceOf;
  readonly later?: readonly LaterDay[];
}

/** Once an account's limit is shared out, an exchange member that has no share has nothing. */
export const limitOf = ({ exchangeLimits }: Terms, exchangeMember: string): Value | undefined =>
  exchangeLimits.size > 0 ? (exchangeLimits.get(exchangeMember) ?? 0n) : undefined;

const outsideOf = ({ membersOutside }: Terms, exchangeMember: string): Value =>
  membersOutside?.get(exchangeMember) ?? 0n;

export const memberRisk = (book: OrderBook, terms: Terms, exchangeMember: string): Value =>
  book.riskOf(exchangeMember) + outsideOf(terms, exchangeMember);

const byAccount = memoize((limits: DayLimits) => new Map(limits.accounts));

export function termsOf(limits: DayLimits, account: string, book: OrderBook, referencePrice: ReferencePriceOf): Terms {
  const own = byAccount(limits).get(account);
  const executed = [...(own?.unbooked ?? []), ...(book.opening?.executed ?? [])];
  const unbooked = unbookedAmong(executed, limits.day, [...limits.booked, ...(own?.booked ?? [])]);
  return {
    standing: own ? (own.isBlocked ? 'blocked' : own.isOpen ? 'open' : 'closed') : 'unknown',
    creditLimit: euros(own?.creditLimit ?? '0'),
    outside: riskOfUnbooked(unbooked) - euros(own?.margined ?? '0'),
    membersOutside: memberRisksOfUnbooked(unbooked),
    limitGaps: limits.gaps,
    lacks: unbooked[0] && `Its executions of ${unbooked[0].day} have no trades.`,
    collateralKnown: limits.collateralKnown,
    exchangeLimits: new Map(own?.exchangeLimits.map(([member, limit]) => [member, euros(limit)])),
    combineAcrossAuctions: own?.combineAcrossAuctions ?? false,
    referencePrice,
  };
}

/** The terms of the files as they are now, with no more room than the last run's files gave. */
export function noLooser(now: Terms, seen: Terms): Terms {
  const { creditLimit, outside } = seen.creditLimit - seen.outside < now.creditLimit - now.outside ? seen : now;
  const members = [...now.exchangeLimits.keys(), ...seen.exchangeLimits.keys()];
  const lower = (member: string) => smaller(limitOf(now, member) ?? creditLimit, limitOf(seen, member) ?? creditLimit);
  const unbooked = [now, seen].flatMap(({ membersOutside }) => [...(membersOutside?.keys() ?? [])]);
  const higher = (member: string) => largest(outsideOf(now, member), outsideOf(seen, member));
  return {
    ...now,
    creditLimit,
    outside,
    exchangeLimits: new Map(members.map((member) => [member, lower(member)])),
    membersOutside: new Map(unbooked.map((member) => [member, higher(member)])),
  };
}
