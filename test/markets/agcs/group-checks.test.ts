import { expect, test } from 'vitest';
import { group, member, run } from './tables.ts';

const LATER = { members: [member('A', { from: '2026-11-01' })], invoices: [] };

test('a group with allocations, whose member begins later, makes the market incomplete', () => {
  expect(run(LATER).missing).toContainEqual(expect.stringContaining('A1 is left out'));
});

test('one without allocations only gets a warning', () => {
  const { missing, warnings } = run({ ...LATER, allocations: [] });
  expect(missing).toEqual([]);
  expect(warnings).toContainEqual(expect.stringContaining('A1 is left out'));
});

test.each([
  ['2026-09-01', 0],
  ['2026-09-02', 1],
])('with August invoiced, a group that was deactivated on %s gets %i warnings', (deactivated_on, count) => {
  const { warnings } = run({ accounts: [group('A1', 'A', { deactivated_on })] });
  expect(warnings.filter((warning) => warning.includes('until they are invoiced'))).toHaveLength(count);
});
