import type { Decision } from '../../clearing/commitments/decision.ts';
import type { Market } from '../../clearing/market.ts';
import { ALWAYS } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import { epochMs, localTime } from '../../core/time.ts';
import type { Mailing } from '../../ledger/conclude.ts';
import { checksOrders } from '../../markets/alpex/order-book/rules.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { blobKeyOf, putBlob } from '../../storage/records.ts';
import { type Catalog, readCatalog } from '../ingest/catalog.ts';
import { hasMembers, isBeingSetUp } from '../ingest/setting-up.ts';
import {
  type Book,
  bookAt,
  hasMailed,
  type Inputs,
  isRestatement,
  type Occasion,
  readLastBook,
  resultPrefix,
  runOn,
  withoutRehearsal,
} from './book.ts';
import { prepare } from './calculate.ts';
import { commitRun, type Run } from './commit-run.ts';
import { recalculate } from './conclude-run.ts';
import { ordersOfRun } from './orders-of-run.ts';
import { rejectionsSince } from './rejections.ts';
import { findUnsent } from './unsent.ts';

export type { Run };

/** Decides, from the very state that the run would follow, what there is to run. */
export type Trigger = (book: Book, catalog: Catalog) => Occasion | undefined;

/** Who asked for a run, if a person did, and what they decided. */
export interface Person {
  readonly by?: string;
  readonly decisions?: readonly Decision[];
}

/**
 * Works out a market's day and commits the result, the calls and the letters with one write. If another run commits
 * first, it starts again from that one's book and the files as they are then. Undefined if there is nothing to run.
 */
export function runMarket(
  store: Store,
  market: Market,
  trigger: Occasion | Trigger,
  wanted: Mailing,
  { by, decisions: decided }: Person = {},
): Promise<Run | undefined> {
  return untilSettled<Run | undefined>(store.clock, `commit a run of ${market.name}`, async () => {
    // The book is read before the catalog, so that no run commits older files than the run before it.
    const last = await readLastBook(store, market.name);
    const real = await withoutRehearsal(store, last);
    const catalog = await readCatalog(store, market.name);
    const occasion = typeof trigger === 'function' ? trigger(real.book, catalog) : trigger;
    if (!occasion || !hasMembers(catalog) || isBeingSetUp(catalog)) return { value: undefined };
    const rehearsal = isRehearsal(store, market, occasion, real.book) || undefined;
    const head = rehearsal && follows(occasion, last.book, real.book) ? last : real;
    // Once mail has gone, a day without it was missed: it is not history that is being filled in.
    const mailing = wanted === 'skip' && hasMailed(head.book) ? 'defer' : wanted;
    const when = neverEarlier(occasion, head.book);
    const isLatest = !isRestatement(head.book, when.date);
    const unsent = isLatest ? await findUnsent(store, market, head.book, when) : undefined;
    const rejections = isLatest ? await rejectionsSince(store, market, head.book, catalog, decided) : [];
    const all = [...(unsent?.decisions ?? []), ...rejections, ...(decided ?? [])];
    const decisions = all.length > 0 ? all : undefined;
    const load = () => prepare(store, market, { catalog, book: head.book }, { ...when, decisions });
    // Only orders need the facts before it is known whether the run is a repeat.
    const early = checksOrders(market) ? await load() : undefined;
    const answers = early && (await ordersOfRun(store, early, Boolean(rehearsal), decisions));
    const inputs: Inputs = {
      ...when,
      catalog: { revision: catalog.revision, key: catalog.key },
      book: head.key,
      decisions,
      answers: answers ? await putBlob(store.blobs, `runs/${market.name}/answers`, answers) : null,
    };
    const repeated =
      decisions || head !== last ? undefined : await repeatedRun(store, market, head.book, inputs, mailing);
    if (repeated) return { value: repeated };
    const loaded = early ?? (await load());
    const attempt = { head, inputs, mailing, rehearsal, by, unsent };
    const run = await commitRun(store, attempt, { ...loaded, context: { ...loaded.context, answers } });
    return run && { value: run };
  });
}

const isRehearsal = ({ clock }: Store, { timeZone }: Market, { date }: Occasion, real: Book): boolean =>
  date > localTime(clock.now(), timeZone).day && date > (real.latest?.date ?? ALWAYS);

/** Rehearsals of day after day follow from each other. */
const follows = ({ date }: Occasion, last: Book, real: Book): boolean =>
  !real.latest || date >= (last.latest?.date ?? ALWAYS);

/** A late or repeated trigger must not turn back the clock by which calls are judged. */
function neverEarlier({ date, today, asOf }: Occasion, book: Book): Occasion {
  const { latest } = book;
  const late = latest && !isRestatement(book, date) && epochMs(asOf) < epochMs(latest.asOf);
  return late ? { date, today: latest.today > today ? latest.today : today, asOf: latest.asOf } : { date, today, asOf };
}

/** The day's stored run, if it had these inputs, owes no mail, and today's rules still give its result. */
async function repeatedRun(
  store: Store,
  market: Market,
  book: Book,
  inputs: Inputs,
  mailing: Mailing,
): Promise<Run | undefined> {
  const stored = await runOn(store, market.name, book, inputs.date);
  if (!stored) return undefined;
  const { entry } = stored;
  const owesMail =
    !isRestatement(book, inputs.date) &&
    (mailing === 'release'
      ? entry.mailing !== 'release'
      : mailing === 'send' && ['defer', 'skip'].includes(entry.mailing));
  const identity = ({ catalog, today, asOf, answers }: Inputs): string => fingerprint(catalog, today, asOf, answers);
  const earlierDays = ({ days }: Book): string => fingerprint(days.filter(({ date }) => date < inputs.date));
  if (owesMail || identity(entry.inputs) !== identity(inputs)) return undefined;
  if (earlierDays(await bookAt(store.blobs, entry.inputs.book)) !== earlierDays(book)) return undefined;
  const { result } = await recalculate(store, market, entry);
  return blobKeyOf(resultPrefix(market.name), result) === entry.result
    ? { ...stored, result, committed: false }
    : undefined;
}
