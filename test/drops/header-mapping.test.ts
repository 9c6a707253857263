import { expect, test } from 'vitest';
import { headerConventions } from '../../shared/drops/header-mapping.ts';
import { openDesk } from '../support/desk.ts';
import { north, smallMarket } from '../support/small-market.ts';
import { outcome, readAs } from './support.ts';

const mapping = (dataset, pairs) =>
  headerConventions(Object.entries(pairs).map(([header, column]) => ({ dataset, header, column })));
const EXPORT = ['Ref;Konto;Art;Betrag;Eingang', 'n1;N-1;cash;470,5;01.09.2026'];

test.each([
  ['ibex/collateral', EXPORT, ['id', 'account', 'amount', 'deposited_on'], 'n1 N-1 470.5 2026-09-01'],
  ['ibex/prices', ['Tag,Base', '2026-04-03,5.5'], ['date', 'price'], '2026-04-03 5.5'],
  ['ibex/prices', ['{"when":"2026-04-03","v":5.5}'], ['date', 'price'], '2026-04-03 5.5'],
])('the mapping that is proposed reads the file: %s %j', async (as, lines, columns, expected) => {
  const { proposedHeaders } = await readAs(as, lines);
  expect(await outcome(as, lines, columns, headerConventions(proposedHeaders))).toEqual([expected]);
});

test('a new name keeps the currency, the unit and the time zone of the old', async () => {
  const read = (header, column) =>
    outcome(
      'ibex/prices',
      [`date,${header}`, '2025-04-03,195.583'],
      ['price'],
      mapping('prices', { [header]: column }),
    );
  expect(await read('Base BGN', 'price')).toEqual(['100']);
  expect(await read('Base', 'price (BGN/MWh)')).toEqual(['100']);
  expect(await read('ALL base', 'price')).toMatch(/currency "ALL"/);
  expect(await read('Base ct/kWh', 'price')).toMatch(/another unit/);
  expect(await read('Base (USD)', 'price (EUR)')).toMatch(/says USD/);
  const timed = ['Beginn UTC,minutes,price', '2026-04-03 10:00,60,5'];
  expect(await outcome('ibex/prices', timed, ['start'], mapping('prices', { 'Beginn UTC': 'start' }))).toEqual([
    '2026-04-03T10:00:00Z',
  ]);
});

test('a column can be left out, and a clean file is read as it is', async () => {
  const stated = mapping('collateral', { scope: 'ignore', id: 'account', account: 'id' });
  const read = (...lines) => outcome('ibex/collateral', lines, ['id'], stated);
  expect(await read('id,account,kind,amount,deposited_on,scope', 'A,C,cash,5,2026-04-03,ALL')).toEqual(['C']);
  expect(await read('id,account,kind,amount,deposited_on', 'C,A,cash,5,2026-04-03')).toEqual(['C']);
});

test('a mapping names a column of its dataset', async () => {
  expect(await outcome('ibex/headers', ['dataset,header,column', 'members,Sum,amount'], [])).toMatch(/not one of/);
});

test('a run takes a rejected file once it is mapped, and reads it again when the mapping changes', async () => {
  const rows = ['Ref,id', 'Konto,account', 'Art,kind', 'Eingang,deposited_on'].map((row) => `collateral,${row}\n`);
  const headers = (name) => ({
    'ibex/headers.csv': `dataset,header,column\n${rows.join('')}collateral,${name},amount\n`,
  });
  const desk = await openDesk(smallMarket({ 'ibex/collateral/own.csv': `${EXPORT[0]};Netto\n${EXPORT[1]};400\n` }));
  const standing = async () => {
    const run = await desk.run('2026-10-01');
    return [run.markets.ibex.status, north(run).collateral];
  };
  expect(await standing()).toEqual(['incomplete', '10000.00']);
  desk.drop(headers('Betrag'));
  expect(await standing()).toEqual(['complete', '10470.50']);
  desk.drop(headers('Netto'));
  expect(await standing()).toEqual(['complete', '10400.00']);
});

test.each([
  [
    'collateral',
    'id,account,kind,Maturity,Value date,Fee,Nominal',
    'G,A,cash,2027-09-01,2026-09-01,12,1000',
    ['Nominal', 'Value date', 'Maturity'],
  ],
  ['collateral', 'id,account,kind,Maturity,Fee', 'G,A,cash,2027-09-01,12', ['', '', 'Maturity']],
  ['collateral', 'id,account,kind,Amount date,X', 'G,A,cash,01.09.2026,1.000.000 €', ['X', 'Amount date']],
  ['prices', 'date,volume', '2026-10-01,900', ['']],
  ['prices', 'date,Base,Peak price,Volume', '2026-10-01,90,140,900', ['Base']],
])('a proposal suits the cells, or is left empty: %s %s', async (dataset, header, row, expected) => {
  const { proposedHeaders } = await readAs(`ibex/${dataset}`, [header, row]);
  expect(proposedHeaders.map((one) => one.header)).toEqual(expected);
});
