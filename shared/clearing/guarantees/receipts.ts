import { distinct, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import { type AnyFact, Facts } from '../../core/facts.ts';
import { decimal, formatMoney, type Money, money } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { collateral, conventions } from '../datasets.ts';
import type { Market } from '../market.ts';
import { whole } from '../members/holder.ts';
import { holderOfAccount, type Roster } from '../members/roster.ts';
import type { Gap } from '../missing/gaps.ts';
import { attribute, names } from '../payments/attribute.ts';
import { itemsOf } from '../payments/cash.ts';
import { isBankedOn } from '../payments/house.ts';
import { isMembers } from '../payments/rules.ts';
import { type Item, ownerOf } from '../payments/typed.ts';
import { type DemandRow, demands } from './datasets.ts';

/** Money that a bank has paid under a demand. */
export interface Receipt extends Sourced {
  readonly on: Day;
  readonly amount: Money;
}

export const holderNamed = ({ account, member }: DemandRow): string => account ?? member ?? '';

export const typedReceipts = ({ paid_on: on, paid_amount, amount, file, line }: DemandRow): Receipt[] =>
  on ? [{ on, amount: money(paid_amount ?? amount), file, line }] : [];

/** Outside a default the bank pays with the holder's own reference, and names the guarantee. A typed payment goes first. */
export function receiptsOutsideDefault(
  market: Pick<Market, 'name' | 'payments'>,
  facts: Facts,
  row: DemandRow,
): Receipt[] {
  if (row.paid_on) return typedReceipts(row);
  const later = facts
    .all(demands)
    .filter((one) => one.guarantee === row.guarantee && holderNamed(one) === holderNamed(row))
    .flatMap(({ demanded_on: on }) => (on > row.demanded_on ? on : []))
    .sort()[0];
  return attribute(market, facts)
    .owned.filter(
      ({ owner, amount }) => !isMembers(owner.purpose) && owner.id === holderNamed(row) && decimal(amount).gt(0),
    )
    .filter(
      ({ bookedOn, text }) => bookedOn >= row.demanded_on && bookedOn < (later ?? '9') && names(text, row.guarantee),
    )
    .map(({ bookedOn: on, amount, file, line }) => ({ on, amount, file, line }));
}

/** A receipt outside a default, with its demand. */
export interface Payout extends Receipt {
  readonly holder: string;
  readonly guarantee: string;
  readonly demandedOn: Day;
  /** The typed item of cash that it has become. */
  readonly cash?: string;
  /** A typed deposit that may be the same money. */
  readonly alike?: Rise;
  readonly madeFor?: string;
}

/** Not a dataset: it follows from `demands` and the bank's entries. */
const PAYOUTS = 'guarantee payouts';

export const payoutsOf = (facts: Facts) => (facts.loaded.get(PAYOUTS)?.rows ?? []) as readonly (AnyFact & Payout)[];

interface Rise extends Sourced {
  readonly id: string;
  readonly on: Day;
  readonly amount: Money;
}

/** The typed deposits of one holder's items since a day, earliest first. */
function risesSince(items: readonly Item[], since: Day): Rise[] {
  const cash = items.filter(({ kind }) => kind === 'cash');
  const days = distinct(cash.flatMap(({ from = '', deposited_on }) => [from, deposited_on])).filter(
    (on) => on >= since,
  );
  return days.sort().flatMap((on) => {
    const before = new Map(onDeposit(cash, addDays(on, -1)).map((row) => [row.id, row.amount]));
    return onDeposit(cash, on).flatMap(({ id, amount = 0, file, line }) => {
      const rise = decimal(amount).minus(before.get(id) ?? 0);
      return rise.gt(0) ? { id, on, amount: money(rise), file, line } : [];
    });
  });
}

/** A deposit that may be a payout too: one that includes it on its day, or one of its amount up to the first after that day. */
function lookAlike(rises: readonly Rise[], { on, amount }: Payout): Rise | undefined {
  const last = rises.find((one) => one.on > on)?.on ?? on;
  return rises.find((one) =>
    one.on === on ? decimal(one.amount).gt(amount) : one.on <= last && decimal(one.amount).eq(amount),
  );
}

const cashIdOf = ({ guarantee, demandedOn }: Payout): string => `${guarantee}-${demandedOn}`;

/** No figure can tell a deposit from a payout that was typed as one, so the operator must. */
export const payoutsInDoubt = (facts: Facts, roster: Roster, today: Day): Gap[] =>
  payoutsOf(facts).flatMap((payout): Gap[] => {
    const { alike, holder, guarantee, amount, on } = payout;
    if (!alike || on > today) return [];
    const text = `${alike.file}, line ${alike.line}, adds ${formatMoney(alike.amount)} to the cash of ${holder} on ${alike.on}, which may be the ${formatMoney(amount)} that the bank paid under ${guarantee} on ${on}. Only that row counts for now. If it is the same money, take it out of the row. If not, enter the bank's payment as cash with the id ${cashIdOf(payout)}, deposited on ${on}.`;
    return [{ text, holders: [holderOfAccount(roster, holder) ?? whole(holder)], money: true }];
  });

function asCash(market: Market, letter: Item, id: string, { on, amount, file, line }: Payout): Item {
  const columns = market.datasets.find(({ name }) => name === collateral.name)?.columns ?? {};
  const { account, member, pool } = letter;
  const given = { id, account, member, pool, kind: 'cash', currency: 'EUR', amount, deposited_on: on };
  const cells = Object.entries(columns).map(([name, { fallback }]) => [
    name,
    given[name as keyof typeof given] ?? fallback,
  ]);
  return { ...Object.fromEntries(cells), file, line };
}

/** What a bank pays outside a default is the holder's cash, once: by the bank's statement, a typed row or the demand's own. */
export function withDemandsPaid(market: Market, facts: Facts): Facts {
  const made: DemandRow[] = facts.all(demands).filter((row) => !row.default && decimal(row.amount).gt(0));
  if (made.length === 0) return facts;
  const items = [...itemsOf(facts)];
  const isListedWhole = facts.all(conventions).at(-1)?.collateral === 'full-list';
  const payouts = sortBy(made, (row) => row.demanded_on).flatMap((row) => {
    const { guarantee, demanded_on: demandedOn, madeFor } = row;
    const holder = holderNamed(row);
    const own = itemsOf(facts).filter((one) => ownerOf(one) === holder);
    const letter = own.findLast(({ id, kind }) => id === guarantee && kind === 'guarantee');
    if (!letter) return [];
    return receiptsOutsideDefault(market, facts, row).map((receipt) => {
      const payout = { ...receipt, holder, guarantee, demandedOn, madeFor };
      if (isBankedOn(facts, receipt.on)) return payout;
      const cash = cashIdOf(payout);
      if (own.some(({ id, from }) => id === cash && !from)) return { ...payout, cash };
      const others = made.map((one) => `${one.guarantee}-${one.demanded_on}`);
      const rises = risesSince(own, demandedOn).filter(({ id }) => !others.includes(id));
      // A deposit of just its amount on its day is the same money, recorded in a second way.
      const typed = rises.find(({ on, amount }) => on === payout.on && decimal(amount).eq(payout.amount));
      if (typed || isListedWhole) return { ...payout, cash: typed?.id };
      const alike = lookAlike(rises, payout);
      if (alike) return { ...payout, cash: alike.id, alike };
      items.push(asCash(market, letter, cash, payout));
      return { ...payout, cash };
    });
  });
  return new Facts(new Map([...facts.loaded, [collateral.name, { rows: items }], [PAYOUTS, { rows: payouts }]]));
}
