import { deliveryStart, minutesOf, type Price, prices, seriesPrices } from '../../../clearing/prices.ts';
import { groupBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import type { Facts } from '../../../core/facts.ts';
import { type Decimal, decimal, sum } from '../../../core/money.ts';
import { CENTRAL_EUROPE, epochMs, localTime, MINUTE_MS } from '../../../core/time.ts';
import { type History, SCHEDULE } from './history.ts';
import { commonUnit, type DayType, minuteOf } from './time-units.ts';

/** The price of one time unit on one delivery day. */
export interface Observation {
  readonly minute: number;
  readonly price: Decimal;
  readonly rows: readonly Price[];
}

function pricesOn(facts: Facts, day: Day, zone: string, segment: string): Price[] {
  return seriesPrices(facts.on(prices, day), zone, segment);
}

/** The length of a time unit on the latest day. One price a day is spread over hours. */
export function resolutionOf(facts: Facts, { zone, segment, latest }: History): number {
  const own = pricesOn(facts, latest, zone, segment);
  const rows = own.length > 0 ? own : pricesOn(facts, latest, zone, SCHEDULE);
  return commonUnit(rows.map(minutesOf));
}

/** By the instant at which a unit starts. A longer price stands for each unit in it; shorter ones are averaged. */
function byInstant(rows: readonly Price[], day: Day, minutes: number): Map<number, Observation> {
  const [unitMs, dayStart, dayEnd] = [minutes * MINUTE_MS, deliveryStart(day), deliveryStart(addDays(day, 1))];
  const pieces = rows.flatMap((row) => {
    const from = row.start ? epochMs(row.start) : dayStart;
    const to = row.start ? Math.min(dayEnd, from + minutesOf(row) * MINUTE_MS) : dayEnd;
    const first = from - (from % unitMs);
    return Array.from({ length: Math.ceil((to - first) / unitMs) }, (_, index) => {
      const start = first + index * unitMs;
      return { start, row, ms: Math.min(to, start + unitMs) - Math.max(from, start) };
    });
  });
  const units = new Map<number, Observation>();
  for (const [start, parts] of groupBy(pieces, (piece) => piece.start)) {
    const price =
      parts.length === 1 && parts[0]
        ? decimal(parts[0].row.price)
        : sum(parts.map(({ row, ms }) => decimal(row.price).times(ms))).div(sum(parts.map(({ ms }) => ms)));
    const minute = minuteOf(localTime(start, CENTRAL_EUROPE).time);
    units.set(start, { minute, price, rows: parts.map(({ row }) => row) });
  }
  return units;
}

/** By local clock time, so the missing spring hour gives no observation and the repeated autumn hour gives two. */
export function observations(facts: Facts, history: History, type: DayType, minutes: number) {
  const all = history.days[type].flatMap((day) => {
    const unitsOf = (segment: string) => byInstant(pricesOn(facts, day, history.zone, segment), day, minutes);
    return [...new Map([...unitsOf(SCHEDULE), ...unitsOf(history.segment)]).values()];
  });
  return groupBy(all, ({ minute }) => minute);
}
