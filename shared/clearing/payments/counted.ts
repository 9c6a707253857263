import { fingerprint } from '../../core/digest.ts';
import type { BankRead, CountedEntry } from '../commitments/ledger.ts';
import type { Attributed } from './attribute.ts';

export type Counted = CountedEntry & { readonly aliases?: readonly string[] };

export const countedIn = ({ owned, reversed }: Attributed): Counted[] =>
  [...owned, ...reversed].map(({ id, entry = id, bookedOn, amount, owner, file, aliases }) => ({
    id: entry,
    on: bookedOn,
    amount,
    holder: owner.id,
    purpose: owner.purpose,
    file,
    aliases,
  }));

const digestOf = (entries: readonly CountedEntry[]): string =>
  fingerprint(
    entries
      .map(({ id, on, amount, holder, purpose, file }) => `${id} ${on} ${amount} ${holder} ${purpose} ${file}`)
      .join('\n'),
  );

/** The entries that an earlier run counted, if today's hold them all unchanged and no others of their days. */
export function stillCounted({ through, digest }: BankRead, now: readonly Counted[]): Counted[] | undefined {
  const earlier = now.filter(({ on }) => on <= through);
  return digestOf(earlier) === digest ? earlier : undefined;
}

export function bankReadOf(now: readonly Counted[], catalog: string | null): BankRead | undefined {
  const through = now
    .map(({ on }) => on)
    .sort()
    .at(-1);
  return catalog && through ? { catalog, through, digest: digestOf(now) } : undefined;
}
