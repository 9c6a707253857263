import type { Findings } from '../../../clearing/findings.ts';
import { concerns, type Gap } from '../../../clearing/missing/gaps.ts';
import type { Notice } from '../../../clearing/notices/notice.ts';
import { lapseWarningDays } from '../../../clearing/notices/warning-parameters.ts';
import { addDays, daysBetween } from '../../../core/day.ts';
import { decimal, formatMoney, min, money, ZERO } from '../../../core/money.ts';
import { asDay, asMoney, paragraph, say, sentences } from '../../../wording/draft.ts';
import type { MemberCover } from '../cover.ts';
import { whole } from '../notes.ts';
import { P } from '../parameters.ts';
import type { View } from '../view.ts';
import { replaceCashBy } from './eligibility.ts';
import { addedSince } from './valuation.ts';
import type { Vault } from './vault.ts';

/** A member's margin-call cash. It is due for release once as much has been deposited in other kinds (3.6(c)). */
function cashOf(view: View, vault: Vault, { held, requirement }: MemberCover, isComplete: boolean) {
  const others = held.flatMap(({ item, holding }) => (item.kind === 'cash' ? [] : { item, value: holding.value }));
  let [replaced, free] = [ZERO, decimal(isComplete ? requirement.extra.releasableCash : 0)];
  return held.flatMap(({ item, holding }) => {
    const amount = vault.left(item);
    if (item.kind !== 'cash' || amount.isZero()) return [];
    const isReplaced = addedSince(vault, others, addDays(item.deposited_on, -1)).minus(replaced).gte(amount);
    const due = !isReplaced ? ZERO : holding.value.isZero() && free.gt(0) ? amount : min(amount, free);
    if (isReplaced) [replaced, free] = [replaced.plus(amount), free.minus(min(due, holding.value))];
    const replaceBy = replaceCashBy(view, item);
    const overdue = view.date > replaceBy && due.lt(amount);
    return { member: item.member, id: item.id, amount: money(amount), replaceBy, overdue, dueForRelease: money(due) };
  });
}

/** 3.6(d): cash on the margin-call account is a stopgap, to be replaced within two months. */
export function marginCallCash(
  view: View,
  vault: Vault,
  covers: readonly MemberCover[],
  gaps: readonly Gap[],
): Findings {
  const held = covers.flatMap((cover) => cashOf(view, vault, cover, !concerns(gaps, whole(cover.who.member))));
  const toRelease = held
    .filter(({ dueForRelease }) => decimal(dueForRelease).gt(0))
    .map(
      ({ member, id, dueForRelease }): Notice => ({
        kind: 'cash-to-release',
        key: `${member} ${id}`,
        to: 'operator',
        subject: `Margin-call cash ${id} of ${member} is due for release`,
        blocks: [
          paragraph(
            `${member} has replaced it with other collateral, so ${formatMoney(dueForRelease)} is to be released (section 3.6(c)). Record the return in the collateral file.`,
          ),
        ],
      }),
    );
  const notices = held.flatMap(({ member, id, amount, replaceBy, overdue, dueForRelease }): Notice[] => {
    if (dueForRelease === amount) return [];
    const counts = view.parameters.flag(P.lateCashCounts, { member }).value;
    const near = daysBetween(view.date, replaceBy) <= view.parameters.integer(lapseWarningDays, { member }).value;
    // Where the cash stops counting, the general warning about lapsing collateral already says so.
    if (!overdue && !(near && counts)) return [];
    const [state, facts] = [
      overdue ? 'overdue' : 'due',
      { id, amount: asMoney(amount), day: asDay(replaceBy) },
    ] as const;
    return [
      {
        kind: overdue ? 'cash-overdue' : 'cash-to-replace',
        key: `${id} ${replaceBy}`,
        to: { member },
        subject: say(`stopgap-${state}-subject`, facts),
        blocks: [
          paragraph(say(`stopgap-${state}`, facts), overdue ? 'alert' : undefined),
          paragraph(
            sentences(say(`stopgap-${state}-please`), say(counts ? 'stopgap-counts' : 'stopgap-counts-no-more')),
          ),
        ],
      },
    ];
  });
  return {
    notices: [...notices, ...toRelease],
    warnings: held
      .filter(({ overdue }) => overdue)
      .map(
        ({ member, id, replaceBy }) =>
          `Margin-call cash ${id} of ${member} was to be replaced by ${replaceBy} (3.6(d)).`,
      ),
    sections: { marginCallCash: held },
  };
}
