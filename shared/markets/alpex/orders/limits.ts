import { accounts, collateral } from '../../../clearing/datasets.ts';
import { barOn } from '../../../clearing/defaults/house/blocking.ts';
import type { Context } from '../../../clearing/market.ts';
import { concerns } from '../../../clearing/missing/gaps.ts';
import { groupBy } from '../../../core/collections.ts';
import { ALWAYS } from '../../../core/day.ts';
import { inForce } from '../../../core/facts.ts';
import { decimal, max, min, money, sum } from '../../../core/money.ts';
import { type Parameter, parameterType } from '../../../core/parameters.ts';
import { creditLimitGaps, limitsForOrders } from '../credit-limit.ts';
import { netsOn } from '../netting.ts';
import type { Position } from '../order-book/answer.ts';
import { exchangeLimits } from '../order-book/event.ts';
import type { AccountLimits, DayLimits, LimitOccasion } from '../order-book/limits.ts';
import { openTradeDays, tradeWindows } from '../trade-days.ts';
import { bookedDays, executionWindows, unbookedOn } from './unbooked.ts';

export const combineAcrossAuctions: Parameter = {
  name: 'combineAcrossAuctions',
  label: 'Orders of different zones or segments may be combined',
  type: parameterType.flag,
  article: 'Annex I.2',
  assumption: 'The Annex asks only for one account and time unit, though its formulas take one clearing price',
  values: [{ from: ALWAYS, value: 'true' }],
};

/** How much of the day's executions the day's trades account for. What they owe beyond those is still a risk. */
export function marginedOf({ facts, date }: Context, account: string, executed = '0'): string {
  const nets = netsOn(facts, date, account);
  if (nets.length === 0) return '0';
  const onFile = sum(nets.map(({ amount }) => amount));
  return (decimal(executed).gt(0) ? min(executed, onFile.toDecimalPlaces(18)) : decimal(executed)).toFixed();
}

/** An execution whose answer is provisional is in no journal, and counts all the same. */
function marginedOfJournal(context: Context, account: string, position: Position | undefined): string {
  const { executed = [], recorded = '0' } = position ?? {};
  const all = max(executed.find(({ day }) => day === context.date)?.value ?? recorded, recorded);
  return decimal(marginedOf(context, account, all.toFixed()))
    .minus(all.minus(recorded))
    .toFixed();
}

export const limitWindows = (context: Context) => [
  ...tradeWindows(openTradeDays(context)),
  ...executionWindows(context),
];

export function limitsOn(
  context: Context,
  { positions = [], isAfterRun = false, isDirect }: LimitOccasion = {},
): DayLimits {
  const { facts, date, roster, parameters, ledger, gaps } = context;
  const current = inForce(facts.all(exchangeLimits), date, (row) => `${row.account}\n${row.exchange_member}`);
  const assigned = groupBy(current.values(), ({ account }) => account);
  const [limits, booked, unbooked] = [
    limitsForOrders(context, isAfterRun),
    bookedDays(context),
    unbookedOn(context, positions),
  ];
  const positionOf = new Map(positions.map((position) => [position.account, position]));
  const trusted = new Map(isDirect && gaps.length > 0 ? ledger.trusted?.holders : []);
  const limitsOf = (account: string): AccountLimits => {
    const member = roster.memberOf(account);
    const limit = limits.get(account) ?? 0;
    const ceiling = member && concerns(gaps, { member, account }) ? trusted.get(account)?.creditLimit : undefined;
    return {
      isOpen: member !== undefined,
      ...(member && barOn(context, { member, account }, date) && { isBlocked: true }),
      creditLimit: money(min(limit, ceiling ?? limit)),
      exchangeLimits: (assigned.get(account) ?? []).map((row) => [row.exchange_member, money(row.limit)]),
      combineAcrossAuctions: parameters.flag(combineAcrossAuctions, { member, account }).value,
      booked: booked.of(account),
      unbooked: unbooked.get(account) ?? [],
      margined: isAfterRun ? marginedOfJournal(context, account, positionOf.get(account)) : undefined,
    };
  };
  return {
    day: date,
    gaps: creditLimitGaps(context),
    collateralKnown: facts.all(collateral).length > 0,
    booked: booked.ofAll,
    accounts: facts.all(accounts).map(({ account }) => [account, limitsOf(account)]),
  };
}
