import type { Call } from '../../../clearing/commitments/call.ts';
import { type Change, change, type Kind } from '../../../clearing/commitments/commitments.ts';
import { lateParts } from '../../../clearing/commitments/parts.ts';
import type { Context, IsMailed } from '../../../clearing/market.ts';
import { concerns } from '../../../clearing/missing/gaps.ts';
import type { Notice } from '../../../clearing/notices/notice.ts';
import { ownerFor } from '../../../clearing/payments/references.ts';
import type { Day } from '../../../core/day.ts';
import { decimal, type Money, money } from '../../../core/money.ts';
import type { Moment } from '../../../core/time.ts';
import { asMoney, asTime, fields, large, paragraph, say } from '../../../wording/draft.ts';
import { whole } from '../notes.ts';
import { BASIS, openPositionsDeadline } from './deadlines.ts';

/** Open positions that a member has been told to cover. They may lie inside a part of its call that was due sooner. */
export const UNCOVERED: Kind<{ readonly since: Day; readonly positions: Money }> = {
  name: 'uncovered-positions',
};

export interface OpenPositions {
  readonly member: string;
  readonly positions: Money;
  readonly collateral: Money;
}

/** A member that has covered what it was told starts afresh, whatever has been added since. */
function standing({ commitments }: Context, { member, positions, collateral }: OpenPositions) {
  const terms = commitments.get(UNCOVERED, member)?.terms;
  return terms && decimal(collateral).lt(positions) && decimal(collateral).lt(terms.positions) ? terms : undefined;
}

export const uncoveredSince = (context: Context, exposure: OpenPositions): Day | null =>
  decimal(exposure.collateral).lt(exposure.positions) ? (standing(context, exposure)?.since ?? context.today) : null;

export function followUncovered(
  context: Context,
  exposure: OpenPositions,
  call: Call | undefined,
  isMailed: IsMailed,
): Change[] {
  const { member, positions, collateral } = exposure;
  const [id, holder] = [member, whole(member)];
  if (standing(context, exposure) || concerns(context.gaps, holder)) return [];
  const amount = money(decimal(positions).minus(collateral));
  if (call && decimal(amount).gt(0) && isMailed(holder)) {
    const terms = { since: context.today, positions };
    const isInside =
      lateParts(call, context).length > 0 && !call.tranches.some((part) => part.basis === BASIS.openPositions);
    const cause = 'The open positions exceed the collateral.';
    const letters = isInside ? [warning(member, amount, openPositionsDeadline(context, member, terms.since))] : [];
    return [change(UNCOVERED, { id, holder, terms, event: 'found', cause, amount, letters })];
  }
  const cause = 'The collateral covers the open positions that were called for.';
  return context.commitments.get(UNCOVERED, id)
    ? [change(UNCOVERED, { id, holder, terms: undefined, event: 'ended', cause })]
    : [];
}

export const noGrace = (amount: Money, due: Moment) =>
  paragraph(say('positions-no-grace', { amount: asMoney(amount), due: asTime(due) }));

const warning = (member: string, amount: Money, due: Moment): Notice => ({
  kind: 'positions-uncovered',
  key: due,
  to: { member },
  subject: say('positions-subject', { amount: asMoney(amount) }),
  request: { owner: ownerFor(whole(member)), sum: { amount, currency: 'EUR' } },
  blocks: [
    paragraph(say('positions-lead'), 'alert'),
    fields(large(say('label-amount'), asMoney(amount)), large(say('label-deadline'), asTime(due))),
    paragraph(say('positions-within-call')),
    noGrace(amount, due),
  ],
});
