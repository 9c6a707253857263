import { expect, test } from 'vitest';
import { IBAN } from '../../examples/generate/bank.ts';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { eachDay } from '../../shared/core/day.ts';
import { closeDue } from '../../shared/jobs/close/by-schedule.ts';
import { readRegister } from '../../shared/jobs/close/log.ts';
import { marketNamed } from '../../shared/markets/index.ts';
import { mt940 } from '../bank/write.ts';
import { parameter } from '../clearing/house-tables.ts';
import { smallMarket, trade } from '../support/small-market.ts';
import { closingDesk, course, item, quietHouse } from './support.ts';

const HELD = ['A1', 'A2', 'B1'].map((account) => item(`C-${account}`, account, 100_000, '2026-01-05'));
// 100,000 earns 10 a day.
const RATE = { 'enexclear/parameters.csv': [parameter('cashInterestPct', '3.6')] };
const house = (more = {}) => closingDesk('enexclear', quietHouse({ 'enexclear/collateral.csv': HELD, ...more }));

test('a back-dated deposit and a back-dated rate leave a closed month alone, and are adjusted with their interest', async () => {
  const desk = await house(RATE);
  await desk.run('2026-07-31');
  const july = await desk.close('2026-07');
  expect(july.of('A1')).toMatchObject({ opening: '100000.00', closing: '100000.00', interest: '310.00' });
  desk.drop({
    'enexclear/collateral/late.csv': [item('L', 'A1', 50_000, '2026-07-22')],
    'enexclear/parameters/more.csv': [parameter('cashInterestPct', '7.2', { account: 'B1', from: '2026-07-30' })],
  });
  await desk.run('2026-08-31');
  const august = await desk.close('2026-08');
  expect(course(august.of('A1'))).toEqual(['100000.00', '2026-08-01 adjustment 50000.00 2026-07-22', '150000.00']);
  // 31 days at 15 and 10 days at 5; 31 days at 20 and 2 days at 10 more.
  expect(august.of('A1')).toMatchObject({ interest: '515.00', interestAdjustment: '50.00' });
  expect(august.of('B1')).toMatchObject({ interest: '640.00', interestAdjustment: '20.00' });
  expect((await desk.close('2026-07')).ledger).toBe(july.ledger);
});

test('months close in order, and a quarter is its months, even those before the first that was closed', async () => {
  const desk = await house({ 'enexclear/collateral/more.csv': [item('D', 'A1', 700, '2026-05-10')] });
  await desk.run('2026-05-02');
  await desk.run('2026-06-30');
  const june = await desk.close('2026-06');
  desk.drop({ 'enexclear/collateral/late.csv': [item('L', 'A1', 50, '2026-04-10')] });
  await desk.run('2026-08-31');
  const quarter = await desk.close('2026-Q2');
  expect(course(quarter.of('A1'))).toEqual(['100000.00', '2026-05-10 deposit 700.00', june.of('A1').closing]);
  expect((await desk.close('2026-05')).journal).toEqual(quarter.journal);
  await expect(desk.close('2026-08')).rejects.toThrow('2026-07 is still open');
  await expect(desk.close('2026-09')).rejects.toThrow('The latest run is of 2026-08-31');
  await expect(desk.close('2026-03')).rejects.toThrow('The first run is of 2026-05-02');
  await expect(desk.close('2099-01')).rejects.toThrow('has not ended');
  await expect(desk.close('2026-13')).rejects.toThrow('is not a period');
  expect(course((await desk.close('2026-07')).of('A1'))).toEqual([
    ...['100700.00', '2026-07-01 adjustment 50.00 2026-04-10', '100750.00'],
  ]);
});

test('a rejected file or an open review stands in the way, until it is put right', async () => {
  const desk = await house();
  await desk.run('2026-07-20');
  desk.drop({ 'enexclear/collateral/more.csv': [item('D', 'A1', 'much', '2026-07-21')] });
  await desk.run('2026-07-21');
  await desk.run('2026-07-31');
  await expect(desk.close('2026-07')).rejects.toThrow(/Missing.*collateral\/more\.csv/);
  desk.drop({ 'enexclear/collateral/more.csv': [item('D', 'A1', 900_000_000, '2026-07-21')] });
  const [{ id }] = (await desk.run('2026-08-01')).markets.enexclear.reviews;
  await expect(desk.close('2026-07')).rejects.toThrow(`Review ${id} is open`);
  await desk.act('approve', { review: id, reason: 'It is true' });
  expect((await desk.close('2026-07')).of('A1').closing).toBe('900100000.00');
});

