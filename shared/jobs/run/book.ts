import type { Call } from '../../clearing/commitments/call.ts';
import type { LedgerEvent } from '../../clearing/commitments/commitments.ts';
import type { Decision } from '../../clearing/commitments/decision.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import type { PastRequirement } from '../../clearing/market.ts';
import type { PaymentDemand } from '../../clearing/notices/notice.ts';
import type { Day } from '../../core/day.ts';
import type { Currency } from '../../core/money.ts';
import type { Moment } from '../../core/time.ts';
import type { Mailing } from '../../ledger/conclude.ts';
import { entryAt, type Log, type LogEntry, lastEntry } from '../../storage/log.ts';
import type { Blobs, Store, Table } from '../../storage/ports.ts';
import { type BlobKey, getBlob } from '../../storage/records.ts';
import type { Catalog } from '../ingest/catalog.ts';

/** When a run is for and when it is made. See `Context`. */
export interface Occasion {
  readonly date: Day;
  readonly today: Day;
  readonly asOf: Moment;
}

/** All that a run's result depends on, so that it can be replayed. */
export interface Inputs extends Occasion {
  readonly catalog: Pick<Catalog, 'revision' | 'key'>;
  /** The book before the run. */
  readonly book: BlobKey | null;
  readonly answers: BlobKey | null;
  readonly decisions?: readonly Decision[];
}

export interface RunEntry extends LogEntry {
  readonly inputs: Inputs;
  /** The version of the rules that made it. Formats 1 and 2 have none. */
  readonly rules?: string;
  readonly mailing: Mailing;
  /** A day before the latest, worked out again. It changes no call and sends nothing. */
  readonly restated: boolean;
  /** Of a day that had not come. It delivers nothing, and the next real run does not follow from it. */
  readonly rehearsal?: true;
  readonly status: DayResult['status'];
  /** A list of `LedgerEvent`, if it had any. */
  readonly events?: BlobKey;
  /** A `DayResult`. */
  readonly result: BlobKey;
  /** The book after the run. */
  readonly book: BlobKey;
}

export interface VoidEntry extends LogEntry {
  readonly voided: { readonly from: Day; readonly reason: string; readonly runs: readonly number[] };
  /** The book as it was before them. */
  readonly book: BlobKey;
}

export const isRun = (entry: RunEntry | VoidEntry): entry is RunEntry => 'inputs' in entry;

export const runsLog = (market: string): Log<RunEntry | VoidEntry> => ({ pk: `runs#${market}` });

export async function runAt(table: Table, market: string, revision: number): Promise<RunEntry | undefined> {
  const entry = await entryAt(table, runsLog(market), revision);
  return entry && isRun(entry) ? entry : undefined;
}

export const eventsOf = async (blobs: Blobs, { events }: RunEntry): Promise<LedgerEvent[]> =>
  events ? getBlob<LedgerEvent[]>(blobs, events) : [];

export const resultPrefix = (market: string): string => `runs/${market}/results`;

/** The latest run of a day. */
export interface BookDay {
  readonly date: Day;
  readonly revision: number;
  readonly complete: boolean;
  /** Whether any run of the day sent mail. */
  readonly mailed: boolean;
  /** A `DayFigures`. */
  readonly figures: BlobKey;
  /** The `Ledger` as the day left it. Format 1 has none. */
  readonly ledger?: BlobKey;
  /** A `MemberIndex`. Format 1 has none. */
  readonly members?: BlobKey;
}

/** The little of a result that charts read. */
export interface DayFigures {
  readonly date: Day;
  readonly currency: Currency;
  readonly status: DayResult['status'];
  readonly requirements: readonly PastRequirement[];
  readonly calls: readonly Call[];
}

/** A letter about a call whose deadline has yet to pass. It may still turn out not to have reached its member. */
export interface Awaited {
  readonly call: string;
  readonly reference: string;
  /** Its number in the holder's journal. */
  readonly letter: number;
  /** The day from which its deadlines count, and the day by the clock on which it had to go. */
  readonly on: Day;
  readonly postedOn: Day;
  /** Its first deadline that had not passed. */
  readonly due?: Moment;
}

