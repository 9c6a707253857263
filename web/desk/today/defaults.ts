import { blocksIn, defaultsIn, groundsIn, unpaidIn } from '../../../shared/clearing/defaults/sections.ts';
import { decimal, formatMoney, sum } from '../../../shared/core/money.ts';
import { hasPassed } from '../../../shared/core/time.ts';
import { timeIn } from '../../pages/pieces.ts';
import { isUnended } from '../defaults/declared.ts';
import { defaultsPath } from '../defaults/entries.ts';
import type { Item, ItemSource } from './item.ts';

const MAY = 'You may block the member, or declare a default.';

export const unpaidItems: ItemSource = ({ market, result }) => [
  ...unpaidIn(result).map(({ member, account, settlementDay, amount, graceEnds }): Item => {
    const isOver = groundsIn(result).some((one) => one.account === account && one.since === graceEnds);
    const grace =
      graceEnds &&
      `Its grace period ${result && hasPassed(result, graceEnds) ? 'ended' : 'ends'} on ${timeIn(market, graceEnds)}.`;
    return {
      ...{ urgency: 'now', kind: 'Unpaid settlement', member, amount, currency: 'EUR', href: defaultsPath(market) },
      title: `Unpaid since ${settlementDay}: ${member}, ${account}`,
      detail: grace ? `${grace} ${isOver ? MAY : ''}` : 'The account is in default, and the claim does not cover this.',
    };
  }),
  ...groundsIn(result)
    .filter(({ ground, member }) => ground === 'overdue call' && !blocksIn(result).some((one) => one.member === member))
    .map(
      ({ member, account, since }): Item => ({
        ...{ urgency: 'today', kind: 'Grace period over', member, href: defaultsPath(market) },
        title: `Still overdue: ${member}, ${account}`,
        detail: `Its grace period ended on ${timeIn(market, since)}. ${MAY}`,
      }),
    ),
];

export const blockItems: ItemSource = ({ market, result }) =>
  blocksIn(result).map(({ member, blockedOn, canBeLifted }) => ({
    ...{ urgency: canBeLifted ? 'today' : 'soon', kind: 'Block', member, href: defaultsPath(market) },
    title: canBeLifted ? `The block on ${member} can be lifted` : `${member} is blocked`,
    detail: `It has been blocked since ${blockedOn}.`,
  }));

export const defaultItems: ItemSource = ({ market, book, result }) => {
  const today = book.latest?.today ?? '';
  return defaultsIn(result).flatMap((one): Item[] => {
    const { id, member, owed, uncovered, unshared, recoveries } = one;
    const common = { member, currency: 'EUR', href: defaultsPath(market) } as const;
    const unborne = decimal(uncovered).minus(sum(recoveries.map(({ toUncovered }) => toUncovered)));
    const detail = [
      decimal(owed).gt(0)
        ? `It still owes ${formatMoney(owed)}.`
        : 'It owes nothing more. Its account is barred until you end the default.',
      unborne.gt(0) && ` ${formatMoney(unborne)} of that is uncovered.`,
      decimal(unshared).gt(0) && ` ${formatMoney(unshared)} is not shared out yet.`,
    ];
    const urgency = decimal(unshared).gt(0) ? 'now' : unborne.gt(0) || one.defaultedOn === today ? 'today' : 'soon';
    const open: Item = {
      ...common,
      urgency,
      kind: 'Default',
      title: `Default ${id} of ${member}`,
      amount: owed,
      detail,
    };
    // Nothing shows when a repayment has been made, so a recovery is listed until the next daily run.
    const fresh = recoveries.filter(({ receivedOn }) => receivedOn >= (result?.date ?? today));
    return [
      ...(decimal(owed).gt(0) || isUnended(one, today) ? [open] : []),
      ...fresh.map(
        ({ receivedOn, amount, returns, surplus }): Item => ({
          ...{
            ...common,
            urgency: 'today',
            kind: 'Recovery',
            amount,
            title: `Recovered from ${member} on ${receivedOn}`,
          },
          detail: `${formatMoney(sum([surplus, ...returns.map(({ repaid }) => repaid)]))} of it is to be paid back to members.`,
        }),
      ),
    ];
  });
};
