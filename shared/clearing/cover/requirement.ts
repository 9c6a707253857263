import type { Day } from '../../core/day.ts';
import { type Explained, type Explanation, figure } from '../../core/explanation.ts';
import {
  type Currency,
  cents,
  type Decimal,
  decimal,
  type Money,
  max,
  money,
  type Numeric,
  sum,
} from '../../core/money.ts';
import type { Moment } from '../../core/time.ts';

/** One item of collateral, as valued. */
export interface Holding {
  readonly id: string;
  readonly kind: string;
  readonly issuer?: string;
  readonly face: Decimal;
  /** How much of it was posted, where `face` moves with a price: only more units are a payment. */
  readonly units?: string;
  /** All that the house has ever realised of it, in the same units. That has not been taken back by the member. */
  readonly realised?: string;
  readonly value: Decimal;
  /** Whether it goes towards the part that must be cash. */
  readonly asCash: boolean;
  /** The last day on which it will count, if it counts now and that day is known. */
  readonly lastDay?: Day;
  /** Its `note` says why it counts for less than its face. */
  readonly explanation: Explanation;
}

export interface Deadline {
  readonly due: Moment;
  /** The rule that sets it, in words that a member can read: `margin`, `open positions`. */
  readonly basis: string;
  /**
   * Left out, it counts from the day of the call. `stated`: a fixed time, as for an extraordinary increase. `stricter`:
   * it also brings forward what has been called already, for as long as runs keep demanding that much on this basis.
   */
  readonly rule?: 'stated' | 'stricter';
}

/** A part of a shortfall, and when it must be covered. */
export interface Demand extends Deadline {
  readonly amount: Money;
}

export interface Contribution {
  /** The same from day to day, so that two days can be compared. */
  readonly label: string;
  readonly amount: Money;
}

export interface PublishedHolding {
  readonly id: string;
  readonly kind: string;
  readonly issuer?: string;
  readonly face: Money;
  readonly units?: string;
  readonly realised?: string;
  readonly value: Money;
  readonly asCash: boolean;
  readonly lastDay?: Day;
  readonly note?: string;
}

/** What one account (at AGCS, one member) must hold, and what it does hold. */
export interface Requirement<Extra extends object = object> {
  readonly member: string;
  readonly account: string | null;
  /** See `Call.pool`. */
  readonly pool?: string;
  /** The default whose claim has taken the place of the holder's call. It gets no other meanwhile. */
  readonly inDefault?: string;
  readonly required: Money;
  /** What the holder is owed, where a floor at zero keeps that out of `required`. */
  readonly credit?: Money;
  readonly collateral: Money;
  readonly cashRequired: Money;
  readonly cash: Money;
  readonly shortfall: Money;
  readonly cashShortfall: Money;
  /** The deadlines that the shortfall would get if it were new today. They add up to it. */
  readonly demands: readonly Demand[];
  /** They add up to `required`. */
  readonly contributions: readonly Contribution[];
  readonly holdings: readonly PublishedHolding[];
  /** The market's own published fields, such as `creditLimit`. */
  readonly extra: Extra;
  /** Of `shortfall`. Its parts are the requirement, the collateral, the cash shortfall, then any `workings`. */
  readonly explanation: Explanation;
}

export interface Cover<Extra extends object> {
  readonly member: string;
  readonly account: string | null;
  readonly currency: Currency;
  /** Exact. It is rounded here, once. */
  readonly required: Explained<Decimal>;
  /** The sum that a rule has floored at zero, as it was before. */
  readonly unfloored?: Decimal;
  readonly contributions: readonly { readonly label: string; readonly amount: Decimal }[];
  readonly holdings: readonly Holding[];
  /** The part that must be cash, worked out from published figures. Left out where the market has no such rule. */
  readonly cashRequired?: Explained<Decimal>;
  /** The article on what counts as collateral. */
  readonly collateralArticle: string;
  /** Called only if there is a shortfall. */
  deadlines(shortfall: Decimal): readonly Demand[];
  readonly extra: Extra;
  /** Explanations of the `extra` figures. */
  readonly workings?: readonly Explanation[];
}

