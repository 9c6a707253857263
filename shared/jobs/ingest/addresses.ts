import { members } from '../../clearing/datasets.ts';
import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { ALWAYS, type Day } from '../../core/day.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Letter } from '../../mail/letter.ts';
import type { Blobs } from '../../storage/ports.ts';
import { loadAmended } from './amendments.ts';
import { acceptedFiles, type CatalogFile } from './catalog.ts';

type Addressee = Exclude<Letter['to'], 'operator'>;
type MemberRow = AnyFact & { member: string; name: string; email: string; from?: Day };

/** Each member's rows, earliest first. */
export async function memberRows(blobs: Blobs, files: readonly CatalogFile[]): Promise<Map<string, MemberRow[]>> {
  const rows = (await loadAmended(blobs, members, acceptedFiles(files, members.name))) as MemberRow[];
  return groupBy(
    sortBy(rows, ({ from }) => from ?? ALWAYS),
    ({ member }) => member,
  );
}

export function addresseeOn(rows: readonly MemberRow[] | undefined, day: Day): Addressee | undefined {
  const row = rows?.findLast(({ from = ALWAYS }) => from <= day);
  return row && { member: row.member, name: row.name, addresses: row.email.split(', ') };
}

export interface AddressChange {
  readonly from: Day;
  readonly was: Addressee;
  readonly now: Addressee;
}

const spelling = ({ addresses }: Addressee): string => String(addresses.map((one) => one.toLowerCase()).sort());

/** For each member, the first day from today on which its mail will go elsewhere than it would have. */
export async function addressChanges(
  blobs: Blobs,
  before: readonly CatalogFile[],
  after: readonly CatalogFile[],
  today: Day,
): Promise<AddressChange[]> {
  const [earlier, later] = [await memberRows(blobs, before), await memberRows(blobs, after)];
  return [...earlier].flatMap(([member, old]) => {
    const rows = later.get(member) ?? [];
    const days = distinct([...old, ...rows].map(({ from = today }) => (from > today ? from : today))).sort();
    for (const from of days) {
      const [was, now] = [addresseeOn(old, from), addresseeOn(rows, from)];
      if (was && now && spelling(was) !== spelling(now)) return { from, was, now };
    }
    return [];
  });
}
