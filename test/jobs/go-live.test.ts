import { expect, test } from 'vitest';
import { perform } from '../../shared/jobs/operations/index.ts';
import { runMissed, runScheduled } from '../../shared/jobs/run/cycle.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { openDesk } from '../support/desk.ts';
import { marginOf, smallMarket } from '../support/small-market.ts';
import { manualClock } from '../support/store.ts';

/** Begun by a person, with the rest of its files from the folder. N-1 is 15,000 short. It is Friday morning. */
async function beingSetUp(more = {}) {
  const desk = await openDesk();
  const store = { ...desk.store, clock: manualClock('2026-10-02T09:00+03:00') };
  const act = (name, input) => perform({ store, markets: MARKETS, by: 'Ada' }, name, { market: 'ibex', ...input });
  await act('enter', { dataset: 'house', rows: [{ name: 'Example Clearing' }] });
  desk.drop(smallMarket({ 'ibex/trades/north.csv': marginOf(25_000, '2026-10-01', '2026-10-09'), ...more }));
  await desk.run('2026-10-01');
  return { store, act };
}

test('no schedule runs a market that is being set up, even if the record of that is withdrawn', async () => {
  const { store } = await beingSetUp();
  await perform({ store, markets: MARKETS, by: 'Ada' }, 'withdraw', { file: 'ibex/setup/begun.jsonl' });
  expect([await runScheduled(store, ibex, '2026-10-01'), await runMissed(store, ibex, '2026-10-01')]).toEqual([
    undefined,
    undefined,
  ]);
});

test('going live runs the last day that is due, with deadlines from today, and then the schedule goes on', async () => {
  const { store, act } = await beingSetUp();
  await expect(act('go-live', { date: '2026-10-02' })).rejects.toThrow('is not due yet');
  expect(await act('go-live', {})).toMatchObject({
    date: '2026-10-01',
    calls: [{ amount: '15000.00', due: '2026-10-05T11:00:00+03:00' }],
  });
  await expect(act('go-live', {})).rejects.toThrow('is live already');
  store.clock.set('2026-10-02T17:00+03:00');
  expect((await runScheduled(store, ibex, '2026-10-02')).result.date).toBe('2026-10-02');
});

test('going live keeps the deadline of a call that was open before', async () => {
  const { act } = await beingSetUp({ 'ibex/opening-calls.csv': 'account,due,amount\nN-1,2026-10-02T11:00,15000\n' });
  expect((await act('go-live', {})).calls).toMatchObject([{ amount: '15000.00', due: '2026-10-02T11:00:00+03:00' }]);
});
