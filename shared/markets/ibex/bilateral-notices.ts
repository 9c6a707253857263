import type { Call } from '../../clearing/commitments/call.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import type { Context } from '../../clearing/market.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { ADDENDUM, type Notice } from '../../clearing/notices/notice.ts';
import { lapseWarningDays } from '../../clearing/notices/warning-parameters.ts';
import { ownerFor } from '../../clearing/payments/references.ts';
import { groupBy } from '../../core/collections.ts';
import { addDays, type Day, daysBetween } from '../../core/day.ts';
import { count, numeric, paragraph, table, working } from '../../core/document.ts';
import { currencyOn } from '../../core/lev.ts';
import { decimal, formatMoney, money } from '../../core/money.ts';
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
  const [them, were] = group.length === 1 ? ['it', 'was'] : ['them', 'were'];
  const orders = count(group.length, 'bilateral order');
  const cause = kind === 'refused' ? `did not cover ${them}` : `no longer covered ${them}`;
  const rows = group.slice(0, ORDERS_LISTED).map(({ submission, required, collateral, concluded }) => {
    const lacking = decimal(concluded).plus(required).minus(collateral);
    return [submission.id, ...[required, collateral, concluded, lacking].map(money)];
  });
  const titles = ['Required', 'Collateral', 'Blocked for deals', 'Lacking'];
  return {
    kind: `order-${kind}`,
    key: JSON.stringify([holder.account, day, group.length, group.at(-1)?.submission.id]),
    to: { member: holder.member },
    account: holder.account,
    subject: `${orders} ${kind} on account ${holder.account}`,
    request: intoPool(holder),
    blocks: [
      paragraph(
        `On ${day}, ${orders} of account ${holder.account} ${were} ${kind}, because the free bilateral collateral ${cause} (Instruction No 4, Articles 11 and 13).`,
      ),
      table(['Order', ...titles.map((title) => numeric(`${title}, ${currency}`))], rows),
      ...(group.length > rows.length ? [paragraph(`The first ${rows.length} are listed.`, 'quiet')] : []),
      paragraph(
        `To trade ${them}, please add bilateral collateral and submit ${them} again. Spot collateral does not cover bilateral orders, so pay cash in with the reference below.`,
      ),
      ...group.slice(0, ORDERS_LISTED).flatMap((order) => (order.working ? working(order.working) : [])),
    ],
  };
}

export interface Correction {
  readonly was: Order | undefined;
  readonly is: Order | undefined;
  readonly cause: string;
}

export function correctionNotices(
  { date, parameters }: Context,
  holder: Account,
  all: readonly Correction[],
): Notice[] {
  if (all.length === 0) return [];
  const shown = (order: Order | undefined): string =>
    order?.required && isOpen(order)
      ? `${order.state}, ${formatMoney(amountOn(order, date, parameters), currencyOn(date))}`
      : (order?.state ?? 'withdrawn');
  const rows = all.map(({ was, is, cause }) => [(was ?? is)?.submission.id ?? '', shown(was), shown(is), cause]);
  const orders = count(all.length, 'bilateral order');
  return [
    {
      kind: 'order-corrected',
      key: JSON.stringify([holder.account, date, rows]),
      to: { member: holder.member },
      account: holder.account,
      subject: `${orders} corrected on account ${holder.account}`,
      blocks: [
        paragraph(
          `Our record of ${orders} of account ${holder.account} has been corrected, and with it the collateral that is blocked. Please check it against your own. If more collateral is due, a margin call will say so.`,
        ),
        table(['Order', 'Was', 'Is now', 'Why'], rows),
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
      `Your concluded bilateral deals require ${formatMoney(cover.required, currency)}, and your bilateral pool holds ${formatMoney(cover.collateral, currency)}. Only collateral in that pool meets this call, and no order can be accepted until it is met.`,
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
    const text = `Guarantee ${id}, worth ${formatMoney(value, currencyOn(date))} in the bilateral pool of account ${section.account}, counts for the last time on ${lastDay}. Active orders that the remaining collateral does not cover will then be deactivated. By that day, please extend it, or replace it with another guarantee or with cash.`;
    return {
      kind: 'bilateral-guarantee-lapsing',
      key: JSON.stringify([section.account, id, lastDay]),
      to: { member: section.member },
      account: section.account,
      subject: `Bilateral guarantee ${id} stops counting after ${lastDay}`,
      request: intoPool(section),
      blocks: [paragraph(text)],
    };
  });
}
