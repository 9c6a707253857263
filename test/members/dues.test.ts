import { expect, test } from 'vitest';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { BALANCES, BANKED, balance, openHouse, positions, statement } from './house.ts';

const SHORT = [balance('M1', 100_000), balance('M2', 70_000)];
const DUE = '2026-11-09T11:00:00+02:00';
const REFERENCE = referenceFor('enexclear', { purpose: 'fund', id: 'M2' });

test('a due is asked for, reminded, chased on working days and closed', async () => {
  const house = await openHouse({ 'contributions.csv': SHORT });
  const first = await house.day('2026-11-02');
  expect(first.fundDues).toMatchObject([{ member: 'M2', amount: '30000.00', due: DUE, stage: 'opened' }]);
  expect(first.calls).toEqual([]);
  expect(first.to('m2')).toMatchObject([{ kind: 'fund-due', text: expect.stringContaining(REFERENCE) }]);
  expect(first.kinds('m1')).toEqual([]);

  const paid = [...SHORT, balance('M2', 80_000, '2026-11-03')];
  const part = await house.day('2026-11-03', { 'contributions.csv': paid });
  expect(part.fundDues).toMatchObject([{ amount: '20000.00', due: DUE }]);
  expect(part.to('m2')[0].text).toContain('We have received 10,000.00 EUR');
  expect((await house.day('2026-11-05')).kinds('m2')).toEqual([]);
  expect((await house.day('2026-11-06')).kinds('m2')).toEqual(['fund-reminder']);

  const late = await house.day('2026-11-09');
  expect(late.fundDues).toMatchObject([{ stage: 'overdue', overdue: '20000.00' }]);
  expect([late.kinds('m2'), late.kinds('operator')]).toEqual([['fund-overdue'], ['fund-overdue']]);
  expect((await house.day('2026-11-09')).kinds('m2')).toEqual([]);
  const next = await house.day('2026-11-10');
  expect([next.kinds('m2'), next.kinds('operator')]).toEqual([['fund-overdue'], []]);

  const met = await house.day('2026-11-11', { 'contributions.csv': [...paid, balance('M2', 100_000, '2026-11-11')] });
  expect([met.fundDues, met.kinds('m2')]).toEqual([[], ['fund-met']]);
  const earlier = await house.day('2026-11-09');
  expect([earlier.fundDues, earlier.kinds('m2')]).toMatchObject([[{ amount: '20000.00', stage: 'overdue' }], []]);
});

test('the letter with a new share gives the deadline, and no second letter goes', async () => {
  const house = await openHouse({ 'contributions.csv': SHORT });
  const { to, fundDues } = await house.day('2026-10-01');
  expect(fundDues).toMatchObject([{ due: '2026-10-08T11:00:00+03:00' }]);
  expect(to('m2')).toMatchObject([{ kind: 'default-fund-share', text: expect.stringContaining('2026-10-08 11:00') }]);
});

test('a due whose letter was held counts from the day on which it goes', async () => {
  const gap = positions('A2', 50_000).filter(({ clearing_day }) => clearing_day !== '2026-10-29');
  const house = await openHouse({ 'contributions.csv': SHORT, 'positions/a2.csv': gap });
  expect((await house.day('2026-11-02')).kinds('m2')).toEqual([]);
  expect((await house.day('2026-11-10')).fundDues).toMatchObject([{ stage: 'opened', parts: [{ state: 'held' }] }]);
  const told = await house.day('2026-11-11', { 'positions/a2.csv': positions('A2', 50_000) });
  expect([told.fundDues[0].due, told.kinds('m2')]).toEqual(['2026-11-18T11:00:00+02:00', ['fund-due']]);
});

test('a debit is reported, and what it leaves lacking has a deadline of its own', async () => {
  const house = await openHouse({ 'contributions.csv': SHORT });
  await house.day('2026-11-02');
  const run = await house.day('2026-11-04', { 'contributions.csv': [...SHORT, balance('M2', 20_000, '2026-11-04')] });
  expect(run.fundDues[0].parts).toMatchObject([
    { amount: '30000.00', due: DUE },
    { amount: '50000.00', due: '2026-11-11T11:00:00+02:00' },
  ]);
  expect(run.to('operator')).toMatchObject([{ kind: 'fund-debit', subject: expect.stringContaining('50,000.00') }]);
});

test('a refund of what lay beyond the share is not reported', async () => {
  const rich = [balance('M1', 100_000), balance('M2', 130_000)];
  const house = await openHouse({ 'contributions.csv': rich });
  await house.day('2026-11-02');
  const run = await house.day('2026-11-03', { 'contributions.csv': [...rich, balance('M2', 100_000, '2026-11-03')] });
  expect([run.fundDues, run.kinds('operator')]).toEqual([[], []]);
});

test.each([
  ['before its deadline comes back with a new one', '2026-11-03', '2026-11-18T11:00:00+02:00', 'opened'],
  ['once it was overdue comes back as it was', '2026-11-10', DUE, 'overdue'],
])('a due that a wrong file took off %s', async (_, day, due, stage) => {
  const house = await openHouse({ 'contributions.csv': SHORT });
  await house.day('2026-11-02');
  if (stage === 'overdue') await house.day('2026-11-09');
  expect((await house.day(day, { 'contributions.csv': BALANCES })).fundDues).toEqual([]);
  const run = await house.day('2026-11-11', { 'contributions.csv': SHORT });
  expect(run.fundDues).toMatchObject([{ amount: '30000.00', due, stage }]);
});

test('a payment that the bank returns is due as it was', async () => {
  const house = await openHouse({ ...BANKED, 'contributions.csv': SHORT });
  await house.day('2026-11-02');
  const paid = await house.day('2026-11-03', {
    'bank/3.sta': statement('2026-11-03', 570_000, [['C', 30_000, REFERENCE]]),
  });
  expect(paid.fundDues).toEqual([]);
  const back = await house.day('2026-11-04', {
    'bank/4.sta': statement('2026-11-04', 600_000, [['RC', 30_000, REFERENCE]]),
  });
  expect(back.fundDues).toMatchObject([{ amount: '30000.00', due: DUE }]);
  expect(
    back
      .to('m2')
      .map(({ text }) => text)
      .join(),
  ).toContain('The bank has taken back a payment of 30,000.00 EUR');
});

test('nobody is overdue while a statement is missing', async () => {
  const house = await openHouse({ ...BANKED, 'contributions.csv': SHORT });
  await house.day('2026-11-02', { 'bank/2.sta': statement('2026-11-02', 570_000, []) });
  const run = await house.day('2026-11-09', { 'bank/9.sta': statement('2026-11-09', 600_000, []) });
  expect(run.fundDues).toMatchObject([{ overdue: '0.00' }]);
  const found = await house.day('2026-11-10', {
    'bank/5.sta': statement('2026-11-05', 570_000, [['C', 30_000, REFERENCE]]),
  });
  expect([found.fundDues, ...run.kinds('m2'), ...found.kinds('m2')]).toEqual([[], 'fund-met']);
});

test('a market that keeps no balances has no dues', async () => {
  const house = await openHouse({ 'contributions.csv': 'member,amount\n' });
  expect((await house.day('2026-11-02')).fundDues).toEqual([]);
});
