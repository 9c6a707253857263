import { type Change, Commitments } from '../clearing/commitments/commitments.ts';
import type { Ledger } from '../clearing/commitments/ledger.ts';
import { type Requirement, shortfallOf } from '../clearing/cover/requirement.ts';
import type { Context } from '../clearing/market.ts';
import { pendingReleases } from '../clearing/releases/commitment.ts';
import type { ListedMarket } from '../clearing/scenarios/desk-rules.ts';
import { type Decimal, decimal, max, min, money, ZERO } from '../core/money.ts';

export interface Headroom {
  readonly total: Decimal;
  /** The most of `total` that may be taken from what counts as cash. */
  readonly cash: Decimal;
}

type Needed = Pick<Requirement, 'required' | 'cashRequired'>;
type Held = Pick<Requirement, 'collateral' | 'cash'>;

/** What can go and leave both the requirement and its cash part covered. A negative margin is cover, not collateral. */
export function headroom(needed: Needed, held: Held): Headroom {
  if (shortfallOf(needed, held).gt(0)) return { total: ZERO, cash: ZERO };
  const total = decimal(held.collateral).minus(max(needed.required, needed.cashRequired, 0));
  return { total, cash: min(total, decimal(held.cash).minus(needed.cashRequired)) };
}

/**
 * The cover once what has been allowed out has left. `changes` are those of the context's own day. A release that they
 * would stop may have been paid by then, so only a return takes it off.
 */
export function lessReleases(
  { desk }: ListedMarket,
  context: Context,
  ledger: Ledger,
  changes: readonly Change[] = [],
): (row: Requirement) => Requirement {
  const returns = changes.filter(({ event }) => event === 'returned' || event === 'partly returned');
  const promised = { ...context, commitments: new Commitments(ledger.commitments).after(returns) };
  return (row) => {
    const { total, cash } = desk.leaving?.(promised, row) ?? pendingReleases(promised, row.account ?? '', row.holdings);
    const held = { collateral: money(total.neg().plus(row.collateral)), cash: money(cash.neg().plus(row.cash)) };
    return { ...row, ...held, shortfall: money(shortfallOf(row, held)) };
  };
}

/** AGCS publishes its own figure, which also holds back what is owed after a default. */
export function headroomOf(row: Requirement): Headroom {
  const { releasable, releasableCash } = row.extra as { releasable?: string; releasableCash?: string };
  return releasable && releasableCash
    ? { total: decimal(releasable), cash: decimal(releasableCash) }
    : headroom(row, row);
}

export const least = (first: Headroom, ...rest: Headroom[]): Headroom => ({
  total: min(first.total, ...rest.map(({ total }) => total)),
  cash: min(first.cash, ...rest.map(({ cash }) => cash)),
});
