import { memoize } from '../core/collections.ts';
import { mapLimit } from '../core/concurrency.ts';
import { Recent } from '../core/recent.ts';
import { isRun, type RunEntry, runsLog, type VoidEntry } from '../jobs/run/book.ts';
import type { Letter } from '../mail/letter.ts';
import { entriesOf, entryAt } from '../storage/log.ts';
import type { Blobs, Store } from '../storage/ports.ts';
import { type BlobKey, getBlob } from '../storage/records.ts';
import { READS_AT_ONCE, recipientOf } from './trail/letters.ts';

interface Envelope extends Pick<Letter, 'date' | 'subject' | 'reference'> {
  readonly member: string | null;
}

export interface OwnLetter extends Envelope {
  /** The entry of the runs' log that posted it. */
  readonly revision: number;
}

const RUNS_AT_ONCE = 50;
const CACHED_ENVELOPES = 200_000;

// A batch holds many members' letters and never changes, so it is read once for them all.
const cacheOf = memoize((_: Blobs) => new Recent<readonly Envelope[]>(CACHED_ENVELOPES, ({ length }) => length));

const envelopesOf = (blobs: Blobs, key: BlobKey) =>
  cacheOf(blobs).recall(key, async () =>
    (await getBlob<Letter[]>(blobs, key)).map((letter) => {
      const { date, subject, reference } = letter;
      return { date, subject, reference, member: recipientOf(letter) };
    }),
  );

const batchesOf = (entry: RunEntry | VoidEntry): readonly BlobKey[] =>
  isRun(entry) && entry.rehearsal ? [] : entry.letters;

/** A page of a member's letters, latest first. It ends with a whole run, and `earlier` is set only if more follow. */
export async function lettersTo(
  { table, blobs }: Store,
  market: string,
  member: string,
  { size, before }: { readonly size: number; readonly before?: number },
): Promise<{ letters: OwnLetter[]; earlier?: number }> {
  const letters: OwnLetter[] = [];
  for (let after = before; ; ) {
    const entries = await entriesOf(table, runsLog(market), { descending: true, after, limit: RUNS_AT_ONCE });
    const batches = entries.flatMap(({ revision, data }) => batchesOf(data).map((key) => ({ revision, key })));
    const found = await mapLimit(batches, READS_AT_ONCE, async ({ revision, key }) =>
      (await envelopesOf(blobs, key)).flatMap((one) => (one.member === member ? { ...one, revision } : [])),
    );
    for (const letter of found.flat()) {
      const last = letters.at(-1)?.revision;
      if (letters.length >= size && letter.revision !== last) return { letters, earlier: last };
      letters.push(letter);
    }
    if (entries.length < RUNS_AT_ONCE) return { letters };
    after = entries.at(-1)?.revision;
  }
}

/** Undefined unless it was written to that member. */
export async function letterTo({ table, blobs }: Store, market: string, wanted: Omit<OwnLetter, 'date' | 'subject'>) {
  const entry = await entryAt(table, runsLog(market), wanted.revision);
  const batches = await mapLimit(entry ? batchesOf(entry) : [], READS_AT_ONCE, async (key) =>
    (await envelopesOf(blobs, key)).some(({ reference }) => reference === wanted.reference)
      ? getBlob<Letter[]>(blobs, key)
      : [],
  );
  return batches
    .flat()
    .find((letter) => letter.reference === wanted.reference && recipientOf(letter) === wanted.member);
}
