import type { Holding } from '../../../clearing/cover/requirement.ts';
import { type Draw, sizeOf } from '../../../clearing/defaults/vault.ts';
import type { Day } from '../../../core/day.ts';
import { figure } from '../../../core/explanation.ts';
import { formatMoney, type Money, ZERO } from '../../../core/money.ts';
import { topUpDeadline } from '../shortfall/deadlines.ts';
import type { View } from '../view.ts';
import { countsAsCash, itemName } from './valuation.ts';
import type { Vault } from './vault.ts';

export interface PublishedDraw {
  readonly id: string;
  readonly on: Day;
  readonly amount: Money;
  /** The item's amount or quantity in the row that it was drawn from. */
  readonly deposited: string;
}

export function publishDraw({ item, day, amount }: Draw): PublishedDraw {
  return { id: item.id, on: day, amount, deposited: sizeOf(item).toFixed() };
}

/** Items that were realised during an open call and have left the file. The call must not take them as withdrawn. */
export function usedUp({ openCalls, today }: View, vault: Vault, member: string): Holding[] {
  const call = openCalls.find((one) => one.member === member);
  const draws = vault.drawsOf(member).filter(({ day, item }) => {
    return call && day >= call.openedOn && !vault.item(member, item.id, today);
  });
  return [...new Map(draws.map(({ item }) => [item.id, item])).values()].map((item) => ({
    ...{ id: item.id, kind: item.kind, issuer: item.issuer, face: ZERO, value: ZERO, asCash: countsAsCash(item) },
    units: item.kind === 'security' ? vault.lots(item).toFixed() : '0',
    realised: item.kind === 'security' ? undefined : vault.realised(member, item.id).toFixed(),
    explanation: figure(itemName(item), 0, 'EUR', { article: 'Section 6', note: 'It has been realised' }),
  }));
}

/** Warns where the collateral file may deduct a realisation a second time, or undo it. */
export function checkRealised(view: View, vault: Vault, member: string): void {
  for (const draw of vault.drawsOf(member)) {
    const { item, day, amount } = draw;
    const now = vault.item(member, item.id, view.today);
    if (!now) continue;
    const what = `Collateral ${item.id} of ${member}`;
    if (now.from === item.from && !sizeOf(now).eq(sizeOf(item)) && vault.drawsOn(now).includes(draw)) {
      view.found.warn(
        `${what} stood at ${sizeOf(item)} when it was realised on ${day}, and the file now says otherwise of that day. Ballast deducts the realisation itself: restore the row, and state a new balance in a row with from`,
      );
    }
    const isFresh = now.from && now.from !== item.from && topUpDeadline(view, member, now.from) >= view.today;
    if (isFresh && sizeOf(now).eq(sizeOf(item))) {
      view.found.warn(
        `${what} is stated in full from ${now.from}, though ${formatMoney(amount)} was realised on ${day}. It is taken to have been topped up`,
      );
    }
  }
}