test('in a merger, cash, interest and the fund balance pass on its day', async () => {
  const desk = await house({
    ...RATE,
    'enexclear/events.csv': [{ date: '2026-07-11', kind: 'merger', member: 'B', to_member: 'A' }],
    'enexclear/contributions.csv': ['A', 'B'].map((member) => ({ member, amount: 30_000 })),
  });
  await desk.run('2026-07-31');
  const { of, funds } = await desk.close('2026-07');
  expect(course(of('B1', 'B'))).toEqual(['100000.00', '2026-07-11 transfer -100000.00', '0.00']);
  expect(course(of('B1', 'A'))).toEqual(['0.00', '2026-07-11 transfer 100000.00', '100000.00']);
  expect([of('B1', 'B').interest, of('B1', 'A').interest]).toEqual(['100.00', '210.00']);
  expect(funds.map(course)).toEqual([
    ['30000.00', '2026-07-11 transfer 30000.00', '60000.00'],
    ['30000.00', '2026-07-11 transfer -30000.00', '0.00'],
  ]);
});

test("the journal's cash is the bank's, with money that is nobody's, and a fee is the listed difference", async () => {
  const text = referenceFor('enexclear', { purpose: 'margin', id: 'A1' });
  const statement = (day, opening, ...bookings) => {
    const closing = bookings.reduce((total, { amount }) => total + amount, opening);
    return mt940({ day, opening, closing, bookings: bookings.map((one, at) => ({ ...one, day, ref: day + at })) });
  };
  const desk = await house({
    'enexclear/house.csv': [{ name: 'House', iban: IBAN, bank_from: '2026-07-01' }],
    'enexclear/contributions.csv': [{ member: 'A', amount: 30_000 }],
    'enexclear/bank/1.sta': statement('2026-07-31', 330_000, { amount: 5000, text }, { amount: 777, text: 'Whose?' }),
  });
  const [{ id: entry }] = (await desk.run('2026-07-31')).markets.enexclear.payments.unmatched;
  const july = await desk.close('2026-07');
  expect(july.bank).toMatchObject({ bank: '335777.00', journal: '335777.00', difference: '0.00', explained: [] });
  expect(july.of('A1').movements).toMatchObject([{ date: '2026-07-31', amount: '5000.00', reference: text }]);
  expect(july.journal.filter(({ account }) => account === 'Liabilities:Unallocated')).toMatchObject([
    { credit: '777.00' },
  ]);

  await desk.act('payment', { market: 'enexclear', entry, action: 'assign', to: 'B1', reason: 'They rang' });
  desk.drop({ 'enexclear/bank/2.sta': statement('2026-08-31', 335_777, { amount: -12, text: 'Fee' }) });
  const [fee] = (await desk.run('2026-08-31')).markets.enexclear.payments.unmatched;
  await desk.act('payment', { market: 'enexclear', entry: fee.id, action: 'dismiss', reason: 'A fee' });
  const august = await desk.close('2026-08');
  expect(course(august.of('B1'))).toEqual(['100000.00', '2026-08-01 adjustment 777.00 2026-07-31', '100777.00']);
  expect(august.bank).toMatchObject({ journal: '335777.00', difference: '-12.00', explained: [{ amount: '-12.00' }] });
  expect(august.bank.explained[0].label).toContain('dismissed');
});

