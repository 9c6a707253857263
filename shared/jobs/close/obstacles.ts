import { statementsLacking } from '../../clearing/closing/bank-check.ts';
import { monthAfter, type Period } from '../../clearing/closing/period.ts';
import type { Review } from '../../clearing/commitments/review.ts';
import { contextFor } from '../../clearing/context.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import type { Market } from '../../clearing/market.ts';
import { distinct } from '../../core/collections.ts';
import { type Day, within } from '../../core/day.ts';
import { localTime } from '../../core/time.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { catalogAt, catalogHead } from '../ingest/catalog.ts';
import { type Book, bookAt, runOn, type StoredRun } from '../run/book.ts';
import { conclude, prepare } from '../run/calculate.ts';
import { loadOutline } from '../run/load-facts.ts';
import { scheduledOccasion } from '../run/occasions.ts';
import type { Register } from './log.ts';

/** Why a period cannot be closed yet, as far as that shows without any calculation. */
export function outOfTurn({ clock }: Store, market: Market, book: Book, register: Register, period: Period): string[] {
  const { name, to, months } = period;
  if (localTime(clock.now(), market.timeZone).day <= to) return [`${name} has not ended.`];
  const [first, latest] = [book.days[0]?.date, book.latest?.date];
  if (!first || !latest) return [`${market.title} has no run yet.`];
  if (months.every((month) => register.months[month])) return [];
  if (latest < to) return [`The latest run is of ${latest}. Run the market through ${to} first.`];
  if (first > to) return [`The first run is of ${first}, so there is nothing to close in ${name}.`];
  const last = Object.keys(register.months).sort().at(-1);
  const next = last && monthAfter(last);
  return next && next < (months[0] ?? '')
    ? [`${next} is still open. Close it first: each month opens with the one before.`]
    : [];
}

/** Most doubts may be about an item or a parameter of any day. */
const isOfLaterDays = ({ kind, openedAt, outliers }: Review, last: Day): boolean =>
  openedAt.slice(0, 10) > last &&
  (kind === 'bank-account' || (kind === 'requirement' && outliers?.every(({ date }) => date > last) === true));

/** A day worked out again from the files that a run read. */
export async function dayBy(store: Store, market: Market, { entry }: StoredRun, day: Day): Promise<DayResult> {
  const [catalog, book] = [await catalogAt(store, entry.inputs.catalog), await bookAt(store.blobs, entry.book)];
  return conclude(await prepare(store, market, { catalog, book }, scheduledOccasion(market, day))).result;
}

/** The open reviews, and what the period still lacks. A day that was incomplete is judged by the files as they are now. */
export async function notWhole(store: Store, market: Market, book: Book, run: StoredRun, period: Period) {
  const { date, catalog } = run.entry.inputs;
  if ((await catalogHead(store, market.name)).revision !== catalog.revision)
    return [`Files have come or gone since the latest run. Run ${date} again first.`];
  const latest = await getBlob<DayResult>(store.blobs, run.entry.result);
  const reviews = (latest.reviews ?? []).filter((review) => !isOfLaterDays(review, period.to));
  if (reviews.length > 0) return reviews.map(({ id, reason }) => `Review ${id} is open: ${reason}`);
  const payments = (latest.gaps ?? []).flatMap(({ money, text }) => (money ? `Missing: ${text}` : []));
  if (payments.length > 0) return distinct(payments);
  const { facts } = await loadOutline(store.blobs, market, await catalogAt(store, catalog));
  const unstated = statementsLacking(contextFor(market, facts, period.to));
  if (unstated) return [unstated];
  const doubtful = book.days.filter((day) => within(day.date, period) && !day.complete).map((day) => day.date);
  const last = await runOn(store, market.name, book, period.to);
  if (last?.entry.inputs.catalog.revision !== catalog.revision) doubtful.push(period.to);
  for (const day of distinct(doubtful)) {
    const { missing } = day === date ? latest : await dayBy(store, market, run, day);
    if (missing.length > 0) return missing.map((text) => `Missing on ${day}: ${text}`);
  }
  return [];
}
