import { closeBySchedule, closeWorkingDays } from '../../clearing/closing/inputs.ts';
import type { Period } from '../../clearing/closing/period.ts';
import { contextFor } from '../../clearing/context.ts';
import type { Market } from '../../clearing/market.ts';
import type { Day } from '../../core/day.ts';
import type { Store } from '../../storage/ports.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { readBook } from '../run/book.ts';
import { loadOutline } from '../run/load-facts.ts';
import { closePeriod, isRefusal } from './close-period.ts';
import { nextToClose } from './due.ts';
import { readRegister } from './log.ts';

async function isRipe(store: Store, market: Market, today: Day, { to }: Period): Promise<boolean> {
  const { facts } = await loadOutline(store.blobs, market, await readCatalog(store, market.name));
  const { parameters, calendar } = contextFor(market, facts, today);
  return (
    parameters.flag(closeBySchedule).value &&
    calendar.addWorkingDays(to, parameters.integer(closeWorkingDays).value) <= today
  );
}

/** Closes each period that is due and whole. One that is not whole waits for a later run, and the desk shows why. */
export async function closeDue(store: Store, market: Market): Promise<void> {
  const { book } = await readBook(store, market.name);
  for (;;) {
    const period = nextToClose(book, await readRegister(store, market.name));
    if (!period || !book.latest || !(await isRipe(store, market, book.latest.date, period))) return;
    try {
      await closePeriod(store, market, period);
    } catch (error) {
      if (isRefusal(error)) return;
      throw error;
    }
  }
}
