import { contextFor } from '../clearing/context.ts';
import type { Context } from '../clearing/market.ts';
import type { Holder } from '../clearing/members/holder.ts';
import { type Layer, laidOver } from '../clearing/scenarios/amend.ts';
import { shareOf } from '../clearing/scenarios/share.ts';
import { memoize } from '../core/collections.ts';
import { UsageError } from '../core/errors.ts';
import type { Facts } from '../core/facts.ts';
import { Recent } from '../core/recent.ts';
import { catalogAt } from '../jobs/ingest/catalog.ts';
import { bookAt, type Occasion, type RunEntry } from '../jobs/run/book.ts';
import type { Vantage } from '../jobs/run/later-day.ts';
import { loadContext } from '../jobs/run/load-context.ts';
import { loadOutline } from '../jobs/run/load-facts.ts';
import { shareLoader } from '../jobs/run/load-share.ts';
import { readMemberDay } from '../jobs/run/member-days.ts';
import { cashWatch, ledgerOn } from '../jobs/run/read-ledger.ts';
import type { Blobs } from '../storage/ports.ts';
import type { BlobKey } from '../storage/records.ts';
import { findRun, type OpenMarket } from './stored-runs.ts';

/** What all members' shares of a run are cut from. */
async function loadCommon({ store, market }: OpenMarket, { inputs, book }: RunEntry) {
  const catalog = await catalogAt(store, inputs.catalog);
  const groundsAt = async (key: BlobKey | null, decisions?: RunEntry['inputs']['decisions']) => {
    const book = await bookAt(store.blobs, key);
    const ledger = await ledgerOn(store, market, book, inputs.date);
    return { catalog, book, ledger, restated: false, cash: cashWatch(book, ledger, inputs.today, decisions) };
  };
  const [before, after] = [await groundsAt(inputs.book, inputs.decisions), await groundsAt(book)];
  const { facts } = await loadOutline(store.blobs, market, catalog, after.cash);
  return { catalog, facts, before, after };
}

type Common = Awaited<ReturnType<typeof loadCommon>>;

const CACHED_RUNS = 4;
const cacheOf = memoize((_: Blobs) => new Recent<Common>(CACHED_RUNS));

/**
 * One member's share of a market's latest run. Its contexts give that member's requirements as the whole market's would,
 * and nothing else that can be relied on: what is missing today is for `day` to say.
 */
export async function openShare(source: OpenMarket, member: string) {
  const { store, market, book } = source;
  const { revision, entry } = await findRun(source, {});
  const stored = book.days.find((one) => one.revision === revision);
  const day = stored && (await readMemberDay(store, market.name, stored, member));
  if (!day) throw new UsageError(`No figures have been worked out for ${member} yet.`);
  const common = await cacheOf(store.blobs).recall(`${market.name} ${revision}`, () => loadCommon(source, entry));
  const { crossings } = market.desk;
  const share = shareOf(common.facts, member, crossings);
  const load = shareLoader(store.blobs, market.datasets, common.catalog, share);

  function under(grounds: Common['before']) {
    const ledger = share.ledgerOf(grounds.ledger);
    async function contextOn(occasion: Occasion, layers: readonly Layer[]): Promise<Context> {
      const { date, today, asOf } = occasion;
      const amend = (facts: Facts): Facts => laidOver(facts, layers);
      const given = { today, asOf, ledger, only: share.accounts };
      const bare = contextFor(market, amend(share.facts), date, given);
      if (crossings?.needsEveryone?.(bare)) return loadContext(store.blobs, market, grounds, occasion, amend);
      return contextFor(market, amend(await load(market.needs(bare).windows)), date, given);
    }
    return { ledger, contextOn };
  }
  return { market, day, inputs: entry.inputs, before: under(common.before), after: under(common.after) };
}

export type OpenShare = Awaited<ReturnType<typeof openShare>>;

export const vantageOf = async ({ inputs, before, after }: OpenShare): Promise<Vantage> => ({
  today: await before.contextOn(inputs, []),
  ...after,
});

/** An account that is yet to pass to a member is still another's. */
export const isOwnToday = ({ roster }: Context, { account, member }: Holder): boolean =>
  !account || (roster.memberOf(account) ?? roster.closed.get(account)?.holder.member ?? member) === member;
