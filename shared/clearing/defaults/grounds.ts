import { sortBy } from '../../core/collections.ts';
import { type Decimal, decimal, formatMoney } from '../../core/money.ts';
import { contradiction, type Gap } from '../missing/gaps.ts';
import { type Filed, place } from './files.ts';
import type { Procedure } from './rules.ts';
import { ANNOUNCED, DEFAULT, type Default } from './terms.ts';

const isSameHolder = (a: Default, b: Default): boolean =>
  a.member === b.member && (a.account ?? b.account) === (b.account ?? a.account);

const invoicedPart = (row: Default): Decimal => decimal(row.amount).minus(row.uninvoiced ?? 0);

/** A realisation is hard to take back, so a new or raised claim waits if the member's debts do not bear it out. */
export function checkGrounds(procedure: Procedure, filed: readonly Filed[]): { open: Filed[]; gaps: Gap[] } {
  const { commitments } = procedure.context;
  const standing = new Map(commitments.of(DEFAULT).map(({ id, terms }) => [id, terms.row]));
  const stands = ({ row, known }: Filed): boolean =>
    (known && isSameHolder(known.row, row) && decimal(row.amount).lte(known.row.amount)) ||
    commitments.get(ANNOUNCED, row.id) !== undefined;
  const gaps: Gap[] = [];
  // What is lowered comes first, since it makes room for another default.
  for (const one of sortBy(
    filed,
    (one) => (stands(one) ? 0 : 1),
    ({ row }) => row.defaulted_on,
  )) {
    const { row } = one;
    const others = [...standing.values()].filter(
      (other) => other.id !== row.id && isSameHolder(other, row) && decimal(other.amount).gt(0),
    );
    const doubts = stands(one) ? [] : (checkOverlap(procedure, row, others) ?? checkSize(procedure, row));
    if (doubts.length === 0) standing.set(row.id, row);
    gaps.push(...doubts);
  }
  return { open: filed.filter(({ row }) => standing.get(row.id) === row), gaps };
}

/** One debt must not be realised twice, so a holder's further default needs debts that its others have not claimed. */
function checkOverlap({ grounds }: Procedure, row: Default, others: readonly Default[]): Gap[] | undefined {
  const unclaimed = others.length > 0 && grounds.claimedBy([...others, row])?.minus(grounds.claimedBy(others) ?? 0);
  if (!unclaimed) return undefined;
  // A row that is copied repeats its uninvoiced part too.
  const twin = others.find(
    (other) => (other.reminded_on ?? other.defaulted_on) === (row.reminded_on ?? row.defaulted_on),
  );
  if (unclaimed.gte(twin ? row.amount : invoicedPart(row))) return undefined;
  const names = others.map(({ id }) => `default ${id}`).join(' and ');
  const remedy = twin
    ? `add it to ${twin.id}, which has the same ${row.reminded_on ? 'reminder' : 'day'}`
    : 'give the part that has none as uninvoiced';
  const text = `${place(row)} claims ${formatMoney(row.amount)} from ${row.member}, of whose ${grounds.debt}s only ${formatMoney(unclaimed)} is not claimed by ${names}. It is not applied. If it is the same debt, remove the row. If not, file its ${grounds.debt}, or ${remedy}.`;
  return [contradiction(text, row.member)];
}

function checkSize({ context, grounds, warn }: Procedure, row: Default): Gap[] {
  const claim = invoicedPart(row);
  if (claim.lte(0)) return [];
  const debts = grounds.debtsOf(row);
  if (claim.lte(debts.times(context.parameters.decimal(grounds.factor).value))) return [];
  const found = debts.isZero()
    ? `has no unpaid ${grounds.debt} or open call`
    : `owes only ${formatMoney(debts)} by the files`;
  const doubt = `${place(row)} claims ${formatMoney(row.amount)} from ${row.member}, which ${found}`;
  if (!grounds.areOnFile) {
    warn(`${doubt}. It is applied, since no ${grounds.debt}s are on file to check it by`);
    return [];
  }
  const remedy = `Correct the member or the amount, file the ${grounds.debt}, or give the part that has none as uninvoiced.`;
  return [contradiction(`${doubt}. It is not applied. ${remedy}`, row.member)];
}
