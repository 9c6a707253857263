import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/desk.ts';
import { lacks, pdfText } from '../support/tools.ts';
import { siteOf } from '../web/support.ts';
import { agcsFiles, deskAfter, extraFile, ibexFiles, lines } from './support.ts';

// A1 buys 100 MWh a day: 100 × 83 × 3 = 24,900, against 30,000 in cash. A2 has neither.
const ibex = (from = '2026-10-01') => deskAfter(ibexFiles('2026-09-25', 20), '2026-10-03', from);
const comparing = (desk, market, content, ...flags) =>
  desk.text(`compare --market ${market}`, extraFile('ours.csv', content), ...flags);
const brief = ({ json }) => json.differences.map(({ account, field, theirs, ours }) => [account, field, theirs, ours]);
const days = (...required) =>
  lines(
    'date,account,required',
    ...required.flatMap((one, i) => [
      `2026-10-0${i + 1},A1,${one}`,
      `2026-10-0${i + 1},A2,0`,
      `2026-10-0${i + 1},Total,${one}`,
    ]),
  );

test('figures that agree to the cent exit 0, as the house writes them', async () => {
  const file = lines(
    'Margins of the day',
    'Account;Margin (EUR);Collateral;Remark',
    'A1;24.900,004;30.000,00;ok',
    'A2;0;;',
    'Total;24.900,00;30.000,00;',
  );
  const { code, json } = await comparing(await ibex(), 'ibex', file, '--json');
  expect([code, json]).toMatchObject([
    0,
    { agrees: true, differences: [], days: [{ date: '2026-10-03', run: 3, figures: 3 }] },
  ]);
});

test('a cent is a difference, and so is a holder that one side lacks', async () => {
  const desk = await ibex();
  const file = lines('account,required,collateral', 'A1,24900.01,29000', 'A9,0,0');
  const answer = await comparing(desk, 'ibex', file, '--date', '2026-10-02', '--json');
  expect([answer.code, brief(answer)]).toEqual([
    1,
    [
      ['A1', 'required', '24900.01', '24900.00'],
      ['A1', 'collateral', '29000.00', '30000.00'],
      ['A2', 'required', null, '0.00'],
      ['A9', 'required', '0.00', null],
    ],
  ]);
  expect(answer.json.differences[1]).toMatchObject({
    line: 2,
    run: 2,
    working: [{ label: 'cash C1', amount: '30000.00' }],
  });
  expect(brief(await comparing(desk, 'ibex', file, '--tolerance', '0.01', '--json'))).toHaveLength(3);
  const [, hint] = /ballast (explain .*)/.exec((await comparing(desk, 'ibex', file)).stdout);
  expect((await desk.text(hint)).stdout).toContain('24,900.00');
});

test('AGCS is compared by member', async () => {
  const desk = await deskAfter(agcsFiles([0, 0]), '2026-10-07');
  const answer = await comparing(
    desk,
    'agcs',
    lines('member,required', 'M1,100000', 'M2,90000', 'M3,100000'),
    '--json',
  );
  expect(brief(answer)).toEqual([['M2', 'required', '90000.00', '100000.00']]);
});

test('a run of days takes each run as it was, or the corrected files, and never passes over a day', async () => {
  const desk = await ibex('2026-10-02');
  const file = days(24_900, 49_800, 24_900);
  const answer = await comparing(desk, 'ibex', file, '--json');
  expect(answer.json.days.map(({ run, differences }) => [run, differences])).toEqual([
    [null, 0],
    [1, 1],
    [2, 0],
  ]);
  expect((await comparing(desk, 'ibex', file, '--from', '2026-10-03')).code).toBe(0);
  desk.drop(ibexFiles('2026-09-25', 20, (day) => (day === '2026-10-03' ? 200 : 100)));
  await desk.run('2026-10-03');
  expect([(await comparing(desk, 'ibex', file)).code, (await comparing(desk, 'ibex', file, '--afresh')).code]).toEqual([
    1, 0,
  ]);
  const beyond = await comparing(desk, 'ibex', days(24_900, 49_800, 24_900, 24_900), '--afresh', '--json');
  expect([beyond.code, beyond.json.notCompared]).toEqual([1, ['2026-10-04']]);
});

