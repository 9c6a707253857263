import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cash as houseCash, roster, steadyPositions } from '../clearing/house-tables.ts';
import { agcsFiles } from '../desk/support.ts';
import { CALL, marginOf, onCall, openControls } from '../jobs/controls-support.ts';
import { openDesk } from '../support/desk.ts';
import { cash, kindsTo } from '../support/small-market.ts';
import { manualClock } from '../support/store.ts';
import { siteOf } from './support.ts';

const NORTH = '/markets/ibex/members/NORTH';
const north = { market: 'ibex', member: 'NORTH' };

test("a member's page reads no whole result, and its tables come as CSV", async () => {
  const desk = await onCall();
  const read = [];
  const blobs = { ...desk.store.blobs, get: (key) => read.push(key) && desk.store.blobs.get(key) };
  const own = await siteOf({ store: { ...desk.store, blobs } }).signIn(north);
  expect(await own.text(NORTH)).toMatch(/15,000.00[\s\S]*Sofia time[\s\S]*RF28M/);
  expect(await own.text(`${NORTH}?csv=1`)).toContain('NORTH,N-1,25000.00,10000.00,15000.00');
  expect(await own.text(`${NORTH}/forecast`)).toContain('25,000.00');
  expect(await own.text(`${NORTH}/what-if?holder=N-1&cash=1000`)).toContain('14,000.00');
  expect(read.join()).toContain('/members/');
  expect(read.join()).not.toMatch(/results|figures/);
});

test('a call whose notice is held is not shown to its member', async () => {
  const desk = await onCall({ 'ibex/trades/bad.csv': 'nonsense\n1\n' });
  const own = await siteOf(desk).signIn(north);
  expect(await (await own.script.get(`/api/v1${NORTH}`)).json()).toMatchObject({
    status: 'incomplete',
    calls: [],
    requirements: [{ due: null }],
  });
});

test('the desk has the life of a call on one page, and a member sees no increase that is held', async () => {
  const desk = await onCall();
  await desk.act('call', { call: CALL, action: 'extend', until: '2026-10-06', reason: '<i>Agreed</i>' });
  desk.drop({ 'ibex/trades/later.csv': marginOf(31_000, '2026-10-02'), 'ibex/trades/bad.csv': 'nonsense\n1\n' });
  await desk.run('2026-10-02');
  const { signIn } = siteOf(desk);
  const operator = await signIn({ operator: 'Ada' });
  expect(await operator.text('/desk/ibex')).toContain(`calls?id=${CALL}`);
  const page = await operator.text(`/desk/ibex/calls?id=${CALL}`);
  expect(page).toMatch(
    /6,000.00[\s\S]*has not been told[\s\S]*Opened[\s\S]*Letter to NORTH[\s\S]*Extended[\s\S]*&#60;i&#62;Agreed/,
  );
  expect((await operator.get('/desk/ibex/calls?id=none')).status).toBe(404);
  const { calls } = await (await (await signIn(north)).script.get(`/api/v1${NORTH}`)).json();
  expect(calls).toMatchObject([{ amount: '15000.00', toPay: '15000.00', due: '2026-10-06T11:00:00+03:00' }]);
});

test('a member disputes its call and sets its own threshold, and markup stays text', async () => {
  const desk = await onCall();
  const { signIn } = siteOf(desk);
  const [own, other] = [await signIn(north), await signIn({ ...north, member: 'SOUTH' })];
  expect((await other.post('/markets/ibex/members/SOUTH/dispute', { call: CALL, reason: 'Not mine' })).status).toBe(
    400,
  );
  await own.post(`${NORTH}/dispute`, { call: CALL, reason: '<b>Wrong</b>' });
  expect(kindsTo({ mail: await desk.newMail() }, 'north')).toEqual(['call-disputed']);
  expect(await (await signIn({ operator: 'officer' })).text('/desk')).toContain('Disputed: N-1');
  const letter = /href="([^"]+)">Your dispute/.exec(await own.text(`${NORTH}/letters`))[1];
  expect(await own.text(letter)).toContain('&#60;b&#62;Wrong');
  expect((await other.post('/markets/ibex/members/SOUTH/threshold', { percent: '140' })).status).toBe(400);
  await other.post('/markets/ibex/members/SOUTH/threshold', { percent: '40' });
  expect(kindsTo({ mail: await desk.newMail() }, 'south')).toEqual(['usage-warning']);
});

