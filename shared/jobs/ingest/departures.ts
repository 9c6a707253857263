import type { Day } from '../../core/day.ts';
import { entryAt } from '../../storage/log.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { type BlobKey, getBlob, putBlob } from '../../storage/records.ts';
import { addresseeOn, memberRows } from './addresses.ts';
import { type Catalog, type CatalogFile, dropsLog } from './catalog.ts';

// A member or an address that leaves the files and comes back counts as new, so its old access stays ended.

/** How often each member, and each address of one, has left a market's files. */
export type Departures = readonly (readonly [who: string, times: number])[];

export const departureKey = (member: string, address = ''): string => `${member}\n${address.toLowerCase()}`;

export interface Firm {
  readonly name: string;
  readonly addresses: readonly string[];
}

const hasAddress = ({ addresses }: Firm, address: string): boolean =>
  addresses.some((one) => one.toLowerCase() === address.toLowerCase());

/** A firm may change its name, or its addresses. Where both are new, another has taken its id. */
export const isSameFirm = (was: Firm, is: Firm): boolean =>
  was.name === is.name || was.addresses.some((address) => hasAddress(is, address));

export const departuresAt = async (blobs: Blobs, key: BlobKey | undefined): Promise<Map<string, number>> =>
  new Map(key ? await getBlob<Departures>(blobs, key) : []);

/** What the next entry of a market's log points to. `change` is given where it touches the members. */
export async function departuresAfter(
  { blobs, table }: Pick<Store, 'blobs' | 'table'>,
  market: string,
  previous: Catalog,
  change?: { readonly files: readonly CatalogFile[]; readonly today: Day },
): Promise<BlobKey | undefined> {
  if (previous.revision === 0) return undefined;
  const known = (await entryAt(table, dropsLog(market), previous.revision))?.departures;
  if (!change) return known;
  const [before, after] = [await memberRows(blobs, previous.files), await memberRows(blobs, change.files)];
  const gone = [...before].flatMap(([member, rows]) => {
    const [was, is] = [addresseeOn(rows, change.today), addresseeOn(after.get(member), change.today)];
    if (!was) return [];
    if (!is || !isSameFirm(was, is)) return departureKey(member);
    return was.addresses.flatMap((address) => (hasAddress(is, address) ? [] : departureKey(member, address)));
  });
  if (gone.length === 0) return known;
  const times = await departuresAt(blobs, known);
  for (const who of gone) times.set(who, (times.get(who) ?? 0) + 1);
  return putBlob(blobs, `facts/${market}/departures`, [...times] satisfies Departures);
}
