import type { Day } from '../../core/day.ts';
import { decimal, type Money, max, money, sum } from '../../core/money.ts';
import type { PublishedHolding, Requirement } from './requirement.ts';

/** What any market publishes of a release. The clearing houses name an account, and AGCS an item. */
export interface Leaving {
  readonly member: string;
  readonly account?: string;
  readonly decision: string;
  readonly guarantee?: string | null;
  readonly collateral?: string;
  readonly amountToReturn?: Money | null;
  readonly quantityToReturnMwh?: string | null;
}

export const releasesIn = ({ sections }: { readonly sections: object }): readonly Leaving[] =>
  (sections as { releases?: readonly Leaving[] }).releases ?? [];

/** The cover once what has been allowed out has left. An item goes in proportion to its size. */
function afterReleases(row: Requirement, releases: readonly Leaving[]): Requirement {
  const own = releases.filter(
    (one) =>
      !row.pool &&
      one.decision === 'allowed' &&
      (row.account ? one.account === row.account : one.member === row.member),
  );
  if (own.length === 0) return row;
  const going = (item: string | null) =>
    sum(
      own.flatMap((one) =>
        (one.guarantee ?? one.collateral ?? null) === item ? (one.quantityToReturnMwh ?? one.amountToReturn ?? []) : [],
      ),
    );
  const holdings = row.holdings.map((one) => {
    const size = decimal(one.kind === 'gas' ? (one.units ?? 0) : one.face);
    return size.isZero()
      ? one
      : {
          ...one,
          value: money(
            max(size.minus(going(one.id)), 0)
              .times(one.value)
              .div(size),
          ),
        };
  });
  const left = (held: typeof holdings) => money(sum(held.map(({ value }) => value)).minus(going(null)));
  return { ...row, holdings, collateral: left(holdings), cash: left(holdings.filter(({ asCash }) => asCash)) };
}

/** At today's requirement, once what is allowed out has left, and every holding whose last day is no later than this one has stopped counting. */
export function shortfallAfter(today: Requirement, lastDay: Day, releases: readonly Leaving[]): Money {
  const row = afterReleases(today, releases);
  const gone = row.holdings.filter((holding) => holding.lastDay && holding.lastDay <= lastDay);
  const lacking = (needed: Money, held: Money, lost: readonly PublishedHolding[]) =>
    decimal(needed)
      .minus(held)
      .plus(sum(lost.map(({ value }) => value)));
  const goneCash = gone.filter(({ asCash }) => asCash);
  return money(max(lacking(row.required, row.collateral, gone), lacking(row.cashRequired, row.cash, goneCash), 0));
}
