import type { Books } from '../../clearing/closing/books.ts';
import { type Period, quarterOf } from '../../clearing/closing/period.ts';
import type { Market } from '../../clearing/market.ts';
import { UserError } from '../../core/errors.ts';
import { utcInstant } from '../../core/time.ts';
import { append } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { getBlob, putBlob } from '../../storage/records.ts';
import { readBook, runOn, type StoredRun } from '../run/book.ts';
import { type ClosedPeriod, type ClosingEntry, closedIn, closingsLog, type Register, readRegister } from './log.ts';
import { monthBooks, storedRun } from './month-books.ts';
import { notWhole, outOfTurn } from './obstacles.ts';

const MOST_REASONS = 10;

const REFUSED = 'cannot be closed.';

/** By its words, which are all that comes back from a stack. */
export const isRefusal = (error: unknown): boolean => error instanceof UserError && error.message.includes(REFUSED);

class CannotClose extends UserError {
  constructor(market: Market, period: Period, reasons: readonly string[]) {
    const more = reasons.length > MOST_REASONS ? [`And ${reasons.length - MOST_REASONS} more.`] : [];
    super([`${period.name} of ${market.title} ${REFUSED}`, ...reasons.slice(0, MOST_REASONS), ...more].join(' '));
  }
}

/** Adds to the log of closings. False if another writer was first. */
export async function commitClosing(
  { blobs, table, clock }: Store,
  market: string,
  { revision, ...register }: Register & { readonly revision: number },
  entry: Pick<ClosingEntry, 'period' | 'step' | 'letters' | 'by'>,
): Promise<boolean> {
  const data = {
    ...entry,
    at: utcInstant(clock.now()),
    register: await putBlob(blobs, `runs/${market}/closings`, register),
  };
  return append(table, closingsLog(market), { revision: revision + 1, data });
}

/** A month before a closed one must end as that one opened, so it is made from the same files. */
async function runFor(store: Store, market: string, months: Register['months'], month: string, latest: StoredRun) {
  const next = Object.keys(months)
    .sort()
    .find((other) => other > month);
  if (!next) return latest;
  return storedRun(store, market, (await getBlob<Books>(store.blobs, months[next] ?? '')).run);
}

/** Fixes a period's figures. A quarter closes those of its months that are open. A closed period is left as it is. */
export function closePeriod(store: Store, market: Market, period: Period, by?: string): Promise<ClosedPeriod> {
  return untilSettled(store.clock, `close ${period.name}`, async () => {
    const register = await readRegister(store, market.name);
    const known = closedIn(register, period.name);
    if (known) return { value: known };
    const quarter = register.months[period.name] && closedIn(register, quarterOf(period.name));
    if (quarter) {
      const part = { ...quarter, period: period.name, closedWith: quarter.period, pieces: [], papers: undefined };
      const [after, step] = [{ ...register, periods: [...register.periods, part] }, 'requested' as const];
      const isDone = await commitClosing(store, market.name, after, { period: period.name, step, letters: [], by });
      return isDone ? { value: part } : undefined;
    }
    const { book } = await readBook(store, market.name);
    const run = await runOn(store, market.name, book, book.latest?.date);
    const early = outOfTurn(store, market, book, register, period);
    if (!run || early.length > 0) throw new CannotClose(market, period, early);
    const open = period.months.filter((month) => !register.months[month]);
    const lacking = open.length > 0 ? await notWhole(store, market, book, run, period) : [];
    if (lacking.length > 0) throw new CannotClose(market, period, lacking);

    const months = { ...register.months };
    for (const month of open) {
      const books = await monthBooks(
        store,
        market,
        await runFor(store, market.name, months, month, run),
        months,
        month,
      );
      months[month] = await putBlob(store.blobs, `runs/${market.name}/closings`, books);
    }
    const closed = { period: period.name, at: utcInstant(store.clock.now()), by, run: run.revision, pieces: [] };
    const after = { revision: register.revision, months, periods: [...register.periods, closed] };
    const isDone = await commitClosing(store, market.name, after, {
      period: period.name,
      step: 'closed',
      letters: [],
      by,
    });
    return isDone ? { value: closed } : undefined;
  });
}
