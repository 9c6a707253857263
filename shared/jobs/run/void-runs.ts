import { isOpen } from '../../clearing/commitments/call.ts';
import type { VoidDecision } from '../../clearing/commitments/decision.ts';
import { EMPTY_LEDGER, openCallsOf } from '../../clearing/commitments/ledger.ts';
import type { Market } from '../../clearing/market.ts';
import { distinct, sortBy } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { ALWAYS } from '../../core/day.ts';
import { UserError } from '../../core/errors.ts';
import { inZone, utcInstant } from '../../core/time.ts';
import { ledgerAfterVoid } from '../../ledger/void.ts';
import type { Letter } from '../../mail/letter.ts';
import { append } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { getBlob, putBlob } from '../../storage/records.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { stationeryIn } from '../ingest/stationery.ts';
import { isDelivering } from '../send/delivering.ts';
import { letterPrefix, writeLetters } from '../send/outbox.ts';
import { type Book, bookAt, readBook, runsLog, type VoidEntry } from './book.ts';
import { withHistory } from './earlier-steps.ts';
import { markPagesDue, publishPages } from './publish.ts';
import { ledgerOn } from './read-ledger.ts';
import { type LoggedRun, runsOf } from './run-log.ts';
import { wasOnlyInFolder } from './unsent.ts';
import { voidLetters } from './void-letters.ts';

export async function runsToVoid({ table }: Store, market: Market, from: string): Promise<LoggedRun[]> {
  const runs = (await runsOf(table, market.name)).filter(
    ({ entry, voidedBy }) => !voidedBy && entry.inputs.date >= from,
  );
  if (runs.length === 0)
    throw new UserError(`${market.title} has no run of ${from} or later that could be taken back.`);
  return runs;
}

/** Takes back every run from a day on, with one more entry in the log: the ledger is as it was, and nothing is erased. */
export function voidRuns(store: Store, market: Market, { from, reason, by }: VoidDecision) {
  const { blobs, table, clock } = store;
  return untilSettled(clock, `void runs of ${market.name}`, async () => {
    const head = await readBook(store, market.name);
    const runs = await runsToVoid(store, market, from);
    const real = runs.filter(({ entry }) => !entry.rehearsal);
    const earlier = real[0] ? await bookAt(blobs, real[0].entry.inputs.book) : head.book;
    const kept = { ...bookWithout(runs, earlier, head.book), opening: await openingOf(store, market, head.book) };
    const lastLedger = async (of: Book) => {
      const ledger = await ledgerOn(store, market, of, of.latest?.date ?? ALWAYS);
      return ledger.isUpgraded ? await withHistory(store, market, of, ledger) : ledger;
    };
    const ledger = ledgerAfterVoid(await lastLedger(kept), await lastLedger(head.book));
    const afterVoid = await putBlob(blobs, `runs/${market.name}/ledgers`, ledger);
    const book = { ...kept, calls: openCallsOf(ledger), afterVoid };
    const revision = head.revision + 1;
    const batches = real.flatMap(({ entry }) => entry.letters);
    const sent = (await mapLimit(batches, 16, (key) => getBlob<Letter[]>(blobs, key))).flat();
    const at = inZone(clock.now(), market.timeZone);
    const stationery = await stationeryIn(
      blobs,
      market,
      (await readCatalog(store, market.name)).files,
      at.slice(0, 10),
    );
    const payTo = ledger.trusted?.account;
    const heard = wasOnlyInFolder(book, await isDelivering(table))
      ? []
      : ledger.journals.flatMap(({ call, told }) => (told && isOpen(call) ? told : []));
    const letters = voidLetters(market, { from, reason, by, revision, at, payTo, stationery }, sent, {
      standing: book.calls,
      heard,
    });
    const data: VoidEntry = {
      ...{ at: utcInstant(clock.now()), by },
      voided: { from, reason, runs: runs.map((run) => run.revision) },
      book: await putBlob(blobs, `runs/${market.name}/books`, book),
      letters: await writeLetters(blobs, letterPrefix('runs', market.name), letters),
    };
    const days = distinct(runs.map(({ entry }) => entry.inputs.date)).sort();
    const markers = await mapLimit(days, 16, (day) => markPagesDue(store, market.name, day));
    const isCommitted = await append(table, runsLog(market.name), { revision, data });
    for (const marker of markers) await (isCommitted ? publishPages(store, marker) : table.delete(marker.key));
    const told = letters.flatMap(({ to }) => (to === 'operator' ? [] : to.member));
    return isCommitted
      ? { value: { runs: data.voided.runs, days, told, latest: book.latest?.date ?? null } }
      : undefined;
  });
}

/** Members have been mailed, so what comes next is neither history nor taken on trust. */
async function openingOf(store: Store, market: Market, book: Book): Promise<Book['opening']> {
  const first = book.days.find(({ mailed }) => mailed);
  if (book.opening || !first) return book.opening;
  const { trusted } = await ledgerOn(store, market, book, first.date);
  return putBlob(store.blobs, `runs/${market.name}/ledgers`, { ...EMPTY_LEDGER, trusted });
}

/** Earlier days that have been restated since stay restated. */
function bookWithout(runs: readonly LoggedRun[], earlier: Book, now: Book): Book {
  const taken = runs.map(({ revision, entry }) => ({ date: entry.inputs.date, revision }));
  const voided = sortBy(
    new Map([...(now.voided ?? []), ...taken].map((day) => [day.date, day])).values(),
    ({ date }) => date,
  );
  if (earlier.rehearsal) return { latest: null, calls: [], days: [], voided };
  return { ...earlier, days: now.days.filter(({ date }) => date <= (earlier.latest?.date ?? '')), voided };
}
