import { statedDeadline } from '../../../clearing/cover/deadlines.ts';
import type { Deadline, Demand } from '../../../clearing/cover/requirement.ts';
import { type Draw, raised } from '../../../clearing/defaults/vault.ts';
import type { Context } from '../../../clearing/market.ts';
import { sortBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { type Decimal, max, min, money } from '../../../core/money.ts';
import type { Parameter } from '../../../core/parameters.ts';
import { epochMs, type Moment, momentAt } from '../../../core/time.ts';
import { P } from '../parameters.ts';
import type { View } from '../view.ts';

/** The deadline tracks, as `Demand.basis`. Only the first goes without a reminder and a grace period. */
export const BASIS = {
  openPositions: 'open positions',
  topUp: 'top-up after realisation',
  additional: 'additional collateral',
  ordinary: 'collateral requirement',
} as const;

function deadlineOn({ market, parameters }: Context, member: string, day: Day): Moment {
  return momentAt(day, parameters.text(P.deadlineTime, { member }).value, market.timeZone);
}

function afterBankingDays(context: Context, member: string, day: Day, days: Parameter): Moment {
  const { calendar, parameters } = context;
  return deadlineOn(context, member, calendar.addWorkingDays(day, parameters.integer(days, { member }).value));
}

export const topUpDeadline = (context: Context, member: string, realisedOn: Day): Moment =>
  afterBankingDays(context, member, realisedOn, P.topUpBankingDays);

export const graceEnd = (context: Context, member: string, remindedOn: Day): Moment =>
  afterBankingDays(context, member, remindedOn, P.graceBankingDays);

export const openPositionsDeadline = (context: Context, member: string, day: Day): Moment =>
  deadlineOn(context, member, addDays(day, context.parameters.integer(P.openPositionDays, { member }).value));

export const usualDeadline = (context: Context, { member }: { readonly member: string }): Deadline => ({
  due: afterBankingDays(context, member, context.today, P.shortfallBankingDays),
  basis: BASIS.ordinary,
});

type Claim = Deadline & { readonly most: Decimal };

export interface Causes {
  /** What the open positions exceed the collateral by. */
  readonly uncoveredPositions: Decimal;
  readonly draws: readonly Draw[];
  /** The value of what has been deposited since a day. */
  depositedSince(day: Day): Decimal;
}

/** Splits a shortfall among the tracks of sections 4 and 8, the most urgent first. */
export function deadlines(view: View, member: string, shortfall: Decimal, causes: Causes): Demand[] {
  const { today, asOf, parameters } = view;
  const due = openPositionsDeadline(view, member, today);
  const topUps = [...new Set(causes.draws.map(({ day }) => day))].map((day): Claim => {
    const most = raised(causes.draws.filter((draw) => draw.day === day)).minus(causes.depositedSince(day));
    return { basis: BASIS.topUp, rule: 'stated', due: topUpDeadline(view, member, day), most };
  });
  const claims: Claim[] = [
    { basis: BASIS.openPositions, rule: 'stricter', due, most: causes.uncoveredPositions },
    ...[...topUps, ...additional()].filter((claim) => epochMs(claim.due) > epochMs(asOf)),
    { ...usualDeadline(view, { member }), most: shortfall },
  ];
  let open = shortfall;
  const demands = claims.map(({ most, ...deadline }) => {
    const amount = min(max(most, 0), open).toDecimalPlaces(2);
    open = open.minus(amount);
    return { amount: money(amount), ...deadline };
  });
  return sortBy(demands, ({ due }) => epochMs(due));

  function additional(): Claim[] {
    const order = parameters.find(P.additionalCollateral, { member })?.override;
    if (!order?.due) return [];
    const due = statedDeadline(view, order.due, parameters.text(P.deadlineTime, { member }).value);
    return [{ basis: BASIS.additional, rule: 'stated', due, most: max(order.value, 0) }];
  }
}
