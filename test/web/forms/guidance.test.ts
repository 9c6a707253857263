import { expect, test } from 'vitest';
import { reopenedInPlace } from '../../../cli/local/changed-files.ts';
import { statusOf } from '../../../shared/desk/trail/status.ts';
import { perform } from '../../../shared/jobs/operations/index.ts';
import { ibex } from '../../../shared/markets/ibex/index.ts';
import { MARKETS } from '../../../shared/markets/index.ts';
import { openMarket } from '../../../web/open-market.ts';
import { CALL, marginOf, onCall, openControls } from '../../jobs/controls-support.ts';
import { ORIGIN, siteOf } from '../support.ts';
import { formOn, operatorAt } from './support.ts';

const DAY = '2026-10-01';
const DEPOSIT = { id: 'P2', account: 'N-1', amount: '32,000', deposited_on: DAY };
const ask = async (user, what, fields) => (await user.open(`/desk/ibex/enter/${what}`)).send(fields);

test('the trail says what a form added, and finds it by reference, amount and member', async () => {
  const ada = await operatorAt(await onCall());
  await (await ask(ada, 'deposit', DEPOSIT)).confirm();
  for (const query of ['q=P2', 'q=32,000', 'q=32.000,00', 'member=north', 'member=North Power'])
    expect((await ada.open(`/desk/audit?kind=file&${query}`)).text).toMatch(
      /Sofia time IBEX File accepted Ada .* Entered id P2; account N-1; kind cash; amount 32,000.00;/,
    );
  expect((await ada.open('/desk/audit?kind=file&member=south')).text).not.toContain('P2');
  for (const path of ['/desk/audit', '/desk/access'])
    expect((await ada.open(path)).text).not.toMatch(/\b[\da-f]{12}\b|revision|UTC|deposited_on/);
});

test('a deposit of nothing is refused, and one that seems to be on file is pointed out', async () => {
  const ada = await operatorAt(await onCall());
  expect((await ask(ada, 'deposit', { ...DEPOSIT, amount: '0' })).text).toContain('above zero');
  const first = await ask(ada, 'deposit', DEPOSIT);
  expect(first.text).not.toContain('count twice');
  expect(first.markup).toContain(`calls?id=${CALL}`);
  expect(first.markup).toMatch(/members\/NORTH">N-1<\/a>.*NORTH<\/a> <small>North Power/s);
  await first.confirm();
  expect((await ask(ada, 'deposit', { ...DEPOSIT, id: 'P3' })).text).toMatch(/P2 is on file.*count twice/);
  expect((await ada.open('/desk/ibex/enter/return?account=S-1')).text).not.toContain('N-1');
});

test('what a colleague has dealt with says who did, and offers no button', async () => {
  const desk = await onCall();
  const [ada, bo] = [await operatorAt(desk), await operatorAt(desk, 'Bo')];
  await (await ask(ada, 'deposit', { ...DEPOSIT, amount: '90,000,000' })).confirm();
  const [{ id: review }] = (await desk.run(DAY)).markets.ibex.reviews;
  const versions = await bo.open('/desk/ibex/versions?name=ibex/collateral/entered-1.jsonl');
  await desk.act('reject', { review }, 'Ada');
  const approval = await bo.ask('/desk/ibex/review', { review, action: 'approve', reason: 'Fine' });
  const withdrawal = await versions.send({}, 'withdraw');
  expect(approval.text).toContain('already been rejected by Ada');
  expect(withdrawal.text).toContain('already been withdrawn by Ada');
  for (const { markup } of [approval, withdrawal]) expect(() => formOn(markup)).toThrow('No form');
});

test("a call's page leads to a payment, and to the holder's calls before and after it", async () => {
  const desk = await onCall();
  const ada = await operatorAt(desk);
  expect((await ada.open(`/desk/ibex/calls?id=${CALL}`)).markup).toContain('enter/deposit?account=N-1');
  await (await ask(ada, 'deposit', DEPOSIT)).confirm();
  desk.drop({ 'ibex/trades/more.csv': marginOf(60_000, '2026-10-02') });
  const [{ id: next }] = (await desk.run('2026-10-02')).markets.ibex.calls;
  expect((await ada.open(`/desk/ibex/calls?id=${CALL}`)).text).toMatch(new RegExp(`called again.*Call after ${next}`));
  expect((await ada.open(`/desk/ibex/calls?id=${next}`)).text).toContain(`Call before ${CALL}`);
});

test('a guarantee of a holder under review is marked', async () => {
  const ada = await operatorAt(await onCall());
  await (
    await ask(ada, 'guarantee', { ...DEPOSIT, amount: '90,000,000', issuer: 'Bank', expires_on: '2029-01-01' })
  ).confirm();
  expect((await ada.open('/desk/ibex/guarantees')).text).toMatch(/P2 NORTH under review/);
});

test('Today names the members whose notices status lists as held', async () => {
  const desk = await openControls({ 'ibex/trades/north.csv': marginOf(25_000, DAY), 'ibex/trades/bad.csv': 'x\n1\n' });
  desk.drop({ 'ibex/trades/south.csv': marginOf(75_000, DAY).map((row) => ({ ...row, account: 'S-1' })) });
  await desk.run(DAY);
  const { held } = (await statusOf(await openMarket(desk.store, ibex))).notices;
  expect(held.map(({ member }) => member).sort()).toEqual(['NORTH', 'SOUTH']);
  expect((await (await operatorAt(desk)).open('/desk')).text).toMatch(
    /Letters to (NORTH.*SOUTH|SOUTH.*NORTH) are waiting/,
  );
});

test('the second of two clicks on Sign in finds that the browser is signed in', async () => {
  const { app, signIn } = siteOf(await onCall());
  const ada = await signIn({ operator: 'Ada' });
  const second = await app.request(ada.link, { method: 'POST', headers: { 'Sec-Fetch-Mode': 'navigate' } });
  expect([second.status, second.headers.get('Set-Cookie')]).toEqual([303, null]);
  const path = second.headers.get('Location');
  expect(await ada.text(path)).toContain('signed in as Ada');
  expect((await app.request(ORIGIN + path)).status).toBe(401);
});

test('the preview of withdrawing a mapping reads the files again where the last run found them', async () => {
  const mapping = (header) => [{ dataset: 'collateral', header, column: 'released_on' }];
  const desk = await openControls({
    'ibex/headers.csv': mapping('Gone'),
    'ibex/collateral/own.csv': 'id,account,kind,amount,deposited_on,Gone\nx,N-1,cash,500,2026-01-05,2026-02-01\n',
  });
  await desk.run(DAY);
  const { store } = desk;
  const context = { store, markets: MARKETS, by: 'Ada', reopen: (...file) => reopenedInPlace(store.blobs, ...file) };
  const { effect } = await perform(context, 'preview', { operation: 'withdraw', input: { file: 'ibex/headers.csv' } });
  expect(effect.changes).toContainEqual(expect.objectContaining({ subject: 'N-1', after: '10,500.00 EUR' }));
});
