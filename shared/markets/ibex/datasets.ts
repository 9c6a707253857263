import * as common from '../../clearing/datasets.ts';
import { prices } from '../../clearing/prices.ts';
import { column, key, optional, orElse } from '../../core/column.ts';
import { type Dataset, defineDataset, type Fact, needed } from '../../core/dataset.ts';

export const ZONE = 'BG';

export const collateral = defineDataset({
  name: 'collateral',
  description: 'Cash and guarantees, in euros or lev, as allocated to the spot or the bilateral pool of an account.',
  columns: {
    ...common.collateral.columns,
    amount: column.decimal('Its face value', 'EUR or BGN', { min: '0' }),
    currency: orElse(column.choice('The currency of the amount', ['EUR', 'BGN']), 'EUR'),
    pool: orElse(column.choice('What it covers: the daily margin, or bilateral orders', ['spot', 'bilateral']), 'spot'),
    expires_on: optional(column.day('The last day on which a guarantee counts')),
    approved: optional(column.boolean('Has no effect: IBEX has no issuer limit')),
  },
  check: (row) => [
    ...(row.kind === 'guarantee' ? needed(row, ['expires_on'], 'for a guarantee') : []),
    ...common.onlyForGuarantees(row),
    ...common.notBefore(row, 'released_on', 'deposited_on'),
  ],
});

export const trades = defineDataset({
  name: 'trades',
  description: 'Day-ahead and intraday trades.',
  columns: {
    delivery_day: key(column.day('The CET/CEST day of delivery')),
    id: key(column.id("The trade's id")),
    account: key(column.id('The account that traded')),
    segment: key(column.choice('The market segment', ['day-ahead', 'intraday'])),
    side: key(column.choice('Whether the account bought or sold', ['buy', 'sell'])),
    quantity_mwh: column.decimal('The energy traded', 'MWh', { min: '0' }),
  },
  dayOf: (row) => row.delivery_day,
  seriesOf: (row) => row.segment,
});

export const orders = defineDataset({
  name: 'orders',
  description: 'What happens to orders and auction applications for bilateral contracts.',
  columns: {
    day: key(column.day('The day of the event')),
    account: key(column.id('The account whose order it is')),
    seq: key(column.integer("The event's place among that account's events of the day", { min: 0 })),
    action: column.choice('What happens to the order', ['submit', 'cancel', 'conclude', 'release']),
    id: column.id("The order's id"),
    screen: optional(column.choice('To submit: the trading screen', ['auction', 'continuous'])),
    price: optional(column.decimal('To submit at auction: the price, in the currency of the day', 'per MWh')),
    quantity_mwh: optional(column.decimal('To submit: the energy over the whole period', 'MWh', { min: '0' })),
    delivery_from: optional(column.day('To submit: the first day of delivery')),
    delivery_to: optional(column.day('To submit: the last day of delivery')),
  },
  check: (row) =>
    row.action === 'submit'
      ? [
          ...needed(row, ['screen', 'quantity_mwh', 'delivery_from', 'delivery_to'], 'to submit an order'),
          ...(row.screen === 'auction' ? needed(row, ['price'], 'on the auction screen') : []),
          ...common.notBefore(row, 'delivery_to', 'delivery_from'),
          ...common.notBefore(row, 'delivery_to', 'day'),
        ]
      : [],
  dayOf: (row) => row.day,
  // The month in which delivery ends, so that the index alone tells which days' orders can still matter.
  seriesOf: (row) => (row.action === 'submit' ? (row.delivery_to?.slice(0, 7) ?? '') : ''),
});

export type Deposit = Fact<typeof collateral>;
export type Trade = Fact<typeof trades>;
export type OrderEvent = Fact<typeof orders>;

export const datasets: readonly Dataset[] = [
  ...[common.members, common.accounts, collateral, trades, orders, prices, common.events],
  { ...common.issuers, description: 'The banks that issue guarantees. Not needed: IBEX has no rule on issuers.' },
];
