import { flowsAfterClosing } from '../../clearing/missing/closed-accounts.ts';
import type { Gap } from '../../clearing/missing/gaps.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import { addDays, eachDay } from '../../core/day.ts';
import { decimal } from '../../core/money.ts';
import { type Allocation, accounts, allocations } from './datasets.ts';
import { contradiction, whole } from './notes.ts';
import { isActive, isWoundUp } from './representatives.ts';
import { watchedDays } from './unsettled.ts';
import type { View } from './view.ts';

/** Finds the balance groups that the requirement leaves out, or should not have. */
export function checkGroups(view: View): Gap[] {
  const { representatives, found, date } = view;
  for (const who of representatives.values()) {
    if (who.terminated && who.active.length > 0)
      found.warn(`${who.member} is terminated, but has active balance groups`);
    for (const { account } of who.groups.filter((group) => !isActive(group, date) && !isWoundUp(group, who, date))) {
      found.warn(`Balance group ${account} is deactivated, so its imbalances do not count until they are invoiced`);
    }
  }
  return [...leftOut(view), ...flowingAfterDeactivation(view)];
}

export const isFlow = (row: Allocation): boolean =>
  [row.metered_mwh, row.exit_nominated_mwh, row.imbalance_mwh].some((quantity) => !decimal(quantity).isZero());

function leftOut({ facts, representatives, found, date }: View): Gap[] {
  const latest = groupBy(facts.on(allocations, addDays(date, -1)), ({ account }) => account);
  const counted = new Set([...representatives.values()].flatMap(({ groups }) => groups.map(({ account }) => account)));
  return [...groupBy(facts.all(accounts), ({ account }) => account)].flatMap(([account, rows]) => {
    const [member = '', ...others] = distinct(rows.map((row) => row.member));
    if (others.length > 0) {
      const text = `Balance group ${account} is on record for both ${member} and ${others[0]}. To hand it over, deactivate it and open a new group.`;
      return contradiction(text, member, ...others);
    }
    if (counted.has(account)) return [];
    const flows = latest.get(account) ?? [];
    if (representatives.has(member) || rows.every(({ opened_on }) => opened_on && opened_on > date)) {
      const text = `Balance group ${account} has allocations, but does not begin until after ${date}. Correct its opened_on or from.`;
      return flows.some(isFlow) ? contradiction(text, member) : [];
    }
    const text = `Balance group ${account} is left out: ${member} is not a member on ${date}`;
    if (flows.length === 0) found.warn(text);
    return flows.length > 0
      ? contradiction(`${text}, though the group has allocations. Correct the member's from.`, member)
      : [];
  });
}

function flowingAfterDeactivation(view: View): Gap[] {
  const closed = new Map(
    [...view.representatives.values()]
      .flatMap(({ groups }) => groups)
      .flatMap(({ account, member, deactivated_on: on }) =>
        on ? [[account, { on, holder: whole(member) }] as const] : [],
      ),
  );
  if (closed.size === 0) return [];
  const rows = distinct(watchedDays(view).flatMap(eachDay))
    .sort()
    .flatMap((day) => view.facts.on(allocations, day).filter((row) => closed.has(row.account) && isFlow(row)));
  return flowsAfterClosing(
    rows.map((row) => ({ ...row, day: row.gas_day })),
    closed,
  );
}
