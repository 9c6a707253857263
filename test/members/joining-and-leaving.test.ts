import { expect, test } from 'vitest';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { BALANCES, balance, CASH, cash, member, openHouse, positions } from './house.ts';

const JOINER = {
  'members/m3.csv': [member('M3')],
  'accounts/m3.csv': ['A3', 'B3'].map((account) => ({ account, member: 'M3' })),
};

test('a joiner gets every reference, is reported if it clears before it has paid, and hears when it may start', async () => {
  const house = await openHouse();
  const first = await house.day('2026-11-02');
  expect([first.joining, first.kinds('m1')]).toEqual([[], []]);

  const joined = await house.day('2026-11-03', JOINER);
  expect(joined.joining).toMatchObject([{ member: 'M3', mayStart: false, lacking: '30000.00' }]);
  const { text } = joined.to('m3').find(({ kind }) => kind === 'welcome');
  for (const [purpose, id] of [
    ['margin', 'A3'],
    ['margin', 'B3'],
    ['fund', 'M3'],
  ])
    expect(text).toContain(referenceFor('enexclear', { purpose, id }));
  expect(joined.kinds('operator')).toEqual([]);

  const early = await house.day('2026-11-05', {
    'positions/a3.csv': positions('A3', 1_000, '2026-11-05'),
    'collateral.csv': [...CASH, cash('C3', 'A3', 5_000, { deposited_on: '2026-11-05' })],
  });
  expect(early.kinds('operator')).toEqual(['clearing-before-admission']);

  const paid = await house.day('2026-11-06', {
    'contributions.csv': [...BALANCES, balance('M3', 30_000, '2026-11-06')],
  });
  expect(paid.kinds('m3')).toEqual(['admitted', 'fund-met']);
  expect((await house.day('2026-11-07')).joining).toEqual([]);
});

test('history that is filled in welcomes nobody', async () => {
  const house = await openHouse({ ...JOINER, 'members/m3.csv': [member('M3', '2026-11-03')] });
  expect((await house.day('2026-11-04', {}, { from: '2026-11-02' })).kinds('m3')).not.toContain('welcome');
});

const exit = (date) => ({ 'events.csv': [{ date, kind: 'exit', member: 'M2' }] });
const IDLE = { 'positions/a2.csv': positions('A2', 0), 'contributions.csv': [BALANCES[0], balance('M2', 30_000)] };
const a2 = (run) => run.requirements.find(({ account }) => account === 'A2');

test('a leaver gets everything back, has no later share, and sees its cash until it has gone', async () => {
  const house = await openHouse(IDLE);
  await house.day('2026-09-24');
  const left = await house.day('2026-09-25', exit('2026-09-25'));
  expect(left.owedBack).toMatchObject([
    { member: 'M2', what: 'cash', item: 'C2', amount: '200000.00', returnOn: '2026-09-28' },
    { member: 'M2', what: 'fund', amount: '30000.00', returnOn: '2026-10-01' },
  ]);
  expect([left.kinds('m2'), left.kinds('operator')]).toEqual([['exit'], ['member-leaving']]);

  const set = await house.day('2026-10-01');
  expect(set.defaultFund.shares.map(({ member }) => member)).toEqual(['M1']);
  expect(set.owedBack).toEqual(left.owedBack);
  expect([a2(set).cash, set.kinds('m2')]).toEqual(['200000.00', []]);

  const done = await house.day('2026-10-02', {
    'collateral.csv': [CASH[0], { ...CASH[1], released_on: '2026-10-02' }],
    'contributions.csv': [...IDLE['contributions.csv'], balance('M2', 0, '2026-10-02')],
  });
  expect([done.owedBack, a2(done), done.status]).toEqual([[], undefined, 'complete']);
  expect(done.to('m2')).toMatchObject([{ subject: expect.stringContaining('Your exit is complete') }]);
  expect(done.kinds('operator')).toEqual(['member-leaving']);
  expect((await house.day('2026-10-01')).leaving).toMatchObject([{ stage: 'returning' }]);
});

test('a leaver with an open call gets nothing back, nor while its margin runs off', async () => {
  const short = [CASH[0], cash('C2', 'A2', 60_000)];
  const house = await openHouse({
    'collateral.csv': short,
    'positions/a2.csv': positions('A2', 50_000, '', '2026-08-06'),
  });
  await house.day('2026-08-06');
  const left = await house.day('2026-08-07', exit('2026-08-07'));
  expect([left.owedBack, left.calls, left.leaving]).toMatchObject([[], [{ amount: '40000.00' }], [{ stage: 'owing' }]]);
  const paid = await house.day('2026-08-10', {
    'collateral.csv': [...short, cash('C9', 'A2', 40_000, { deposited_on: '2026-08-10' })],
  });
  expect([paid.calls, paid.owedBack, a2(paid).required]).toEqual([[], [], '100000.00']);
  // Its last position leaves the twelve clearing days on 29 October.
  const free = await house.day('2026-10-29');
  expect(free.owedBack.map(({ amount, returnOn }) => [amount, returnOn])).toEqual(
    ['60000.00', '40000.00', '100000.00'].map((amount) => [amount, '2026-10-30']),
  );
  expect(free.kinds('m2')).toEqual(['exit']);
});

test('an exit that is taken off the file is withdrawn, and the member is told', async () => {
  const house = await openHouse(IDLE);
  await house.day('2026-11-02', exit('2026-11-02'));
  const run = await house.day('2026-11-03', { 'events.csv': 'date,kind,member\n' });
  expect([run.owedBack, run.leaving]).toEqual([[], []]);
  expect(run.to('m2')).toMatchObject([{ subject: expect.stringContaining('is withdrawn') }]);
});

test("a deleted account's cash is owed back", async () => {
  const house = await openHouse({ ...IDLE, 'events.csv': [{ date: '2026-11-02', kind: 'deletion', account: 'A2' }] });
  const { owedBack } = await house.day('2026-11-02');
  expect(owedBack).toMatchObject([{ account: 'A2', what: 'cash', amount: '200000.00', returnOn: '2026-11-03' }]);
});

test('a fund balance that goes back early is reported, and the leaver is not asked for it again', async () => {
  const house = await openHouse(IDLE);
  await house.day('2026-11-02', exit('2026-11-02'));
  const run = await house.day('2026-11-03', { 'contributions.csv': [BALANCES[0], balance('M2', 0)] });
  expect([run.fundDues, run.owedBack.map(({ what }) => what), run.kinds('operator')]).toEqual([
    [],
    ['cash'],
    ['fund-debit'],
  ]);
  expect(run.kinds('m2')).toEqual([]);
});

test('an exit that was over within history that is filled in brings no letter', async () => {
  const house = await openHouse({
    ...{ ...IDLE, ...exit('2026-11-02'), 'contributions.csv': [BALANCES[0]] },
    'collateral.csv': [CASH[0], { ...CASH[1], released_on: '2026-11-03' }],
  });
  const run = await house.day('2026-11-04', {}, { from: '2026-11-02' });
  expect([run.kinds('m2'), run.kinds('operator')]).toEqual([[], []]);
});