test('a default takes cash and fund balances, which stay in the bank, and a spent item may leave the file', async () => {
  const desk = await house({
    'enexclear/contributions.csv': ['A', 'B'].map((member) => ({ member, amount: 30_000 })),
    'enexclear/defaults.csv': [{ id: 'D1', member: 'B', account: 'B1', amount: 140_000, defaulted_on: '2026-07-20' }],
    'enexclear/unpaid.csv': [{ account: 'B1', settlement_day: '2026-07-15', amount: 140_000 }],
  });
  await desk.run('2026-07-20');
  await desk.run('2026-07-31');
  const july = await desk.close('2026-07');
  expect(course(july.of('B1'))).toEqual(['100000.00', '2026-07-20 realisation -100000.00', '0.00']);
  expect(july.funds.map(course)).toEqual([
    ['30000.00', '2026-07-20 realisation -10000.00', '20000.00'],
    ['30000.00', '2026-07-20 realisation -30000.00', '0.00'],
  ]);
  expect(july.ledger).toMatch(/Realised in defaults {2}0 EUR = -140000\.00 EUR/);
  expect(july.journal.filter(({ account }) => account === 'Assets:Bank')).toEqual([]);
  desk.drop({
    'enexclear/collateral.csv': HELD.slice(0, 2),
    'enexclear/recoveries.csv': [{ id: 'R', default: 'D1', received_on: '2026-08-10', amount: 4000 }],
  });
  await desk.run('2026-08-31');
  const august = await desk.close('2026-08');
  expect(course(august.of('B1'))).toEqual(['0.00', '0.00']);
  expect(august.funds.map(course)).toEqual([['20000.00', '2026-08-10 restoration 4000.00', '24000.00']]);
  expect(august.journal).toHaveLength(2);
});

test("IBEX's lev become euros on their day, and its two pools stay apart", async () => {
  const lev = (id, amount, more) => item(id, 'N-1', amount, '2025-06-02', { currency: 'BGN', pool: 'spot', ...more });
  const desk = await closingDesk(
    'ibex',
    smallMarket({
      'ibex/trades/base.csv': eachDay({ from: '2025-12-25', to: '2026-02-02' }).map((day) => trade(day, 'N-1', 1)),
      'ibex/collateral/opening.csv': [
        lev('S', 195_583),
        lev('S', 100_500, { from: '2026-01-15', currency: 'EUR' }),
        lev('B', 1000, { pool: 'bilateral', released_on: '2026-01-20' }),
      ],
    }),
  );
  const shown = ({ statements }) =>
    statements.flatMap((one) => (one.member === 'NORTH' ? [[one.pool, one.currency, ...course(one)]] : []));
  await desk.run('2025-12-31');
  expect(shown(await desk.close('2025-12'))).toEqual([
    [null, 'BGN', '195583.00', '195583.00'],
    ['bilateral', 'BGN', '1000.00', '1000.00'],
  ]);
  await desk.run('2026-01-31');
  expect(shown(await desk.close('2026-01'))).toEqual([
    [null, 'EUR', '0.00', '2026-01-01 conversion 100000.00', '2026-01-15 conversion 500.00', '100500.00'],
    [null, 'BGN', '195583.00', '2026-01-01 conversion -195583.00', '0.00'],
    ['bilateral', 'EUR', '0.00', '2026-01-01 conversion 511.29', '2026-01-20 return -511.29', '0.00'],
    ['bilateral', 'BGN', '1000.00', '2026-01-01 conversion -1000.00', '0.00'],
  ]);
});

test('the schedule closes a month that was run whole on its fifth working day, and then its quarter', async () => {
  const desk = await house();
  const closedAfter = async (day) => {
    await desk.run(day);
    await closeDue(desk.store, marketNamed('enexclear'));
    return (await readRegister(desk.store, 'enexclear')).periods.map(({ period, by }) => by ?? period);
  };
  expect(await closedAfter('2026-06-20')).toEqual([]);
  expect(await closedAfter('2026-07-20')).toEqual([]);
  expect(await closedAfter('2026-08-06')).toEqual([]);
  expect(await closedAfter('2026-08-07')).toEqual(['2026-07']);
  desk.drop({ 'enexclear/parameters.csv': [parameter('closeBySchedule', false, { until: '2026-10-07' })] });
  expect(await closedAfter('2026-10-07')).toEqual(['2026-07']);
  expect(await closedAfter('2026-10-08')).toEqual(['2026-07', '2026-08', '2026-09', '2026-Q3']);
});
