import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, test } from 'vitest';
import { addressesOf } from '../../cli/local/local-mail.ts';
import { withdrawVersion } from '../../shared/jobs/ingest/withdraw-version.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { trade as alpexTrade, NOTHING_DEPOSITED, roster } from '../clearing/house-tables.ts';
import { lines } from '../desk/support.ts';
import { openDesk } from '../support/desk.ts';
import { cash, trade } from '../support/small-market.ts';
import { CALL, marginOf, onCall, openControls } from './controls-support.ts';

const FOUR_EYES = { 'ibex/parameters/eyes.csv': 'name,from,value\nfourEyes,2026-01-01,yes\n' };
const house = (iban) => ({ 'ibex/house.csv': lines('name,iban', `House,${iban}`) });

test('a member that has paid is not overdue because a day of its trades is in doubt', async () => {
  const desk = await onCall();
  desk.drop({
    'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-02')],
    'ibex/trades/far.csv': [trade('2027-10-02', 'N-1', 1)],
  });
  const run = await desk.run('2026-10-02');
  expect(run.markets.ibex).toMatchObject({ reviews: [{ kind: 'far-day' }], calls: [{ amount: '15000.00' }] });
  expect(run.markets.ibex.calls[0].stage).not.toBe('overdue');
  expect(run.toNorth).not.toContain('call-overdue');
});

test('a member that pays on the day of its call is not late because we mistyped the payment', async () => {
  const desk = await onCall();
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000_000, '2026-10-01')] });
  const [{ id: review }] = (await desk.run('2026-10-01')).results[0].reviews;
  await desk.act('reject', { review });
  const late = await desk.run('2026-10-02');
  expect(late.markets.ibex).toMatchObject({ status: 'incomplete', calls: [{ amount: '15000.00' }] });
  expect(late.toNorth).not.toContain('call-overdue');
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-01')] });
  expect((await desk.run('2026-10-02')).markets.ibex).toMatchObject({
    calls: [],
    closedCalls: [{ closedBy: 'collateral' }],
  });
});

test('a second person cannot cancel more than the first asked for', async () => {
  const desk = await onCall(FOUR_EYES);
  const { awaits: review } = await desk.act('call', { call: CALL, action: 'cancel' }, 'first');
  desk.drop({ 'ibex/trades/later.csv': marginOf(900_000, '2026-10-02') });
  await desk.run('2026-10-02');
  await expect(desk.act('approve', { review }, 'second')).rejects.toThrow(/from 15,000.00 EUR to 890,000.00 EUR/);
});

test('an extension into the wrong year is refused', async () => {
  const desk = await onCall();
  await expect(desk.act('call', { call: CALL, action: 'extend', until: '2062-10-06' })).rejects.toThrow(/31 days/);
});

test('a cancellation holds for what was truly short then, and for no later debt', async () => {
  const desk = await onCall();
  await desk.act('call', { call: CALL, action: 'cancel' });
  desk.drop({ 'ibex/trades/north.csv': marginOf(12_500, '2026-10-01', '2026-10-09') });
  const { calls, warnings } = (await desk.run('2026-10-02')).results[0];
  expect([calls, warnings]).toEqual([
    [],
    expect.arrayContaining([expect.stringContaining('2,500.00 EUR of the shortfall')]),
  ]);
  desk.drop({ 'ibex/trades/later.csv': marginOf(20_000, '2026-10-03') });
  expect((await desk.run('2026-10-03')).markets.ibex.calls).toMatchObject([{ amount: '7500.00' }]);
  expect(await desk.replaysAll()).toBe(true);
});

test('a call that went out on a rejected figure falls back, though its day is then missing', async () => {
  const desk = await onCall();
  await desk.run('2026-10-20');
  desk.drop({ 'ibex/trades/rise.csv': marginOf(25_000, '2026-10-20') });
  await desk.run('2026-10-20');
  desk.drop({ 'ibex/trades/slip.csv': [...marginOf(25_000_000, '2026-10-21'), trade('2026-10-22', 'S-1', 1)] });
  const [{ id: review }] = (await desk.run('2026-10-21')).markets.ibex.reviews;
  expect((await desk.run('2026-10-21', { at: '19:30' })).markets.ibex.calls).toMatchObject([{ amount: '24990000.00' }]);
  const rejected = await desk.act('reject', { review });
  expect(rejected.calls).toMatchObject([{ amount: '15000.00' }]);
  expect(rejected.mail.find(({ to }) => to.join().includes('north')).text).toMatch(/24,975,000.00 EUR is withdrawn/);
  expect((await desk.run('2026-10-22')).markets.ibex).toMatchObject({
    status: 'incomplete',
    calls: [{ amount: '15000.00' }],
  });
  expect(await desk.replaysAll()).toBe(true);
});

