import { expect, test } from 'vitest';
import { waterfallIf } from '../../shared/desk/waterfall.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { flatPrices, flows, group, invoice, member, pledged } from '../markets/agcs/tables.ts';
import { openDesk } from '../support/desk.ts';
import { ORIGIN, siteOf } from '../web/support.ts';
import { collateralOf, failure, inArrears, inDefault, layersOf, recovery } from './support.ts';

const FOUR_EYES = { 'parameters.csv': [{ name: 'fourEyes', from: '2026-01-01', value: 'true' }] };
const REQUEST = { market: 'enexclear', member: 'M1', amount: '400000', reason: 'Not paid' };

const sourceOf = async ({ store }, name) => ({
  store,
  market: MARKETS.find((one) => one.name === name),
  ...(await readBook(store, name)),
});
const waterfallIn = ({ changes }) =>
  changes.filter(({ subject }) => subject.startsWith('Default')).map(({ what, after }) => `${what}: ${after}`);

const WATERFALL = [
  'Claim on M1, account A1: 400,000.00 EUR',
  'Cash C1, on 2026-11-06: 60,000.00 EUR',
  'Guarantee G1, on 2026-11-06: 40,000.00 EUR',
  'From its own fund share: 100,000.00 EUR',
  'Shared among the other members: 200,000.00 EUR',
  'Uncovered: 0.00 EUR',
  'Share of M2: 50,000.00 EUR',
  'Share of M3: 150,000.00 EUR',
  'Still owed by the defaulter: 200,000.00 EUR',
];

test('declaring shows the whole waterfall first, and then does just that, once', async () => {
  const desk = await inArrears();
  const { effect } = await desk.act('preview', { operation: 'default', input: REQUEST });
  expect(waterfallIn(effect)).toEqual(WATERFALL);
  expect((await desk.day('2026-11-06')).defaults).toEqual([]);
  const confirm = () => desk.act('confirm', { operation: 'default', input: REQUEST, token: effect.token });
  expect((await confirm()).outcome).toMatchObject({ id: 'D1', awaits: null });
  expect((await confirm()).repeated).toBe(true);
  expect((await desk.day('2026-11-09')).defaults.map(layersOf)).toEqual([[100_000, 100_000, 0, 200_000, 0, 0]]);
  await desk.act('default', { ...REQUEST, id: 'D1', amount: '0' });
  expect(collateralOf(await desk.day('2026-11-10'))[0]).toBe(100_000);
});

test.each([
  [{ member: 'M2' }, /M2, which has no unpaid settlement/],
  [{ member: 'M9' }, /no member M9/],
  [{ account: 'A2' }, /which M1 does not hold/],
  [{ on: '2027-11-06' }, /after today/],
  [{ id: 'D7' }, /no default D7/],
])('a request with %o is refused, and leaves nothing behind', async (slip, message) => {
  const desk = await inArrears();
  await expect(desk.act('default', { ...REQUEST, ...slip })).rejects.toThrow(message);
  expect(await desk.day('2026-11-06')).toMatchObject({ status: 'complete', defaults: [] });
});

test('under four eyes it waits for a second person, and both see the waterfall', async () => {
  const desk = await inArrears(FOUR_EYES);
  const { effect } = await desk.act('preview', { operation: 'default', input: REQUEST });
  expect([waterfallIn(effect), effect.letters.filter(({ member }) => member)]).toEqual([WATERFALL, []]);
  const { awaits: review } = await desk.act('default', REQUEST);
  const waiting = await desk.day('2026-11-09');
  expect([waiting.defaults, collateralOf(waiting)[0], waiting.kinds('m2')]).toEqual([[], 100_000, []]);
  const verdict = { review, reason: 'Seen' };
  await expect(desk.act('approve', verdict)).rejects.toThrow(/cannot also approve/);
  const page = await (await siteOf(desk).signIn({ operator: 'second' })).text(`/desk/enexclear/reviews?id=${review}`);
  expect(page).toMatch(/once approved.*150,000.00/s);
  expect(waterfallIn((await desk.act('preview', { operation: 'approve', input: verdict }, 'second')).effect)).toEqual(
    WATERFALL,
  );
  await desk.act('approve', verdict, 'second');
  expect(await desk.day('2026-11-10')).toMatchObject({ reviews: [], defaults: [{ shared: '200000.00' }] });
});

test('a file is no way round four eyes, for a default or for a change to one', async () => {
  const desk = await inArrears(FOUR_EYES);
  const filed = await desk.day('2026-11-09', { 'defaults.csv': [failure(400_000)] }, { by: 'officer' });
  expect(filed).toMatchObject({ defaults: [], reviews: [{ kind: 'default' }] });
  await desk.act('approve', { review: filed.reviews[0].id, reason: 'Seen' }, 'second');
  const changed = await desk.day('2026-11-10', { 'defaults.csv': [failure(0)] }, { by: 'officer' });
  expect(changed).toMatchObject({ defaults: [{ amount: '400000.00' }], reviews: [{ kind: 'default' }] });
  await desk.act('reject', { review: changed.reviews[0].id, reason: 'No' }, 'second');
  expect(await desk.day('2026-11-11')).toMatchObject({
    status: 'complete',
    reviews: [],
    defaults: [{ amount: '400000.00' }],
  });
});

