import { epochMs } from '../../core/time.ts';
import { dropsLog } from '../../jobs/ingest/catalog.ts';
import { runsLog } from '../../jobs/run/book.ts';
import { type AlertEntry, alertsLog } from '../../jobs/send/alerts.ts';
import { copyOf, hasFailed, originalOf } from '../../jobs/send/delivery.ts';
import { unsentBatches } from '../../jobs/send/outbox.ts';
import { topicOf } from '../../jobs/send/superseded.ts';
import { entriesOf, entryAt, type Log, type LogEntry } from '../../storage/log.ts';
import type { Store, Table } from '../../storage/ports.ts';
import { deliveryOf, type Posted, postedBy, recipientOf } from './letters.ts';

export const FAILURES_KEPT_DAYS = 7;
const MOST_COMMITS_READ = 500;

type Entry = LogEntry & Pick<AlertEntry, 'resent'>;

/**
 * A market's letters, or without one the alerts: those that have yet to go, however old, and those that failed in the
 * week up to the last commit, unless they were sent again or a later letter tells of the same call or demand. A letter
 * that is younger than `sendingMs`, and has met no fault, is left out.
 */
export async function mailOf(store: Store, market?: string, { sendingMs = 0 } = {}) {
  const logs: Log<Entry>[] = [...(market ? [dropsLog(market), runsLog(market)] : []), alertsLog];
  // A copy is posted among the alerts, but is its market's.
  const isOwn = (log: Log, { resent }: Entry): boolean => log !== alertsLog || (resent?.market ?? undefined) === market;
  const [unsent, entries]: [Posted[], Entry[]] = [[], []];
  for (const log of logs) {
    for (const { revision, index } of await unsentBatches(withoutWrites(store.table), log)) {
      const entry = await entryAt(store.table, log, revision);
      const letters = entry && isOwn(log, entry) ? entry.letters.slice(index, index + 1) : [];
      const posted = await postedBy(store, { letters });
      const isNew = sendingMs > 0 && entry && store.clock.now() - epochMs(entry.at) < sendingMs;
      const isOnItsWay = ({ delivery }: Posted) => isNew && !delivery?.attempts.some(({ detail }) => detail);
      const open = posted.filter(({ delivery }) => delivery?.state !== 'sent' && delivery?.state !== 'failed');
      unsent.push(...open.filter((one) => !isOnItsWay(one)));
    }
    const latest = await entriesOf(store.table, log, { descending: true, limit: MOST_COMMITS_READ });
    entries.push(...latest.flatMap(({ data }) => (isOwn(log, data) ? data : [])));
  }
  const since = Math.max(...entries.map(({ at }) => epochMs(at))) - FAILURES_KEPT_DAYS * 86_400_000;
  const letters = entries.flatMap((entry) => (epochMs(entry.at) >= since ? entry.letters : []));
  const failed: Posted[] = [];
  for (const posted of lastOnEachTopic(await postedBy(store, { letters })).filter(hasFailed))
    if (!(await deliveryOf(store, copyOf(posted.letter.reference)))) failed.push(posted);
  return { unsent: unsent.map(described), failed: failed.map(described) };
}

/** The runs' letters come newest first, and before any copy. */
function lastOnEachTopic(posted: readonly Posted[]): Posted[] {
  const last = new Map(posted.toReversed().map(({ letter }) => [topicOf(letter), originalOf(letter.reference)]));
  return posted.filter(({ letter }) => !topicOf(letter) || last.get(topicOf(letter)) === originalOf(letter.reference));
}

function described({ letter, delivery, feedback }: Posted) {
  const { reference, kind, subject } = letter;
  return {
    reference,
    member: recipientOf(letter),
    kind,
    subject,
    detail: (feedback.findLast(({ outcome }) => outcome !== 'delivered') ?? delivery?.attempts.at(-1))?.detail ?? null,
  };
}

/** Listing the outbox moves its cursor on, which a reader may not do. */
export const withoutWrites = (table: Table): Table => ({
  ...table,
  putIf: async () => true,
});
