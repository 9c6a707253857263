import type { LedgerEvent } from '../../clearing/commitments/commitments.ts';
import { memoize } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import type { Day } from '../../core/day.ts';
import { Recent } from '../../core/recent.ts';
import type { Moment } from '../../core/time.ts';
import { eventsOf, type StoredRun } from '../../jobs/run/book.ts';
import { runsBehind } from '../../jobs/run/run-log.ts';
import type { Blobs } from '../../storage/ports.ts';
import { findRun, type OpenMarket } from '../stored-runs.ts';
import { READS_AT_ONCE } from '../trail/letters.ts';

export interface RunEvents extends StoredRun {
  /** When a person's decision made it, or else the time that it speaks of. */
  readonly when: Moment;
  readonly events: readonly LedgerEvent[];
}

const EVENTS_KEPT = 50_000;
const cacheOf = memoize((_: Blobs) => new Recent<LedgerEvent[]>(EVENTS_KEPT, ({ length }) => length + 1));

/** The runs that stand, from a day on, with what each changed. Earliest first. */
export async function runsSince(source: OpenMarket, from: Day): Promise<RunEvents[]> {
  const { store, market, book } = source;
  if (!book.latest) return [];
  const all = await runsBehind(store.table, market.name, await findRun(source, {}));
  const runs = all.filter(({ entry }) => entry.inputs.today >= from);
  return mapLimit(runs, READS_AT_ONCE, async ({ revision, entry }) => ({
    ...{ revision, entry },
    when: entry.inputs.decisions?.some(({ action }) => action !== 'unsent') ? entry.at : entry.inputs.asOf,
    events: await cacheOf(store.blobs).recall(entry.events ?? '', () => eventsOf(store.blobs, entry)),
  }));
}

/** The id of a call or a review has the day on which it was opened. */
export const dayInId = (id: string): Day => /-(\d{4})(\d\d)(\d\d)-/.exec(id)?.slice(1).join('-') ?? '9999-12-31';
