import { type Requirement, shortfallOf } from '../clearing/cover/requirement.ts';
import { type Decimal, decimal, max, min, ZERO } from '../core/money.ts';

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
