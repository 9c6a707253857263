import { sortBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { type Decimal, decimal, min, money, ZERO } from '../../../core/money.ts';
import { onDay } from '../../context.ts';
import { whyUnregistered } from '../../cover/holdings.ts';
import { collateral } from '../../datasets.ts';
import type { Context } from '../../market.ts';
import type { Order } from '../rules.ts';
import { type Draw, type Pledged, raised, sizeOf, sizeTaken, Vault } from '../vault.ts';
import type { HouseDefaultRules } from './rules.ts';

/** Cash, and then guarantees, the first to expire first. A pool for other deals is touched last. */
const inOrder = (items: readonly Pledged[]): Pledged[] =>
  sortBy(
    items,
    ({ pool = 'spot' }) => (pool === 'spot' ? 0 : 1),
    ({ kind, expires_on = '9' }) => (kind === 'cash' ? '' : expires_on),
    ({ deposited_on }) => deposited_on,
    ({ id }) => id,
  );

/** The account's rows as they were before a person took an earlier version of this realisation off them. */
function rowsBefore({ facts }: Context, { account, before = [] }: Order): Pledged[] {
  const rows: Pledged[] = facts.all(collateral).filter((row) => row.account === account);
  const typed = before.filter(({ item }) => item.account === account && !item.isBooked);
  const restored = typed.flatMap(({ item }) => {
    const row = rows.find(({ id, from }) => id === item.id && from === item.from);
    const taken = sizeTaken(typed.filter((draw) => draw.item.id === item.id));
    const isUsedUp = taken.eq(sizeOf(item)) && !facts.all(collateral).some(({ id }) => id === item.id);
    return (row ? sizeOf(item).minus(taken).eq(sizeOf(row)) : isUsedUp) ? item : [];
  });
  return [...rows, ...restored];
}

/** What was drawn before keeps its record, since a later row may show it. Only the rest is new. */
function withRecord(draw: Draw, before: readonly Draw[], recordedOn: Day): Draw[] {
  const { item, day } = draw;
  let [size, amount] = [decimal(draw.size), decimal(draw.amount)];
  const kept = before
    .filter((one) => one.item.id === item.id && one.item.account === item.account && one.day === day)
    .map((one) => {
      const part = min(size, one.size);
      const fetched = part.eq(size) ? amount : decimal(money(amount.times(part).div(size)));
      [size, amount] = [size.minus(part), amount.minus(fetched)];
      return { ...draw, size: part.toFixed(), amount: money(fetched), recordedOn: one.recordedOn };
    });
  return [...kept, { ...draw, size: size.toFixed(), amount: money(amount), recordedOn }].filter((one) =>
    decimal(one.size).gt(0),
  );
}

/** What a claim takes of one account's collateral. */
export function realiseAccount(
  context: Context,
  rules: HouseDefaultRules,
  order: Order,
  other: readonly Draw[],
): Draw[] {
  const { account = '', day, amount, proceeds = [], before = [] } = order;
  const recordedOn = context.ledger.on ? context.today : day;
  const { parameters } = onDay(context, day);
  const vault = new Vault(rowsBefore(context, order), other);
  function worth(item: Pledged, left: Decimal): Decimal {
    const stated = proceeds.find((row) => row.collateral === item.id)?.amount;
    if (stated !== undefined) return decimal(stated);
    const value = rules.inEuros?.(item, left, parameters) ?? left;
    if (item.kind === 'cash' || ((item.expires_on ?? '9') >= recordedOn && !whyUnregistered(item))) return value;
    // A guarantee that has stopped counting can still be demanded, but not one that has expired or was never registered.
    return min(value, raised(before.filter((draw) => draw.item.id === item.id)));
  }
  const held = vault.items(account, day);
  const fallOf = (was: Pledged): Decimal => {
    const is = held.find(({ id }) => id === was.id);
    return sizeOf(was).minus(is ? sizeOf(is) : ZERO);
  };
  // A row that falls on the day by just what is taken shows the realisation. Any other fall has left before it.
  const fallen = vault.items(account, addDays(day, -1)).filter((was) => fallOf(was).gt(0));
  const others = held.filter(({ id }) => !fallen.some((was) => was.id === id));
  const ifShown = vault.drawsFor(inOrder([...fallen, ...others]), day, amount, worth);
  const isShown = fallen.every((was) => fallOf(was).eq(sizeTaken(ifShown.filter(({ item }) => item === was))));
  const draws = isShown ? ifShown : vault.drawsFor(inOrder(held), day, amount, worth);
  return draws.flatMap((draw) => withRecord(draw, before, recordedOn));
}
