import type { Findings } from '../../clearing/findings.ts';
import type { Context } from '../../clearing/market.ts';
import type { Notice } from '../../clearing/notices/notice.ts';
import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { count, list, paragraph } from '../../core/document.ts';
import { inForce, type Window } from '../../core/facts.ts';
import { decimal } from '../../core/money.ts';
import { accounts, allocations } from './datasets.ts';
import { P } from './parameters.ts';
import { recentDays, representatives } from './representatives.ts';

/** A balance group that has broken its commitment to a balanced daily account again and again. */
export interface RepeatedBreach {
  readonly member: string;
  readonly account: string;
  readonly days: readonly Day[];
}

const committed = (context: Context) =>
  [...representatives(context).values()].flatMap(({ active }) => active.filter((group) => group.balanced_daily));

export const breachWindows = (context: Context): Window[] =>
  committed(context).map(({ member }) => ({ dataset: allocations, ...recentDays(context, member), optional: true }));

const noticeOf = ({ member, account, days }: RepeatedBreach): Notice => ({
  ...{ kind: 'suspension-possible', key: account, to: 'operator' },
  subject: `${account} of ${member} has repeatedly broken its balanced daily account`,
  blocks: [
    paragraph(
      `${account} was out of balance on ${count(days.length, 'gas day')}, so section 2.1 lets you suspend the agreement. To do so, give the group a row in accounts with a day in from, and balanced_daily no. The usual formula then applies.`,
      'alert',
    ),
    list(days),
  ],
});

/** Section 2.1. Only days on which the commitment held count, and to suspend it is the operator's decision. */
export function repeatedBreaches(context: Context): Findings<{ repeatedBreaches: RepeatedBreach[] }> {
  const { facts, parameters } = context;
  const groups = committed(context);
  const history = groupBy(groups.length > 0 ? facts.all(accounts) : [], ({ account }) => account);
  const found = groups.flatMap(({ member, account }): RepeatedBreach[] => {
    const tolerance = parameters.decimal(P.balancedToleranceMwh, { member, account }).value;
    const held = (day: Day) => inForce(history.get(account) ?? [], day, () => '').get('')?.balanced_daily;
    const days = facts
      .between(allocations, recentDays(context, member))
      .filter((row) => row.account === account && decimal(row.imbalance_mwh).abs().gt(tolerance) && held(row.gas_day))
      .map(({ gas_day }) => gas_day);
    return days.length >= parameters.integer(P.balancedBreachDays, { member, account }).value
      ? [{ member, account, days: days.sort() }]
      : [];
  });
  return { sections: { repeatedBreaches: found }, notices: found.map(noticeOf) };
}
