import { describe, expect, test } from 'vitest';
import { toCsv } from '../../shared/core/csv.ts';
import { listWording, NO_WORDING, sheetOf, wordingOf } from '../../shared/desk/wording/listing.ts';
import { rememberOrigin } from '../../shared/jobs/access/grants.ts';
import { loginArea } from '../../shared/jobs/run/login-area.ts';
import { setDelivering } from '../../shared/jobs/send/delivering.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { problemsOf } from '../../shared/wording/check.ts';
import { openControls } from '../jobs/controls-support.ts';
import { cash, marginOf } from '../support/small-market.ts';
import { siteOf } from '../web/support.ts';

const flat = ({ text }) => text.replace(/\s+/g, ' ');
const own = (language, message, text) => ({ language, message, text });

/** NORTH is 15,000 short on Thursday 1 October. */
const short = (language, files = {}) =>
  openControls({
    'ibex/members.csv': [
      { member: 'NORTH', name: 'North Power', email: 'risk@north.example', language },
      { member: 'SOUTH', name: 'South Trading', email: 'risk@south.example' },
    ],
    'ibex/trades/north.csv': marginOf(25_000, '2026-10-01', '2026-10-09'),
    ...files,
  });

async function called(desk) {
  const run = await desk.run('2026-10-01');
  return { ...run, call: run.mail.find(({ kind }) => kind === 'call-opened') };
}

describe("a member's language", () => {
  test('has the English below until the house has checked it', async () => {
    const { call } = await called(await short('German'));
    expect(call.subject).toBe(
      'IBEX: Nachforderung von Sicherheiten für Konto N-1: 15.000,00 EUR, fällig bis Freitag, 02.10.2026, 11:00 Uhr (Ortszeit Sofia)',
    );
    expect(flat(call)).toMatch(/Betrag: 15\.000,00 EUR.*Sprachmodell.*model-written.*Amount: 15,000\.00 EUR/);
    expect(call.html).toMatch(/<html lang="de">.*<div lang="en"/s);
  });

  test('stands alone once it is checked, under the same kind, reference and JSON', async () => {
    const checked = await called(await short('de', { 'ibex/wording.csv': [own('de', 'checked', 'Legal')] }));
    const plain = await called(await short('en'));
    expect(flat(checked.call)).toContain('Betrag: 15.000,00 EUR');
    expect(flat(checked.call)).not.toMatch(/Sprachmodell|Amount/);
    expect(checked.call.reference).toBe(plain.call.reference);
    expect(checked.markets.ibex).toEqual(plain.markets.ibex);
  });
});

describe("the house's own words", () => {
  test('take the place of a sentence in their language only', async () => {
    const rows = [own('en', 'call-opened', 'Cover { $onAccount } is <too> low.'), own('el', 'call-why', 'Γιατί')];
    const { call } = await called(await short('el', { 'ibex/wording.csv': rows }));
    expect(flat(call)).toMatch(/Οι ασφάλειές σας.*Γιατί.*Cover on account N-1 is <too> low\..*Why/);
    expect(call.html).toContain('&#60;too&#62;');
  });

  test.each([
    ['call-late', 'You are late since { $due }.', /drops \{ \$amount \}/],
    ['call-late', '{ $amount } is late.', /drops \{ \$due \}/],
    ['letter-footer', '{ $market }, { $asOf }', /drops \{ \$reference \}/],
    ['call-late', '{ $due } { $due -> [x] nothing *[other] { $amount } }', /drops \{ \$amount \}/],
    ['call-late', '{ $amount } { $due } { $iban }', /has \{ \$iban \}/],
    ['call-late', '{ $amount } by { $due', /cannot be read/],
    ['call-late', '{ NUMBER($amount) } { $due }', /cannot be read/],
  ])('are refused for %s as "%s"', (message, text, problem) => {
    expect(problemsOf(message, text).join()).toMatch(problem);
  });

  test('that are refused name their line, and delay no call', async () => {
    const rows = [
      own('en', 'call-why', 'Because'),
      own('en', 'call-subject-all-due', '{ $title }'),
      own('en', 'nonsense', 'x'),
    ];
    const { rejected, markets, call } = await called(await short('en', { 'ibex/wording.csv': rows }));
    expect(rejected).toMatchObject([{ file: 'ibex/wording.csv', errors: [{ line: 3 }, { line: 4 }] }]);
    expect(markets.ibex.status).toBe('incomplete');
    expect(call.subject).toContain('15,000.00 EUR due Friday');
    expect(flat(call)).not.toContain('Because');
  });

  test("can be the translator's whole sheet, dropped as it is", async () => {
    const listing = await listWording(NO_WORDING, 'bg');
    const desk = await short('bg', { 'ibex/wording.csv': toCsv(sheetOf(listing)) });
    expect((await called(desk)).rejected).toEqual([]);
    expect(await listWording(await wordingOf(desk.store, ibex), 'bg')).toEqual(listing);
  });

  test('are previewed on the desk, and refused there beside their field', async () => {
    const desk = await short('de');
    await called(desk);
    const officer = await siteOf(desk).signIn({ operator: 'officer' });
    expect(await officer.text('/desk/ibex/wording?language=de')).toMatch(/model-written.*125\.000,50 EUR/s);
    expect(await officer.text('/desk/ibex/wording/sentence?language=de&message=call-late')).toContain(
      'waren bis Freitag',
    );
    const send = async (text, ask) =>
      (await officer.post(`/desk/ibex/wording/sentence${ask}`, own('de', 'call-late', text))).text();
    expect(await send('Zu spät: { $amount }', '?ask=1')).toContain('drops { $due }');
    expect(await send('Seit { $due } fehlen { $amount }.', '?ask=1')).toMatch(
      /Seit Freitag, 02\.10\.2026.* fehlen 125\.000,50 EUR\./,
    );
    await send('Seit { $due } fehlen { $amount }.', '');
    const { mail } = await desk.run('2026-10-02');
    expect(flat(mail.find(({ kind }) => kind === 'call-overdue'))).toMatch(
      /Seit Freitag, 02\.10\.2026.* fehlen 15\.000,00 EUR\./,
    );
  });
});

test('a call of the same amount after a payment says that it is renewed', async () => {
  const desk = await short('en');
  await called(desk);
  desk.drop({
    'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-02')],
    'ibex/trades/north2.csv': marginOf(40_000, '2026-10-02'),
  });
  const letter = (await desk.run('2026-10-02')).mail.find(({ kind }) => kind === 'call-increased');
  expect(letter.subject).toContain('Margin call renewed on account N-1: 15,000.00 EUR due Monday 2026-10-05');
  expect(flat(letter)).toContain(
    'We have received your collateral on account N-1. Since then a new shortfall has arisen',
  );
});

test('a letter links to the login area, if members can reach one', async () => {
  const desk = await short('en');
  expect(await loginArea(desk.store)).toBeUndefined();
  await rememberOrigin(desk.store, 'https://margin.example');
  const { call } = await called(desk);
  expect(flat(call)).toContain('also at https://margin.example');
  expect(call.html).toContain('<a href="https://margin.example"');
  expect(await loginArea({ ...desk.store, site: { origin: undefined } })).toBeUndefined();
  await rememberOrigin(desk.store, 'http://127.0.0.1:8330');
  await setDelivering(desk.store.table, true);
  expect(await loginArea(desk.store)).toBeUndefined();
});
