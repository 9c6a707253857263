import { expect, test } from 'vitest';
import { cash, roster, steadyPositions } from '../clearing/house-tables.ts';
import { openDesk } from '../support/desk.ts';
import { north } from '../support/small-market.ts';
import { openControls } from './controls-support.ts';

const DAY = '2026-10-01';
const meaning = (rows) => ({ 'ibex/values.csv': `dataset,column,value,means\n${rows}` });

test('a code is rejected until it has a meaning, and its file is read again when that changes', async () => {
  const trades = 'delivery_day,id,account,segment,side,quantity_mwh\n2026-10-02,u,N-1,day-ahead,k,4\n';
  const desk = await openControls({ 'ibex/trades/coded.csv': trades });
  expect((await desk.run(DAY)).rejected).toMatchObject([{ file: 'ibex/trades/coded.csv' }]);
  desk.drop(meaning('trades,side,K,buy\n'));
  expect(north(await desk.run(DAY)).required).toBe('1400.00');
  desk.drop(meaning('trades,side,K,sell\n'));
  expect(north(await desk.run(DAY)).required).toBe('600.00');
});

test.each([
  ['trades,side,B,purchase', 'is not one of buy, sell'],
  ['trades,account,1,N-1', 'is not one that takes codes: segment, side'],
  ['trades,side,Sell,buy', 'cannot mean buy'],
])('the row %s is refused', async (row, message) => {
  const { rejected } = await (await openControls(meaning(row))).run(DAY);
  expect(rejected).toMatchObject([{ errors: [{ line: 2, message: expect.stringContaining(message) }] }]);
});

test('new types of position add to their category, and do not replace each other across files', async () => {
  const positions = steadyPositions('A1', 100_000).map((row) => ({ ...row, type: 'energy' }));
  const tables = { ...roster('A1'), positions, collateral: [cash('A1', 300_000)] };
  const desk = await openDesk({
    ...Object.fromEntries(Object.entries(tables).map(([name, rows]) => [`enexclear/${name}.csv`, rows])),
    'enexclear/values.csv': 'dataset,column,value,means\npositions,type,redispatch,ua-3\npositions,type,flex,ua-3\n',
    'enexclear/positions/a.csv': [{ ...positions.at(-1), type: 'redispatch', amount: 3000 }],
    'enexclear/positions/b.csv': [{ ...positions.at(-1), type: 'flex', amount: 500 }],
  });
  // Twice the category's largest week.
  expect((await desk.run('2026-10-08')).markets.enexclear.requirements).toMatchObject([{ required: '207000.00' }]);
});
