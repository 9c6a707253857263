import { distinct, sortBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { type Decimal, ZERO } from '../../../core/money.ts';
import type { Context } from '../../market.ts';
import { RELEASE, type ReleaseTerms } from '../../releases/commitment.ts';
import { isReserved, toGoOf } from '../../releases/progress.ts';
import { type Draw, type Pledged, sizeOf, sizeTaken, Vault } from '../vault.ts';

export function fallOn(vault: Vault<Pledged>, account: string, id: string, day: Day): Decimal {
  const [was = ZERO, is = ZERO] = [addDays(day, -1), day].map((on) => {
    const row = vault.item(account, id, on);
    return row ? sizeOf(row) : ZERO;
  });
  return was.minus(is);
}

const asSeen = (row: Pledged | undefined): Draw['seen'] =>
  row?.from ? { from: row.from, size: sizeOf(row).toFixed() } : undefined;

/** What has become of an account's items since the day of its default. `before` is what that default had taken so far. */
export class Since {
  readonly #account: string;
  readonly #before: readonly Draw[];
  readonly #vault: Vault<Pledged>;
  readonly #releases: readonly ReleaseTerms[];

  constructor(
    { commitments }: Context,
    account: string,
    rows: readonly Pledged[],
    other: readonly Draw[],
    before: readonly Draw[],
  ) {
    this.#account = account;
    this.#before = before;
    this.#vault = new Vault(rows, [...other, ...before]);
    this.#releases = commitments.of(RELEASE).flatMap(({ terms }) => (terms.account === account ? terms : []));
  }

  /** Whether an item falls on a day by just what these draws take, and no release accounts for that. */
  shows(id: string, day: Day, draws: readonly Draw[]): boolean {
    const fall = fallOn(this.#vault, this.#account, id, day);
    const isReleased = this.#releases.some(
      (one) =>
        one.returns?.some(({ date, size }) => date === day && fall.eq(size)) ||
        (isReserved(one) && one.returnOn <= day && fall.eq(toGoOf(one))),
    );
    return fall.gt(0) && !isReleased && fall.eq(sizeTaken(draws.filter(({ item }) => item.id === id)));
  }

  /** How much of an item the default could have had, at each of its changes after one day and up to another. */
  sizes(id: string, after: Day, through: Day): Decimal[] {
    const vault = this.#vault;
    const rows = this.#rowsOf(id);
    const taken = sizeTaken(this.#before.filter(({ item }) => item.id === id));
    const days = distinct(rows.flatMap(({ from = '', released_on = '' }) => [from, released_on]));
    const left = days
      .filter((day) => (day > after || (day === after && taken.gt(0))) && day <= through)
      .map((day) => vault.item(this.#account, id, day))
      .map((row) => (row ? vault.left(row) : ZERO));
    const short = rows
      .filter((row) => vault.isOverdrawn(row))
      .map((row) => sizeOf(row).minus(sizeTaken([...vault.drawsOn(row, row.from), ...vault.debitedEarly(row)])));
    return [...left, ...short].map((size) => size.plus(taken));
  }

  /** The last row of an item up to a day, if that is a later one than this. */
  lastRow(item: Pledged, through: Day): Draw['seen'] {
    return asSeen(this.#rowsOf(item.id).findLast(({ from = '' }) => from > (item.from ?? '') && from <= through));
  }

  /** A row that has since shown that less was there. */
  lateRow(id: string): Draw['seen'] {
    return asSeen(this.#rowsOf(id).findLast((row) => this.#vault.isOverdrawn(row)));
  }

  #rowsOf(id: string): Pledged[] {
    return sortBy(this.#vault.rowsOf(this.#account, id), ({ from = '' }) => from);
  }
}
