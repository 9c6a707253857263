import { groupBy, sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Currency, type Decimal, decimal, type Money, money, sum } from '../../core/money.ts';
import type { Override } from '../../core/parameters.ts';
import type { Holder } from '../members/holder.ts';
import type { Movement } from '../movements/movement.ts';
import type { AccountCode } from './inputs.ts';

/** One holder's balance of one sort, in one unit. What belongs to no member has the member `''`. */
export interface Pocket extends Holder {
  /** Set for collateral that is kept apart from the margin's. */
  readonly pool: string | null;
  /** A currency, or MWh. */
  readonly unit: string;
}

/** What has a balance in the books. */
export interface Place extends Pocket {
  /** A kind of collateral or `fund`; of nobody's money, `unallocated`, `realised`, `fund-used` what banks paid on `demanded` guarantees, or what was `settled` in a default. */
  readonly asset: string;
  readonly item: string;
}

/** A movement as the books have it. A new price and the change to the euro move nothing, but a balance must follow them. */
export interface Line extends Place {
  readonly date: Day;
  readonly kind: Movement['kind'] | 'revaluation' | 'conversion';
  readonly size: string;
  /** What its member knows it by. */
  readonly reference: string;
  readonly entry?: string;
  /** The member that the house's own money came or went for. */
  readonly concerns?: string;
  /** The file and line, for the house. */
  readonly source?: string;
  /** The earlier day that it puts right, and from which interest counts. */
  readonly valueDay?: Day;
  /** It belongs to a month that had been closed. */
  readonly isAdjustment?: true;
}

export interface Terms {
  readonly issuer?: string;
  readonly expiresOn?: Day;
}

export interface Position extends Place, Terms {
  readonly opening: string;
  readonly closing: string;
}

export interface Interest extends Pocket {
  readonly amount: Money;
  /** What the days of closed months have earned beyond what was stated. */
  readonly adjustment: Money;
}

/** The journal's cash in euros against the bank's. */
export interface BankCheck {
  /** The day of the last closing balance. */
  readonly on: Day;
  readonly bank: Money;
  readonly journal: Money;
  readonly difference: Money;
  /** They add up to the difference. */
  readonly explained: readonly { readonly label: string; readonly amount: Money }[];
}

/** A closed month. It is stored, and never changes. */
export interface Books {
  readonly month: string;
  readonly currency: Currency;
  /** The run whose files it was made from. */
  readonly run: number;
  /** Those who have a statement even if they hold nothing. */
  readonly holders: readonly Holder[];
  readonly positions: readonly Position[];
  readonly lines: readonly Line[];
  readonly interest: readonly Interest[];
  /** All rows of the interest rate, as they then stood. */
  readonly rates: readonly Override[];
  /** The house's account codes as they then stood, and those of the month before if that was closed. */
  readonly codes?: readonly AccountCode[];
  readonly formerCodes?: readonly AccountCode[];
  /** Null without a bank statement. */
  readonly bank: BankCheck | null;
}

/** All that one run knew of the movements up to a day. */
export interface Knowledge {
  readonly lines: readonly Line[];
  termsOf(place: Place, day: Day): Terms;
}

export const NOBODY = { member: '', account: null, pool: null } as const;

export const pocketOf = ({ member, account, pool, unit }: Pocket): Pocket => ({ member, account, pool, unit });
export const placeOf = (place: Place): Place => ({ ...pocketOf(place), asset: place.asset, item: place.item });
export const pocketKey = ({ member, account, pool, unit }: Pocket): string =>
  [member, account, pool, unit].join('\u0000');
export const placeKey = (place: Place): string => [pocketKey(place), place.asset, place.item].join('\u0000');

export const sizeIn = (unit: string, size: Decimal): string => (unit === 'MWh' ? size.toFixed(3) : money(size));
export const totalOf = (lines: readonly { readonly size: string }[]): Decimal => sum(lines.map(({ size }) => size));
export const reversed = (line: Line): Line => ({ ...line, size: sizeIn(line.unit, decimal(line.size).neg()) });

/** What a default gives back has a name of its own. */
export const kindIn = ({ kind, size }: Line): Line['kind'] | 'restoration' =>
  kind === 'realisation' && !size.startsWith('-') ? 'restoration' : kind;

/** The same for as long as it is the same movement, whatever its file. */
export const lineKey = (line: Line): string =>
  [placeKey(line), line.date, line.kind, line.entry, line.valueDay].join('\u0000');

/** Lines of one movement as one, and none that is zero. By day, and on each day in the order given. */
export function netted(lines: readonly Line[]): Line[] {
  const whole = [...groupBy(lines, lineKey).values()].flatMap((same) => {
    const [first, size] = [same[0], totalOf(same)];
    return first && !size.isZero() ? { ...first, size: sizeIn(first.unit, size) } : [];
  });
  return sortBy(whole, ({ date }) => date);
}

/** The assets that are money on the house's account. */
export const IN_BANK: readonly string[] = [
  'cash',
  'fund',
  'unallocated',
  'realised',
  'fund-used',
  'demanded',
  'settled',
];
