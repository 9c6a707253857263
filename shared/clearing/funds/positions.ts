import { groupBy, memoize, sortBy } from '../../core/collections.ts';
import { type Decimal, decimal, max, money, sum, ZERO } from '../../core/money.ts';
import { fundMovesOf } from '../defaults/fund-moves.ts';
import type { Context } from '../market.ts';
import { attribute } from '../payments/attribute.ts';
import { SHARE } from './commitments.ts';
import { contributions } from './datasets.ts';
import type { Position } from './dues-terms.ts';
import { balancesHeld } from './fund.ts';

/** All that has been debited, by member: each dated fall of a balance, typed or booked. */
function debitsOf({ facts, today }: Context): Map<string, Decimal> {
  const rows = facts.all(contributions).filter(({ from = '' }) => from <= today);
  return new Map(
    [...groupBy(rows, ({ member }) => member)].map(([member, own]) => {
      const levels = sortBy(own, ({ from = '' }) => from).map(({ amount }) => decimal(amount));
      return [member, sum(levels.map((level, at) => max((levels[at - 1] ?? ZERO).minus(level), 0)))];
    }),
  );
}

/** Undefined where the market keeps no balances. */
export const positionsOf = memoize((context: Context): ((member: string) => Position) | undefined => {
  const { market, facts, commitments, today } = context;
  const balances = balancesHeld(context);
  if (!balances) return undefined;
  const debits = debitsOf(context);
  const moves = groupBy(
    fundMovesOf(commitments).filter(({ day }) => day <= today),
    ({ member }) => member,
  );
  const returns = groupBy(
    attribute(market, facts).reversed.filter(
      ({ owner, isReversal, amount, bookedOn }) =>
        owner.purpose === 'fund' && isReversal && decimal(amount).isNeg() && bookedOn <= today,
    ),
    ({ owner }) => owner.id,
  );
  return (member) => ({
    share: commitments.get(SHARE, member)?.terms.share ?? money(0),
    held: money(balances.get(member) ?? 0),
    debited: money(debits.get(member) ?? 0),
    lost: money(sum((moves.get(member) ?? []).map(({ amount }) => amount)).neg()),
    returned: money(sum((returns.get(member) ?? []).map(({ amount }) => amount)).neg()),
  });
});
