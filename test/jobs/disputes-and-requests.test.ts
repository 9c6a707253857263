import { expect, test } from 'vitest';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { cash } from '../support/small-market.ts';
import { CALL, onCall } from './controls-support.ts';

const FOUR_EYES = { 'ibex/parameters/eyes.csv': 'name,from,value\nfourEyes,2026-01-01,yes\n' };

test('a dispute is ended and raised again, the member hears of each, and the deadline never moves', async () => {
  const desk = await onCall();
  await expect(desk.act('call', { call: CALL, action: 'end-dispute' })).rejects.toThrow('is not disputed');
  const seen = [];
  for (const action of ['dispute', 'end-dispute', 'dispute']) {
    const { calls, toNorth } = await desk.act('call', { call: CALL, action });
    seen.push([toNorth, calls[0].disputedOn, calls[0].due]);
  }
  const due = '2026-10-02T11:00:00+03:00';
  expect(seen).toEqual([
    [['call-disputed'], '2026-10-01', due],
    [['call-dispute-ended'], undefined, due],
    [['call-disputed'], '2026-10-01', due],
  ]);
  expect(await desk.replaysAll()).toBe(true);
});

test('a request to cancel is in the trail as a request, and ends in the run in which its call is paid', async () => {
  const desk = await onCall(FOUR_EYES);
  const { awaits: review } = await desk.act('call', { call: CALL, action: 'cancel' }, 'first');
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-02')] });
  const { markets } = await desk.run('2026-10-02');
  expect(markets.ibex).toMatchObject({ calls: [], reviews: [], closedCalls: [{ closedBy: 'collateral' }] });
  await expect(desk.act('approve', { review }, 'second')).rejects.toThrow('no open review');
  const trail = await auditTrail(desk.store, new Map([[ibex, undefined]]), {
    range: { from: '2000-01-01', to: '2099-01-01' },
    kinds: ['decision', 'review'],
  });
  expect(trail.map(({ kind, outcome }) => `${kind} ${outcome}`)).toEqual([
    'decision requested',
    'review opened',
    'review ended',
  ]);
  expect(await desk.replaysAll()).toBe(true);
});
