import { sortBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { type Decimal, decimal, formatMoney, max, min, money, ZERO } from '../../../core/money.ts';
import { onDay } from '../../context.ts';
import { whyUnregistered } from '../../cover/holdings.ts';
import { collateral } from '../../datasets.ts';
import { stillDemanded } from '../../guarantees/payouts.ts';
import type { Context } from '../../market.ts';
import type { Order } from '../rules.ts';
import { type Draw, type Pledged, raised, sizeOf, sizeTaken, Vault } from '../vault.ts';
import type { HouseDefaultRules } from './rules.ts';
import { fallOn, Since } from './since.ts';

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

/** A row of the default's own day that came after it says what the default had left. */
const cameAfter = (row: Pledged, before: readonly Draw[]): boolean =>
  before.some(
    ({ item, day, recordedOn }) =>
      item.id === row.id &&
      row.from === day &&
      recordedOn === day &&
      item.from !== day &&
      (!row.isBooked || sizeOf(row).lt(sizeOf(item))),
  );

type Filing = Pick<Draw, 'recordedOn' | 'seen'>;

/** What was drawn before keeps its record, since a later row may show it. Only the rest is new. */
function withRecord(draw: Draw, before: readonly Draw[], now: Filing): Draw[] {
  let [size, amount] = [decimal(draw.size), decimal(draw.amount)];
  const kept = before
    .filter((one) => one.item.id === draw.item.id)
    .map(({ size: was, recordedOn, seen }) => {
      const part = min(size, was);
      const fetched = part.eq(size) ? amount : decimal(money(amount.times(part).div(size)));
      [size, amount] = [size.minus(part), amount.minus(fetched)];
      return { ...draw, size: part.toFixed(), amount: money(fetched), recordedOn, seen };
    });
  return [...kept, { ...draw, size: size.toFixed(), amount: money(amount), ...now }].filter((one) =>
    decimal(one.size).gt(0),
  );
}

/** What a claim takes of one account's collateral: what it held on the day, as far as that has not left since. */
export function realiseAccount(
  context: Context,
  rules: HouseDefaultRules,
  order: Order,
  other: readonly Draw[],
  warn: (text: string) => void,
): Draw[] {
  const { account = '', day, amount, proceeds = [] } = order;
  const before = (order.before ?? []).filter(({ item }) => item.account === account);
  const recordedOn = context.ledger.on ? context.today : day;
  const { parameters } = onDay(context, day);
  const rows = rowsBefore(context, order);
  const vault = new Vault(
    rows.filter((row) => !cameAfter(row, before)),
    other,
  );
  const statedFor = ({ id }: Pledged) => proceeds.find((row) => row.collateral === id)?.amount;
  const paidOn = ({ id }: Pledged): Decimal => order.paid?.get(id) ?? ZERO;
  function worth(item: Pledged, left: Decimal): Decimal {
    const stated = statedFor(item);
    if (stated !== undefined) return decimal(stated);
    const value = rules.inEuros?.(item, left, parameters) ?? left;
    // A guarantee that has stopped counting can still be demanded, but not one that has expired or was never registered.
    const bound = order.lapsed?.get(item.id);
    if (bound !== undefined) return min(value, bound);
    if (item.kind === 'cash' || !whyUnregistered(item)) return value;
    const drawn = raised(before.filter((draw) => draw.item.id === item.id));
    return min(value, max(drawn, paidOn(item), stillDemanded(context.facts, item)));
  }
  const since = new Since(context, account, rows, other, before);
  const held = vault.items(account, day);
  const fallen = vault.items(account, addDays(day, -1)).filter(({ id }) => fallOn(vault, account, id, day).gt(0));
  const others = held.filter(({ id }) => !fallen.some((was) => was.id === id));
  const ifShown = vault.drawsFor(inOrder([...fallen, ...others]), day, amount, worth);
  const isShown = fallen.every(({ id }) => since.shows(id, day, ifShown));
  const items = inOrder(isShown ? [...fallen, ...others] : held);

  // The operator's word on what an item fetched stands, and so does a fall that is the realisation itself.
  const isSettled = (item: Pledged): boolean => statedFor(item) !== undefined || (isShown && fallen.includes(item));
  function take(lastDay: (item: Pledged) => Day): Draw[] {
    const leftOf = (item: Pledged) =>
      min(vault.left(item), ...(isSettled(item) ? [] : since.sizes(item.id, day, lastDay(item))));
    return vault.drawsFor(items, day, amount, worth, { leftOf, paid: order.paid });
  }
  const eve = addDays(recordedOn, -1);
  const byTheEve = take(() => eve);
  const lastDay = ({ id }: Pledged): Day =>
    before.length === 0 && since.shows(id, recordedOn, byTheEve) ? eve : recordedOn;
  const firstDay = before.some((one) => one.day === day) ? day : before[0]?.day;
  const draws = take(lastDay).flatMap((draw) => {
    const { item } = draw;
    const kept = before
      .filter((one) => one.day === firstDay && one.item.id === item.id)
      .map((one) => ({ ...one, seen: isSettled(item) ? undefined : (since.lateRow(item.id) ?? one.seen) }));
    const seen = isSettled(item) && before.length === 0 ? undefined : since.lastRow(item, lastDay(item));
    return withRecord(draw, kept, { recordedOn, seen: statedFor(item) === undefined ? seen : undefined });
  });

  for (const [id, bound] of order.lapsed ?? []) {
    const lost = raised(before.filter(({ item }) => item.id === id)).minus(bound);
    if (lost.gt(0) && !proceeds.some((row) => row.collateral === id))
      warn(
        `${id} of ${account} has expired, and ${formatMoney(lost)} that its default counted on was not demanded. The later layers now bear that. If it was demanded in time, record the demand with its day`,
      );
  }

  // A guarantee that has expired since was worth what its bank has paid meanwhile.
  const paidOut = other.filter(
    (one) =>
      one.day > day &&
      one.item.account === account &&
      held.some(({ id, expires_on = '9' }) => id === one.item.id && expires_on < recordedOn),
  );
  const onTheDay = raised([...vault.through(day).drawsFor(items, day, amount, worth), ...paidOut]);
  const gone = min(onTheDay, amount).minus(raised(draws));
  if (gone.lte(0) || recordedOn <= day) return draws;
  // Cash that has come since makes up for it: it may be the same money, booked again or paid by a guarantee's bank.
  const on = before.findLast((one) => one.day > day)?.day ?? recordedOn;
  const rest = new Vault(rows, [...other, ...draws]);
  const cash = inOrder(rest.items(account, on).filter(({ kind }) => kind === 'cash'));
  const madeUp = rest.drawsFor(cash, on, gone, worth).flatMap((draw) =>
    withRecord(
      draw,
      before.filter((one) => one.day === on),
      { recordedOn },
    ),
  );
  if (gone.gt(raised(madeUp)))
    warn(
      `${formatMoney(gone.minus(raised(madeUp)))} has left ${account} since its default of ${day}, and so is not realised. If that was the house taking it, give what the item fetched in proceeds`,
    );
  return [...draws, ...madeUp];
}