test('a void of all runs neither approves a new bank account nor makes history of the days since', async () => {
  const desk = await onCall(house('AT611904300234573201'));
  desk.drop(house('DE89370400440532013000'));
  await desk.run('2026-10-02');
  await desk.act('void', { market: 'ibex', from: '2026-10-01' });
  const run = await desk.run('2026-10-05', { from: '2026-10-01' });
  expect(run.markets.ibex).toMatchObject({
    reviews: [{ kind: 'bank-account' }],
    calls: [{ due: '2026-10-06T11:00:00+03:00' }],
  });
  expect(run.mail.find(({ kind }) => kind === 'call-opened').text.replaceAll(' ', '')).toContain('AT6119043');
});

test('a bilateral deal a thousand times too large waits for a person', async () => {
  const deal = (day, id, quantity) => ({
    [`ibex/orders/${day}.csv`]: lines(
      'day,account,seq,action,id,screen,price,quantity_mwh,delivery_from,delivery_to',
      `${day},N-1,1,submit,${id},auction,100,${quantity},2027-01-01,2027-12-31`,
      `${day},N-1,2,conclude,${id},,,,,`,
    ),
  });
  const desk = await openControls();
  await desk.run('2026-10-01');
  desk.drop(deal('2026-10-02', 'o1', 8_000_000));
  const run = await desk.run('2026-10-02');
  expect(run.markets.ibex.reviews).toMatchObject([{ kind: 'requirement', file: 'ibex/orders/2026-10-02.csv' }]);
  expect(run.toNorth).toEqual([]);
});

test('a sale a thousand times too large closes no call', async () => {
  const tables = Object.entries({
    ...roster('A1'),
    ...NOTHING_DEPOSITED,
    trades: [alpexTrade('2026-10-05', 'A1', 5000)],
  });
  const desk = await openDesk(Object.fromEntries(tables.map(([name, rows]) => [`alpex/${name}.csv`, rows])));
  await desk.run('2026-10-05');
  desk.drop({ 'alpex/trades/slip.csv': [{ ...alpexTrade('2026-10-06', 'A1', -100), quantity_mwh: '1000000' }] });
  expect((await desk.run('2026-10-06')).markets.alpex).toMatchObject({
    reviews: [{ kind: 'requirement', file: 'alpex/trades/slip.csv' }],
    calls: [{ amount: '5000.00' }],
  });
});

test('nobody is overdue on a call that the mail server did not take', async () => {
  const desk = await openControls({ 'ibex/trades/north.csv': marginOf(25_000, '2026-10-01', '2026-10-09') });
  const server = createServer((socket) => socket.end('421 Not now\r\n'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  await desk.run('2026-10-01', { addresses: addressesOf({ smtp: `smtp://127.0.0.1:${server.address().port}` }) });
  server.close();
  const run = await desk.run('2026-10-02', { addresses: addressesOf({ smtp: 'none' }) });
  expect(run.markets.ibex.calls).toMatchObject([{ id: CALL, due: '2026-10-05T11:00:00+03:00' }]);
  expect(run.toNorth.sort()).toEqual(['call-opened', 'call-rescheduled']);
  expect((await desk.run('2026-10-05')).toNorth).toEqual(['call-overdue']);
  expect(await desk.replaysAll()).toBe(true);
});

test('a rejection that is cut off after taking its file out is carried through by the next run', async () => {
  const desk = await onCall();
  desk.drop({ 'ibex/trades/slip.csv': marginOf(25_000_000, '2026-10-02') });
  const [{ id: review, version: sha256 }] = (await desk.run('2026-10-02')).results[0].reviews;
  const rejection = { action: 'reject', review, by: 'officer', reason: 'A slip' };
  const verdict = { rejection, doubt: { on: '2026-10-02', line: 2, doubted: 'line' } };
  await withdrawVersion(desk.store, ibex, { file: 'ibex/trades/slip.csv', sha256, by: 'officer', verdict });
  const [{ events }] = (await desk.run('2026-10-02')).results;
  expect(events.find(({ id }) => id === review)).toMatchObject({ event: 'rejected', by: 'officer' });
  expect(await desk.replaysAll()).toBe(true);
});

test('a void does not say that a call stands of which the member had not heard', async () => {
  const desk = await openControls({ 'ibex/trades/north.csv': marginOf(25_000, '2026-10-02', '2026-10-09') });
  await desk.run('2026-10-01');
  expect((await desk.run('2026-10-05', { from: '2026-10-02' })).toNorth).toEqual(['call-opened']);
  const { mail } = await desk.act('void', { market: 'ibex', from: '2026-10-05' });
  const { text } = mail.find(({ to }) => to.join().includes('north'));
  expect(text).toContain('No margin call that we had sent you');
  expect(text).not.toContain('Deadline');
});
