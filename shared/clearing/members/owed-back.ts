import { groupBy, sortBy } from '../../core/collections.ts';
import { paragraph } from '../../core/document.ts';
import { decimal, formatMoney } from '../../core/money.ts';
import { arrearsOf } from '../defaults/arrears.ts';
import { type Findings, someOf } from '../findings.ts';
import type { Guarantee } from '../guarantees/register.ts';
import type { Notice } from '../notices/notice.ts';
import type { Leaver } from './checklist.ts';
import type { Holder } from './holder.ts';
import { itemsHeld } from './holdings.ts';
import type { Proceeding } from './membership.ts';
import { type OwedBack, owedBackTable, owedOf } from './owed.ts';

/** What lies on a deleted account that no rule margins any more. */
function onClosedAccounts(run: Proceeding): OwedBack[] {
  const { roster, calendar } = run.context;
  if (roster.closed.size === 0) return [];
  const isMargined = ({ member, account }: Holder): boolean =>
    run.cover.get(member)?.some((row) => row.account === account && (!row.pool || row.required !== '0.00')) ?? false;
  return itemsHeld(run, ({ account = '' }) => roster.closed.has(account)).flatMap((item) => {
    const on = roster.closed.get(item.account ?? '')?.on;
    const stays = roster.left.has(item.member) || isMargined(item) || arrearsOf(run.context, item.member);
    return on && !stays && decimal(item.amount).gt(0)
      ? owedOf(item, 'account-closed', calendar.addWorkingDays(on, 1))
      : [];
  });
}

const stopNotice = (member: string, rows: readonly OwedBack[]): Notice => ({
  ...{ kind: 'return-waits', key: member, to: 'operator', subject: `Return nothing to ${member} for now` },
  blocks: [paragraph(`${rows[0]?.waits}, so it may owe more than is known.`, 'alert'), owedBackTable(rows)],
});

export function owedBack(
  run: Proceeding,
  guarantees: readonly Guarantee[],
  leavers: readonly Leaver[],
): Findings<{ owedBack: OwedBack[] }> {
  const { calendar, today } = run.context;
  const expired = guarantees.flatMap((one) =>
    one.stage === 'expired' && !one.isKept && decimal(one.amount).gt(0)
      ? owedOf(one, 'expired', calendar.addWorkingDays(one.row.expires_on ?? today, 1))
      : [],
  );
  const all = [
    ...onClosedAccounts(run),
    ...leavers.flatMap(({ stage, held }) => (stage === 'returning' ? held : [])),
    ...expired,
  ];
  const once = new Map(all.map((row) => [`${row.member}\n${row.account}\n${row.item}`, row]));
  const rows = sortBy(once.values(), ({ member }) => member);
  const late = rows.filter(
    ({ returnOn, waits, why }) => why === 'exit' && !waits && returnOn !== null && returnOn < today,
  );
  const byMember = (some: readonly OwedBack[]) => [...groupBy(some, ({ member }) => member)];
  const title = 'Owed back';
  return {
    sections: { owedBack: rows },
    notices: byMember(rows.filter(({ waits }) => waits)).map(([member, own]) => stopNotice(member, own)),
    warnings: byMember(late).map(([member, own]) => {
      const items = own.map(
        ({ item, amount, currency }) => `${item ?? 'the fund balance'} (${formatMoney(amount, currency)})`,
      );
      return `${member} has left, and the files do not show the return of ${someOf(items)}.`;
    }),
    exhibits: [
      ...(rows.length > 0 ? [{ title, blocks: [owedBackTable(rows)] }] : []),
      ...byMember(rows).map(([member, own]) => ({ title: `${title} to you`, member, blocks: [owedBackTable(own)] })),
    ],
  };
}