export const collateralValue = (holdings: readonly Holding[]): Decimal =>
  cents(sum(holdings.map(({ value }) => value)));
export const cashValue = (holdings: readonly Holding[]): Decimal => collateralValue(holdings.filter((h) => h.asCash));

/** The cash that would put everything right. */
export const shortfallOf = (
  needed: Record<'required' | 'cashRequired', Numeric>,
  held: Record<'collateral' | 'cash', Numeric>,
): Decimal => max(decimal(needed.required).minus(held.collateral), decimal(needed.cashRequired).minus(held.cash), 0);

/** A row that is worked out already stands if its holder's collateral is still the same, and is valued and explained alike. */
export function standingRow(known: Requirement | undefined, holdings: readonly Holding[]): Requirement | undefined {
  const was = known && JSON.stringify([known.holdings, known.explanation.parts?.[1]?.parts ?? []]);
  return was && was === JSON.stringify([holdings.map(publish), holdings.map((one) => one.explanation)])
    ? known
    : undefined;
}

/** Sets a requirement against its collateral. */
export function assessCover<Extra extends object>(cover: Cover<Extra>): Requirement<Extra> {
  const { currency, holdings } = cover;
  const required = cents(cover.required.value);
  const collateral = collateralValue(holdings);
  const cash = cashValue(holdings);
  const cashRequired = cents(max(cover.cashRequired?.value ?? 0, 0));
  const cashShortfall = max(cashRequired.minus(cash), 0);
  const shortfall = shortfallOf({ required, cashRequired }, { collateral, cash });
  const parts = [
    { ...cover.required.explanation, value: money(required) },
    figure('Collateral', collateral, currency, {
      article: cover.collateralArticle,
      parts: holdings.map(({ explanation }) => explanation),
    }),
  ];
  if (cover.cashRequired) {
    parts.push(
      figure('Cash shortfall', cashShortfall, currency, {
        note: 'What is missing from the part that must be cash',
        parts: [cover.cashRequired.explanation, figure('Held towards it', cash, currency)],
      }),
    );
  }
  return {
    member: cover.member,
    account: cover.account,
    required: money(required),
    ...(cover.unfloored?.lt(0) && { credit: money(cover.unfloored.neg()) }),
    collateral: money(collateral),
    cashRequired: money(cashRequired),
    cash: money(cash),
    shortfall: money(shortfall),
    cashShortfall: money(cashShortfall),
    demands: shortfall.isZero() ? [] : cover.deadlines(shortfall).filter((d) => d.amount !== '0.00'),
    contributions: addingUpTo(required, cover.contributions),
    holdings: holdings.map(publish),
    extra: cover.extra,
    explanation: figure('Shortfall', shortfall, currency, {
      note: cover.cashRequired
        ? 'The largest of the requirement less the collateral, the cash shortfall, and zero'
        : 'The requirement less the collateral, and not below zero',
      parts: [...parts, ...(cover.workings ?? [])],
    }),
  };
}

/** The label of what makes rounded parts add up. */
export const ROUNDING = 'Rounding';
/** The contribution that brings a negative sum of those before it to nothing. */
export const FLOOR = 'Floor at zero';

function addingUpTo(required: Decimal, exact: Cover<object>['contributions']): Contribution[] {
  const parts = exact.map(({ label, amount }) => ({ label, amount: money(amount) }));
  const rest = required.minus(sum(parts.map(({ amount }) => amount)));
  if (rest.abs().times(100).gt(parts.length)) throw new Error(`Contributions miss the requirement by ${rest}`);
  return [...parts, { label: ROUNDING, amount: money(rest) }].filter(({ amount }) => amount !== '0.00');
}

function publish({ explanation, face, value, ...holding }: Holding): PublishedHolding {
  return { ...holding, face: money(face), value: money(value), note: explanation.note };
}
