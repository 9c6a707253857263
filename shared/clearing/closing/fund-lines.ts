import { addDays, type DayRange, eachDay } from '../../core/day.ts';
import { cents, type Decimal, money, ZERO } from '../../core/money.ts';
import { contributions } from '../funds/datasets.ts';
import { balancesHeld } from '../funds/fund.ts';
import { mergers } from '../funds/interim.ts';
import type { Context } from '../market.ts';
import type { Line } from './books.ts';

export const hasFund = ({ market }: Pick<Context, 'market'>): boolean =>
  market.payments?.fund?.dataset === contributions;

/** Each member's fund balance on the eve of some days, as one line, and how it moves on each of them. */
export function fundLines(context: Context, { from, to }: DayRange): Line[] {
  if (!hasFund(context)) return [];
  const [merged, held, lines] = [mergers(context), new Map<string, Decimal>(), [] as Line[]];
  for (const date of eachDay({ from: addDays(from, -1), to })) {
    const move = (member: string, kind: Line['kind'], size: Decimal, reference = 'fund'): void => {
      if (size.isZero()) return;
      held.set(member, (held.get(member) ?? ZERO).plus(size));
      const place = { member, account: null, pool: null, asset: 'fund', item: 'fund', unit: 'EUR' };
      lines.push({ ...place, date, kind, size: money(size), reference });
    };
    for (const { member, to_member: heir } of merged.filter((one) => one.date === date)) {
      const balance = held.get(member) ?? ZERO;
      move(member, 'transfer', balance.neg());
      move(heir, 'transfer', balance);
    }
    const balances = balancesHeld(context, date) ?? new Map<string, Decimal>();
    for (const { member } of merged.filter((one) => one.date <= date)) balances.delete(member);
    for (const [member, balance] of balances) {
      const size = cents(balance).minus(held.get(member) ?? ZERO);
      move(member, date < from ? 'correction' : size.isNeg() ? 'return' : 'deposit', size);
    }
  }
  return lines;
}
