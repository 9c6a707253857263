import { accounts, events, members } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import { type Member, rosterOn } from '../../clearing/members/roster.ts';
import { groupBy, memoize } from '../../core/collections.ts';
import { Recent } from '../../core/recent.ts';
import { localTime } from '../../core/time.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { catalogAt, catalogHead } from '../ingest/catalog.ts';
import { loadOutline } from '../run/load-facts.ts';

/** Today's members of a market, by id and by address. */
export interface Directory {
  readonly names: ReadonlyMap<string, string>;
  accountsOf(member: string): string[];
  /** Its row of `members`, even if it is not a member today. */
  rowOf(member: string): Member | undefined;
  readonly byAddress: ReadonlyMap<string, readonly string[]>;
}

const cacheOf = memoize((_: Blobs) => new Recent<Directory>(16));

/** It follows the files at once, so an address that is removed loses its access with the next request. */
export async function directoryOf(store: Store, market: Market): Promise<Directory> {
  const head = await catalogHead(store, market.name);
  const today = localTime(store.clock.now(), market.timeZone).day;
  const [cache, key] = [cacheOf(store.blobs), `${market.name} ${head.revision} ${today}`];
  const load = async (): Promise<Directory> => {
    const datasets = market.datasets.filter(({ name }) => [members.name, accounts.name, events.name].includes(name));
    const { facts } = await loadOutline(store.blobs, { ...market, datasets }, await catalogAt(store, head));
    const roster = rosterOn(facts, today);
    const rows = [...roster.members.values()];
    const addressed = rows.flatMap(({ member, email }) =>
      email.split(', ').map((address) => ({ member, address: address.toLowerCase() })),
    );
    const byAddress = [...groupBy(addressed, ({ address }) => address)].map(
      ([address, own]) => [address, own.map(({ member }) => member)] as const,
    );
    return {
      names: new Map(rows.map(({ member, name }) => [member, name])),
      byAddress: new Map(byAddress),
      rowOf: (member) => roster.members.get(member) ?? facts.all(members).findLast((row) => row.member === member),
      accountsOf: (member) => roster.accountsOf(member).map(({ account }) => account),
    };
  };
  return cache.recall(key, load);
}
