import {
  DAY_AHEAD,
  deliveryStart,
  meanPrice,
  minutesOf,
  type Price,
  prices,
  seriesPrices,
} from '../../clearing/prices.ts';
import { addDays, type Day, type DayRange, within } from '../../core/day.ts';
import type { Facts } from '../../core/facts.ts';
import { type Decimal, decimal } from '../../core/money.ts';
import { epochMs, MINUTE_MS } from '../../core/time.ts';
import { ZONE } from './datasets.ts';

export interface BasePrice {
  readonly day: Day;
  /** EUR/MWh, not rounded. */
  readonly price: Decimal;
  readonly rows: readonly Price[];
}

export interface BasePrices {
  /** In order of day. */
  readonly days: readonly BasePrice[];
  /** Days whose prices leave a gap. They have no base price: the mean of some hours is not that of the day. */
  readonly incomplete: readonly Day[];
}

const SHORTEST_DAY_MINUTES = 23 * 60;

/** Article 6(1): each CET/CEST day's mean day-ahead price, weighted by time. The range must be in a loaded window. */
export function dailyBasePrices(facts: Facts, range: DayRange): BasePrices {
  const days: BasePrice[] = [];
  const incomplete: Day[] = [];
  for (const day of facts.days(prices).filter((priced) => within(priced, range))) {
    const { rows, price } = priceDay(day, facts.on(prices, day));
    if (price) days.push({ day, price, rows });
    else if (rows.length > 0) incomplete.push(day);
  }
  return { days, incomplete };
}

interface PricedDay {
  readonly given: readonly Price[];
  readonly rows: readonly Price[];
  readonly price: Decimal | undefined;
}

// One day's run shares all but one of its thousand days with the last, so a day is kept under its first row.
const pricedDays = new WeakMap<Price, PricedDay>();

function priceDay(day: Day, given: readonly Price[]): PricedDay {
  const known = given[0] && pricedDays.get(given[0]);
  if (known?.given.length === given.length && known.given.every((row, i) => row === given[i])) return known;
  const rows = seriesPrices(given, ZONE, DAY_AHEAD);
  const priced = { given, rows, price: basePriceOf(day, rows) };
  if (given[0]) pricedDays.set(given[0], priced);
  return priced;
}

function basePriceOf(day: Day, rows: readonly Price[]): Decimal | undefined {
  const [first] = rows;
  if (first && (first.date || minutesOf(first) >= SHORTEST_DAY_MINUTES)) return decimal(first.price);
  let reached = deliveryStart(day);
  for (const row of rows) {
    if (epochMs(row.start ?? '') !== reached) return undefined;
    reached += minutesOf(row) * MINUTE_MS;
  }
  return reached === deliveryStart(addDays(day, 1)) ? meanPrice(rows) : undefined;
}
