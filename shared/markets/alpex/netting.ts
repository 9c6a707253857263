import { groupBy, memoize } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import type { Source } from '../../core/explanation.ts';
import type { Facts } from '../../core/facts.ts';
import { type Decimal, sum } from '../../core/money.ts';
import { trades } from './datasets.ts';
import type { TradeTotal } from './trade-tally.ts';

/** One account's trades of one day that settle together. Positive if the member owes. */
export interface Net {
  readonly tradeDay: Day;
  readonly settlementDay: Day;
  readonly amount: Decimal;
  readonly sources: readonly Source[];
}

const byAccount = memoize((totals: readonly TradeTotal[]) => groupBy(totals, ({ account }) => account));

/** The accounts that traded on a day. */
export const tradersOn = (facts: Facts, tradeDay: Day): string[] => [
  ...byAccount(facts.totalsOn(trades, tradeDay)).keys(),
];

export function netsOn(facts: Facts, tradeDay: Day, account: string): Net[] {
  const own = byAccount(facts.totalsOn(trades, tradeDay)).get(account) ?? [];
  return [...groupBy(own, (total) => total.settlement_day)].map(([settlementDay, totals]) => ({
    tradeDay,
    settlementDay,
    amount: sum(totals.map(({ amount }) => amount)),
    sources: totals.map(({ source }) => source),
  }));
}
