import { callKey } from '../../clearing/commitments/call.ts';
import { concernedBy, type Review } from '../../clearing/commitments/review.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { overlap } from '../../clearing/members/holder.ts';
import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { catalogAt } from '../../jobs/ingest/catalog.ts';
import { visitRows } from '../../jobs/ingest/load-rows.ts';
import { bookAt, type RunEntry } from '../../jobs/run/book.ts';
import { ledgerOn } from '../../jobs/run/read-ledger.ts';
import { coverRows } from '../../reports/pools.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { resultOf } from './result.ts';
import { dayInId, runsSince } from './runs.ts';

/** A review as the last run that had it open saw it, with all that happened to it. Undefined if there is none. */
export async function lifeOfReview(source: OpenMarket, id: string) {
  const runs = await runsSince(source, dayInId(id));
  const history = runs.flatMap(({ events, when }, at) =>
    events.flatMap((one) => (one.kind === 'review' && one.id === id ? { ...one, when, at } : [])),
  );
  const end = history.find(({ event }) => event !== 'opened');
  const seen = end ? runs[end.at - 1] : runs.at(-1);
  if (!seen) return undefined;
  const result = await resultOf(source, seen);
  const review = result.reviews?.find((one) => one.id === id);
  if (!review) return undefined;
  return {
    ...{ review, history, end, result, run: seen.revision },
    line: await lineOf(source, seen.entry, review),
    effect: await effectOf(source, seen.entry, result, review),
  };
}

export type ReviewLife = NonNullable<Awaited<ReturnType<typeof lifeOfReview>>>;

/** The doubted row, as it was read. */
async function lineOf({ store, market }: OpenMarket, { inputs }: RunEntry, { file: name, line }: Review) {
  const file = line === null ? undefined : (await catalogAt(store, inputs.catalog)).files.find((f) => f.name === name);
  const dataset = market.datasets.find((one) => one.name === file?.dataset);
  if (!file?.accepted || !dataset) return undefined;
  let found: Readonly<Record<string, unknown>> | undefined;
  const whole = { ...file, accepted: { ...file.accepted, merged: undefined } };
  await visitRows(store.blobs, dataset, [whole], undefined, (row) => {
    if (row.line === line) found = row;
  });
  return found && { dataset, row: found };
}

/** The figures of the holders concerned, beside those that were last beyond doubt. */
async function effectOf({ store, market }: OpenMarket, entry: RunEntry, result: DayResult, review: Review) {
  const concerned = groupBy(concernedBy(review), ({ member }) => member);
  const rows = coverRows(result).filter((row) => concerned.get(row.member)?.some((one) => overlap(one, row)));
  if (rows.length === 0) return [];
  const { trusted } = await ledgerOn(store, market, await bookAt(store.blobs, entry.book), result.date);
  const baselines = new Map(trusted?.holders);
  return rows.map((now) => ({ now, before: baselines.get(callKey(now)) }));
}

/** The reviews that have ended since a day, latest first. */
export async function reviewsEndedSince(source: OpenMarket, from: Day) {
  const ended = (await runsSince(source, from)).flatMap(({ events, when }) =>
    events.flatMap((one) => (one.kind === 'review' && one.event !== 'opened' ? { ...one, when } : [])),
  );
  return ended.reverse();
}
