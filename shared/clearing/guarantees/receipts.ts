import { sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import { type AnyFact, Facts } from '../../core/facts.ts';
import { decimal, type Money, money, sum } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { collateral, conventions } from '../datasets.ts';
import type { Market } from '../market.ts';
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
  readonly madeFor?: string;
}

/** Not a dataset: it follows from `demands` and the bank's entries. */
const PAYOUTS = 'guarantee payouts';

export const payoutsOf = (facts: Facts) => (facts.loaded.get(PAYOUTS)?.rows ?? []) as readonly (AnyFact & Payout)[];

/** The item of cash that has risen on a payout's day by just its amount: the same money, recorded in a second way. */
function typedAs(items: readonly Item[], { holder, on, amount }: Payout): string | undefined {
  const cash = items.filter((row) => row.kind === 'cash' && ownerOf(row) === holder);
  const before = new Map(onDeposit(cash, addDays(on, -1)).map((row) => [row.id, row.amount]));
  return onDeposit(cash, on).find((row) => sum([amount, before.get(row.id) ?? 0]).eq(row.amount ?? 0))?.id;
}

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
      const typed = typedAs(own, payout);
      if (typed || isListedWhole) return { ...payout, cash: typed };
      const cash = `${guarantee}-${demandedOn}`;
      if (!own.some(({ id, from }) => id === cash && !from)) items.push(asCash(market, letter, cash, payout));
      return { ...payout, cash };
    });
  });
  return new Facts(new Map([...facts.loaded, [collateral.name, { rows: items }], [PAYOUTS, { rows: payouts }]]));
}
