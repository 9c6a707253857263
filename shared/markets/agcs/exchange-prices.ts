import type { Context } from '../../clearing/market.ts';
import { DAY_AHEAD, meanPrice, type Price, prices, seriesPrices } from '../../clearing/prices.ts';
import { addDays, type Day, type DayRange, daysBetween, eachDay } from '../../core/day.ts';
import { type Explained, figure, sourcesOf } from '../../core/explanation.ts';
import type { Facts, Window } from '../../core/facts.ts';
import { type Decimal, sum, ZERO } from '../../core/money.ts';
import type { Gaps } from './gaps.ts';
import { P } from './parameters.ts';

const ZONE = 'AT';
const UNIT = 'EUR/MWh';

export interface DailyPrice {
  /** The day on which it was quoted. */
  readonly day: Day;
  readonly value: Decimal;
  readonly rows: readonly Price[];
}

const quotedBy = (facts: Facts, day: Day): Day | undefined =>
  facts
    .index(prices)
    .get(`${ZONE} ${DAY_AHEAD}`)
    ?.findLast((quoted) => quoted <= day);

/** These days' prices, and the last one before them if the first day has none. */
export function priceWindows(facts: Facts, range: DayRange): Window[] {
  const first = quotedBy(facts, range.from) ?? range.from;
  return [range, { from: first, to: first }].map(({ from, to }) => ({ dataset: prices, from, to }));
}

export function gasPriceDays({ date, parameters }: Context): DayRange {
  return { from: addDays(date, 1 - parameters.integer(P.gasPriceDays).value), to: date };
}

/** The exchange reference price. A day without one takes the latest earlier one. */
export class ExchangePrices {
  readonly #context: Context;
  readonly #gaps: Gaps;
  readonly #days = new Map<Day, DailyPrice | undefined>();
  readonly #ranges = new Map<string, Explained<Decimal>>();

  constructor(context: Context, gaps: Gaps) {
    this.#context = context;
    this.#gaps = gaps;
  }

  /** Undefined only after it has made the market incomplete. */
  on(day: Day): DailyPrice | undefined {
    if (!this.#days.has(day)) this.#days.set(day, this.#find(day));
    return this.#days.get(day);
  }

  average(range: DayRange): Explained<Decimal> {
    return this.#over('Average exchange price', range, (values) => sum(values).div(values.length));
  }

  lowest(range: DayRange): Explained<Decimal> {
    return this.#over('Lowest exchange price', range, (values) => values.reduce((a, b) => (b.lt(a) ? b : a)));
  }

  #over(name: string, range: DayRange, combine: (values: Decimal[]) => Decimal): Explained<Decimal> {
    const label = `${name}, ${range.from} to ${range.to}`;
    const known = this.#ranges.get(label);
    if (known) return known;
    const days = eachDay(range);
    const found = days.flatMap((day) => this.on(day) ?? []);
    const value = found.length > 0 ? combine(found.map((price) => price.value)) : ZERO;
    const carried = days.filter((day) => this.on(day)?.day !== day).length;
    const note =
      found.length < days.length
        ? `Incomplete: no price is known for ${days.length - found.length} of the ${days.length} days`
        : carried > 0
          ? `For ${carried} of the ${days.length} days, the latest earlier price stands in`
          : undefined;
    const sources = sourcesOf(new Set(found.flatMap(({ rows }) => rows)));
    const result = { value, explanation: figure(label, value, UNIT, { note, sources }) };
    this.#ranges.set(label, result);
    return result;
  }

  #find(day: Day): DailyPrice | undefined {
    const { facts, parameters } = this.#context;
    const quoted = quotedBy(facts, day);
    const all = quoted ? facts.on(prices, quoted) : [];
    const rows = seriesPrices(all, ZONE, DAY_AHEAD);
    if (!quoted || rows.length === 0) {
      this.#gaps.miss('There is no exchange price on or before these days', day);
      return undefined;
    }
    if (daysBetween(quoted, day) > parameters.integer(P.priceWarningDays).value) {
      this.#gaps.warn(`The exchange price of ${quoted} is stale, but is the latest there is for these days`, day);
    }
    return { day: quoted, value: meanPrice(rows), rows };
  }
}
