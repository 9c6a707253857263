import { expect, test } from 'vitest';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { onCall, openControls } from '../jobs/controls-support.ts';
import { cash } from '../support/small-market.ts';
import { siteOf } from './support.ts';

const trailOf = ({ store }, member, filter) =>
  auditTrail(store, new Map([[ibex, member]]), { range: { from: '2000-01-01', to: '2999-01-01' }, ...filter });

async function corrected() {
  const desk = await onCall();
  desk.drop({
    'ibex/collateral/opening.csv': [cash('n0', 'N-1', 12_000, '2026-01-05'), cash('s0', 'S-1', 66_666, '2026-01-05')],
    'ibex/parameters/own.csv': ['N-1', 'S-1'].map((account) => ({
      name: 'dayFactor',
      from: '2026-11-01',
      account,
      value: 3,
    })),
  });
  await desk.run('2026-10-01', { by: 'Bo' });
  return desk;
}

test("a member's trail has its own changed figures, and no other's", async () => {
  const events = await trailOf(await corrected(), 'NORTH', { kinds: ['file', 'run', 'parameter'] });
  expect(events.slice(1).map(({ kind, by, changes, summary }) => [kind, by, changes ?? summary])).toEqual([
    ['file', 'Bo', [expect.stringMatching(/account N-1 .*amount was 10000, is now 12000/)]],
    ['parameter', 'Bo', 'dayFactor is 3 for account N-1 from 2026-11-01'],
    ['run', 'Bo', ['For account N-1: collateral was 10,000.00 EUR, is now 12,000.00 EUR.']],
  ]);
  expect(JSON.stringify(events)).not.toMatch(/S-1|66,?666/);
});

test('a search finds words in any order, and an amount however it is grouped', async () => {
  const desk = await corrected();
  const found = await trailOf(desk, undefined, { search: '66,666 BO' });
  expect(found.map(({ kind, changes }) => [kind, changes.length])).toEqual([
    ['file', 1],
    ['run', 1],
  ]);
  const ada = await siteOf(desk).signIn({ operator: 'Ada' });
  expect(await ada.text('/desk/audit?q=66666')).toContain('2 events');
  expect(await ada.text('/desk/audit?q=(nothing[')).toContain('Nothing matches');
});

test('the page says how many changes there are, and its CSV has them all', async () => {
  const many = (amount) => Array.from({ length: 230 }, (_, index) => cash(`c${index}`, 'S-1', amount, '2026-01-05'));
  const desk = await onCall({ 'ibex/collateral/many.csv': many(1) });
  desk.drop({ 'ibex/collateral/many.csv': many(2) });
  await desk.run('2026-10-01');
  const ada = await siteOf(desk).signIn({ operator: 'Ada' });
  expect(await ada.text('/desk/audit?kind=file')).toMatch(/230 changes.*And 30 more/s);
  expect((await ada.text('/desk/audit?kind=file&csv=1')).match(/amount was 1, is now 2/g)).toHaveLength(230);
});

test('a file that a mapping makes count otherwise is credited to whoever mapped it', async () => {
  const export_ = 'id,account,kind,Booked,Valued,currency,deposited_on\nx,N-1,cash,100,900,EUR,2026-01-05\n';
  const mapping = (header) => ({ 'ibex/headers.csv': [{ dataset: 'collateral', header, column: 'amount' }] });
  const desk = await openControls({ 'ibex/collateral/export.csv': export_ });
  await desk.run('2026-10-01', { by: 'Ada' });
  for (const [header, by] of [
    ['Booked', 'Bo'],
    ['Valued', 'Cy'],
  ]) {
    desk.drop(mapping(header));
    await desk.run('2026-10-01', { by });
  }
  const events = await trailOf(desk, undefined, { file: 'export.csv' });
  expect(events.map(({ outcome, by }) => `${outcome} ${by}`)).toEqual(['rejected Ada', 'accepted Bo', 'accepted Cy']);
  expect(events[2]).toMatchObject({
    summary: expect.stringContaining('as Ada had dropped it'),
    changes: [expect.stringContaining('was 100, is now 900')],
  });
});
