import { expect, test } from 'vitest';
import { referenceFor } from '../../../shared/clearing/payments/references.ts';
import { lettersTo } from '../../../shared/desk/member-letters.ts';
import { openSession } from '../../../shared/jobs/access/grants.ts';
import { runsLog } from '../../../shared/jobs/run/book.ts';
import { append } from '../../../shared/storage/log.ts';
import { putBlob } from '../../../shared/storage/records.ts';
import { agcsFiles, enexclearFiles, ibexFiles, lines } from '../../desk/support.ts';
import { testStore } from '../../support/store.ts';
import { treasurer, visible } from './support.ts';

const IBAN = 'GR1601101250000000012300695';
const house = (market) => ({ [`${market}/house.csv`]: lines('name,iban', `Example Clearing,${IBAN}`) });
const ibex = (quantity) => ({ ...ibexFiles('2026-10-10', 7, () => quantity), ...house('ibex') });

test('a member with nothing to pay or watch is told so, and still how to top up', async () => {
  const { markup, read } = await treasurer(ibex(10), 'ibex', 'M1', '2026-10-15');
  expect(await markup()).toMatch(/<main><div class="good"><strong>You have nothing to pay/);
  const references = ['margin', 'bilateral'].map((purpose) => referenceFor('ibex', { purpose, id: 'A1' }));
  expect(await read()).toMatch(new RegExp(`How to top up.*GR16 0110.*${references.join('.*\\(bilateral\\) ')}`));
});

test("a call leads, with its reference, and the letter's reasons come before the working", async () => {
  const { read } = await treasurer(ibex(200), 'ibex', 'M1', '2026-10-15');
  const page = await read();
  expect(page).toMatch(/^ You have 19,800.00 EUR to pay. The first deadline is Friday 2026-10-16 11:00 Sofia time/);
  expect(page).toMatch(/Payment reference RF\w+ .*Why Your requirement is 49,800.00 EUR.*How it was worked out/);
});

test('what is owed to the fund leads, under its own reference', async () => {
  const files = {
    ...enexclearFiles(),
    ...house('enexclear'),
    'enexclear/contributions.csv': lines('member,amount', 'M2,1000'),
  };
  const { desk, markup, read } = await treasurer(files, 'enexclear', 'M2', '2026-10-01');
  const { defaultFund } = (await desk.run('2026-10-01')).markets.enexclear;
  // A direct member's minimum is 30,000.
  expect(defaultFund.shares.find(({ member }) => member === 'M2').share).toBe('30000.00');
  const reference = referenceFor('enexclear', { purpose: 'fund', id: 'M2' });
  expect(await read()).toMatch(
    new RegExp(`^ You have 29,000.00 EUR to pay.*To pay Default fund.*${reference}.*Requirement and`),
  );
  expect(await markup()).not.toMatch(/class="good"|\bM1\b/);
});

test('a guarantee that lapses soon is to be watched, with what would then be short', async () => {
  const { markup, read } = await treasurer(enexclearFiles(), 'enexclear', 'M1', '2026-10-01');
  expect(await markup()).toMatch(/<main><div class="caution">/);
  const reference = referenceFor('enexclear', { purpose: 'margin', id: 'A1' });
  expect(await read()).toMatch(
    new RegExp(`To watch Your guarantee G1 on account A1 counts.* 2026-10-05.*short by 55,000.00 EUR.*?${reference}`),
  );
});

test("IBEX's bilateral cash is among what a member holds", async () => {
  const pooled = lines('id,account,kind,amount,deposited_on,pool', 'B1,A1,cash,12345,2026-01-05,bilateral');
  const { csv, read } = await treasurer(
    { ...ibex(10), 'ibex/collateral/pool.csv': pooled },
    'ibex',
    'M1',
    '2026-10-15',
  );
  expect(await csv('', 2)).toContain('B1,A1,cash,12345.00,12345.00,,bilateral');
  expect(await read()).toMatch(/Collateral for bilateral contracts .* A1 12,345.00 0.00 12,345.00/);
});

test('a liability share leads with what to quote, and does not name the defaulter', async () => {
  const files = {
    ...agcsFiles(Array(8).fill(0)),
    'agcs/defaults.csv': lines('id,member,amount,reminded_on,defaulted_on', 'D7,M1,200000,2026-10-05,2026-10-13'),
    'agcs/prices/later.csv': lines('date,price', '2026-10-12,40'),
  };
  const { markup, read, site } = await treasurer(files, 'agcs', 'M2', '2026-10-13');
  // Two members with the same basic collateral share the 20,000 that M1's own does not meet.
  const reference = referenceFor('agcs', { purpose: 'fund', id: 'M2' });
  expect(await read()).toMatch(
    new RegExp(`^ You have 10,000.00 EUR to pay.*Your share of the default.*${reference} D7`),
  );
  expect(await markup()).not.toMatch(/\bM[13]\b|Gas [13]/);
  const defaulter = await site.signIn({ market: 'agcs', member: 'M1' });
  expect(visible(await defaulter.text('/markets/agcs/members/M1'))).toMatch(
    /Still owed after your default.*?20,000.00 EUR/,
  );
});

