import { groupBy, sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { decimal } from '../../core/money.ts';
import { whyUnregistered } from '../cover/holdings.ts';
import { type Item, ownerOf } from '../payments/typed.ts';

/** A later expiry or a higher amount that the house has not accepted. */
export interface Amendment {
  readonly stage: 'pending' | 'refused';
  readonly expiresOn?: Day;
  /** Set if it is higher. */
  readonly amount?: string;
}

export const amendmentOf = (row: Item): Amendment | undefined => (row as { amendment?: Amendment }).amendment;

/** The terms that count while a row's are not accepted. Undefined if it is the guarantee itself that is in question. */
function meanwhile(accepted: Item, row: Item): Item | undefined {
  const [was = '', is = ''] = [accepted.expires_on, row.expires_on];
  const isHigher = decimal(row.amount ?? 0).gt(accepted.amount ?? 0);
  if ((is <= was && !isHigher) || (accepted.released_on ?? '9') <= (row.from ?? '')) return undefined;
  const amendment = {
    ...{ stage: row.refused ? 'refused' : 'pending', expiresOn: row.expires_on },
    amount: isHigher ? row.amount : undefined,
  };
  const { amount, currency } = isHigher ? accepted : row;
  const terms = { amount, currency, expires_on: [was, is].sort()[0], amendment };
  return { ...accepted, ...terms, from: row.from, released_on: row.released_on } as Item;
}

/** A guarantee goes on counting on its accepted terms while better ones await their check, and if they are refused. */
export function onAcceptedTerms(items: readonly Item[]): readonly Item[] {
  const letters = items.filter(({ kind }) => kind === 'guarantee');
  if (!letters.some(whyUnregistered)) return items;
  const instead = new Map<Item, Item>();
  for (const own of groupBy(letters, (row) => `${row.id}\n${ownerOf(row)}`).values()) {
    let accepted: Item | undefined;
    for (const row of sortBy(own, ({ from = '' }) => from)) {
      const terms = accepted && whyUnregistered(row) ? meanwhile(accepted, row) : undefined;
      if (terms) instead.set(row, terms);
      else accepted = whyUnregistered(row) ? undefined : row;
    }
  }
  return instead.size === 0 ? items : items.map((row) => instead.get(row) ?? row);
}
