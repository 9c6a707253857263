import type { Change } from '../../clearing/commitments/commitments.ts';
import { parameterRows } from '../../clearing/datasets.ts';
import type { Context } from '../../clearing/market.ts';
import { overlap } from '../../clearing/members/holder.ts';
import { type Account, holderOfAccount } from '../../clearing/members/roster.ts';
import { concerns, type Gap } from '../../clearing/missing/gaps.ts';
import { type DataNeed, findGaps } from '../../clearing/missing/needs.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import { count } from '../../core/document.ts';
import { BILATERAL, type BilateralPool, poolWith } from './bilateral-pool.ts';
import { type Deposit, type OrderEvent, orders } from './datasets.ts';
import { type Dealings, judgeOrders } from './judge-orders.ts';
import { isBefore, isUnvalued, ORDER, type Order, sourceOf, UNKNOWN_DEAL } from './order.ts';
import type { Stray } from './order-book.ts';
import { orderChanges, unknownDealChanges } from './order-changes.ts';
import { orderWindow, watchedFrom } from './order-window.ts';
import { rowsOf } from './taken-back.ts';

export interface BilateralAccount {
  readonly pool: BilateralPool;
  /** What the day shows. For one that is run again, the orders as they stood. */
  readonly shown: BilateralPool;
  readonly changes: readonly Change[];
  readonly gaps: readonly Gap[];
  readonly strays: readonly Stray[];
}

/** Each account with orders, bilateral collateral or a bilateral call. A deal outlives the closing of its account. */
export function bilateralAccounts(
  context: Context,
  deposits: ReadonlyMap<string, readonly Deposit[]>,
): BilateralAccount[] {
  const { facts, roster, commitments, ledger } = context;
  const filed = groupBy(facts.between(orders, orderWindow(context)), ({ account }) => account);
  const standing = groupBy(commitments.of(ORDER), ({ terms }) => terms.submission.account);
  const unknown = groupBy(commitments.of(UNKNOWN_DEAL), ({ terms }) => terms.account);
  const called = ledger.journals.flatMap(({ call }) => (call.pool === BILATERAL ? (call.account ?? []) : []));
  const ids = [
    ...roster.accounts.map(({ account }) => account),
    ...roster.runningOff,
    ...filed.keys(),
    ...standing.keys(),
    ...called,
  ];
  const from = watchedFrom(context);
  return distinct(ids)
    .sort()
    .flatMap((account) => {
      const own = standing.get(account) ?? [];
      const member = (holderOfAccount(roster, account) ?? own[0]?.holder)?.member;
      if (!member) return [];
      const dealings = {
        holder: { account, member },
        events: filed.get(account) ?? [],
        deposits: deposits.get(account) ?? [],
        unknown: unknown.get(account)?.map(({ terms }) => terms) ?? [],
        standing: new Map(own.map(({ id, terms }) => [id, terms])),
      };
      const found = assessAccount(context, dealings, from);
      const isOpen = roster.memberOf(account) || roster.runningOff.has(account);
      const isInUse = isOpen && dealings.events.length + found.pool.cover.holdings.length > 0;
      const matters = found.pool.orders.length + found.changes.length + found.gaps.length > 0;
      return isInUse || matters || called.includes(account) ? found : [];
    });
}

