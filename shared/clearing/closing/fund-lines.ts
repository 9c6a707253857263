import { groupBy } from '../../core/collections.ts';
import { addDays, type Day, type DayRange, eachDay, laterOf } from '../../core/day.ts';
import { inForce } from '../../core/facts.ts';
import { cents, type Decimal, decimal, money, sum, ZERO } from '../../core/money.ts';
import { fundMovesOf, unshownMoves } from '../defaults/fund-moves.ts';
import { contributions } from '../funds/datasets.ts';
import { balancesHeld } from '../funds/fund.ts';
import { mergers } from '../funds/interim.ts';
import type { Context } from '../market.ts';
import { attribute } from '../payments/attribute.ts';
import { type Line, NOBODY } from './books.ts';
import { type Booked, entriesFor } from './entry-lines.ts';

export const hasFund = ({ market }: Pick<Context, 'market'>): boolean =>
  market.payments?.fund?.dataset === contributions;

const fundOf = (member: string) => ({ ...NOBODY, member, asset: 'fund', item: 'fund', unit: 'EUR' });

/** How much of what defaults took from a balance its debits of a day have paid out. That money was no longer the member's. */
function paidOutOn(context: Context, member: string, day: Day, taken: Decimal): Decimal {
  const unshown = (on: Day) => unshownMoves(context, on).get(member) ?? ZERO;
  return unshown(day)
    .minus(unshown(addDays(day, -1)))
    .minus(taken);
}

/**
 * Each bank entry of the fund, what defaults have taken or given back, and each dated change of a typed balance.
 * What was typed for the days before these is one line on their eve.
 */
export function fundLines(context: Context, { from, to }: DayRange): Line[] {
  if (!hasFund(context)) return [];
  const [merged, lines] = [mergers(context), [] as Line[]];
  // An entry that the bank undoes later is on the statement meanwhile, and in no balance of the rules.
  const [held, undone] = [new Map<string, Decimal>(), new Map<string, Decimal>()];
  const add = (to: Map<string, Decimal>, member: string, size: Decimal | string) =>
    to.set(member, (to.get(member) ?? ZERO).plus(size));
  const move = (member: string, line: Booked, isUndone = false): void => {
    if (decimal(line.size).isZero()) return;
    add(isUndone ? undone : held, member, line.size);
    lines.push({ ...fundOf(member), ...line });
  };
  const heirOf = (first: string, day: Day): string =>
    merged.reduce((member, one) => (one.member === member && one.date <= day ? one.to_member : member), first);
  const [eve, moves] = [addDays(from, -1), fundMovesOf(context.commitments)];
  const losses = groupBy(moves, ({ day }) => laterOf(day, eve));
  const entries = entriesFor(attribute(context.market, context.facts), 'fund');
  const booked = groupBy(entries, ({ line }) => laterOf(line.date, eve));
  const debits = groupBy(
    moves.length > 0 ? entries.filter(({ line, isUndone }) => !isUndone && line.size.startsWith('-')) : [],
    ({ member, line }) => `${line.date} ${heirOf(member, line.date)}`,
  );
  const paidOut = new Map(
    [...debits.values()].flatMap((same) => {
      const last = same.at(-1);
      if (!last || last.line.date > to) return [];
      const { date } = last.line;
      const member = heirOf(last.member, date);
      const taken = moves.flatMap((one) => (one.day === date && heirOf(one.member, date) === member ? one.amount : []));
      const size = paidOutOn(context, member, date, sum(taken));
      return size.gt(0) ? [[same.find(({ line }) => size.neg().eq(line.size)) ?? last, size] as const] : [];
    }),
  );

  for (const date of eachDay({ from: eve, to })) {
    for (const { member, to_member: heir } of merged.filter((one) => one.date === date))
      for (const balances of [held, undone]) {
        const [size, isUndone] = [balances.get(member) ?? ZERO, balances === undone];
        move(member, { date, kind: 'transfer', size: money(size.neg()), reference: heir }, isUndone);
        move(heir, { date, kind: 'transfer', size: money(size), reference: member }, isUndone);
      }
    for (const { member, day, amount: size, default: entry } of losses.get(date) ?? [])
      move(heirOf(member, date), { date: day, kind: 'realisation', size, entry, reference: entry });
    for (const one of booked.get(date) ?? []) {
      const { member, line, isUndone } = one;
      const used = paidOut.get(one);
      const size = used?.plus(line.size);
      const own = size ? { ...line, size: money(size), kind: size.gt(0) ? ('correction' as const) : line.kind } : line;
      move(heirOf(member, date), own, isUndone);
      if (used)
        lines.push({
          ...fundOf(''),
          ...line,
          asset: 'fund-used',
          item: 'fund-used',
          size: money(used.neg()),
          concerns: member,
        });
    }
    const balances = balancesHeld(context, date) ?? new Map<string, Decimal>();
    for (const { member } of merged.filter((one) => one.date <= date)) balances.delete(member);
    let rows: ReadonlyMap<string, { file: string; line: number; from?: Day }> | undefined;
    for (const [member, balance] of balances) {
      const size = cents(balance).minus(held.get(member) ?? ZERO);
      if (size.isZero()) continue;
      rows ??= inForce(context.facts.all(contributions), date, (row) => row.member);
      const row = rows.get(member);
      move(member, {
        ...{ date, size: money(size), kind: date < from ? 'correction' : size.isNeg() ? 'return' : 'deposit' },
        ...{ reference: `${contributions.name} ${date}`, source: row && `${row.file}:${row.line}` },
      });
    }
  }
  return lines;
}
