import { groupBy } from '../../core/collections.ts';
import { type AnyFact, Facts } from '../../core/facts.ts';
import { type Decimal, decimal, sum } from '../../core/money.ts';
import { defaults } from '../defaults/datasets.ts';
import type { Market } from '../market.ts';
import { attribute, names } from '../payments/attribute.ts';
import { itemsOf } from '../payments/cash.ts';
import { assignments } from '../payments/datasets.ts';
import { DEMAND_PURPOSE } from '../payments/rules.ts';
import { ownerOf } from '../payments/typed.ts';
import { type DemandRow, demands } from './datasets.ts';
import { holderNamed, payoutsOf, typedReceipts } from './receipts.ts';

type Paying = Pick<Market, 'name' | 'payments'>;

/** The bank's credits for a default's demands under one guarantee. */
function entriesFor(market: Paying, facts: Facts, rows: readonly DemandRow[]) {
  const [first] = rows;
  const member = facts.all(defaults).find(({ id }) => id === first?.default)?.member;
  return attribute(market, facts).owned.filter(
    ({ owner, text, bookedOn }) =>
      owner.purpose === DEMAND_PURPOSE &&
      owner.id === member &&
      rows.some((row) => row.demanded_on <= bookedOn && names(text, row.guarantee)),
  );
}

const demandsFor = (facts: Facts, id: string): Map<string, DemandRow[]> =>
  groupBy(
    facts.all(demands).filter((row) => row.default === id && decimal(row.amount).gt(0)),
    ({ guarantee }) => guarantee,
  );

/** What the banks have paid on a default's demands, by guarantee. */
export const paidFor = (market: Paying, facts: Facts, id: string): Map<string, Decimal> =>
  new Map(
    [...demandsFor(facts, id)].map(([guarantee, rows]) => {
      const typed = rows.flatMap(typedReceipts);
      return [guarantee, sum((typed.length > 0 ? typed : entriesFor(market, facts, rows)).map(({ amount }) => amount))];
    }),
  );

/** What they have paid on demands that were a default's, and are now more than its claim. */
export const paidBeyond = (facts: Facts, id: string): Decimal =>
  sum(payoutsOf(facts).flatMap(({ madeFor, amount }) => (madeFor === id ? amount : [])));

/**
 * A bank's payment cannot be taken back. Once a default is withdrawn, or lowered below what the banks have paid for it,
 * its demands stand as any outside a default, and the money is the holder's cash.
 */
export function withDemandsFreed(market: Market, facts: Facts): Facts {
  if (!facts.all(demands).some((row) => row.default)) return facts;
  const freed = facts
    .all(defaults)
    .filter(({ id, amount }) => sum(paidFor(market, facts, id).values()).gt(amount))
    .flatMap(({ id }) => [...demandsFor(facts, id).values()]);
  if (freed.length === 0) return facts;
  const assigned = freed.flatMap((rows) =>
    rows.slice(0, 1).flatMap((row) => {
      const letter = itemsOf(facts).findLast((one) => one.id === row.guarantee && ownerOf(one) === holderNamed(row));
      const purpose = market.payments?.pools?.find((pool) => pool === letter?.pool) ?? 'margin';
      const { account, member, file, line } = row;
      return entriesFor(market, facts, rows).map(({ id: entry }) => ({ entry, purpose, account, member, file, line }));
    }),
  );
  const isFreed = new Set(freed.flat());
  const rows: AnyFact[] = facts
    .all(demands)
    .map((row) => ({ ...row, ...(isFreed.has(row) && { default: undefined, madeFor: row.default }) }));
  const given = facts.loaded.get(assignments.name)?.rows ?? [];
  return new Facts(
    new Map([...facts.loaded, [demands.name, { rows }], [assignments.name, { rows: [...given, ...assigned] }]]),
  );
}
