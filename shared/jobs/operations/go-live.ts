import * as z from 'zod';
import type { Market } from '../../clearing/market.ts';
import { setup } from '../../clearing/setup.ts';
import { isDay } from '../../core/day.ts';
import { fieldError, UserError } from '../../core/errors.ts';
import { epochMs, localTime } from '../../core/time.ts';
import { callJson } from '../../reports/result-json.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { enter } from '../ingest/enter.ts';
import { hasMembers, hasTaken, isBeingSetUp } from '../ingest/setting-up.ts';
import { readBook } from '../run/book.ts';
import { LIVE_MS, lastScheduledDate, laterOccasion, scheduledOccasion } from '../run/occasions.ts';
import { runMarket } from '../run/run.ts';
import { marketIn, type OperationContext, operation } from './operation.ts';

const record = ({ store, by }: OperationContext, market: Market, step: 'begun' | 'live') =>
  enter(store, market, setup.name, step, { step, on: localTime(store.clock.now(), market.timeZone).day }, by);

/** A market that gets its first data from a person, piece by piece, must not call anybody on half of it. */
export async function beginIfNew(context: OperationContext, market: Market): Promise<void> {
  const catalog = await readCatalog(context.store, market.name);
  if (hasMembers(catalog) || hasTaken(catalog, 'begun')) return;
  if ((await readBook(context.store, market.name)).revision === 0) await record(context, market, 'begun');
}

/** Makes a market's first run, with its letters. From then on it is run like any other. */
export const goLive = operation(
  z.strictObject({ market: z.string(), date: z.string().refine(isDay, 'is not a day').optional() }),
  async (context, input) => {
    const { store, by } = context;
    const market = marketIn(context, input.market);
    const catalog = await readCatalog(store, market.name);
    if ((await readBook(store, market.name)).book.latest) throw new UserError(`${market.title} is live already.`);
    if (!hasMembers(catalog)) throw new UserError(`${market.title} has no members yet.`);
    const now = store.clock.now();
    const due = lastScheduledDate(market, now);
    const { date = due } = input;
    if (date > due) throw fieldError('date', `The run of ${date} is not due yet. Begin with ${due}, or earlier.`);
    if (isBeingSetUp(catalog)) await record(context, market, 'live');
    // Deadlines count from the day on which the letters go, unless past dates are being played.
    const scheduled = scheduledOccasion(market, date);
    const occasion = now - epochMs(scheduled.asOf) < LIVE_MS ? laterOccasion(market, date, now) : scheduled;
    const run = await runMarket(store, market, occasion, 'send', { by });
    return {
      market: market.name,
      date,
      calls: run?.result.calls.map(callJson) ?? [],
      missing: run?.result.missing ?? [],
    };
  },
);
