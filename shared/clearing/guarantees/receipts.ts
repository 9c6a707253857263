import { groupBy, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import { Facts } from '../../core/facts.ts';
import { convert, decimal, type Money, max, min, money, sum } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { collateral } from '../datasets.ts';
import type { Market } from '../market.ts';
import { attribute, names } from '../payments/attribute.ts';
import { itemsOf } from '../payments/cash.ts';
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

/** A guarantee's rows, held to what the bank's payments have left of it. A row that already shows that stays as it is. */
function afterReceipts(rows: readonly Item[], firstDemand: Day, receipts: readonly Receipt[]): Item[] {
  const [before] = [addDays(firstDemand, -1), firstDemand].flatMap((day) => onDeposit(rows, day));
  if (!before) return [...rows];
  const inOwnCurrency = (row: Item, euros: Money) => convert(euros, 'EUR', row.currency === 'BGN' ? 'BGN' : 'EUR');
  const whole = money(convert(before.amount ?? 0, before.currency === 'BGN' ? 'BGN' : 'EUR', 'EUR'));
  const capped = (row: Item): Item => {
    const paid = sum(receipts.flatMap(({ on, amount }) => (on <= (row.from ?? '') ? amount : [])));
    const left = inOwnCurrency(row, money(max(paid.neg().plus(whole), 0)));
    return paid.isZero() ? row : { ...row, amount: money(min(row.amount ?? 0, left)) };
  };
  const added = [...new Map(receipts.map((one) => [one.on, one])).values()].flatMap(({ on: from, file, line }) =>
    rows.some((row) => row.from === from) ? [] : onDeposit(rows, from).map((row) => ({ ...row, from, file, line })),
  );
  return [...rows, ...added].map(capped);
}

/** What a bank has paid outside a default has become cash, so the guarantee is that much less. A default deducts its own. */
export function withDemandsPaid(market: Market, facts: Facts): Facts {
  const made = facts.all(demands).filter((row) => !row.default);
  if (made.length === 0) return facts;
  const byLetter = groupBy(
    sortBy(made, (row) => row.demanded_on),
    (row) => `${holderNamed(row)}\n${row.guarantee}`,
  );
  const keyOf = (row: Item): string => (row.kind === 'guarantee' ? `${ownerOf(row)}\n${row.id}` : '');
  const items = itemsOf(facts);
  const drawn = [...byLetter].flatMap(([key, own]) =>
    afterReceipts(
      items.filter((row) => keyOf(row) === key),
      own[0]?.demanded_on ?? '',
      own.flatMap((row) => receiptsOutsideDefault(market, facts, row)),
    ),
  );
  const rows = [...items.filter((row) => !byLetter.has(keyOf(row))), ...drawn];
  return new Facts(new Map([...facts.loaded, [collateral.name, { rows }]]));
}
