import { expect, test } from 'vitest';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { plain } from '../../web/desk/words.ts';
import { CALL, marginOf, onCall, openControls } from '../jobs/controls-support.ts';
import { cash, trade } from '../support/small-market.ts';
import { ORIGIN, siteOf } from './support.ts';

const NORTH = '/desk/ibex/members/NORTH';
const CALL_PAGE = `/desk/ibex/calls?id=${CALL}`;

const textOf = (markup) =>
  /<main>(.*)<\/main>/s
    .exec(markup)[1]
    .replace(/<\/?(span|a|b)\b[^>]*>/g, '')
    .replace(/<[^>]+>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ');

async function officerAt(desk) {
  const { signIn, faults } = siteOf(desk);
  const officer = await signIn({ operator: 'Ada' });
  return { ...officer, faults, read: async (path) => textOf(await officer.text(path)) };
}

test('the menu has the markets in use, and a way to set up another', async () => {
  const officer = await officerAt(await onCall());
  const [menu] = /<nav class="top".*?<\/nav>/s.exec(await officer.text('/desk'));
  expect(menu).toMatch(/IBEX.*Set up a market/);
  expect(menu).not.toContain('ALPEX');
  expect(await officer.text('/desk/markets')).toContain('href="/desk/alpex/setup"');
});

test('Today puts what is urgent first, and then the larger amount', async () => {
  // On Thursday N-1 lacks 15,000 and S-1 22,223. W-1 comes to lack 900,000 on Friday, and disputes it.
  const desk = await onCall({
    'ibex/members/west.csv': [{ member: 'WEST', name: 'West', email: 'risk@west.example' }],
    'ibex/accounts/west.csv': [{ account: 'W-1', member: 'WEST' }],
    'ibex/trades/more.csv': [
      ...['2026-10-02', '2026-10-03'].map((day) => trade(day, 'S-1', 1000)),
      trade('2026-10-03', 'W-1', 9000),
    ],
  });
  await desk.run('2026-10-02');
  await desk.act('call', { call: 'IBEX-20261002-W-1', action: 'dispute' });
  expect(await (await officerAt(desk)).read('/desk')).toMatch(
    /Now .*Overdue: S-1 22,223.00 EUR.*Overdue: N-1 15,000.00 EUR.*Before the day ends .*Disputed: W-1 900,000.00 EUR/,
  );
});

test('Today shows held notices only while a letter is held, and a rejected file once', async () => {
  const desk = await openControls();
  await desk.run('2026-10-01');
  desk.drop({ 'ibex/trades/bad.csv': 'nonsense\n1\n' });
  await desk.run('2026-10-01');
  const officer = await officerAt(desk);
  const before = await officer.read('/desk');
  expect(before).toContain('Rejected file');
  expect(before).not.toMatch(/Held notices|Missing data|ballast /);
  desk.drop({ 'ibex/trades/north.csv': marginOf(25_000, '2026-10-01') });
  await desk.run('2026-10-01');
  expect(await officer.read('/desk')).toMatch(/Held notices.*Letters to NORTH are waiting 15,000.00 EUR/);
  await officer.post('/desk/ibex/release-notices');
  expect(await officer.read('/desk')).not.toContain('Held notices');
});

test("a member's pages have its contact, holdings, calls, movements and letters, and read no whole result", async () => {
  const desk = await onCall();
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-02')] });
  await desk.run('2026-10-02');
  const read = [];
  const blobs = { ...desk.store.blobs, get: (key) => read.push(key) && desk.store.blobs.get(key) };
  const officer = await officerAt({ store: { ...desk.store, blobs } });
  expect(await officer.read(NORTH)).toMatch(/N-1 25,000.00 25,000.00 0.00.*n1 N-1 Cash 15,000.00.*risk@north.example/);
  expect(await officer.read(`${NORTH}/calls`)).toContain(`${CALL} NORTH 2026-10-01 2026-10-02 Paid`);
  expect(await officer.read(`${NORTH}/movements`)).toContain('2026-10-02 N-1 n1 deposit 15,000.00');
  const [, letter] = /href="([^"]+)">Margin call met/.exec(await officer.text(`${NORTH}/letters`));
  expect(await officer.read(letter)).toMatch(/Delivery only written to a folder .*Sofia time.*Thank you/);
  expect(await officer.read(CALL_PAGE)).toContain('Closed on 2026-10-02. Paid.');
  expect(await officer.read('/desk/ibex/explain?member=NORTH&holder=N-1')).toContain('25,000.00');
  expect(read.join()).not.toMatch(/results|figures/);
  const returnable = await officer.read('/desk/ibex/enter/return?member=NORTH');
  expect([returnable.includes('n1 N-1'), returnable.includes('S-1')]).toEqual([true, false]);
  for (const path of ['/desk/ibex/members/WEST', letter.replace('NORTH', 'SOUTH')])
    expect((await officer.get(path)).status).toBe(404);
});