test('the desk deals with missing data in place, and sees why a file would be rejected', async () => {
  const desk = await onCall();
  await desk.run('2026-10-22');
  const operator = await siteOf(desk).signIn({ operator: 'Ada' });
  expect(await operator.text('/desk')).toContain('Missing data');
  await operator.post('/desk/ibex/nil', {
    dataset: 'trades',
    from: '2026-10-21',
    until: '2026-10-23',
    reason: 'Closed',
  });
  expect(await operator.text('/desk')).not.toContain('Missing data');
  expect(await operator.text('/desk/audit?from=2026-01-01&kind=file')).toMatch(/Ada.*nil-returns/);
  const upload = new FormData();
  upload.set('dataset', 'collateral');
  upload.set('file', new File(['id,account,kind,amount,deposited_on\nx,N-1,cash,much,2026-10-01\n'], '../../x.csv'));
  expect(await (await operator.post('/desk/ibex/upload', upload)).text()).toContain(
    'ibex/collateral/x.csv, line 2: amount',
  );
});

test("a drop that changes one member writes that member's pages and the overview, and no other's", async () => {
  const desk = await openControls();
  const written = () =>
    ['overview', 'members/NORTH', 'members/SOUTH'].map(
      (page) => statSync(join(desk.state, `reports/ibex/2026-10-01/${page}.html`)).ino,
    );
  await desk.run('2026-10-01');
  const before = written();
  desk.drop({ 'ibex/collateral/more.csv': [cash('n1', 'N-1', 5, '2026-10-01')] });
  await desk.run('2026-10-01');
  expect(written().map((inode, index) => inode !== before[index])).toEqual([true, true, false]);
});

async function coveredAtEnExClear() {
  const tables = { ...roster('A1'), positions: steadyPositions('A1', 100_000), collateral: [houseCash('A1', 300_000)] };
  const desk = await openDesk(
    Object.fromEntries(Object.entries(tables).map(([name, rows]) => [`enexclear/${name}.csv`, rows])),
  );
  await desk.run('2026-10-08');
  const { signIn } = siteOf(desk);
  return {
    desk,
    signIn,
    own: await signIn({ market: 'enexclear', member: 'A' }),
    home: '/markets/enexclear/members/A',
  };
}

test("a member's extra position comes on top of its own", async () => {
  const { own, home } = await coveredAtEnExClear();
  const [{ clearing_day, type }] = steadyPositions('A1', 1).slice(-1);
  const rows = `clearing_day,account,type,version,amount\n${clearing_day},A1,${type},1,10000`;
  expect(await own.text(`${home}/what-if?${new URLSearchParams({ holder: 'A1', rows })}`)).toContain('220,000.00');
});

test('a request that is sent twice is one release, which the desk is shown', async () => {
  const { signIn, own, home } = await coveredAtEnExClear();
  const [, once] = /name="once" value="([^"]+)"/.exec(await own.text(`${home}/releases`));
  for (const _ of [1, 2]) await own.post(`${home}/releases`, { holder: 'A1', amount: '40000', once });
  const today = await (await signIn({ operator: 'officer' })).text('/desk');
  expect(today.match(/To return to A: 40,000.00/g)).toHaveLength(1);
});

test('nothing is offered for withdrawal while a deposit is in doubt', async () => {
  const { desk, own, home } = await coveredAtEnExClear();
  expect(await own.text(`${home}/forecast`)).toContain('Safe through');
  desk.drop({ 'enexclear/collateral/slip.csv': [{ ...houseCash('A1', 17_000_000), id: 'slip' }] });
  await desk.run('2026-10-08');
  expect(await own.text(`${home}/forecast`)).not.toContain('17,100,000');
});

test('a script tries a file, and commits it by its hash', async () => {
  const operator = await siteOf(await onCall()).signIn({ operator: 'Ada' });
  async function tried(dataset, content) {
    const upload = new FormData();
    upload.set('dataset', dataset);
    upload.set('file', new File([content], 'x.csv'));
    return (await operator.post('/desk/ibex/upload', upload)).text();
  }
  const deposit = 'id,account,kind,amount,Booked\nx,N-1,cash,5,2026-10-01\n';
  const mapping = 'dataset,header,column\ncollateral,Booked,deposited_on\n';
  const [, hash] = /name="hash" value="(\w+)"/.exec(await tried('headers', mapping));
  await operator.post('/desk/ibex/commit', { dataset: 'headers', name: 'x.csv', hash });
  expect(await tried('collateral', deposit)).toContain('10,005.00');
});

