import { groupBy, sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { decimal, type Money, max, money, sum } from '../../core/money.ts';
import { epochMs, type Moment } from '../../core/time.ts';
import type { Kind } from '../commitments/commitments.ts';
import { split, totalOf } from '../commitments/parts.ts';
import type { Context } from '../market.ts';

export interface DuePart {
  readonly amount: Money;
  readonly due: Moment;
  /** The day of the letter that asks for it by then. Until there is one, each run counts its deadline anew. */
  readonly askedOn?: Day;
  readonly isOverdue?: true;
}

/** A member's place in the fund, with enough of its past to tell a payment from a correction. */
export interface Position {
  readonly share: Money;
  readonly held: Money;
  /** All the dated falls of its balance, typed or booked. */
  readonly debited: Money;
  /** What defaults have taken and not given back. */
  readonly lost: Money;
  /** All the credits that the bank has taken back. They are in no balance. */
  readonly returned: Money;
}

export type DueStage = 'opened' | 'increased' | 'reminded' | 'overdue' | 'met';

export interface Dues {
  readonly position: Position;
  /** Earliest first. They add up to what the member lacks of its share. */
  readonly parts: readonly DuePart[];
  /** Those that were paid, the latest first: a payment can come undone. */
  readonly met: readonly DuePart[];
  /** What the last letter said, while it asks for anything. */
  readonly told?: {
    readonly on: Day;
    readonly stage: DueStage;
    readonly schedule: readonly DuePart[];
    readonly position: Position;
  };
}

/** By member. */
export const FUND_DUE: Kind<Dues> = { name: 'fund-due' };

export const isFundOverdue = ({ commitments }: Context, member: string): boolean =>
  commitments.get(FUND_DUE, member)?.terms.parts.some(({ isOverdue }) => isOverdue) ?? false;

/** Earliest first, with like parts joined. */
export function joined(parts: readonly DuePart[]): DuePart[] {
  const alike = groupBy(parts, ({ due, askedOn, isOverdue }) => [due, askedOn, isOverdue].join());
  return sortBy(
    [...alike.values()].flatMap((same) => same.slice(0, 1).map((one) => ({ ...one, amount: money(totalOf(same)) }))),
    ({ due }) => epochMs(due),
  );
}

/** The amounts and their deadlines, as a letter gives them. */
export const scheduleOf = (parts: readonly DuePart[]): DuePart[] =>
  joined(parts.map(({ amount, due }) => ({ amount, due })));

/** `paid` is negative where the balance has fallen for another reason than a loss or a returned payment. */
export function flowsBetween(was: Position, now: Position) {
  const rise = (name: keyof Position) => decimal(now[name]).minus(was[name]);
  const [lost, returned] = [rise('lost'), rise('returned')];
  return { paid: sum([rise('held'), lost, returned]), lost, returned, debited: max(rise('debited'), 0) };
}

/**
 * The laws of a call, for one balance. A payment meets the earliest part, and a fall in the share takes back the latest.
 * What the bank returns, or what was overdue and turns out unpaid, comes back as it was. Any other rise is a new part.
 */
export function partsAfter(known: Dues | undefined, position: Position, newDue: Moment): Pick<Dues, 'parts' | 'met'> {
  const { paid, returned, debited } = flowsBetween(known?.position ?? position, position);
  const [settled, unpaid] = split(known?.parts ?? [], paid);
  const [bounced, standing] = split([...settled.toReversed(), ...(known?.met ?? [])], returned);
  const [corrected, met] = split(standing, paid.neg().minus(debited));
  const lack = max(decimal(position.share).minus(position.held), 0);
  const asked = [...unpaid, ...bounced, ...corrected.filter(({ isOverdue }) => isOverdue)].filter((one) => one.askedOn);
  const [kept] = split(joined(asked), lack);
  const added = lack.minus(totalOf(kept));
  return { parts: joined([...kept, ...(added.gt(0) ? [{ amount: money(added), due: newDue }] : [])]), met };
}

export interface FundDue {
  readonly member: string;
  readonly amount: Money;
  /** The earliest deadline. */
  readonly due: Moment;
  readonly stage: DueStage;
  readonly overdue: Money;
  readonly paymentReference: string;
  /** `held`: no letter has asked for it yet, so its deadline may still move. */
  readonly parts: readonly { amount: Money; due: Moment; state: 'overdue' | 'due' | 'held' }[];
}
