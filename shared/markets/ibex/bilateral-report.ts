import type { Context, Exhibit } from '../../clearing/market.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import { formatDays } from '../../core/day.ts';
import { count, numeric, table, working } from '../../core/document.ts';
import { currencyOn, EURO_DAY } from '../../core/lev.ts';
import { decimal, formatMoney, money } from '../../core/money.ts';
import { type BilateralPool, type BilateralSection, isUnvalued } from './bilateral.ts';
import { exchange } from './currency.ts';
import { isOpen, type Stray } from './order-book.ts';
import { parametersOn, reportedFrom } from './order-history.ts';
import { forecastBaseloadPrice } from './parameters.ts';

const STRAYS_SHOWN = 20;

function describe(strays: readonly Stray[], outcome: string): string[] {
  const lines = strays.slice(0, STRAYS_SHOWN).map(({ event, state }) => {
    const why = state ? `it is ${state}` : 'no such order is on record';
    return `${event.file}, line ${event.line}: cannot ${event.action} order ${event.id} of account ${event.account}, as ${why}. ${outcome}`;
  });
  const rest = strays.length - lines.length;
  return rest > 0 ? [...lines, `${count(rest, 'more order event')} could not take effect.`] : lines;
}

/** A deal whose order has not come blocks an amount that nobody knows. */
const isUnknownDeal = ({ event, state }: Stray): boolean => event.action === 'conclude' && !state;

export function bilateralProblems(context: Context, pools: readonly BilateralPool[]) {
  const from = reportedFrom(context);
  const strays = pools.flatMap(({ book }) => book.strays).filter(({ event }) => event.day >= from);
  const unvalued = pools.flatMap(({ book }) => book.orders.filter(isUnvalued));
  const days = distinct(unvalued.map(({ submission }) => submission.day)).sort();
  const noForecast = `No forecastBaseloadPrice is set for ${formatDays(days)}, so the collateral of ${count(unvalued.length, 'continuous bilateral order')} is not known (Article 17). Give the regulator's price in ibex/parameters.`;
  const short = pools.map(({ section }) => section).filter(({ shortfall }) => decimal(shortfall).gt(0));
  return {
    missing: [
      ...(unvalued.length > 0 ? [noForecast] : []),
      ...describe(strays.filter(isUnknownDeal), 'Drop its submission in ibex/orders.'),
    ],
    warnings: [
      ...describe(
        strays.filter((stray) => !isUnknownDeal(stray)),
        'The event has no effect.',
      ),
      ...short.map(
        ({ account, shortfall }) =>
          `The concluded bilateral deals of account ${account} exceed its bilateral collateral by ${formatMoney(shortfall, currencyOn(context.date))}.`,
      ),
      ...distinct(pools.flatMap((pool) => forecastsInLev(context, pool))),
    ],
  };
}

/** A price entered in lev and read in euros would nearly double the collateral. */
function forecastsInLev(context: Context, { section, book }: BilateralPool): string[] {
  const open = book.orders.filter((order) => isOpen(order) && order.submission.screen === 'continuous');
  return distinct(open.map(({ submission }) => submission.day)).flatMap((day) => {
    const row = parametersOn(context, day).find(forecastBaseloadPrice, section)?.override;
    return row && row.from < EURO_DAY && day >= EURO_DAY
      ? `forecastBaseloadPrice ${row.value} holds from ${row.from}, when prices were in lev, and is read in euros from ${EURO_DAY}. Give the euro price from that day in ibex/parameters.`
      : [];
  });
}

const ORDERS_SHOWN = 200;

export function bilateralExhibits({ date, parameters }: Context, pools: readonly BilateralPool[]): Exhibit[] {
  if (pools.length === 0) return [];
  const title = 'Bilateral contracts';
  const currency = currencyOn(date);
  const overview = (own: readonly BilateralPool[]) =>
    table(
      ['Account', ...['Collateral', 'Blocked', 'Free'].map((name) => numeric(`${name}, ${currency}`)), 'Orders'],
      own.map(({ section: s }) => [s.account, s.collateral, s.blocked, s.free, tally(s)]),
    );
  const statement = ({ section, book }: BilateralPool) => {
    const listed = book.orders.filter(
      ({ state, submission }) => submission.delivery_to >= date && state !== 'cancelled' && state !== 'released',
    );
    const rows = listed
      .slice(-ORDERS_SHOWN)
      .map(({ submission: order, required, state }) => [
        order.id,
        `${order.delivery_from} to ${order.delivery_to}`,
        order.quantity_mwh,
        required
          ? money(exchange(decimal(required.explanation.value), currencyOn(order.day), currency, parameters))
          : '',
        required ? state : `${state}, not valued`,
      ]);
    const name = `Orders of ${section.account}${listed.length > rows.length ? ` (the latest ${rows.length})` : ''}`;
    const orders = table([name, 'Delivery', numeric('MWh'), numeric(`Required, ${currency}`), 'State'], rows);
    return [...(rows.length > 0 ? [orders] : []), working(section.explanation)];
  };
  return [
    { title, blocks: [overview(pools)] },
    ...[...groupBy(pools, ({ section }) => section.member)].map(([member, own]) => ({
      title,
      member,
      blocks: [overview(own), ...own.flatMap(statement)],
    })),
  ];
}

function tally(section: BilateralSection): string {
  const lists = ['active', 'concluded', 'deactivated', 'refused', 'unvalued'] as const;
  const counts = lists.filter((name) => section[name].length > 0).map((name) => `${section[name].length} ${name}`);
  return counts.join(', ') || 'none';
}
