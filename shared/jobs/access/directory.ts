import { accounts, events, members } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import { type Member, rosterOn } from '../../clearing/members/roster.ts';
import { groupBy, memoize } from '../../core/collections.ts';
import { Recent } from '../../core/recent.ts';
import { localTime } from '../../core/time.ts';
import { lastEntry } from '../../storage/log.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { catalogAt, dropsLog } from '../ingest/catalog.ts';
import { departureKey, departuresAt, type Firm } from '../ingest/departures.ts';
import { loadOutline } from '../run/load-facts.ts';

/** Today's members of a market, by id and by address. */
export interface Directory {
  readonly names: ReadonlyMap<string, string>;
  accountsOf(member: string): string[];
  /** Its row of `members`, even if it is not a member today. */
  rowOf(member: string): Member | undefined;
  readonly byAddress: ReadonlyMap<string, readonly string[]>;
  firmOf(member: string): Firm | undefined;
  /** How often a member has left the files, together with how often this address of it has. */
  departuresOf(member: string, address?: string): number;
}

const cacheOf = memoize((_: Blobs) => new Recent<Directory>(16));

/** It follows the files at once, so an address that is removed loses its access with the next request. */
export async function directoryOf(store: Store, market: Market): Promise<Directory> {
  const last = await lastEntry(store.table, dropsLog(market.name));
  const head = { revision: last?.revision ?? 0, key: last?.data.catalog ?? null };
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
    const departures = await departuresAt(store.blobs, last?.data.departures);
    const times = (member: string, address?: string): number => departures.get(departureKey(member, address)) ?? 0;
    return {
      names: new Map(rows.map(({ member, name }) => [member, name])),
      byAddress: new Map(byAddress),
      rowOf: (member) => roster.members.get(member) ?? facts.all(members).findLast((row) => row.member === member),
      accountsOf: (member) => roster.accountsOf(member).map(({ account }) => account),
      firmOf(member) {
        const row = roster.members.get(member);
        return row && { name: row.name, addresses: row.email.split(', ') };
      },
      departuresOf: (member, address) => times(member) + (address ? times(member, address) : 0),
    };
  };
  return cache.recall(key, load);
}