/** The same of a letter that sets a deadline outside a call. */
export interface Demanded extends PaymentDemand, Pick<Awaited, 'on' | 'postedOn'> {
  readonly reference: string;
}

/** What one run of a market hands to the next. */
export interface Book {
  /** The run whose calls stand, with the revision of the catalog that it read. */
  readonly latest: (Occasion & { readonly catalog: number }) | null;
  /** Its open calls, for those who need no more of the ledger. */
  readonly calls: readonly Call[];
  readonly awaited?: readonly Awaited[];
  readonly demanded?: readonly Demanded[];
  /** Set where the run's letters were for a local state's mail server, and not for its folder. */
  readonly delivers?: true;
  /** Ascending. */
  readonly days: readonly BookDay[];
  /** The last run of each day that has been taken back. */
  readonly voided?: readonly Pick<BookDay, 'date' | 'revision'>[];
  /** Set once runs that sent mail have been taken back: a `Ledger` with nothing but what the first of them trusted. */
  readonly opening?: BlobKey;
  /** Set by a void: the `Ledger` from which the next run goes on. */
  readonly afterVoid?: BlobKey;
  /** How many reviews are open, and when the first notices that wait on one must go. */
  readonly reviews?: { readonly open: number; readonly waitsUntil?: Moment };
  /** Where the market checks orders: the limits that the latest run published, by the day for which they hold. */
  readonly limits?: Readonly<Record<Day, BlobKey>>;
  /** Set after a rehearsal: the book that real runs go on from. */
  readonly rehearsal?: { readonly real: BlobKey | null };
}

const EMPTY_BOOK: Book = { latest: null, calls: [], days: [] };

export const hasMailed = ({ days, opening }: Book): boolean => Boolean(opening) || days.some(({ mailed }) => mailed);

export const isRestatement = (book: Book, date: Day): boolean => book.latest !== null && date < book.latest.date;

export async function bookAt(blobs: Blobs, key: BlobKey | null): Promise<Book> {
  return key ? getBlob<Book>(blobs, key) : EMPTY_BOOK;
}

export interface BookHead {
  readonly revision: number;
  readonly key: BlobKey | null;
  readonly book: Book;
}

/** The book of the last real run. */
export const readBook = async (store: Store, market: string): Promise<BookHead> =>
  withoutRehearsal(store, await readLastBook(store, market));

export async function withoutRehearsal({ blobs }: Store, head: BookHead): Promise<BookHead> {
  const { rehearsal } = head.book;
  return rehearsal ? { ...head, key: rehearsal.real, book: await bookAt(blobs, rehearsal.real) } : head;
}

/** The book of the last run, even if that was a rehearsal. */
export async function readLastBook(store: Store, market: string): Promise<BookHead> {
  const last = await lastEntry(store.table, runsLog(market));
  const key = last?.data.book ?? null;
  return { revision: last?.revision ?? 0, key, book: await bookAt(store.blobs, key) };
}

export interface StoredRun {
  readonly revision: number;
  readonly entry: RunEntry;
}

/** The latest run of a day, if it has one. */
export async function runOn(
  store: Store,
  market: string,
  book: Book,
  date: Day | undefined,
): Promise<StoredRun | undefined> {
  const revision = book.days.findLast((day) => day.date === date)?.revision;
  const entry = revision && (await runAt(store.table, market, revision));
  return revision && entry ? { revision, entry } : undefined;
}

export function figuresOf(result: DayResult): DayFigures {
  const { date, currency, status, requirements, calls } = result;
  const rows = requirements.map(({ member, account, required, collateral, shortfall, extra }) => ({
    ...{ member, account, required, collateral, shortfall },
    extra: { ...extra },
  }));
  return { date, currency, status, requirements: rows, calls };
}
