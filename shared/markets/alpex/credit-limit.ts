import { Commitments } from '../../clearing/commitments/commitments.ts';
import type { Baseline } from '../../clearing/commitments/review.ts';
import { valueCollateral } from '../../clearing/cover/guarantees.ts';
import { onDeposit } from '../../clearing/cover/holdings.ts';
import { increased } from '../../clearing/cover/increase.ts';
import { cashValue, collateralValue, type Holding } from '../../clearing/cover/requirement.ts';
import { barOn } from '../../clearing/defaults/house/blocking.ts';
import type { Context } from '../../clearing/market.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { concerns, textsOf } from '../../clearing/missing/gaps.ts';
import { findGaps } from '../../clearing/missing/needs.ts';
import { type Pending, pendingReleases, RELEASE } from '../../clearing/releases/commitment.ts';
import { groupBy, memoize } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { type Explained, figure, sourcesOf } from '../../core/explanation.ts';
import { cents, type Decimal, decimal, max, min, sum, ZERO } from '../../core/money.ts';
import { type LeftOut, unnotifiedCash } from './cash-notices.ts';
import { cover } from './cover.ts';
import { collateral } from './datasets.ts';
import { Margins } from './margin.ts';
import { cashNotificationTime, cashSharePct, increase } from './parameters.ts';
import { absentOpenDays, tradesNeed } from './trade-days.ts';

/** Annex III: what cash was added on the date after the cut-off. It covers the margin at once, and the limit next day. */
function lateCash({ facts, parameters, roster, date }: Context): LeftOut[] {
  const rows = facts.all(collateral).filter(({ kind }) => kind === 'cash');
  const before = new Map(onDeposit(rows, addDays(date, -1)).map((row) => [`${row.id}\n${row.account}`, row.amount]));
  return onDeposit(rows, date).flatMap((row) => {
    const { id, account, notified_at: time } = row;
    if (!time) return [];
    const cutOff = parameters.text(cashNotificationTime, { member: roster.memberOf(account), account });
    const added = decimal(row.amount).minus(before.get(`${id}\n${account}`) ?? 0);
    if (time <= cutOff.value || added.lte(0)) return [];
    const explanation = figure(`Left out until tomorrow: cash ${id}, notified at ${time}`, added, 'EUR', {
      sources: sourcesOf([row]),
      parts: [cutOff.explanation],
    });
    return { account, value: added, explanation };
  });
}

interface Grounds {
  readonly margin: Explained<Decimal>;
  readonly holdings: readonly Holding[];
  readonly late: readonly LeftOut[];
  readonly leaving: Pending;
  /** Set while a review concerns the account. */
  readonly trusted: Pick<Baseline, 'collateral' | 'creditLimit'> | undefined;
}

function creditLimit(
  context: Context,
  scope: Account,
  { margin, holdings, late, leaving, trusted }: Grounds,
): Explained<Decimal> {
  const bar = barOn(context, scope, context.date);
  if (bar) {
    const note = bar === 'blocked' ? 'The member is blocked' : 'The account is in default';
    return { value: ZERO, explanation: figure('Credit limit', 0, 'EUR', { assumed: true, note }) };
  }
  const tooLate = cents(sum(late.map(({ value }) => value)));
  const held = collateralValue(holdings).minus(tooLate).minus(leaving.total);
  const cash = cashValue(holdings).minus(tooLate).minus(leaving.cash);
  const share = context.parameters.decimal(cashSharePct, scope);
  const backing = share.value.isZero() ? held : min(held, cash.times(100).div(share.value));
  const free = backing.minus(margin.value);
  const ceiling =
    trusted && min(trusted.creditLimit ?? trusted.collateral, decimal(trusted.collateral).minus(margin.value));
  const value = cents(max(min(free, ceiling ?? free), 0));
  const explanation = figure('Credit limit', value, 'EUR', {
    article: 'Annex III',
    assumed: true,
    note: 'The usable collateral less the margin from earlier trade days, and not below zero',
    parts: [
      figure('Usable collateral', backing, 'EUR', {
        note: 'The smaller of the collateral, and the cash divided by its share',
        parts: [
          figure('Collateral', held, 'EUR'),
          figure('Cash', cash, 'EUR'),
          share.explanation,
          ...late.map((item) => item.explanation),
          ...(leaving.total.gt(0) ? [figure('Left out: allowed to be released', leaving.total, 'EUR')] : []),
        ],
      }),
      margin.explanation,
      ...(ceiling ? [figure('At most, while a review is open', max(ceiling, 0), 'EUR')] : []),
    ],
  });
  return { value, explanation };
}

function limitsFrom(context: Context, lastTradeDay: Day, commitments: Commitments): Map<string, Explained<Decimal>> {
  const margins = new Margins(context, lastTradeDay);
  const valued = valueCollateral(context, cover.guarantees, context.date).holdings;
  const timed = lateCash(context);
  const late = groupBy([...timed, ...unnotifiedCash(context, timed)], ({ account }) => account);
  const reviews = context.gaps.filter(({ review }) => review);
  const promised = { ...context, commitments };
  const baselines = new Map(reviews.length > 0 ? context.ledger.trusted?.holders : []);
  return new Map(
    context.roster.accounts.map((scope) => {
      const { account } = scope;
      const holdings = valued.get(account) ?? [];
      const limit = creditLimit(context, scope, {
        margin: increased(context, increase, scope, margins.explained(account, 'Margin from earlier trade days')),
        holdings,
        late: late.get(account) ?? [],
        leaving: pendingReleases(promised, account, holdings),
        trusted: concerns(reviews, scope) ? (baselines.get(account) ?? { collateral: '0.00' }) : undefined,
      });
      return [account, limit];
    }),
  );
}

/** The limit with which the date began. Neither a later deposit nor a release that its own run allows changes it. */
export const explainedCreditLimits = memoize((context: Context): ReadonlyMap<string, Explained<Decimal>> => {
  const { date, commitments } = context;
  const earlier = commitments
    .of(RELEASE)
    .filter(({ terms }) => (terms.allowed?.on ?? date) < date || terms.returnOn <= date);
  return limitsFrom(context, addDays(date, -1), new Commitments(earlier));
});

const valuesOf = (limits: ReadonlyMap<string, Explained<Decimal>>): ReadonlyMap<string, Decimal> =>
  new Map([...limits].map(([account, { value }]) => [account, value]));

/** Each open account's published limit on the date. */
export const creditLimits = (context: Context) => valuesOf(explainedCreditLimits(context));

/** The limits for a new order: no allowed release is free, and after the day's run its trades are in the margin. */
export const limitsForOrders = (context: Context, isAfterRun: boolean) =>
  valuesOf(limitsFrom(context, addDays(context.date, isAfterRun ? 0 : -1), context.commitments));

/** The earlier trade days that the limits lack. With any of these, a limit may be too high. */
export function creditLimitGaps(context: Context): string[] {
  return textsOf(findGaps(context, [tradesNeed(absentOpenDays(context).filter((day) => day < context.date))]));
}
