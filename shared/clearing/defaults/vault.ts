import { groupBy, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import { cents, type Decimal, decimal, type Money, max, min, money, sum, ZERO } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { unshown } from './unshown.ts';

/** What a default reads of any market's collateral row. */
export interface Pledged extends Sourced {
  readonly id: string;
  readonly kind: string;
  readonly account?: string;
  readonly member?: string;
  readonly from?: Day;
  readonly amount?: string;
  readonly currency?: string;
  readonly quantity_mwh?: string;
  readonly nominal?: string;
  readonly deposited_on: Day;
  readonly released_on?: Day;
  readonly issuer?: string;
  readonly expires_on?: Day;
  readonly pool?: string;
  readonly isBooked?: true;
}

export const ownerOf = ({ account, member }: Pledged): string => account ?? member ?? '';

/** A part of an item, turned into money. The ledger keeps it. */
export interface Draw {
  /** The row that it was taken from, as it then stood. */
  readonly item: Pledged;
  readonly day: Day;
  /** What it fetched. */
  readonly amount: Money;
  /** What it took of the item: face value in its currency, or MWh. */
  readonly size: string;
  /** The day of the run that made it, where a later row need not show it: see `unshown`. */
  readonly recordedOn?: Day;
  readonly seen?: { readonly from: Day; readonly size: string };
}

export const raised = (draws: readonly Draw[]): Decimal => sum(draws.map(({ amount }) => amount));
export const sizeTaken = (draws: readonly Draw[]): Decimal => sum(draws.map(({ size }) => size));

/** Euros of face or market value; MWh for gas. */
export const sizeOf = (item: Pledged): Decimal => decimal((item.kind === 'gas' ? item.quantity_mwh : item.amount) ?? 0);

/**
 * The collateral on deposit, less what has been realised. A draw belongs to the row that it was taken from, so a later
 * row for the item states its balance afresh and nothing is deducted twice.
 */
export class Vault<Item extends Pledged> {
  readonly #rows: ReadonlyMap<string, readonly Item[]>;
  readonly #draws: ReadonlyMap<string, readonly Draw[]>;

  constructor(rows: readonly Item[], draws: readonly Draw[]) {
    this.#rows = groupBy(rows, ownerOf);
    this.#draws = groupBy(
      sortBy(draws, ({ day }) => day),
      ({ item }) => ownerOf(item),
    );
  }

  /** Without what was realised after a day. */
  through(day: Day): Vault<Item> {
    const draws = [...this.#draws.values()].flat().filter((draw) => draw.day <= day);
    return new Vault([...this.#rows.values()].flat(), draws);
  }

  items(holder: string, day: Day): Item[] {
    return onDeposit(this.#rows.get(holder) ?? [], day);
  }

  item(holder: string, id: string, day: Day): Item | undefined {
    return this.items(holder, day).find((item) => item.id === id);
  }

  /** Whether or not the item is still on deposit. */
  latestRow(holder: string, id: string): Item | undefined {
    return sortBy(this.rowsOf(holder, id), (row) => row.from ?? '').at(-1);
  }

  rowsOf(holder: string, id: string): Item[] {
    return (this.#rows.get(holder) ?? []).filter((row) => row.id === id);
  }

  drawsOf(holder: string): readonly Draw[] {
    return this.#draws.get(holder) ?? [];
  }

  /** The draws that a row has yet to show. One that was edited to just the balance after a draw shows that draw. */
  drawsOn(item: Item, day?: Day): Draw[] {
    const all = this.drawsOf(ownerOf(item)).filter((draw) => draw.item.id === item.id);
    const open = all.some(({ recordedOn }) => recordedOn) ? this.#carried(item, all) : this.#own(item, all);
    return open.filter((draw) => !day || draw.day <= day);
  }

  #own(item: Item, all: readonly Draw[]): Draw[] {
    const draws = all.filter((draw) => draw.item.from === item.from);
    const shown = draws.findLastIndex((draw, i) => {
      const same = draws.slice(0, i + 1).filter((other) => sizeOf(other.item).eq(sizeOf(draw.item)));
      return sizeOf(draw.item).minus(sizeTaken(same)).eq(sizeOf(item));
    });
    return draws.slice(shown + 1);
  }

  /** A bank's running balance knows of no draw, and nor does a row that extends a guarantee at its old face value. */
  #carried(item: Item, draws: readonly Draw[]): Draw[] {
    const earlier = this.rowsOf(ownerOf(item), item.id).filter(({ from = '' }) => from < (item.from ?? ''));
    const rows = [...new Map(sortBy(earlier, ({ from = '' }) => from).map((row) => [row.from, row])).values(), item];
    const isExtension = (row: Item): boolean =>
      row.kind === 'guarantee' && draws.some((draw) => sizeOf(draw.item).eq(sizeOf(row)));
    const takings = draws.map((draw) => ({
      ...{ draw, day: draw.day, size: draw.size, recordedOn: draw.recordedOn ?? draw.day },
      stood: { from: draw.item.from, size: sizeOf(draw.item) },
      seen: draw.seen,
    }));
    const stated = rows.map((row) => ({
      from: row.from,
      size: sizeOf(row),
      isBlind: row.isBooked ?? isExtension(row),
    }));
    return unshown(stated, takings).map(({ draw }) => draw);
  }

  /** Whether an item's fall on a day is just what had been drawn from it. */
  isShownOn(holder: string, id: string, day: Day, fall: Decimal): boolean {
    if (!this.drawsOf(holder).some(({ recordedOn }) => recordedOn)) return false;
    const [was, is] = [
      this.item(holder, id, addDays(day, -1)),
      this.rowsOf(holder, id).findLast(({ from }) => from === day),
    ];
    return Boolean(
      was &&
        is &&
        sizeTaken(this.drawsOn(was, day))
          .minus(sizeTaken(this.drawsOn(is, day)))
          .eq(fall),
    );
  }

  left(item: Item, day?: Day): Decimal {
    const left = sizeOf(item).minus(min(sizeTaken(this.drawsOn(item, day)), max(sizeOf(item), 0)));
    return day ? left.plus(sizeTaken(this.#typedOffAfter(item, day))) : left;
  }

  /** A row that was typed down to show a draw still had that amount on the days before it. */
  #typedOffAfter(item: Item, day: Day): Draw[] {
    return this.drawsOf(ownerOf(item)).filter(
      (draw) =>
        draw.recordedOn &&
        draw.day > day &&
        draw.item.id === item.id &&
        draw.item.from === item.from &&
        !this.drawsOn(item).includes(draw),
    );
  }

  /** The draws that a bank's debit matches, though it was booked before they were filed and so cannot be one of them. */
  debitedEarly(row: Item): Draw[] {
    const { from = '' } = row;
    const was = row.isBooked && from && this.item(ownerOf(row), row.id, addDays(from, -1));
    if (!was) return [];
    const open = this.drawsOn(row);
    return this.drawsOn(was).filter((one) => one.day < from && from < (one.recordedOn ?? '') && !open.includes(one));
  }

  /** Whether a row is of a day before a draw was filed, came only afterwards, and changes what there was to draw. */
  isOverdrawn(row: Item): boolean {
    const { from = '' } = row;
    const open = this.drawsOn(row, from);
    if (this.debitedEarly(row).length > 0) return true;
    const isUnseen = ({ item, seen, day, recordedOn = day }: Draw): boolean =>
      day <= from && from < recordedOn && from !== item.from && from !== seen?.from;
    return open.some(isUnseen) && sizeTaken(open).gt(sizeOf(row));
  }

  /** All that has been realised of an item, from any of its rows. */
  realised(holder: string, id: string, day?: Day): Decimal {
    return sizeTaken(this.drawsOf(holder).filter((draw) => draw.item.id === id && (!day || draw.day <= day)));
  }

  /** What the member has put into an item by a day and not taken back, whether or not it has been realised since. */
  posted(holder: string, id: string, day: Day): Decimal {
    const item = this.item(holder, id, day);
    return this.realised(holder, id, day).plus(item ? this.left(item, day) : ZERO);
  }

  /** How much of a security there is, as a multiple of the first nominal on file. Its market value cannot say. */
  lots(item: Pledged): Decimal {
    const { nominal } = item;
    const rows = this.rowsOf(ownerOf(item), item.id).filter((row) => row.nominal !== undefined);
    const [first] = sortBy(rows, (row) => row.from ?? '');
    return nominal && first?.nominal ? decimal(nominal).div(first.nominal) : decimal(1);
  }

  /**
   * What it takes of some items, in their order, to raise up to an amount. `worth` is what all that is left of an item would fetch.
   * What has been `paid` under an item cannot go back, so the items before it leave room for that.
   */
  drawsFor(
    items: readonly Item[],
    day: Day,
    wanted: Decimal,
    worth: (item: Item, left: Decimal) => Decimal,
    { leftOf = (item: Item) => this.left(item), paid = new Map() as ReadonlyMap<string, Decimal> } = {},
  ): Draw[] {
    const draws: Draw[] = [];
    let open = wanted;
    const paidOn = (item: Item): Decimal => {
      const amount = paid.get(item.id);
      return amount?.gt(0) ? min(amount, worth(item, leftOf(item))) : ZERO;
    };
    for (const [at, item] of items.entries()) {
      const [left, room] = [leftOf(item), open.minus(sum(items.slice(at + 1).map(paidOn)))];
      if (room.lte(0) || left.lte(0)) continue;
      const whole = cents(worth(item, left));
      if (whole.lte(0)) continue;
      const amount = min(whole, room);
      const size = amount.eq(whole) ? left : left.times(amount).div(whole);
      draws.push({ item, day, amount: money(amount), size: size.toFixed() });
      open = open.minus(amount);
    }
    return draws;
  }
}
