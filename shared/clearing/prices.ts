import { column, key, optional } from '../core/column.ts';
import { defineDataset, type Fact } from '../core/dataset.ts';
import type { Day } from '../core/day.ts';
import { type Decimal, decimal, sum } from '../core/money.ts';
import { CENTRAL_EUROPE, epochMs, localTime, MINUTE_MS, momentAt } from '../core/time.ts';

export const DAY_AHEAD = 'day-ahead';

/** The CET/CEST day in which a price's period starts. */
export function deliveryDay(row: { readonly start?: string; readonly date?: Day }): Day {
  return row.date ?? localTime(epochMs(row.start ?? ''), CENTRAL_EUROPE).day;
}

/** A row has `start` and `minutes`, or `date`. Once stored, it always has its `zone` and `segment`. */
export const prices = defineDataset({
  name: 'prices',
  description: 'Exchange prices: one for each period, or one a day.',
  columns: {
    start: key(optional(column.instant('When the period starts'))),
    date: key(optional(column.day('The day, where there is one price a day'))),
    minutes: optional(column.integer('How long the period is', { min: 1, max: 1500 })),
    zone: key(optional(column.id("The bidding zone; the market's own if it has only one"))),
    segment: key(optional(column.id('The market segment; `day-ahead` if empty'))),
    price: column.decimal('The price', 'EUR/MWh'),
  },
  check: (row) =>
    (row.start === undefined) === (row.date === undefined)
      ? [{ column: 'start', message: 'give either start and minutes, or date' }]
      : [],
  dayOf: deliveryDay,
  seriesOf: (row) => `${row.zone} ${row.segment}`,
});

export type Price = Fact<typeof prices>;

/**
 * Of one day's prices, those of a zone and segment in time order, less those that a later file covers at another resolution:
 * their keys differ, so they have not been replaced. Takes rows in the order that `Facts` gives them.
 */
export function seriesPrices(daysRows: readonly Price[], zone: string, segment: string): Price[] {
  const rows = daysRows.filter((row) => row.zone === zone && row.segment === segment);
  const kept: { row: Price; from: number; to: number }[] = [];
  for (const row of rows.reverse()) {
    const from = row.start ? epochMs(row.start) : -Infinity;
    const to = row.start ? from + minutesOf(row) * MINUTE_MS : Infinity;
    if (!kept.some((other) => other.from < to && from < other.to)) kept.push({ row, from, to });
  }
  return kept.sort((a, b) => a.from - b.from).map(({ row }) => row);
}

export const minutesOf = (row: Price): number => row.minutes ?? 60;

/** Of at least one price, weighted by time. */
export function meanPrice(rows: readonly Price[]): Decimal {
  const lengths = rows.map(minutesOf);
  if (lengths.every((minutes) => minutes === lengths[0])) return sum(rows.map((row) => row.price)).div(rows.length);
  return sum(rows.map((row) => decimal(row.price).times(minutesOf(row)))).div(sum(lengths));
}

/** The instant at which a power delivery day starts. */
export const deliveryStart = (day: Day): number => epochMs(momentAt(day, '00:00', CENTRAL_EUROPE));
