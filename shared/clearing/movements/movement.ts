import type { Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import type { Decimal } from '../../core/money.ts';
import type { Item } from '../payments/typed.ts';

/** One change to what a holder holds. A lapse, a price or a rating changes an item's value, and is none. */
export interface Movement extends Sourced {
  /** The account, or the member where a market works per member. */
  readonly holder: string;
  readonly item: string;
  readonly date: Day;
  readonly kind: 'deposit' | 'return' | 'reversal' | 'correction' | 'transfer' | 'realisation';
  /** In the item's own unit: its currency, or MWh of stored gas. What comes is positive. */
  readonly size: string;
  readonly unit: string;
  /** Set where the bank has booked it. A reversal has the entry that it undoes. */
  readonly entry?: string;
  readonly pool?: string;
  /** Of an entry that the bank has since undone: the day on which it did. */
  readonly reversedOn?: Day;
  /** Of a realisation: the row as it then stood. */
  readonly drawnFrom?: Item;
  /** Of a correction: the day of the movement that was wrong. */
  readonly corrects?: Day;
}

/** The movements that a run knows of, with the last rows that it has seen of each item, by `itemKey`. */
export interface History {
  readonly movements: readonly Movement[];
  readonly rows: ReadonlyMap<string, readonly Item[]>;
}

export const itemKey = (holder: string, item: string): string => `${holder}\n${item}`;

/** Where an item is more than the amount in its row. */
export interface CustodyRules {
  /** What the holder has put in by a day and not taken back, whether or not the house has realised some of it. */
  sizeOn(holder: string, item: string, day: Day): Decimal;
  /** How much of an item there is, where its amount moves with a price. */
  lotsOn(holder: string, item: string, day: Day): Decimal | undefined;
  realisationsOf(holder: string): readonly Movement[];
  /** Whether a booked debit is only the house taking out what it has realised. */
  isRealisation(movement: Movement): boolean;
}
