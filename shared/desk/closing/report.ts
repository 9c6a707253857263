import type { Period } from '../../clearing/closing/period.ts';
import type { PeriodBooks } from '../../clearing/closing/statements.ts';
import type { Context } from '../../clearing/market.ts';
import { convert, type Decimal, money, sum } from '../../core/money.ts';
import type { Activity } from './activity.ts';
import type { Risk } from './risk.ts';

/** What the committee's paper and the regulator's workbook are made from. */
export interface PeriodReport extends Activity, Risk {
  readonly period: Period;
  readonly books: PeriodBooks;
  /** Of the last day. */
  readonly context: Context;
}

/** Empty where there is nothing to have a share of. */
export const shareOf = (part: Decimal, whole: Decimal): string =>
  whole.isZero() ? '' : money(part.times(100).div(whole));

/** What is held of one asset at the end, item by item, in the market's currency. Other currencies count for nothing. */
export const heldAtEnd = ({ positions, currency }: PeriodBooks, asset: string) =>
  positions.flatMap((one) =>
    one.asset === asset && (one.unit === 'EUR' || one.unit === 'BGN')
      ? { ...one, amount: convert(one.closing, one.unit, currency) }
      : [],
  );

export const totalHeld = (books: PeriodBooks, asset: string): Decimal =>
  sum(heldAtEnd(books, asset).map(({ amount }) => amount));

/** To follow a figure of margin or valued collateral. */
export const withoutPools = (pools: Risk['otherPools']): string =>
  pools.length > 0 ? `, without the ${pools.map(({ pool }) => pool).join(' or ')} pool` : '';
