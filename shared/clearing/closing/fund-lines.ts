import { groupBy } from '../../core/collections.ts';
import { addDays, type Day, type DayRange, eachDay, laterOf } from '../../core/day.ts';
import { cents, type Decimal, decimal, money, ZERO } from '../../core/money.ts';
import { fundMovesOf } from '../defaults/fund-moves.ts';
import { contributions } from '../funds/datasets.ts';
import { balancesHeld } from '../funds/fund.ts';
import { mergers } from '../funds/interim.ts';
import type { Context } from '../market.ts';
import type { Line } from './books.ts';

export const hasFund = ({ market }: Pick<Context, 'market'>): boolean =>
  market.payments?.fund?.dataset === contributions;

/**
 * What defaults have taken from each member's fund balance, the rest of it on the eve of some days as one line, and how
 * it moves on each of them.
 */
export function fundLines(context: Context, { from, to }: DayRange): Line[] {
  if (!hasFund(context)) return [];
  const [merged, held, lines] = [mergers(context), new Map<string, Decimal>(), [] as Line[]];
  const move = (date: Day, member: string, kind: Line['kind'], size: Decimal, entry?: string): void => {
    if (size.isZero()) return;
    held.set(member, (held.get(member) ?? ZERO).plus(size));
    const place = { member, account: null, pool: null, asset: 'fund', item: 'fund', unit: 'EUR' };
    lines.push({ ...place, date, kind, size: money(size), entry, reference: entry ?? '' });
  };
  const heirOf = (first: string, day: Day): string =>
    merged.reduce((member, one) => (one.member === member && one.date <= day ? one.to_member : member), first);
  const eve = addDays(from, -1);
  const losses = groupBy(fundMovesOf(context.commitments), ({ day }) => laterOf(day, eve));
  for (const date of eachDay({ from: eve, to })) {
    for (const { member, to_member: heir } of merged.filter((one) => one.date === date)) {
      const balance = held.get(member) ?? ZERO;
      move(date, member, 'transfer', balance.neg());
      move(date, heir, 'transfer', balance);
    }
    for (const one of losses.get(date) ?? [])
      move(one.day, heirOf(one.member, date), 'realisation', decimal(one.amount), one.default);
    const balances = balancesHeld(context, date) ?? new Map<string, Decimal>();
    for (const { member } of merged.filter((one) => one.date <= date)) balances.delete(member);
    for (const [member, balance] of balances) {
      const size = cents(balance).minus(held.get(member) ?? ZERO);
      move(date, member, date < from ? 'correction' : size.isNeg() ? 'return' : 'deposit', size);
    }
  }
  return lines;
}
