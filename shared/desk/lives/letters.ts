import { memoize } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { Recent } from '../../core/recent.ts';
import type { Moment } from '../../core/time.ts';
import { hasFailed, historyOf, sentAt } from '../../jobs/send/delivery.ts';
import { wentToFolder } from '../../mail/folder-mailer.ts';
import type { Letter } from '../../mail/letter.ts';
import type { LogEntry } from '../../storage/log.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { READS_AT_ONCE, recipientOf } from '../trail/letters.ts';

/** As much of a letter as a list shows. */
export interface Heading extends Pick<Letter, 'reference' | 'subject' | 'date' | 'call'> {
  readonly member: string | null;
}

const HEADINGS_KEPT = 100_000;
const cacheOf = memoize((_: Blobs) => new Recent<Heading[]>(HEADINGS_KEPT, ({ length }) => length + 1));

export async function headingsOf({ blobs }: Store, { letters }: Pick<LogEntry, 'letters'>): Promise<Heading[]> {
  const read = async (key: string): Promise<Heading[]> =>
    (await getBlob<Letter[]>(blobs, key)).map((letter) => {
      const { reference, subject, date, call } = letter;
      return { reference, subject, date, call, member: recipientOf(letter) };
    });
  return (await mapLimit(letters, READS_AT_ONCE, (key) => cacheOf(blobs).recall(key, () => read(key)))).flat();
}

export type Fate =
  { readonly state: 'sent' | 'in a folder'; readonly at: Moment } | { readonly state: 'undelivered' | 'waiting' };

/** A letter counts as sent once it, or a copy of it, has reached one of its addresses. */
export async function fateOf({ table }: Store, reference: string): Promise<Fate> {
  const [at, history] = await Promise.all([sentAt(table, reference), historyOf(table, reference)]);
  if (at)
    return { state: wentToFolder(reference, history.delivery?.attempts.at(-1)?.detail) ? 'in a folder' : 'sent', at };
  return { state: hasFailed(history) ? 'undelivered' : 'waiting' };
}
