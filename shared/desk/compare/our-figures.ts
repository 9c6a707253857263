import type { DayResult } from '../../clearing/day-result.ts';
import type { Day } from '../../core/day.ts';
import { localTime } from '../../core/time.ts';
import { readCatalog } from '../../jobs/ingest/catalog.ts';
import { runOn } from '../../jobs/run/book.ts';
import { conclude, prepare } from '../../jobs/run/calculate.ts';
import { scheduledOccasion } from '../../jobs/run/occasions.ts';
import { getBlob } from '../../storage/records.ts';
import type { OpenMarket } from '../stored-runs.ts';

export interface Ours {
  /** Null where the day has been worked out now, and not stored. */
  readonly run: number | null;
  readonly filesRevision: number;
  readonly result: DayResult;
}

/**
 * A day as its run gave it, or else as today's files give it: a market that is not live has no runs, and a run that was
 * made on a later day counts that day's deposits. Undefined for a day that the market has not come to.
 */
export async function oursOn(
  { store, market, book }: OpenMarket,
  date: Day,
  afresh = false,
): Promise<Ours | undefined> {
  if (date > (book.latest?.date ?? localTime(store.clock.now(), market.timeZone).day)) return undefined;
  const stored = afresh ? undefined : await runOn(store, market.name, book, date);
  if (stored?.entry.inputs.today === date) {
    const { inputs, result } = stored.entry;
    return {
      run: stored.revision,
      filesRevision: inputs.catalog.revision,
      result: await getBlob<DayResult>(store.blobs, result),
    };
  }
  const catalog = await readCatalog(store, market.name);
  const { result } = conclude(await prepare(store, market, { catalog, book }, scheduledOccasion(market, date)));
  return { run: null, filesRevision: catalog.revision, result };
}