test("a call's page has its notes, its dispute and a request to cancel it, in order", async () => {
  const desk = await onCall({ 'ibex/parameters/eyes.csv': 'name,from,value\nfourEyes,2026-01-01,yes\n' });
  const officer = await officerAt(desk);
  const decide = (action, reason) => officer.post('/desk/ibex/call', { call: CALL, action, reason });
  await decide('note', 'Rang them');
  await decide('dispute', 'Wrong volume');
  const disputed = await officer.read(CALL_PAGE);
  expect(disputed).toMatch(/Disputed since 2026-10-01.*Wrong volume.*the member reads it.*End the dispute/);
  expect(disputed).not.toContain('Mark disputed');
  await decide('end-dispute', 'Volume confirmed');
  await decide('cancel', 'Goodwill');
  const [, review] = /reviews\?id=([\w-]+)/.exec(await officer.text(CALL_PAGE));
  expect(await officer.read(CALL_PAGE)).toMatch(/Ada has asked to cancel this call.*Mark disputed/);
  await desk.act('reject', { review, reason: 'No grounds' }, 'Bea');
  expect(await officer.read(CALL_PAGE)).toMatch(
    /Opened.*Note.*Ada Rang them.*Disputed.*Dispute ended.*Volume confirmed.*Asked to cancel.*Goodwill.*Request rejected.*Bea No grounds/,
  );
});

test('a review shows its line and effect, also once it has ended, and its figure is marked wherever it shows', async () => {
  const desk = await onCall();
  desk.drop({ 'ibex/trades/slip.csv': marginOf(25_000_000, '2026-10-02') });
  const [{ id }] = (await desk.run('2026-10-02')).markets.ibex.reviews;
  const officer = await officerAt(desk);
  const page = `/desk/ibex/reviews?id=${id}`;
  const shown = /slip.csv, line 2.*250,000.*NORTH N-1 25,000.00 25,000,000.00 10,000.00 10,000.00 24,990,000.00/;
  expect(await officer.read(page)).toMatch(shown);
  const pages = ['/desk', '/desk/ibex', '/desk/ibex/members', '/desk/ibex/calls', NORTH, CALL_PAGE];
  pages.push('/desk/ibex/explain?member=NORTH&holder=N-1', '/desk/ibex/pages/2026-10-02/overview.html');
  for (const path of pages) expect(await officer.read(path), path).toContain('under review');
  for (const path of ['/desk', '/desk/ibex', '/desk/ibex/reviews', NORTH, CALL_PAGE])
    expect(await officer.text(path), path).toContain(`href="${page}"`);
  expect(await officer.read('/desk/ibex/members/SOUTH')).not.toContain('under review');
  await desk.act('reject', { review: id, reason: 'Three zeros too many' });
  expect(await officer.read(page)).toMatch(new RegExp(`${shown.source}.*Rejected.*Three zeros too many`));
  for (const path of pages) expect(await officer.read(path), path).not.toMatch(/under review(?! *\. Nothing)/);
  expect(officer.faults).toEqual([]);
});

test('a bilateral pool has a row and a working of its own, which its call links to', async () => {
  // 4% of 1,000 MWh at 100 EUR is 4,000, and the pool holds 1,500.
  const deal = { day: '2026-10-01', account: 'S-1', id: 'D' };
  const terms = {
    screen: 'continuous',
    price: 100,
    quantity_mwh: 1000,
    delivery_from: '2026-11-01',
    delivery_to: '2026-11-30',
  };
  const blank = Object.fromEntries(Object.keys(terms).map((name) => [name, '']));
  const desk = await onCall({
    'ibex/parameters/forecast.csv': 'name,from,value\nforecastBaseloadPrice,2026-01-01,100\n',
    'ibex/collateral/pool.csv': [{ ...cash('b', 'S-1', 1500, '2026-09-01'), pool: 'bilateral' }],
    'ibex/orders.csv': [
      { ...deal, seq: 1, action: 'submit', ...terms },
      { ...deal, seq: 2, action: 'conclude', ...blank },
    ],
  });
  const officer = await officerAt(desk);
  expect(await officer.read('/desk/ibex/members/SOUTH')).toMatch(/Holdings.* b S-1, bilateral Cash 1,500.00/);
  for (const path of ['/desk/ibex', '/desk/ibex/members', '/desk/ibex/members/SOUTH'])
    expect(await officer.read(path), path).toContain('S-1, bilateral 4,000.00 1,500.00 2,500.00');
  const [, working] = /href="([^"]*explain[^"]*)"/.exec(
    await officer.text('/desk/ibex/calls?id=IBEX-20261001-S-1-BILATERAL'),
  );
  expect(await officer.read(working.replaceAll('&#38;', '&'))).toMatch(
    /Shortfall ?2,500.00 EUR.*Concluded deals ?4,000.00 EUR/,
  );
});

