import { sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Currency, type Decimal, decimal, type Money, money, type Numeric } from '../../core/money.ts';
import { type Deadline, type Demand, type Requirement, shortfallOf } from '../cover/requirement.ts';
import { split, totalOf } from './parts.ts';

/** A movement that can meet a part, as valued. */
export interface Deposit {
  readonly id: string;
  readonly on: Day;
  readonly amount: Money;
  readonly asCash: boolean;
}

type Entry = Pick<Deposit, 'id' | 'amount'>;

type Figures = Pick<Requirement, 'required' | 'cashRequired' | 'collateral' | 'cash'>;

/** What a holder had to hold on one run's days, and what it held. */
export interface Exposure extends Figures, Pick<Requirement, 'member' | 'demands' | 'inDefault'> {
  readonly currency: Currency;
  /** When an ordinary call was due that was made then. */
  readonly usual: Deadline;
  /** Those from the day of the step before. One that two steps list counts at the first. */
  readonly deposits?: readonly Deposit[];
  /** The deposits of the same days that the bank has since returned. */
  readonly reversed?: readonly Entry[];
  /** Cash that the bank had booked by then, and returned later. It is not in the figures. */
  readonly bounced?: readonly Entry[];
  /** The value of each item that is not cash. One that starts to count is as good as a deposit. */
  readonly valued?: readonly (readonly [item: string, value: Money, asCash: boolean])[];
}

/** What can be called. */
export const shortBy = (exposure: Figures & Pick<Exposure, 'inDefault'>): Decimal =>
  exposure.inDefault ? decimal(0) : shortfallOf(exposure, exposure);

/** With other figures, and demands that add up to its shortfall. Collateral goes first to what is most urgent. */
export function withFigures(exposure: Exposure, figures: Partial<Figures>): Exposure {
  const next = { ...exposure, ...figures };
  const fall = totalOf(exposure.demands).minus(shortBy(next));
  const order = ({ rule }: Demand): number => ['stricter', undefined, 'stated'].indexOf(rule);
  const more = fall.isNeg() ? [{ ...exposure.usual, amount: money(fall.neg()) }] : [];
  return { ...next, demands: [...split(sortBy(exposure.demands, order), fall)[1], ...more] };
}

export const withCash = (exposure: Exposure, amount: Numeric): Exposure =>
  withFigures(exposure, {
    collateral: money(decimal(exposure.collateral).plus(amount)),
    cash: money(decimal(exposure.cash).plus(amount)),
  });

/** Of a holder that is not on the books. */
export const noExposure = ({ member, currency, usual }: Exposure): Exposure => ({
  ...{ member, currency, usual, demands: [] },
  ...{ required: '0.00', cashRequired: '0.00', collateral: '0.00', cash: '0.00' },
});
