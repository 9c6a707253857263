import { chunks } from '../../core/collections.ts';
import type { Attributed } from '../payments/attribute.ts';
import type { Payment } from '../payments/entries.ts';
import type { Owned } from '../payments/rules.ts';
import type { Line, Place } from './books.ts';

const LONGEST_REFERENCE = 70;

/** The text of an entry that was divided may name other members. */
export function referenceOf({ endToEnd, text, id, whole }: Payment & Pick<Owned, 'whole'>): string {
  if (whole) return id;
  return [...(endToEnd ?? (text.replace(/\s+/g, ' ').trim() || id))].slice(0, LONGEST_REFERENCE).join('');
}

/** A bank entry as a line, before it has a place. */
export type Booked = Omit<Line, keyof Place>;

export const bookedAs = (one: Payment): Booked => ({
  ...{ date: one.bookedOn, size: one.amount, entry: one.id, reference: referenceOf(one) },
  source: `${one.file}:${one.line}`,
  kind: one.isReversal ? 'reversal' : one.amount.startsWith('-') ? 'return' : 'deposit',
});

/** The entries for a purpose that is kept by member. One that the bank has undone is there with its reversal. */
export function entriesFor({ owned, reversed }: Attributed, purpose: string) {
  const of = (one: Owned, line: Booked, isUndone: boolean) =>
    one.owner.purpose === purpose ? [{ member: one.owner.id, line, isUndone }] : [];
  return [
    ...chunks(reversed, 2).flatMap(([payment, reversal]) => {
      if (!payment || !reversal) return [];
      const undoing = { ...bookedAs(reversal), entry: payment.id, reference: referenceOf(payment) };
      return [...of(payment, bookedAs(payment), true), ...of(payment, { ...undoing, kind: 'reversal' }, true)];
    }),
    ...owned.flatMap((one) => of(one, bookedAs(one), false)),
  ];
}
