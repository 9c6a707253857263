import { chunks, distinct, groupBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { type AnyFact, Facts, type Loaded } from '../../core/facts.ts';
import { decimal, min, money, sum, ZERO } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { collateral } from '../datasets.ts';
import type { Market } from '../market.ts';
import type { Movement } from '../movements/movement.ts';
import { attribute } from './attribute.ts';
import { isDebit } from './entries.ts';
import { bankFrom } from './house.ts';
import type { Owned } from './rules.ts';
import { isMembers } from './rules.ts';
import {
  type CashWatch,
  eurosOf,
  eurosOn,
  type Item,
  isEuroCash,
  openingOf,
  ownerOf,
  standingCash,
  startOf,
} from './typed.ts';

/** Not datasets: the cash rows of the collateral files as they were typed, and as they stand. */
const TYPED = 'typed cash';
const STANDING = 'standing cash';

/** Nor is this: what the bank has debited beyond a holder's cash. */
const OVERDRAWN = 'overdrawn cash';

/** Nor this: what has been typed off an opening balance beyond the bank's debits, and is not yet approved. */
const LOWERED = 'lowered cash';

/** Nor this: the movements that the bank has booked. */
const BOOKED = 'booked movements';

type Debit = Pick<Owned, 'amount' | 'bookedOn' | 'file' | 'line'>;
type Overdrawn = AnyFact & { readonly holder: string; readonly on: Day; readonly amount: string };

const rowsOf = <Row>(facts: Facts, name: string) => (facts.loaded.get(name)?.rows ?? []) as readonly Row[];
export const overdrawn = (facts: Facts) => rowsOf<Overdrawn>(facts, OVERDRAWN);
export const lowered = (facts: Facts) => rowsOf<AnyFact & Debit>(facts, LOWERED);
export const bookedMovements = (facts: Facts) => rowsOf<AnyFact & Movement>(facts, BOOKED);
export const typedCash = (facts: Facts) => rowsOf<Item>(facts, TYPED);
export const agreedCash = (facts: Facts) => rowsOf<Item>(facts, STANDING);
export const itemsOf = (facts: Facts) => rowsOf<Item>(facts, collateral.name);

/**
 * From `bank_from`, cash is what the bank has booked. The rules read it as rows of `collateral` and of the fund's dataset,
 * in place of any that were typed for those days.
 */
export function withBankCash(market: Market, facts: Facts, watch?: CashWatch): Facts {
  const from = bankFrom(facts);
  if (!from) return facts;
  const { owned, reversed } = attribute(market, facts);
  const { fund, perEuro, perMember, isItemised, pools = [] } = market.payments ?? {};
  const typed = itemsOf(facts)
    .filter(({ kind }) => kind === 'cash')
    .map((item) => ({ ...item, per_euro: perEuro?.(String(item.currency), from) }));
  const standing = standingCash(typed, from, watch);
  const opening = [...itemsOf(facts).filter(({ kind }) => kind !== 'cash'), ...openingOf(standing, from)];
  const poolOf = ({ pool }: Item): string => pools.find((one) => one === pool) ?? 'margin';
  const byPool = (rows: readonly Item[]) =>
    groupBy(rows.filter(isEuroCash), (item) => `${poolOf(item)}\n${ownerOf(item)}`);
  const [before, asTyped] = [byPool(opening), byPool(typed)];
  const columns = market.datasets.find(({ name }) => name === collateral.name)?.columns ?? {};
  const blank = Object.fromEntries(Object.entries(columns).map(([name, { fallback }]) => [name, fallback]));
  const column = perMember ? 'member' : 'account';
  const itemOf = ({ id, owner, amount, bookedOn, file, line }: Owned): Item => ({
    ...blank,
    id: isItemised ? `bank-${id}` : owner.purpose === 'margin' ? 'bank' : `bank-${owner.purpose}`,
    ...{ kind: 'cash', amount, deposited_on: bookedOn, file, line, isBooked: true },
    [column]: owner.id,
    ...(owner.purpose === 'margin' ? {} : { pool: owner.purpose }),
  });
  const cover = groupBy(
    owned.filter(({ owner }) => !isMembers(owner.purpose)),
    ({ owner }) => `${owner.purpose}\n${owner.id}`,
  );
  const booked = distinct([...cover.keys(), ...before.keys()]).map((key) => {
    const [agreed = [], payments = []] = [before.get(key), cover.get(key)];
    const cut = loweredBeyond(payments, agreed, asTyped.get(key) ?? [], from);
    return {
      cut,
      ...rowsAfter(key.split('\n')[1] ?? '', onDeposit(agreed, addDays(from, -1)), [...cut, ...payments], itemOf),
    };
  });
  const movements = [...booked.flatMap((one) => one.movements), ...undone(reversed, itemOf)];
  const changed: [string, Loaded][] = [
    [collateral.name, { rows: [...opening, ...booked.flatMap(({ rows }) => rows)] }],
    [OVERDRAWN, { rows: booked.flatMap(({ beyond }) => beyond) }],
    [LOWERED, { rows: booked.flatMap(({ cut }) => cut) }],
    [BOOKED, { rows: movements.map((one) => ({ ...one, [column]: one.holder })) }],
    [TYPED, { rows: typed }],
    [STANDING, { rows: standing }],
  ];
  if (fund) {
    const paid = owned.filter(({ owner }) => owner.purpose === 'fund');
    changed.push([fund.dataset.name, { rows: fund.rows(facts, paid, from) }]);
  }
  return new Facts(new Map([...facts.loaded, ...changed]));
}

/** A fall in the opening balance may record what the bank has debited. The rest counts at once, or a call could be missed. */
function loweredBeyond(payments: readonly Owned[], agreed: readonly Item[], typed: readonly Item[], from: Day) {
  const eve = addDays(from, -1);
  const debits = sum(payments.filter(isDebit).map(({ amount }) => amount));
  const change = eurosOn(typed, eve).minus(eurosOn(agreed, eve)).minus(debits);
  const source = typed[0] ?? agreed[0];
  return source && change.isNeg()
    ? [{ amount: money(change), bookedOn: eve, file: source.file, line: source.line }]
    : [];
}

function movementOf(payment: Owned, item: string, size: string): Movement {
  const { id: entry, owner, bookedOn: date, isReversal, file, line } = payment;
  return {
    ...{ holder: owner.id, item, date, size, unit: 'EUR', entry, file, line },
    kind: isReversal ? 'reversal' : decimal(size).isNeg() ? 'return' : 'deposit',
    pool: owner.purpose === 'margin' ? undefined : owner.purpose,
  };
}

/** An entry that the bank has undone is in no balance, and both it and its reversal are movements. */
function undone(reversed: readonly Owned[], itemOf: (payment: Owned) => Item): Movement[] {
  return chunks(reversed, 2).flatMap(([payment, reversal]) => {
    if (!payment || !reversal || isMembers(payment.owner.purpose)) return [];
    const { id } = itemOf(payment);
    return [
      { ...movementOf(payment, id, payment.amount), reversedOn: reversal.bookedOn },
      { ...movementOf(reversal, id, reversal.amount), kind: 'reversal' as const, entry: payment.id },
    ];
  });
}

/** A credit is added to its item. A debit comes out of the oldest cash. */
function rowsAfter(
  holder: string,
  opening: readonly Item[],
  payments: readonly (Owned | Debit)[],
  itemOf: (payment: Owned) => Item,
) {
  const [rows, beyond, movements]: [Item[], Overdrawn[], Movement[]] = [[], [], []];
  const held = new Map(opening.map((item) => [item.id, item]));
  const state = (item: Item): void => {
    rows.push(item);
    if (item.released_on === item.from && item.from) held.delete(item.id);
    else held.set(item.id, item);
  };
  const known = new Set<string>();
  for (const payment of payments) {
    const { bookedOn, file, line } = payment;
    let left = decimal(payment.amount).neg();
    if ('owner' in payment && left.isNeg()) {
      const credit = itemOf(payment);
      const { id } = credit;
      const balance = held.get(id);
      // A review of a balance names the row that it cites, which must be the one that may be a mistake.
      const cited = balance && startOf(balance) === bookedOn && left.neg().lt(balance.amount ?? 0) ? balance : credit;
      const amount = money(left.neg().plus(balance?.amount ?? 0));
      state(
        known.has(id) ? { ...(balance ?? credit), from: bookedOn, amount, file: cited.file, line: cited.line } : credit,
      );
      known.add(id);
      movements.push(movementOf(payment, id, payment.amount));
    }
    for (const item of held.values()) {
      if (left.lte(0)) break;
      const euros = money(eurosOf(item));
      const taken = min(left, euros);
      if (taken.isZero()) continue;
      left = left.minus(taken);
      const amount = taken.eq(euros) ? ZERO : decimal(item.amount ?? 0).minus(taken.times(item.per_euro ?? 1));
      state({
        ...{ ...item, from: bookedOn, file, line, isBooked: true },
        amount: item.per_euro ? amount.toFixed() : money(amount),
        ...(amount.isZero() && { released_on: bookedOn }),
      });
      const size = money(taken.neg());
      const lowering = { holder, item: item.id, date: bookedOn, size, unit: 'EUR', file, line };
      movements.push('owner' in payment ? movementOf(payment, item.id, size) : { ...lowering, kind: 'correction' });
    }
    if (left.gt(0)) beyond.push({ holder, on: bookedOn, amount: money(left), file, line });
  }
  return { rows, beyond, movements };
}
