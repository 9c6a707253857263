import { distinct, groupBy, memoize, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { type Decimal, decimal, money, sum, ZERO } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import type { Context } from '../market.ts';
import { bookedMovements, itemsOf } from '../payments/cash.ts';
import { type Item, ownerOf } from '../payments/typed.ts';
import type { CustodyRules, Movement } from './movement.ts';

const amountOf = (row: Item | undefined): Decimal => decimal(row?.amount ?? 0);

export const unitOf = ({ kind, currency }: Item): string =>
  kind === 'gas'
    ? 'MWh'
    : String(currency ?? 'EUR')
        .toUpperCase()
        .replace('€', 'EUR');

/** What the files say that each holder holds, and how that came about. */
export class Custody {
  readonly #rules: CustodyRules | undefined;
  readonly #rows: ReadonlyMap<string, readonly Item[]>;
  readonly #byId: ReadonlyMap<string, readonly Item[]>;
  readonly #booked: ReadonlyMap<string, readonly Movement[]>;
  readonly #movements = new Map<string, Movement[]>();

  constructor(rows: readonly Item[], booked: readonly Movement[], rules?: CustodyRules) {
    this.#rules = rules;
    this.#rows = groupBy(rows, ownerOf);
    this.#byId = groupBy(rows, ({ id }) => id);
    this.#booked = groupBy(booked, ({ holder }) => holder);
  }

  holders(): string[] {
    return distinct([...this.#rows.keys(), ...this.#booked.keys()]).sort();
  }

  rowsOf(holder: string): readonly Item[] {
    return this.#rows.get(holder) ?? [];
  }

  /** Whether the files have an item of this id under another holder. */
  isElsewhere(holder: string, item: string): boolean {
    return this.#byId.get(item)?.some((row) => ownerOf(row) !== holder) ?? false;
  }

  /** Of those of some items that are on deposit. */
  sizesOn(holder: string, day: Day, items: ReadonlySet<string>): Map<string, Decimal> {
    const rows = this.rowsOf(holder).filter(({ id }) => items.has(id));
    return new Map(
      onDeposit(rows, day).map((row) => [row.id, this.#rules?.sizeOn(holder, row.id, day) ?? amountOf(row)]),
    );
  }

  sizeOn(holder: string, item: string, day: Day): Decimal | undefined {
    return this.sizesOn(holder, day, new Set([item])).get(item);
  }

  /** The same, less what the house has realised of it. */
  leftOn(holder: string, item: string, day: Day): Decimal | undefined {
    const realised = this.#rules?.realisationsOf(holder).filter((one) => one.item === item && one.date <= day) ?? [];
    return this.sizeOn(holder, item, day)?.plus(sum(realised.map(({ size }) => size)));
  }

  /** Earliest first, future ones too. An amount that was typed over shows only between two versions of the files. */
  movementsOf(holder: string): readonly Movement[] {
    const all =
      this.#movements.get(holder) ??
      sortBy(
        [
          ...this.#dated(holder).map((one) => (this.#isTransfer(one) ? { ...one, kind: 'transfer' as const } : one)),
          ...(this.#booked.get(holder) ?? []).filter((one) => !this.#rules?.isRealisation(one)),
          ...(this.#rules?.realisationsOf(holder) ?? []),
        ],
        ({ date }) => date,
      );
    this.#movements.set(holder, all);
    return all;
  }

  /** The dated falls in an amount that moves with a price. Each may be a return, unless a nominal says that none left. */
  fallsInValue(holder: string): Movement[] {
    return this.#changes(holder).flatMap(({ movement, isPrice, hasNominal }) =>
      isPrice && !hasNominal && movement.kind === 'return' ? movement : [],
    );
  }

  #dated(holder: string, item?: string): Movement[] {
    return this.#changes(holder, item).flatMap(({ movement, isPrice }) => (isPrice ? [] : movement));
  }

  /** The same item leaves one account on the day on which it comes to another. */
  #isTransfer({ holder, item, date, kind }: Movement): boolean {
    const others = distinct((this.#byId.get(item) ?? []).map(ownerOf)).filter((other) => other !== holder);
    return others.some((other) => this.#dated(other, item).some((one) => one.date === date && one.kind !== kind));
  }

  #changes(holder: string, only?: string): { movement: Movement; isPrice: boolean; hasNominal: boolean }[] {
    const typed = this.rowsOf(holder).filter(({ id, isBooked }) => !isBooked && id === (only ?? id));
    return [...groupBy(typed, ({ id }) => id)].flatMap(([item, rows]) => {
      const days = distinct(rows.flatMap((row) => [row.from ?? [], row.deposited_on, row.released_on ?? []].flat()));
      return days.flatMap((date) => {
        const eve = addDays(date, -1);
        const [[was], [is]] = [onDeposit(rows, eve), onDeposit(rows, date)];
        const row = is ?? rows.find((one) => one.released_on === date) ?? was;
        const [size, isPrice] = this.#change(holder, item, [was, is], date);
        if (!row || size.isZero()) return [];
        const unit = unitOf(row);
        const movement: Movement = {
          ...{ holder, item, date, unit, file: row.file, line: row.line },
          kind: size.isNeg() ? 'return' : 'deposit',
          size: unit === 'MWh' ? size.toFixed() : money(size),
        };
        return { movement, isPrice, hasNominal: 'nominal' in row && row.nominal !== undefined };
      });
    });
  }

  #change(holder: string, item: string, [was, is]: (Item | undefined)[], day: Day): [size: Decimal, isPrice: boolean] {
    const [rules, eve] = [this.#rules, addDays(day, -1)];
    const [before, after] = [rules?.lotsOn(holder, item, eve), rules?.lotsOn(holder, item, day)];
    if (before && after && !before.eq(after)) return [amountOf(is).times(after.minus(before)).div(after), false];
    // A row that only restates lev in euros moves nothing.
    if (was && is && unitOf(was) !== unitOf(is)) return [ZERO, false];
    const size = rules?.sizeOn(holder, item, day).minus(rules.sizeOn(holder, item, eve));
    return [size ?? amountOf(is).minus(amountOf(was)), Boolean(before && after)];
  }
}

export const custodyOf = memoize(
  (context: Context) =>
    new Custody(itemsOf(context.facts), bookedMovements(context.facts), context.market.custody?.(context)),
);
