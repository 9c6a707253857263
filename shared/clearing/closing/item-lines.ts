import { distinct, sortBy } from '../../core/collections.ts';
import { ALWAYS, addDays, type Day } from '../../core/day.ts';
import { EURO_DAY } from '../../core/lev.ts';
import { convert, type Decimal, decimal, ZERO } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { type Custody, unitOf } from '../movements/custody.ts';
import type { Movement } from '../movements/movement.ts';
import type { Item } from '../payments/typed.ts';
import { type Line, type Place, sizeIn, totalOf } from './books.ts';

/** A movement in its item's own unit, before it has a place. */
export type Change = Pick<Line, 'date' | 'kind' | 'size' | 'unit' | 'reference' | 'entry' | 'source' | 'valueDay'>;

/** Where an item is from a day on. */
export type Stay = Omit<Place, 'unit'> & { readonly from: Day };

/** What a row changes without moving anything: a security's price, and the currency in which an amount is stated. */
export function restatementsOf(custody: Custody, holder: string, rows: readonly Item[]): Change[] {
  const typed = rows.filter(({ isBooked }) => !isBooked);
  if (!typed.some(({ kind }) => kind === 'security') && distinct(typed.map(unitOf)).length < 2) return [];
  return distinct(typed.flatMap(({ from }) => from ?? [])).flatMap((date): Change[] => {
    const eve = addDays(date, -1);
    const [[was], [is]] = [onDeposit(typed, eve), onDeposit(typed, date)];
    if (!was || !is) return [];
    const [before = ZERO, after = ZERO] = [eve, date].map((day) => custody.sizeOn(holder, is.id, day));
    const about = { date, reference: is.id, source: `${is.file}:${is.line}` };
    if (unitOf(was) !== unitOf(is))
      return [
        { ...about, kind: 'conversion', unit: unitOf(was), size: before.neg().toFixed() },
        { ...about, kind: 'conversion', unit: unitOf(is), size: after.toFixed() },
      ];
    const isOwn = (one: Movement): boolean => one.item === is.id && one.date === date && one.kind !== 'realisation';
    const size = after.minus(before).minus(totalOf(custody.movementsOf(holder).filter(isOwn)));
    return [{ ...about, kind: 'revaluation', unit: unitOf(is), size: size.toFixed() }];
  });
}

/**
 * One item's lines. Its balance passes to each new place before that day's movements, and lev become euros on the day
 * of the euro. It is the balance that is rounded, so an item that has left ends at nothing.
 */
export function itemLines(changes: readonly Change[], [first, ...later]: readonly Stay[]): Line[] {
  if (!first) return [];
  let [stay, isEuro] = [first, false];
  const balances = new Map<string, Decimal>();
  const lines: Line[] = [];
  const booked = (own: string) => {
    const balance = balances.get(own) ?? ZERO;
    const [unit, exact] = own === 'BGN' && isEuro ? ['EUR', convert(balance, 'BGN', 'EUR')] : [own, balance];
    const { from: _, ...place } = stay;
    return { ...place, unit, size: sizeIn(unit, exact) };
  };
  const carry = (date: Day, kind: Line['kind'], units: readonly string[], change: () => void): void => {
    const left = units.map(booked).map((one) => ({ ...one, size: sizeIn(one.unit, decimal(one.size).neg()) }));
    const { member } = stay;
    change();
    const reference = stay.member === member ? stay.item : (stay.account ?? stay.item);
    lines.push(...[...left, ...units.map(booked)].map((one) => ({ ...one, date, kind, reference })));
  };
  const toEuro = () =>
    carry(EURO_DAY, 'conversion', balances.has('BGN') ? ['BGN'] : [], () => {
      isEuro = true;
    });
  const pass = (next: Stay) =>
    carry(next.from, 'transfer', [...balances.keys()], () => {
      stay = next;
    });
  const move = (change: Change): void => {
    const before = booked(change.unit);
    balances.set(change.unit, (balances.get(change.unit) ?? ZERO).plus(change.size));
    const after = booked(change.unit);
    lines.push({ ...change, ...after, size: sizeIn(after.unit, decimal(after.size).minus(before.size)) });
  };
  const steps = [
    { date: EURO_DAY, take: toEuro },
    ...later.map((next) => ({ date: next.from, take: () => pass(next) })),
    ...changes.map((change) => ({ date: change.date, take: () => move(change) })),
  ];
  for (const { take } of sortBy(steps, ({ date }) => date)) take();
  return lines;
}

/** The row that describes an item on a day, held or not. */
export function rowOn(rows: readonly Item[], day: Day): Item | undefined {
  const sorted = sortBy(rows, ({ from = ALWAYS }) => from);
  return sorted.findLast(({ from = ALWAYS }) => from <= day) ?? sorted[0];
}
