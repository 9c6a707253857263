import type { Day } from '../../core/day.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Table } from '../../storage/ports.ts';
import { isRun, runsLog, type StoredRun } from './book.ts';

export interface LoggedRun extends StoredRun {
  /** The entry that took it back. */
  readonly voidedBy?: number;
}

/** Every run of a market, in the order in which they were made. */
export async function runsOf(table: Table, market: string): Promise<LoggedRun[]> {
  const entries = await entriesOf(table, runsLog(market));
  const voids = new Map(
    entries.flatMap(({ revision, data }) =>
      isRun(data) ? [] : data.voided.runs.map((run) => [run, revision] as const),
    ),
  );
  return entries.flatMap(({ revision, data }) =>
    isRun(data) ? { revision, entry: data, voidedBy: voids.get(revision) } : [],
  );
}

/** The runs that made the ledger what it was after one of them: none that was restated, taken back or only rehearsed. */
export async function runsBehind(table: Table, market: string, last: StoredRun): Promise<LoggedRun[]> {
  const earlier = (await runsOf(table, market)).filter(({ revision }) => revision <= last.revision);
  const lastReal = earlier.findLast(({ entry }) => !entry.rehearsal)?.revision ?? 0;
  return earlier.filter(
    ({ revision, entry, voidedBy = Infinity }) =>
      !entry.restated &&
      voidedBy > last.revision &&
      entry.inputs.date <= last.entry.inputs.date &&
      (!entry.rehearsal || revision > lastReal),
  );
}

const ENTRIES_AT_ONCE = 200;

/** Those of `runsBehind` that were made from a day on, after the last one before it. No earlier entry is read. */
export async function runsSince(table: Table, market: string, last: StoredRun, from: Day): Promise<StoredRun[]> {
  const [runs, voided] = [[] as StoredRun[], new Set<number>()];
  let isRehearsed = true;
  for (let after = last.revision + 1; after > 1; after -= ENTRIES_AT_ONCE) {
    const page = await entriesOf(table, runsLog(market), { after, descending: true, limit: ENTRIES_AT_ONCE });
    for (const { revision, data: entry } of page) {
      if (!isRun(entry)) {
        for (const run of entry.voided.runs) voided.add(run);
        continue;
      }
      isRehearsed &&= entry.rehearsal === true;
      const isOutside = entry.restated || voided.has(revision) || (entry.rehearsal && !isRehearsed);
      if (isOutside || entry.inputs.date > last.entry.inputs.date) continue;
      runs.push({ revision, entry });
      if (entry.inputs.today < from) return runs.reverse();
    }
  }
  return runs.reverse();
}