test.each([
  ['enexclear', 'A', { holder: 'A1', amount: '40000' }, '100,000.00', coveredAtEnExClear],
  ['agcs', 'M2', { holder: 'M2', item: 'C', amount: '40000' }, '80,000.00', coveredAtAgcs],
])(
  'at %s a member takes a release back, but not once it may have been paid',
  async (market, member, asked, free, open) => {
    const { desk } = await open();
    const clock = manualClock('2026-10-08T19:00+03:00');
    const { signIn } = siteOf({ store: { ...desk.store, clock } });
    const home = `/markets/${market}/members/${member}`;
    let own = await signIn({ market, member });
    async function ask(once) {
      await own.post(`${home}/releases`, { ...asked, once });
      return { id: /name="id" value="([^"]+)"/.exec(await own.text(`${home}/releases`))[1], holder: asked.holder };
    }
    const withdrawable = async () => /Safe through.*?([\d,]+\.\d\d)/s.exec(await own.text(`${home}/forecast`))[1];
    const first = await ask('1');
    expect(await withdrawable()).not.toBe(free);
    expect((await own.post(`${home}/releases/take-back`, { ...first, holder: 'M3' })).status).toBe(400);
    await desk.newMail();
    expect((await own.post(`${home}/releases/take-back`, first)).status).toBe(303);
    expect(await withdrawable()).toBe(free);
    expect((await desk.newMail()).map(({ subject }) => subject).join()).toContain(`Stop release ${first.id}`);

    const second = await ask('2');
    const returnOn = /\d{4}-\d\d-\d\d/.exec(await own.text(`${home}/releases?csv=1`))[0];
    clock.set(`${returnOn}T09:00+03:00`);
    own = await signIn({ market, member });
    expect(await own.text(`${home}/releases`)).not.toContain('Take it back');
    expect((await own.post(`${home}/releases/take-back`, second)).status).toBe(400);
  },
);

async function coveredAtAgcs() {
  const desk = await openDesk(agcsFiles([0, 0, 0]));
  await desk.run('2026-10-08');
  return { desk };
}

test.each([
  ...['note', 'dispute', 'cancel'].map((action) => [
    'call',
    { action, call: CALL, until: '2026-10-05T12:00' },
    'Extend',
  ]),
  ['payment', { action: 'dismiss', entry: 'E', to: 'N-1', purpose: 'margin' }, 'Assign'],
  ['payment', { action: 'dismiss', entry: 'E', purpose: 'bilateral' }, 'Assign'],
])('the form of a %s is refused with a field that its button does not use: %j', async (what, fields, button) => {
  const operator = await siteOf(await onCall()).signIn({ operator: 'Ada' });
  const answer = await operator.post(`/desk/ibex/${what}`, { ...fields, reason: 'By telephone' });
  expect([answer.status, await answer.text()]).toEqual([400, expect.stringContaining(`only ${button} uses`)]);
  expect(await operator.text('/desk/audit?from=2026-01-01')).not.toContain('By telephone');
});

test('a part of an item at AGCS shows its amount to the member and the desk, and what has yet to leave', async () => {
  const { desk } = await coveredAtAgcs();
  const { signIn } = siteOf(desk);
  const [own, operator] = [await signIn({ market: 'agcs', member: 'M2' }), await signIn({ operator: 'Ada' })];
  const home = '/markets/agcs/members/M2';
  await desk.newMail();
  await own.post(`${home}/releases`, { holder: 'M2', item: 'C', amount: '40000' });
  const letter = /href="([^"]+)">Your release request/.exec(await own.text(`${home}/letters`))[1];
  expect((await own.text(letter)).replace(/<[^>]+>/g, '')).toMatch(/We will return 40,000.00\sEUR of collateral C/);
  expect(await operator.text('/desk')).toContain('To return to M2: 40,000.00, from item C');

  desk.drop({
    'agcs/collateral/paid.csv': 'id,member,from,kind,amount,deposited_on\nC,M2,2026-10-08,cash,165000,2026-10-01\n',
  });
  await desk.run('2026-10-08');
  expect(await own.text(`${home}/releases?csv=1`)).toMatch(
    /Request,Of,Amount,Answer,Return on,Why,To return,.*\r\nW-\w+,C,40000.00,allowed,[^,]+,[^,]+,25000.00,,,M2,2026-10-08\r\n$/,
  );
  for (const path of [`${home}/releases`, home, `${home}/days/2026-10-08/statement.html`])
    expect(await own.text(path)).toMatch(/To return.*40,000.00.*25,000.00/s);
  expect(await own.text(`${home}/days/2026-10-08/statement.csv`)).toMatch(/W-\w+: Amount \(EUR\),40000.00/);
  expect(await operator.text('/desk')).toMatch(/To return to M2: 25,000.00.*allowed for 40,000.00/s);
  const other = await signIn({ market: 'agcs', member: 'M1' });
  expect(await other.text('/markets/agcs/members/M1')).not.toContain('Release requests');
});