test('a long list is paged, its CSV is whole, and the addresses of the old overview still work', async () => {
  const accounts = Array.from({ length: 58 }, (_, index) => ({ account: `X-${index + 10}`, member: 'SOUTH' }));
  const officer = await officerAt(await onCall({ 'ibex/accounts/many.csv': accounts }));
  const second = await officer.read('/desk/ibex/members?sort=Account&page=2');
  expect(second).toMatch(/X-58 .*X-67 .*51 to 60 of 60/);
  expect(second).not.toContain('X-57');
  expect((await officer.text('/desk/ibex/members?csv=1&page=2')).trim().split('\n')).toHaveLength(61);
  expect(await officer.text('/desk/ibex?csv=1&search=north')).toMatch(
    /Due\r\nNORTH,N-1,25000.00,10000.00,15000.00,[^\n]+\n$/,
  );
  expect(await officer.text('/desk/ibex?csv=2')).toContain(CALL);
  expect(await officer.read('/desk/ibex/explain?holder=N-1')).toContain('15,000.00');
});

test.each([
  ['Unmatched bank entries: 2. "ballast payments" lists them.', 'Unmatched bank entries: 2.'],
  [
    'No trades for 2026-10-02. If there truly was nothing, say so in nil-returns: dataset trades.',
    'No trades for 2026-10-02.',
  ],
  ['The change of dayFactor closes a call.', 'The change of day factor closes a call.'],
  ['ibex/trades/dayFactor.csv was rejected.', 'ibex/trades/dayFactor.csv was rejected.'],
])('the desk says %s without the terminal', (stored, said) => expect(plain(stored, ibex)).toBe(said));

test('Today warns of a lapse only if it would leave its holder short', async () => {
  // S-1 must hold 33,300 and has 77,777 in cash. N-1 must hold 25,000, and has 10,000 beside its guarantee.
  const letter = (id, account) => ({
    ...cash(id, account, 20_000, '2026-09-01'),
    kind: 'guarantee',
    issuer: 'Bank',
    expires_on: '2026-10-20',
  });
  const desk = await onCall({ 'ibex/collateral/letters.csv': [letter('G-N', 'N-1'), letter('G-S', 'S-1')] });
  const today = await (await officerAt(desk)).read('/desk');
  expect(today).toMatch(/Coming up .*Guarantee G-N counts until 2026-10-\d\d 15,000.00 EUR/);
  expect(today).not.toContain('G-S');
});

test('every link of the desk leads to a page, and none speaks of a command, a parameter or an offset', async () => {
  const desk = await onCall();
  desk.drop({ 'ibex/trades/slip.csv': marginOf(25_000_000, '2026-10-02'), 'ibex/collateral/bad.csv': 'nonsense\n1\n' });
  await desk.run('2026-10-02');
  const { signIn, faults } = siteOf(desk);
  const names = ibex.parameters.flatMap(({ name }) => (/[A-Z]/.test(name) ? name : []));
  const unfit = new RegExp(`ballast [a-z]+| --[a-z]|UTC[+-]|undefined|\\[object|\\b(${names.join('|')})\\b`);
  // One page of each shape. What is folded or hidden has to be asked for, and the trail quotes what was said.
  const shapeOf = ({ pathname, searchParams }) =>
    `${pathname.replace(/letters\/.+/, 'letter')} ${[...searchParams.keys()]}`;
  const [pages, found] = [new Map([['/desk ', new URL('/desk', ORIGIN)]]), []];
  for (const [shape, url] of pages) {
    // The pages that cost most are limited for each person.
    const answer = await (await signIn({ operator: `Reader ${[...pages.keys()].indexOf(shape)}` })).get(
      url.pathname + url.search,
    );
    if (answer.status !== 200) found.push(`${url} answers ${answer.status}`);
    if (!answer.headers.get('Content-Type')?.includes('html')) continue;
    const markup = await answer.text();
    const shown = textOf(markup.replace(/<details class="fold">.*?<\/details>|<span class="name">.*?<\/span>/gs, ''));
    if (url.pathname !== '/desk/audit' && unfit.test(shown)) found.push(`${url} says ${unfit.exec(shown)[0]}`);
    for (const [, href] of markup.matchAll(/<a [^>]*href="([^"#]+)"/g)) {
      const next = new URL(href.replaceAll('&#38;', '&'), url);
      if (next.pathname.startsWith('/desk') && !pages.has(shapeOf(next))) pages.set(shapeOf(next), next);
    }
  }
  expect(pages.size).toBeGreaterThan(40);
  expect([...found, ...faults]).toEqual([]);
});
