import { sortBy } from '../../core/collections.ts';
import type { Explanation } from '../../core/explanation.ts';
import { inForce } from '../../core/facts.ts';
import { cents, type Decimal, decimal, type Money, money, sum, ZERO } from '../../core/money.ts';
import type { Commitments } from '../commitments/commitments.ts';
import { arrearsOf } from '../defaults/arrears.ts';
import { unshownMoves } from '../defaults/fund-moves.ts';
import type { Context } from '../market.ts';
import { isBankedOn } from '../payments/house.ts';
import { referenceFor } from '../payments/references.ts';
import { FUND, FUND_ID, type FundHead, SHARE } from './commitments.ts';
import { contributions } from './datasets.ts';
import { mergers } from './interim.ts';

export interface FundShare {
  readonly member: string;
  readonly share: Money;
  readonly paymentReference: string;
  /** Null while the market has no `contributions`. */
  readonly held: Money | null;
  /** Positive: to pay in. Negative: to get back. */
  readonly change: Money | null;
  /** What it holds beyond its share does not go back while it has something unpaid or overdue. */
  readonly isWithheld?: true;
  readonly explanation: Explanation;
}

export interface Fund extends FundHead {
  readonly total: Money;
  readonly shares: readonly FundShare[];
}

/** The fund as these commitments have it, beside what members hold. The day that set it shows the full working. */
export function fundOf(context: Context, commitments: Commitments): Fund | undefined {
  const setting = commitments.get(FUND, FUND_ID)?.terms;
  if (!setting) return undefined;
  const { shares: asSet, carried: _, ...head } = setting;
  const worked = new Map(head.announcedOn === context.date ? asSet.map((one) => [one.member, one]) : []);
  const balances = balancesHeld(context);
  const shares = sortBy(commitments.of(SHARE), ({ id }) => id).map(({ id: member, terms: { share, explanation } }) => {
    const [held, set] = [balances && cents(balances.get(member) ?? ZERO), worked.get(member)];
    return {
      ...{ member, share, held: held ? money(held) : null, change: held ? money(decimal(share).minus(held)) : null },
      isWithheld: (held?.gt(share) && arrearsOf(context, member) !== undefined) || undefined,
      paymentReference: referenceFor(context.market.name, { purpose: 'fund', id: member }),
      explanation: (set?.share === share && set.working) || explanation,
    };
  });
  return { ...head, total: money(sum(shares.map(({ share }) => share))), shares };
}

/** With what defaults have taken or given back. An absorbed member's balance passes to the receiver, until the receiver has a row from the merger or later. */
export function balancesHeld(context: Context, day = context.today): Map<string, Decimal> | undefined {
  const rows = context.facts.all(contributions);
  if (rows.length === 0 && !isBankedOn(context.facts, day)) return undefined;
  const current = inForce(rows, day, (row) => row.member);
  const balances = new Map([...current].map(([member, { amount }]) => [member, decimal(amount)]));
  for (const { date, member, to_member: receiver } of mergers(context).filter(({ date }) => date <= day)) {
    const restated = (current.get(receiver)?.from ?? '') >= date;
    if (!restated) balances.set(receiver, sum([receiver, member].map((id) => balances.get(id) ?? ZERO)));
  }
  for (const [member, moved] of unshownMoves(context, day)) balances.set(member, moved.plus(balances.get(member) ?? 0));
  return balances;
}