test('equal figures do not agree while our data is missing', async () => {
  const desk = await deskAfter({ ...ibexFiles('2026-09-25', 20), 'ibex/trades/bad.csv': 'x,y\n1,2\n' }, '2026-10-01');
  const { code, stdout } = await comparing(desk, 'ibex', days(24_900));
  expect([code, stdout]).toEqual([1, expect.stringMatching(/No figure differs, but.*bad\.csv was rejected/s)]);
});

test('a file that cannot be read says where, and its own headers can be mapped', async () => {
  const desk = await ibex();
  const bad = await comparing(desk, 'ibex', lines('account,required', 'A1,lots'), '--json');
  expect([bad.code, bad.json.errors]).toMatchObject([1, [{ line: 2, column: 'required' }]]);
  expect((await comparing(desk, 'ibex', 'account,required\n')).stdout).toContain('no figures');
  expect((await comparing(desk, 'ibex', lines('account,required', 'A1,1'), '--date', '2026-11-01')).code).toBe(2);
  const own = lines('Сметка,Маржин', 'A1,24900', 'A2,0');
  expect((await comparing(desk, 'ibex', own)).stdout).toContain('compare,Маржин,required');
  const headers = extraFile(
    'headers.csv',
    lines('dataset,header,column', 'compare,Сметка,account', 'compare,Маржин,required'),
  );
  expect((await comparing(desk, 'ibex', own, '--headers', headers)).code).toBe(0);
});

test.skipIf(lacks('pdftotext'))('the report to sign says what differs, and is the same again', async () => {
  const desk = await ibex();
  const [one, two] = ['one.pdf', 'two.pdf'].map((name) => join(scratchFolder(), name));
  for (const out of [one, two]) await comparing(desk, 'ibex', days(25_000, 24_900, 24_900), '--out', out);
  expect(pdfText(readFileSync(one))).toMatch(
    /1 of 6 figures differs.*that agree\s+2.*not\s+shown\s+to\s+agree.*Signature.*A1\s+Requirement\s+25,000.00\s+24,900.00\s+-100.00/s,
  );
  expect(readFileSync(one).equals(readFileSync(two))).toBe(true);
});

test('the page takes a file, learns its headers, and links each difference to our working', async () => {
  const { signIn, faults } = siteOf(await ibex('2026-10-02'));
  const ada = await signIn({ operator: 'Ada' });
  const form = new FormData();
  form.set(
    'file',
    new File([lines('Ден,Сметка,Маржин', '2026-10-01,A1,1', '2026-10-02,A1,2', '2026-10-02,<u>,3')], 'ours.csv'),
  );
  const page = (await ada.post('/desk/ibex/compare/upload?ask=1', form)).headers.get('Location');
  expect(await ada.text(page)).toMatch(/cannot be read.*name="required"[^>]*value="Маржин"/s);
  await ada.post('/desk/ibex/compare/headers', { account: 'Сметка', required: 'Маржин', date: 'Ден' });
  const text = await ada.text(page);
  expect(text).not.toContain('<u>');
  const hrefs = (label) =>
    [...text.matchAll(RegExp(`href="([^"]+)">${label}`, 'g'))].map(([, href]) => href.replaceAll('&#38;', '&'));
  const workings = hrefs('Our working').filter((href) => href.endsWith('A1'));
  expect(workings.map((href) => href.split('?')[0])).toEqual(['/desk/ibex/compare/working', '/desk/ibex/explain']);
  for (const href of workings) expect(await ada.text(href)).toContain('24,900.00');
  expect((await (await ada.get(hrefs('Report to sign')[0])).text()).slice(0, 5)).toBe('%PDF-');
  expect(await ada.text(`${page}&tolerance=much`)).toContain('Write an amount');
  expect(faults).toEqual([]);
});
