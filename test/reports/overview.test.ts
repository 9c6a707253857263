import { describe, expect, test } from 'vitest';
import { paragraph, table } from '../../shared/core/document.ts';
import { reportFiles } from '../../shared/reports/files.ts';
import { DUE, fileOf, holding, pastDay, reportOf, requirement, rowsOf, sectionOf, wordsOf } from './reports.ts';

const guarantee = (id, value, lastDay) => holding(id, value, { kind: 'guarantee', issuer: 'Bank', lastDay });
const rows = [
  requirement('ALFA', 'A1', '1000', [holding('C1', '4000')], {
    extra: { methods: { openPositions: '5.00' }, realised: [{ id: 'G' }] },
  }),
  requirement('BETA', 'B1', '2500.50', [holding('C2', '2000')]),
  requirement('BETA', 'B2', '-700', []),
];
const overview = (...given) => fileOf(reportOf(...given), 'overview.html');

describe('the overview', () => {
  test('says who is short and by when, and totals without netting a negative margin', () => {
    const page = overview(rows);
    expect(sectionOf(page, 'Who is short')).toContain('BETA Ltd B1 500.50 0.00 2026-10-02 11:00 (UTC+03:00) opened');
    expect(sectionOf(page, 'Who is short')).not.toContain('ALFA');
    // 1,000 + 2,500.50, and nothing for -700.
    expect(wordsOf(page)).toContain('Required 3,500.50');
  });

  test('ranks use of collateral, with no collateral at all first', () => {
    const page = overview([...rows, requirement('GAMA', 'G1', '1', [])]);
    // 2,500.50 / 2,000 and 1,000 / 4,000.
    expect(sectionOf(page, 'Use of')).toMatch(/G1 .* no collateral .* B1 .* 125\.0% .* A1 .* 25\.0% .* B2/);
  });

  test('measures moves from the last complete day, in the currency of today', () => {
    const history = [
      pastDay('2026-09-29', [['ALFA', 'A1', '19558.30', '0.00']], { currency: 'BGN' }),
      pastDay('2026-09-30', [['ALFA', 'A1', '1.00', '0.00']], { status: 'incomplete' }),
    ];
    // 19,558.30 / 1.95583 = 10,000.
    expect(sectionOf(overview(rows, { history }), 'Largest moves since 2026-09-29')).toMatch(
      /A1 10,000\.00 1,000\.00 -9,000\.00 -90\.0% .* B1 new 2,500\.50 \+2,500\.50/,
    );
  });

  test('lists what lapses within 30 days, with the shortfall that would follow', () => {
    const held = [
      guarantee('G1', '300', '2026-10-05'),
      guarantee('G2', '400', '2026-10-31'),
      guarantee('G3', '600', '2026-11-01'),
    ];
    const lapsing = sectionOf(overview([requirement('ALFA', 'A1', '900', held)]), 'Collateral about to lapse');
    // 1,300 - 300 still covers 900; 1,300 - 300 - 400 leaves 300 short.
    expect(lapsing).toMatch(/G1 Bank 2026-10-05 300\.00 0\.00 .* G2 Bank 2026-10-31 400\.00 300\.00/);
    expect(lapsing).not.toContain('G3');
  });

  test('puts missing data first, and gives no all-clear on it', () => {
    const words = wordsOf(overview([rows[0]], { status: 'incomplete', missing: ['No trades.'], warnings: ['Odd.'] }));
    expect(words).toMatch(/INCOMPLETE.*Data is missing.*No trades\..*Called.*Odd\..*Who is short/);
    expect(words).not.toContain('Nobody is short');
    expect(wordsOf(overview([rows[0]]))).toContain('Nobody is short');
  });

  test("shows the operator's exhibits and no member's", () => {
    const exhibits = [
      { title: 'Fund', blocks: [paragraph('For the operator')] },
      { title: 'Fund', member: 'ALFA', blocks: [paragraph('For the member')] },
    ];
    expect(overview(rows, { exhibits })).toContain('For the operator');
    expect(overview(rows, { exhibits })).not.toContain('For the member');
  });

  test('cuts long lists short, says so, and leaves every row in the CSV', () => {
    const many = Array.from({ length: 1200 }, (_, n) => requirement(`M${n}`, `A${n}`, n + 1, []));
    const limits = table(
      ['Account'],
      many.map(({ account }) => [account]),
    );
    const report = reportOf(many, { exhibits: [{ title: 'Limits', blocks: [limits] }] });
    const page = fileOf(report, 'overview.html');
    expect(sectionOf(page, 'Who is short')).toMatch(/Since M1199 Ltd .* The first 100 of 1,200\./);
    expect(sectionOf(page, 'Limits')).toContain('A99 The first 100 of 1,200.');
    expect(rowsOf(fileOf(report, 'requirements.csv'))).toHaveLength(1200);
  });
});

describe('the files of a run', () => {
  test('are the overview, two sheets, the publications and two statements for each member', () => {
    const members = ['ALFA', 'BETA', 'IDLE'].map((member) => ({ member, name: member }));
    const files = reportFiles(reportOf(rows, { members, publications: [{ name: 'prices.json', content: '[]' }] }));
    expect(files.map(({ name }) => name)).toEqual([
      ...['overview.html', 'requirements.csv', 'holdings.csv', 'prices.json'],
      ...members.flatMap(({ member }) => [`members/${member}.html`, `members/${member}.csv`]),
    ]);
    expect(files[3].contentType).toBe('application/json');
  });

  test('have a row for each requirement and holding', () => {
    const report = reportOf(rows, { history: [pastDay('2026-09-30', [['BETA', 'B1', '12.00', '0.00']])] });
    const [first, second] = rowsOf(fileOf(report, 'requirements.csv'));
    expect(first).toMatchObject({ account: 'A1', use_pct: '25.0', call: '', methods_open_positions: '5.00' });
    expect(Object.keys(first).at(-2)).toBe('methods_open_positions');
    expect(second).toMatchObject({ status: 'complete', shortfall: '500.50', due: DUE, previous_required: '12.00' });
    expect(rowsOf(fileOf(report, 'holdings.csv'))[1]).toMatchObject({ account: 'B1', id: 'C2', value: '2000.00' });
  });

  test('keep a call whose account has no figures', () => {
    const report = reportOf([rows[0]], { status: 'incomplete', calls: reportOf(rows).result.calls });
    expect(rowsOf(fileOf(report, 'requirements.csv'))[1]).toMatchObject({ required: '', call_amount: '500.50' });
    expect(wordsOf(fileOf(report, 'members/BETA.html'))).toContain('Margin call on account B1: 500.50 EUR');
  });
});
