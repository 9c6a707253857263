import { groupBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { type Decimal, decimal, formatMoney, sum } from '../../core/money.ts';
import type { Context } from '../market.ts';
import { typedCash } from './cash.ts';
import type { Owned } from './rules.ts';
import { isMembers } from './rules.ts';
import { eurosOn, ownerOf } from './typed.ts';

export const debitedTo = (holder: string, owned: readonly Owned[]): Decimal =>
  sum(
    owned
      .filter(({ owner, amount }) => owner.id === holder && !isMembers(owner.purpose) && decimal(amount).isNeg())
      .map(({ amount }) => amount),
  ).abs();

/** Where the collateral files say that more has gone back than the bank's do, a debit may be missing. */
export function undebitedReturns({ facts, today }: Context, from: Day, owned: readonly Owned[]): string[] {
  if (today < from) return [];
  return [...groupBy(typedCash(facts), ownerOf)].flatMap(([holder, rows]) => {
    const returned = eurosOn(rows, addDays(from, -1)).minus(eurosOn(rows, today));
    const left = returned.gt(0) ? returned.minus(debitedTo(holder, owned)) : returned;
    return left.gt(0)
      ? `${formatMoney(left)} is typed as returned to ${holder}, and still counts: the bank has not debited it. Drop the statement, or assign its entry.`
      : [];
  });
}
