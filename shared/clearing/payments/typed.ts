import { distinct } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import type { AnyFact } from '../../core/facts.ts';
import { type Decimal, decimal, money, sum } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';

/** What every market's collateral rows have. */
export type Item = AnyFact & {
  readonly id: string;
  readonly kind: string;
  readonly amount?: string;
  readonly from?: Day;
  readonly deposited_on: Day;
  readonly released_on?: Day;
  readonly account?: string;
  readonly member?: string;
  readonly issuer?: string;
  readonly expires_on?: Day;
  /** Set on cash in a currency that the euro has replaced. The bank pays it back in euros. */
  readonly per_euro?: string;
  /** Set on a row that follows from the bank's entries. */
  readonly isBooked?: true;
};

/** The typed cash rows that were beyond doubt on a day. */
export interface Agreed {
  readonly on: Day;
  readonly rows: readonly Item[];
}

/** What a market that has sent mail holds its typed cash against. */
export interface CashWatch {
  readonly today: Day;
  readonly agreed?: Agreed;
}

/** One typed cash row, as agreed and as the files have it. */
export interface CashChange {
  readonly was?: Item;
  readonly is?: Item;
}

export const startOf = ({ from, deposited_on }: Item): Day => (from && from > deposited_on ? from : deposited_on);
export const ownerOf = (item: Item): string => String(item.account ?? item.member);
export const isEuroCash = ({ kind, currency = 'EUR', per_euro }: Item): boolean =>
  kind === 'cash' && (per_euro !== undefined || ['EUR', '€'].includes(String(currency).toUpperCase()));
export const eurosOf = ({ amount = '0', per_euro = '1' }: Item): Decimal => decimal(amount).div(per_euro);
export const eurosOn = (rows: readonly Item[], day: Day): Decimal =>
  sum(onDeposit(rows.filter(isEuroCash), day).map((item) => money(eurosOf(item))));

/** What counts of a typed cash row. From `bank_from`, only the bank moves euros, in or out. */
export function asOpening(item: Item | undefined, from: Day): Item | undefined {
  if (!item || startOf(item) >= from) return undefined;
  return isEuroCash(item) && (item.released_on ?? '') >= from ? { ...item, released_on: undefined } : item;
}

export const openingOf = (rows: readonly Item[], from: Day): Item[] =>
  rows.flatMap((row) => asOpening(row, from) ?? []);

const keyOf = (item?: Item): string => JSON.stringify(item && [item.id, ownerOf(item), item.from]);

const contentOf = (item?: Item): string =>
  JSON.stringify(
    Object.entries({
      ...item,
      amount: item?.amount && money(item.amount),
      per_euro: undefined,
      file: undefined,
      line: undefined,
    })
      .filter(([, value]) => value !== undefined)
      .sort(),
  );

export const isUnchanged = ({ was, is }: CashChange): boolean => contentOf(was) === contentOf(is);

export function sideBySide(agreed: readonly Item[], typed: readonly Item[]): CashChange[] {
  const byKey = (rows: readonly Item[]) => new Map(rows.map((row) => [keyOf(row), row]));
  const [was, is] = [byKey(agreed), byKey(typed)];
  return distinct([...is.keys(), ...was.keys()]).map((key) => ({ was: was.get(key), is: is.get(key) }));
}

export function withChanges(rows: readonly Item[], changes: readonly CashChange[]): Item[] {
  const changed = new Set(changes.map(({ was, is }) => keyOf(is ?? was)));
  return [...rows.filter((row) => !changed.has(keyOf(row))), ...changes.flatMap(({ is }) => is ?? [])];
}

/** The typed cash that stands. A change may record what the bank books too, so it waits for a person. */
export function standingCash(typed: readonly Item[], from: Day, watch?: CashWatch): readonly Item[] {
  if (!watch || watch.today < from) return typed;
  const { agreed } = watch;
  if (!agreed) return openingOf(typed, from);
  const isFirstDay = agreed.on < from;
  return sideBySide(isFirstDay ? openingOf(agreed.rows, from) : agreed.rows, typed).flatMap(({ was, is }) => {
    if (isUnchanged({ was, is }) || isUnchanged({ was: asOpening(was, from), is })) return is ?? [];
    // The last movements before the statements are typed a day late. They bear a date, which an overwritten amount does not.
    const isLate = isFirstDay && is && (!was || isUnchanged({ was, is: { ...is, released_on: was.released_on } }));
    return (isLate ? asOpening(is, from) : was) ?? [];
  });
}