function assessAccount(context: Context, dealings: Dealings, from: string): BilateralAccount {
  const { holder, standing, unknown, deposits } = dealings;
  const { commitments, ledger, date } = context;
  // A rejection is a recorded cause, so its rows have not vanished.
  const rejected = context.rejected?.filter(({ holders }) => holders?.some((one) => overlap(one, holder)) ?? true);
  const stands = (row: OrderEvent): boolean => !rejected?.some(({ file }) => file === row.file);
  const recorded = [...standing.values()].flatMap(rowsOf).filter(stands);
  const vanished = vanishedEvents(context, dealings, [...recorded, ...unknown.filter(stands)]);
  const events = [...dealings.events, ...vanished.events];
  const book = judgeOrders(context, { ...dealings, events });
  const unmatched = book.strays.filter(({ order, event }) => !order && event.day >= from);
  const loose = unmatched.map(({ event }) => event);
  const released = new Map(loose.flatMap((event) => (event.action === 'release' ? [[event.id, event]] : [])));
  const deals = loose.filter(
    (event) => event.action === 'conclude' && !isBefore(event, released.get(event.id) ?? event),
  );
  // A file that lacks some rows may lack more, so nothing is taken back until the account is complete.
  const isInDoubt = deals.length + vanished.gaps.length > 0 || concerns(doubtsBesideOrders(context), holder);
  const lost = isInDoubt ? absentFrom(events, recorded).filter(({ day }) => day <= date) : [];
  const judged = (lost.length > 0 ? judgeOrders(context, { ...dealings, events: [...events, ...lost] }) : book).orders;
  const pool = poolWith(context, holder, [...judged.values()], deposits);
  const isRunAgain = commitments.asTheyStood && ledger.on?.date === date;
  return {
    pool,
    shown: isRunAgain ? poolWith(context, holder, [...standing.values()], deposits) : pool,
    changes: [...orderChanges(context, holder, standing, judged), ...unknownDealChanges(context, holder, deals)],
    gaps: [...vanished.gaps, ...findGaps(context, valuationNeeds(holder, pool.orders, deals))],
    strays: book.strays.filter(({ event }) => event.day >= from && !deals.includes(event)),
  };
}

/** A review of a deal must not keep that deal from being corrected. */
function doubtsBesideOrders({ gaps, ledger }: Context): Gap[] {
  const ofDeals = ledger.reviews.filter(({ outliers }) =>
    outliers?.some(({ kind, pool }) => kind === 'requirement' && pool === BILATERAL),
  );
  return gaps.filter(({ review }) => !ofDeals.some(({ id }) => id === review));
}

function absentFrom(events: readonly OrderEvent[], recorded: readonly OrderEvent[]): OrderEvent[] {
  const filed = new Set(events.map(({ id, action }) => `${action} ${id}`));
  return recorded.filter(({ id, action }) => !filed.has(`${action} ${id}`));
}

/** A day on which the account had events and now has none is missing. Until that is cleared up, those events stand. */
function vanishedEvents(context: Context, { holder, events }: Dealings, recorded: readonly OrderEvent[]) {
  const filed = new Set(events.map(({ day }) => day));
  const absent = groupBy(
    recorded.filter(({ day }) => day <= context.date && !filed.has(day)),
    ({ day }) => day,
  );
  const gapsOn = (days: readonly string[]): Gap[] =>
    findGaps(context, [
      {
        dataset: orders,
        what: `order events of account ${holder.account}`,
        days,
        has: (day) => filed.has(day),
        of: holder,
        why: 'An earlier run had some, which stand meanwhile: was their file replaced or withdrawn?',
      },
    ]);
  return {
    gaps: gapsOn([...absent.keys()]),
    events: [...absent].flatMap(([day, rows]) => (gapsOn([day]).length > 0 ? rows : [])),
  };
}

/** What must be known before the blocked amount is. */
function valuationNeeds(of: Account, live: readonly Order[], deals: readonly OrderEvent[]): DataNeed[] {
  const unvalued = live.filter(isUnvalued);
  return [
    {
      dataset: parameterRows,
      what: 'forecastBaseloadPrice is set',
      days: unvalued.map(({ submission }) => submission.day),
      has: () => false,
      of,
      why: `So the collateral of ${count(unvalued.length, 'continuous bilateral order')} of account ${of.account} is not known (Article 17).`,
      remedy: "Give the regulator's price in ibex/parameters.",
    },
    ...deals.map((deal) => ({
      dataset: orders,
      what: `order ${deal.id} of account ${of.account} is on record`,
      days: [deal.day],
      has: () => false,
      of,
      why: `${sourceOf(deal)}, concludes it, so it blocks an amount that is not known.`,
      remedy: 'Drop its submission in ibex/orders, or its release if it has ended.',
    })),
  ];
}