test('what an item fetches waits for a second person too', async () => {
  const desk = await inDefault();
  await desk.day('2026-11-10', FOUR_EYES);
  const files = { 'proceeds.csv': [{ default: 'D1', collateral: 'G1', amount: 30_000 }] };
  const filed = await desk.day('2026-11-11', files, { by: 'officer' });
  expect(filed).toMatchObject({ defaults: [{ shared: '200000.00' }], reviews: [{ kind: 'default' }] });
  expect(filed.kinds('m2')).not.toContain('liability-share');
  const { text } = filed.to('operator').find(({ kind }) => kind === 'review-opened');
  expect(text).toMatch(/if it is approved.*210,000.00.*M2.*52,500.00.*M3.*157,500.00/i);
  expect(text).not.toContain('Held now');
  await desk.act('approve', { review: filed.reviews[0].id, reason: 'Seen' }, 'second');
  expect(await desk.day('2026-11-12')).toMatchObject({ defaults: [{ shared: '210000.00' }], reviews: [] });
});

test('a failure that is only supposed needs no debt on file, and stores nothing', async () => {
  const desk = await inArrears();
  const source = await sourceOf(desk, 'enexclear');
  // Its margin of 100,000, and the 400,000 that are unpaid.
  expect((await waterfallIf(source, { member: 'M1' })).defaults.map(layersOf)).toEqual([
    [100_000, 100_000, 0, 300_000, 0, 0],
  ]);
  expect((await waterfallIf(source, { member: 'M3', amount: '1000000' })).defaults.map(layersOf)).toEqual([
    [400_000, 300_000, 0, 200_000, 0, 100_000],
  ]);
  expect((await sourceOf(desk, 'enexclear')).revision).toBe(source.revision);
});

test('at AGCS it needs no grace period either, though a real one does', async () => {
  const desk = await openDesk({
    'agcs/members.csv': [member('A'), member('B')],
    'agcs/accounts.csv': [group('A1', 'A'), group('B1', 'B')],
    'agcs/prices.csv': flatPrices(),
    'agcs/allocations.csv': [...flows('A1'), ...flows('B1')],
    'agcs/invoices.csv': ['A', 'B'].map((id) => invoice('2026-08', '0', '2026-09-08', { member: id })),
    'agcs/collateral.csv': [pledged('P1', 'A', '120000'), pledged('P2', 'B', '150000')],
  });
  await desk.run('2026-10-01');
  const { defaults } = await waterfallIf(await sourceOf(desk, 'agcs'), { member: 'A', amount: '250000' });
  expect(defaults).toMatchObject([{ ownCollateral: '120000.00', shared: '100000.00', uncovered: '30000.00' }]);
  const officer = await siteOf(desk).signIn({ operator: 'officer' });
  const declare = (remindedOn) =>
    officer.post('/desk/agcs/default', {
      member: 'A',
      amount: '250000',
      uninvoiced: '250000',
      remindedOn,
      reason: 'Insolvent',
    });
  expect(await (await declare('2026-10-01')).text()).toContain('its grace period runs until');
  expect((await declare('2026-09-28')).status).toBe(303);
  expect(await officer.text('/desk/agcs/defaults')).toMatch(/Default D1.*130,000.00 EUR.*contribution/s);
});

test('the desk shows each stage on Today and on its own page', async () => {
  const desk = await inArrears({ 'blocks.csv': [{ member: 'M1', blocked_on: '2026-11-06' }] });
  const officer = await siteOf(desk).signIn({ operator: 'officer' });
  expect(await officer.text('/desk')).toMatch(/Unpaid since 2026-11-06: M1, A1.*M1 is blocked/s);
  expect(await officer.text('/desk/enexclear/defaults')).toMatch(/Paid in part.*Lift the block/s);
  expect(await officer.text('/desk/enexclear/defaults?member=M1&amount=400000')).toMatch(
    /150,000.00.*Declare M1 in default/s,
  );
  expect(await officer.text('/desk/enexclear/defaults?member=M1&amount=4e5')).toContain('Write the claim like');

  const failed = await inDefault();
  await failed.day('2026-11-10', { 'recoveries.csv': [recovery('2026-11-10', 80_000)] });
  const later = await siteOf(failed).signIn({ operator: 'officer' });
  const today = await later.text('/desk');
  for (const text of ['Recovered from M1 on 2026-11-10', 'It still owes 120,000.00 EUR']) expect(today).toContain(text);
  expect(await later.text('/desk/enexclear/defaults')).toMatch(/Default D1.*Record a recovery/s);
});

test("the page's links lead to forms that record a part payment, a block and a recovery", async () => {
  const desk = await inArrears();
  const officer = await siteOf(desk).signIn({ operator: 'officer' });
  async function follow(label, typed = {}) {
    const page = await officer.text('/desk/enexclear/defaults');
    const url = new URL(new RegExp(`href="([^"]+)">${label}<`).exec(page)[1].replace(/&(amp|#38);/g, '&'), ORIGIN);
    const form = await officer.text(url.pathname + url.search);
    for (const [name, value] of url.searchParams) expect(form, name).toContain(`value="${value}"`);
    const answer = await officer.post(url.pathname, { ...Object.fromEntries(url.searchParams), ...typed });
    expect(answer.status, (await answer.text()).split('<main>')[1]).toBe(303);
  }
  await desk.day('2026-11-09');
  await follow('Paid in part', { amount: '300000' });
  await follow('Block');
  expect(await desk.day('2026-11-09')).toMatchObject({ unpaid: [{ amount: '300000.00' }], blocks: [{ member: 'M1' }] });
  await officer.post('/desk/enexclear/default', { member: 'M1', amount: '300000', reason: 'Not paid' });
  for (const amount of ['10000', '5000']) await follow('Record a recovery', { amount });
  expect((await desk.day('2026-11-10')).defaults).toMatchObject([{ shared: '100000.00', owed: '85000.00' }]);
});
