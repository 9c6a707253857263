import { notBefore, collateral as sharedCollateral } from '../../clearing/datasets.ts';
import { column, key, optional } from '../../core/column.ts';
import { defineDataset } from '../../core/dataset.ts';
import { tradeTally } from './trade-tally.ts';

const tradeRows = defineDataset({
  name: 'trades',
  description: 'The finalised trades.',
  columns: {
    trade_day: key(column.day('The day on which it was concluded')),
    id: key(column.id("The trade's id")),
    account: key(column.id('The clearing account')),
    side: key(column.choice('Whether the account buys or sells', ['buy', 'sell'])),
    quantity_mwh: column.decimal('The energy traded', 'MWh', { min: '0' }),
    price: column.decimal('Its price, which may be negative', 'EUR/MWh'),
    settlement_day: column.day('The day on which it is paid'),
  },
  check: (row) => notBefore(row, 'settlement_day', 'trade_day'),
  dayOf: (row) => row.trade_day,
  seriesOf: (row) => row.settlement_day,
});

export const trades = { ...tradeRows, tally: tradeTally };

export const collateral = defineDataset({
  name: sharedCollateral.name,
  description: sharedCollateral.description,
  columns: {
    ...sharedCollateral.columns,
    approved: optional(column.boolean('Has no effect: ALPEX allows no guarantee above the issuer limit')),
    notified_at: optional(
      column.time("For cash, the market time at which ALPEX was told of it on the row's first day; in time if empty"),
    ),
  },
  check: (row) => sharedCollateral.check?.(row) ?? [],
});