test("the forecast's CSV has every day, with no blank and no star", async () => {
  const { csv } = await treasurer(enexclearFiles(), 'enexclear', 'M1', '2026-10-01');
  const [header, ...rows] = await csv('/forecast');
  expect(header).toBe(
    "Member,Account,From,Required,Held,Shortfall,Short at today's margin,What changes,Basis,Currency,Short after releases",
  );
  expect(rows).toHaveLength(15);
  for (const row of rows) expect(row).toMatch(/^M1,A1,2026-10-\d\d,(\d+\.\d\d,){4}[^*]*,(known|assumed),EUR,[\d.]+$/);
  expect(rows.at(-1)).toBe('M1,A1,2026-10-15,40000.00,45000.00,0.00,55000.00,,assumed,EUR,0.00');
});

test("letters are paged by the member's own, however busy the others are", async () => {
  const store = await testStore();
  const letter = (member, reference) => ({ to: { member }, reference, subject: 'x', date: '2026-10-01' });
  for (let revision = 1; revision <= 130; revision++) {
    const own = [2, 3, 4, 70].includes(revision) ? [letter('QUIET', `Q${revision}`)] : [];
    const letters = [await putBlob(store.blobs, 'letters', [letter('BUSY', `B${revision}`), ...own])];
    await append(store.table, runsLog('ibex'), { revision, data: { at: '', inputs: {}, letters } });
  }
  const page = async (before) => {
    const { letters, earlier } = await lettersTo(store, 'ibex', 'QUIET', { size: 2, before });
    return [letters.map(({ reference }) => reference), earlier];
  };
  expect(await page()).toEqual([['Q70', 'Q4'], 4]);
  expect(await page(4)).toEqual([['Q3', 'Q2'], undefined]);
});

