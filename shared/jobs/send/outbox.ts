import { chunks } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import type { Day } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import type { Letter } from '../../mail/letter.ts';
import { entriesOf, type Log, type LogEntry, sortKey } from '../../storage/log.ts';
import type { Blobs, Key, Table } from '../../storage/ports.ts';
import { queryAll } from '../../storage/queries.ts';
import { type BlobKey, getRecord, putBlob, putRecord } from '../../storage/records.ts';

/** A batch of letters that a log entry has posted. It is what the mail queue carries. */
export interface Batch {
  readonly log: string;
  readonly revision: number;
  readonly index: number;
}

// Two senders that share the sandbox's one mail a second take 50 seconds for a batch of single addresses.
const BATCH_LETTERS = 25;

export const letterPrefix = (writer: 'runs' | 'drops' | 'closings' | 'alerts', subject: string): string =>
  `letters/${writer}/${subject}`;

export function referenceOf(subject: string, date: Day, identity: readonly unknown[]): string {
  return `${subject}-${date.replaceAll('-', '')}-${fingerprint(...identity)}`.toUpperCase();
}

export function writeLetters(blobs: Blobs, prefix: string, letters: readonly Letter[]): Promise<BlobKey[]> {
  return mapLimit(chunks(letters, BATCH_LETTERS), 8, (batch) => putBlob(blobs, prefix, batch));
}

export function batchesOf(log: Log, revision: number, entry: LogEntry): Batch[] {
  return entry.letters.map((_, index) => ({ log: log.pk, revision, index }));
}

const doneKey = ({ log, revision, index }: Batch): Key => ({
  pk: `outbox#${log}`,
  sk: `${sortKey(revision)}#${index}`,
});
const cursorKey = (log: Log): Key => ({ pk: 'outbox#cursors', sk: log.pk });

export async function markDone(table: Table, batch: Batch): Promise<void> {
  await putRecord(table, doneKey(batch), { revision: 1, data: null });
}

/** The batches of a log that are not known to be done, oldest first. It remembers up to where all are. */
export async function unsentBatches(table: Table, log: Log): Promise<(Batch & { readonly postedAt: string })[]> {
  const cursor = await getRecord<number>(table, cursorKey(log));
  const settled = cursor?.data ?? 0;
  const entries = await entriesOf(table, log, { after: settled });
  if (entries.length === 0) return [];
  const done = new Set(
    (await queryAll(table, { pk: `outbox#${log.pk}`, after: sortKey(settled + 1) })).map(({ sk }) => sk),
  );
  const unsent = entries.flatMap(({ revision, data }) =>
    batchesOf(log, revision, data).flatMap((batch) =>
      done.has(doneKey(batch).sk) ? [] : { ...batch, postedAt: data.at },
    ),
  );
  const nowSettled = unsent[0] ? unsent[0].revision - 1 : settled + entries.length;
  if (nowSettled > settled)
    await putRecord(table, cursorKey(log), { revision: (cursor?.revision ?? 0) + 1, data: nowSettled });
  return unsent;
}

/** The latest entry of a log that the outbox has seen, and so the least length that the log can have. */
export async function lastPosted(table: Table, log: Log): Promise<number> {
  const [done] = await queryAll(table, { pk: `outbox#${log.pk}`, descending: true, limit: 1 });
  const cursor = await getRecord<number>(table, cursorKey(log));
  return Math.max(Number.parseInt(done?.sk ?? '0', 10), cursor?.data ?? 0);
}
