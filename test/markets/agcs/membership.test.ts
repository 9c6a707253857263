import { expect, it } from 'vitest';
import { days } from './days.ts';
import { flows, group, item, member, pledged } from './tables.ts';

const collateral = [pledged('P1', 'A', '200000')];
const on = (day, changes) => days('2026-10-03', (today) => ({ collateral, ...(today >= day && changes) }));

it('3.4(j): refused gas is told at once to the member, and to the operator for the storage operator', () => {
  const gas = (refused) => [...collateral, item('S1', 'gas', { quantity_mwh: '100', refused })];
  const run = days('2026-10-03', (day) => ({ collateral: gas(day > '2026-10-01') }));
  expect(run['2026-10-02'].kinds).toEqual(['collateral-refused', 'storage-operator-notice']);
  expect(run['2026-10-03'].kinds).toEqual([]);
});

it('3.3(g) and 3.7(e): a security is acknowledged while it awaits approval, and when it is refused', () => {
  const terms = { amount: '1000', expires_on: '2031-01-01', liquidity_class: 'L1A', deposited_on: '2026-10-02' };
  const run = days('2026-10-03', (day) => ({
    collateral: [...collateral, item('B1', 'security', { ...terms, approved: false, refused: day > '2026-10-02' })],
  }));
  expect([run['2026-10-02'].kinds, run['2026-10-03'].kinds]).toEqual([['collateral-pending'], ['collateral-refused']]);
});

it('1(a): a newcomer that has flows before its collateral is reported', () => {
  const run = on('2026-10-02', {
    members: [member('A'), member('B')],
    accounts: [group('A1', 'A'), group('B1', 'B', { opened_on: '2026-10-02' })],
    'starting-estimates': [{ account: 'B1', amount: '0' }],
    allocations: [...flows('A1'), ...flows('B1', { exit_nominated_mwh: '5' }, {}, '2026-10-02')],
  });
  expect(run['2026-10-02'].joining).toMatchObject([{ member: 'B', mayStart: false, lacking: '100000.00' }]);
  expect([run['2026-10-02'].kinds, run['2026-10-03'].kinds]).toEqual([['welcome'], ['clearing-before-admission']]);
});

it('2.1: a second day out of balance lets the operator suspend a balanced daily account', () => {
  const off = { imbalance_mwh: '-1' };
  const run = on('2026-10-01', {
    accounts: [group('A1', 'A'), group('A1', 'A', { from: '2026-09-15', balanced_daily: true })],
    allocations: flows('A1', {}, { '2026-09-14': off, '2026-09-20': off, '2026-10-01': off }),
  });
  expect(run['2026-10-01'].repeatedBreaches).toEqual([]);
  expect(run['2026-10-02'].repeatedBreaches).toEqual([
    { member: 'A', account: 'A1', days: ['2026-09-20', '2026-10-01'] },
  ]);
  expect([run['2026-10-02'].kinds, run['2026-10-03'].kinds]).toEqual([['suspension-possible'], []]);
});