test("a member cannot open another's letter", async () => {
  const { markup, site } = await treasurer(ibex(200), 'ibex', 'M1', '2026-10-15');
  const [, path] = /href="[^"]*(\/letters\/\d+\/[^"]+)"/.exec(await markup('/letters'));
  expect(await markup(path)).toContain('19,800.00');
  const other = await site.signIn({ market: 'ibex', member: 'M2' });
  expect((await other.get(`/markets/ibex/members/M2${path}`)).status).toBe(404);
});

const inLanguage = (language, more = {}) => ({
  ...ibex(200),
  'ibex/members.csv': lines(
    'member,name,email,language',
    `M1,One,one@x.example,${language}`,
    'M2,Two,two@x.example,en',
  ),
  ...more,
});

test.each([
  ['el', 'Οφείλετε συνολικά 19.800,00 EUR', '16/10/2026'],
  ['bg', 'Дължите общо 19 800,00 EUR', '16.10.2026 г.'],
  ['sq', 'Keni për të paguar 19 800,00 EUR', '16.10.2026'],
  ['de', 'Sie haben 19.800,00 EUR zu zahlen', '16.10.2026'],
])('in %s, pages have its words, amounts and dates, and a CSV stays plain', async (language, lead, day) => {
  const { csv, markup, read } = await treasurer(inLanguage(language), 'ibex', 'M1', '2026-10-15');
  expect(await read()).toMatch(new RegExp(`^ ${lead}.*?${day}`));
  const typed = { holder: 'A1', quantity_mwh: '0,5', delivery_day: day.replace('16', '17') };
  expect(await read('/what-if', typed)).toMatch(/19[. ]924,50 EUR/);
  for (const path of ['/history', '/days/2026-10-15', '/forecast', '/what-if', '/letters', '/settings']) {
    const page = await markup(path);
    expect(page).toContain(`<html lang="${language}">`);
    expect(visible(page.replace(/<span lang="en">.*?<\/span>/g, ''))).not.toMatch(/\b(the|your|you|page-\w+)\b/i);
  }
  expect((await csv(''))[1]).toBe('M1,A1,49800.00,30000.00,19800.00,2026-10-16 11:00');
});

test("a page says that its translation is unchecked, offers English, and takes the house's own words", async () => {
  const { desk, markup, own, home, site } = await treasurer(inLanguage('de'), 'ibex', 'M1', '2026-10-15');
  expect(await markup()).toMatch(/<footer>Die Übersetzung stammt von einem Sprachmodell.*href="\?language=en"/);
  const changed = await own.get(`${home}?language=en`);
  expect(await changed.text()).toContain('You have 19,800.00 EUR to pay');
  const cookies = [own.cookie, changed.headers.get('Set-Cookie')].map((one) => one.split(';')[0]);
  expect(await site.clientWith({ Cookie: cookies.join('; ') }).text(`${home}/history`)).toContain('<html lang="en">');
  desk.drop({
    'ibex/wording.csv': lines('language,message,text', 'de,checked,Legal', 'de,page-top-up,Nachschuss leisten'),
  });
  await desk.run('2026-10-15');
  expect(await markup()).toContain('Nachschuss leisten');
  expect(await markup()).not.toContain('Sprachmodell');
});

test('what a lapse would leave short counts a release that is allowed', async () => {
  const files = {
    ...enexclearFiles(),
    'enexclear/collateral/more.csv': lines('id,account,kind,amount,deposited_on', 'C3,A1,cash,60000,2026-01-05'),
    'enexclear/releases.csv': lines('id,account,requested_on,amount', 'R1,A1,2026-10-01,20000'),
  };
  const { read } = await treasurer(files, 'enexclear', 'M1', '2026-10-01');
  // 100,000 against 105,000 of cash, less the 20,000.
  expect(await read()).toMatch(/short by 15,000.00 EUR.*Release R1: 20,000.00 EUR on account A1, on 2026-10-02/);
  expect(await read('/forecast')).toContain('On 2026-10-06 you are first short on account A1, by 15,000.00 EUR.');
});

test('an expired guarantee is owed back, unless its member is overdue and it may be demanded', async () => {
  const letters = ['G1,A1,guarantee,500,2026-01-05,Bank,2026-10-20', 'G2,A2,guarantee,700,2026-01-05,Bank,2026-10-15'];
  const files = {
    ...ibexFiles('2026-10-10', 9, () => 200),
    'ibex/collateral/letters.csv': lines('id,account,kind,amount,deposited_on,issuer,expires_on', ...letters),
  };
  const { desk, read, site } = await treasurer(files, 'ibex', 'M1', '2026-10-15');
  await desk.run('2026-10-16');
  expect(await read()).toMatch(
    /A deadline has passed.*To watch You are overdue, and guarantee G1 expires on 2026-10-20/,
  );
  const other = visible(await (await site.signIn({ market: 'ibex', member: 'M2' })).text('/markets/ibex/members/M2'));
  expect(other).toContain('Owed back to you: guarantee G2, 700.00 EUR, on 2026-10-16.');
  expect(other).not.toContain('G1');
});

test('someone who acts in two markets sees what is to pay in each', async () => {
  const files = { ...ibex(200), ...enexclearFiles(), 'enexclear/contributions.csv': lines('member,amount', 'M1,1000') };
  const { desk, site } = await treasurer(files, 'ibex', 'M1', '2026-10-01');
  desk.drop({
    'ibex/trades/early.csv': lines(
      'delivery_day,id,account,segment,side,quantity_mwh',
      '2026-10-02,T,A1,day-ahead,buy,1',
    ),
  });
  await desk.run('2026-10-01');
  const session = await openSession(desk.store, { subject: { email: 'one@x.example' } });
  expect(visible(await site.clientWith({ Cookie: `__Host-ballast=${session}` }).text('/'))).toMatch(
    /EnExClear 2026-10-01 You have [\d,.]+ EUR to pay.*IBEX/,
  );
});

test('an unpaid settlement is to be paid, and not with the reference for collateral', async () => {
  const files = { ...ibex(10), 'ibex/unpaid.csv': lines('account,settlement_day,amount', 'A1,2026-10-15,4321') };
  const { read } = await treasurer(files, 'ibex', 'M1', '2026-10-15');
  const [toPay] = (await read()).split('Requirement and collateral');
  expect(toPay).toMatch(/^ You have 4,321.00 EUR to pay.*Unpaid settlement of 2026-10-15 on account A1.*pays no debt/);
  expect(toPay).not.toMatch(/RF\d\d/);
});

test('a loss that the fund has borne is asked of a member once', async () => {
  const files = {
    ...enexclearFiles(),
    'enexclear/contributions.csv': lines('member,amount', 'M1,30000', 'M2,30000'),
    'enexclear/defaults.csv': lines('id,member,amount,defaulted_on', 'D1,M1,155000,2026-10-02'),
  };
  const { desk, markup, read } = await treasurer(files, 'enexclear', 'M2', '2026-10-01');
  await desk.run('2026-10-02');
  // 155,000 less M1's collateral of 115,000 and its 30,000 in the fund.
  expect(await read()).toMatch(/^ You have 10,000.00 EUR to pay.*To pay Default fund/);
  expect(await markup()).not.toMatch(/\b[MA]1\b/);
});

test("a day's page says which part of the requirement moved", async () => {
  const files = ibexFiles('2026-10-10', 7, (day) => (day === '2026-10-16' ? 110 : 100));
  const { read } = await treasurer(files, 'ibex', 'M1', '2026-10-15', { from: '2026-10-14' });
  expect(await read('/days/2026-10-15')).toContain('Day-ahead net position 24,900.00 27,390.00 2,490.00');
});
