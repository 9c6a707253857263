import type { Call } from '../../clearing/commitments/call.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import type { Context } from '../../clearing/market.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { ADDENDUM, type Notice } from '../../clearing/notices/notice.ts';
import { lapseWarningDays } from '../../clearing/notices/warning-parameters.ts';
import { ownerFor } from '../../clearing/payments/references.ts';
import { groupBy } from '../../core/collections.ts';
import { addDays, type Day, daysBetween } from '../../core/day.ts';
import { currencyOn } from '../../core/lev.ts';
import { decimal, money } from '../../core/money.ts';
import { asDay, asList, asMoney, numeric, paragraph, say, type Text, table, working } from '../../wording/draft.ts';
import { english } from '../../wording/voice.ts';
import { BILATERAL, type BilateralPool } from './bilateral-pool.ts';
import { blockedOrdersNotice } from './blocked-orders.ts';
import { amountOn, isOpen, type Order, type Rejection } from './order.ts';
import { isFirstReading } from './order-window.ts';
import { orderNoticeDays } from './parameters.ts';

const ORDERS_LISTED = 100;

const intoPool = (holder: Account) => ({ owner: ownerFor({ ...holder, pool: BILATERAL }) });

type Rejected = Order & Rejection;

/** One letter for each day and kind. Of the history that is loaded at the start, only the last days are news. */
export function rejectionNotices(context: Context, holder: Account, orders: readonly Order[]): Notice[] {
  const newsDays = context.parameters.integer(orderNoticeDays).value;
  const rejected = orders.flatMap((order): Rejected[] => (order.rejection ? [{ ...order, ...order.rejection }] : []));
  return [...groupBy(rejected, ({ day }) => day)].flatMap(([day, ofDay]) => {
    const newsUntil = addDays(day, newsDays);
    if (isFirstReading(context) && newsUntil < context.date) return [];
    const kinds = groupBy(ofDay, ({ kind, isBlocked }) => (isBlocked ? 'blocked' : kind));
    return [...kinds].map(([kind, group]) => ({
      ...(kind === 'blocked' ? blockedOrdersNotice(holder, day, group) : rejectionNotice(holder, day, kind, group)),
      newsUntil,
    }));
  });
}

function rejectionNotice(holder: Account, day: Day, kind: Rejection['kind'], group: Rejected[]): Notice {
  const currency = currencyOn(day);
  const facts = { count: group.length, account: holder.account, day: asDay(day) };
  const rows = group.slice(0, ORDERS_LISTED).map(({ submission, required, collateral, concluded }) => {
    const lacking = decimal(concluded).plus(required).minus(collateral);
    return [submission.id, ...[required, collateral, concluded, lacking].map(money)];
  });
  const titles = (['required', 'collateral', 'blocked', 'lacking'] as const).map((name) =>
    say(`order-label-${name}`, { currency }),
  );
  return {
    kind: `order-${kind}`,
    key: JSON.stringify([holder.account, day, group.length, group.at(-1)?.submission.id]),
    to: { member: holder.member },
    account: holder.account,
    subject: say(`order-${kind}-subject`, facts),
    request: intoPool(holder),
    blocks: [
      paragraph(say(`order-${kind}`, facts)),
      table([say('order-label'), ...titles.map(numeric)], rows),
      ...(group.length > rows.length ? [paragraph(say('order-first-listed', { count: rows.length }), 'quiet')] : []),
      paragraph(say('order-add-collateral')),
      ...group.slice(0, ORDERS_LISTED).flatMap((order) => (order.working ? working(order.working) : [])),
    ],
  };
}

export interface Correction {
  readonly was: Order | undefined;
  readonly is: Order | undefined;
  readonly cause: Text;
}

export function correctionNotices(
  { date, parameters }: Context,
  holder: Account,
  all: readonly Correction[],
): Notice[] {
  if (all.length === 0) return [];
  const shown = (order: Order | undefined): Text => {
    const state = say(`order-is-${order?.state ?? 'withdrawn'}`);
    return order?.required && isOpen(order)
      ? asList([state, asMoney(amountOn(order, date, parameters), currencyOn(date))])
      : state;
  };
  const rows = all.map(({ was, is, cause }) => [(was ?? is)?.submission.id ?? '', shown(was), shown(is), cause]);
  const facts = { count: all.length, account: holder.account };
  return [
    {
      kind: 'order-corrected',
      key: JSON.stringify([holder.account, date, rows.map((row) => row.map(english))]),
      to: { member: holder.member },
      account: holder.account,
      subject: say('order-corrected-subject', facts),
      blocks: [
        paragraph(say('order-corrected', facts)),
        table([say('order-label'), say('order-label-was'), say('order-label-is'), say('call-why')], rows),
      ],
    },
  ];
}

/** A bilateral call's letters say which pool is short, and its statement shows the deals. */
export function callAddenda(calls: readonly Call[], covers: readonly Requirement[]): Notice[] {
  return calls.flatMap(({ id, pool, member, account, stage, currency }) => {
    const cover = covers.find((row) => row.account === account);
    if (pool !== BILATERAL || !cover) return [];
    const rule = paragraph(
      say('bilateral-call', { required: asMoney(cover.required, currency), held: asMoney(cover.collateral, currency) }),
    );
    const blocks = [...(stage === 'met' ? [] : [rule]), working(cover.explanation)];
    return { kind: ADDENDUM, key: id, to: { member }, subject: '', blocks };
  });
}

/** The run warns of the spot pool's guarantees, which are part of a requirement. These are not. */
export function lapseNotices({ date, parameters }: Context, { section, cover }: BilateralPool): Notice[] {
  const warningDays = parameters.integer(lapseWarningDays, section).value;
  return cover.holdings.flatMap(({ id, value, lastDay }) => {
    if (!lastDay || daysBetween(date, lastDay) > warningDays) return [];
    const facts = { id, amount: asMoney(value, currencyOn(date)), account: section.account, lastDay: asDay(lastDay) };
    return {
      kind: 'bilateral-guarantee-lapsing',
      key: JSON.stringify([section.account, id, lastDay]),
      to: { member: section.member },
      account: section.account,
      subject: say('bilateral-lapse-subject', facts),
      request: intoPool(section),
      blocks: [paragraph(say('bilateral-lapse', facts))],
    };
  });
}
