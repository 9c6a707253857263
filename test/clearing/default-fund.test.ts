import { describe, expect, it } from 'vitest';
import { readjustments } from '../../shared/clearing/funds/datasets.ts';
import { eachDay } from '../../shared/core/day.ts';
import { concludeDay } from '../../shared/ledger/conclude.ts';
import { alpex } from '../../shared/markets/alpex/index.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { english } from '../../shared/wording/voice.ts';
import { assess, contextOf } from '../support/facts.ts';
import {
  following,
  lettersOf,
  parameter,
  position,
  quietDays,
  roster,
  sharesOf,
  steadyPositions,
  trade,
} from './house-tables.ts';

const D = '2026-10-01';

// The third quarter has 13 Thursdays. A1's margin is 100,000 on the first nine, and 360,000 on the last four.
const BASE = {
  ...roster('A1', 'B1', 'B2', 'C1'),
  positions: [
    ...steadyPositions('A1', 50_000),
    position('2026-09-03', 'A1', 'energy', 130_000),
    ...steadyPositions('B1', 30_000),
    ...steadyPositions('B2', 20_000),
  ],
};
const run = (more = {}, date = D, circumstances = {}) => assess(enexclear, { ...BASE, ...more }, date, circumstances);
const shares = (...args) => sharesOf(run(...args).sections.defaultFund);
const general = (tables) => ({ members: tables.members.map((row) => ({ ...row, type: 'general' })) });

describe('shares', () => {
  it('are the mean daily margin, and at least the minimum', () => {
    // (9 × 100,000 + 4 × 360,000) / 13 = 180,000.
    expect(run().sections.defaultFund).toMatchObject({ period: '2026-Q3', total: '310000.00', status: 'complete' });
    expect(shares()).toEqual({ A: '180000.00', B: '100000.00', C: '30000.00' });
    expect(shares(general(BASE)).A).toBe('500000.00');
  });

  it.each([
    [parameter('fundStatistic', 'peak'), '360000.00'],
    [parameter('fundContributionRatePct', 50), '90000.00'],
    [parameter('extraordinaryIncrease', 13_000, { from: '2026-09-24', account: 'A1' }), '181000.00'],
  ])('follow $name', (row, share) => {
    expect(shares({ parameters: [row] }).A).toBe(share);
  });

  it('warn of a member without a type', () => {
    const members = BASE.members.map((row) => ({ ...row, type: row.member === 'C' ? undefined : row.type }));
    expect(run({ members }).warnings).toEqual([expect.stringContaining('No type is given for C')]);
  });

  it("at ALPEX floor each account at zero, over Albania's 21 working days of September", () => {
    const trades = [
      ...quietDays('2026-08-01', D),
      trade('2026-09-15', 'A1', 420_000),
      trade('2026-09-15', 'A2', -900_000),
    ];
    const tables = { ...roster('A1', 'A2'), trades };
    const fundOf = (rows) => assess(alpex, rows, D).sections.defaultFund;
    expect(fundOf(tables)).toMatchObject({ period: '2026-09', clearingDays: 21, total: '40000.00' }); // 2 × 420,000 / 21
    expect(fundOf({ ...tables, ...general(tables) }).total).toBe('150000.00');
  });
});

describe('mergers, transfers and deletions', () => {
  const merger = (date) => ({ date, kind: 'merger', member: 'B', to_member: 'A' });

  it.each([
    // 62 days at 200,000 and 30 at 460,000, over 92.
    [[merger('2026-09-01')], { A: '284782.61', C: '30000.00' }],
    // No clearing day follows 24 September, so the later part has no weight.
    [[merger('2026-09-25')], { A: '280000.00', C: '30000.00' }],
    // 62 days at 140,000 and 30 at 400,000, over 92. B is left with B1 for the whole quarter.
    [
      [{ date: '2026-09-01', kind: 'transfer', account: 'B2', to_member: 'A' }],
      { A: '224782.61', B: '60000.00', C: '30000.00' },
    ],
    [[{ date: '2026-09-30', kind: 'deletion', account: 'B1' }], { A: '180000.00', B: '40000.00', C: '30000.00' }],
    [[{ date: '2026-10-02', kind: 'deletion', account: 'B1' }], { A: '180000.00', B: '100000.00', C: '30000.00' }],
  ])('%j', (events, expected) => {
    expect(shares({ events })).toEqual(expected);
  });

  const row = (member, type, from) => ({ ...BASE.members[0], member, type, from });
  const absorbs = (to_member, member, date) => ({ date, kind: 'merger', member, to_member });

  // As set: A 180,000, B 100,000, C 30,000.
  it.each([
    ['a merger', [], [absorbs('A', 'C', '2026-10-05')], { A: '210000.00', B: '100000.00' }, ['A']],
    ['a merger of last quarter', [], [absorbs('A', 'C', '2026-09-01')], { A: '210000.00', B: '100000.00' }, ['A']],
    [
      'two mergers in a row',
      [],
      [absorbs('B', 'C', '2026-10-02'), absorbs('A', 'B', '2026-10-03')],
      { A: '310000.00' },
      ['A'],
    ],
    [
      'a newcomer',
      [row('N', 'general', '2026-10-05')],
      [],
      { A: '180000.00', B: '100000.00', C: '30000.00', N: '500000.00' },
      ['N'],
    ],
    [
      'a type that is filed late',
      [row('B', 'general', '2026-09-01')],
      [],
      { A: '180000.00', B: '500000.00', C: '30000.00' },
      ['B'],
    ],
    [
      'a new type, then a merger',
      [row('A', 'general', '2026-10-02')],
      [absorbs('A', 'B', '2026-10-03')],
      { A: '600000.00', C: '30000.00' },
      ['A'],
    ],
    [
      'a merger, then a new type',
      [row('A', 'general', '2026-10-04')],
      [absorbs('A', 'B', '2026-10-03')],
      { A: '500000.00', C: '30000.00' },
      ['A'],
    ],
  ])('between settings, %s is mailed once', (_, more, events, expected, told) => {
    const [set, tables] = [run(), { members: [...BASE.members, ...more], events }];
    const result = run(tables, '2026-10-06', following(D, set));
    expect(sharesOf(result.sections.defaultFundInForce)).toEqual(expected);
    expect(lettersOf(result).map(({ to }) => to.member)).toEqual(told);
    expect(run(tables, '2026-10-07', following('2026-10-06', set, result)).changes).toEqual([]);
  });

  it('give a member that becomes direct the share of its margins', () => {
    const { members } = general(BASE);
    const result = run(
      { members: [...members, row('A', 'direct', '2026-10-05')] },
      '2026-10-05',
      following(D, run({ members })),
    );
    expect(sharesOf(result.sections.defaultFundInForce)).toMatchObject({ A: '180000.00', B: '500000.00' });
  });

  it('tell both members when a merger is withdrawn', () => {
    const set = run();
    const merged = run({ events: [absorbs('A', 'C', '2026-10-02')] }, '2026-10-02', following(D, set));
    const undone = run({}, '2026-10-03', following('2026-10-02', set, merged));
    expect(sharesOf(undone.sections.defaultFundInForce)).toEqual(sharesOf(set.sections.defaultFund));
    expect(lettersOf(undone).map(({ to }) => to.member)).toEqual(['A', 'C']);
  });
});

describe('notices', () => {
  const contributions = [
    { member: 'A', amount: '150000' },
    { member: 'B', amount: '120000.5' },
  ];
  const texts = (result) => lettersOf(result).map(({ blocks }) => english(blocks[0].text));

  it('say what to pay in or get back, and nothing of others', () => {
    const result = run({ contributions });
    expect(texts(result)).toEqual(
      ['pay in 30,000.00 EUR', 'get back 20,000.50 EUR', 'pay in 30,000.00 EUR'].map((text) =>
        expect.stringContaining(text),
      ),
    );
    expect(JSON.stringify([lettersOf(result)[1], result.exhibits.filter(({ member }) => member === 'B')])).not.toMatch(
      /A1|180,?000|310,?000/,
    );
  });

  it('claim no balance where none is on file', () => {
    expect(run().sections.defaultFund.shares[0]).toMatchObject({ held: null, change: null });
  });

  it("count an absorbed member's balance for the receiver, until the receiver's is restated", () => {
    const events = [{ date: '2026-09-25', kind: 'merger', member: 'B', to_member: 'A' }];
    const held = (rows) => run({ events, contributions: rows }).sections.defaultFund.shares[0].held;
    expect(held(contributions)).toBe('270000.50');
    expect(held([...contributions, { member: 'A', from: '2026-09-25', amount: '275000' }])).toBe('275000.00');
  });
});

describe('when it is set', () => {
  it.each([
    [enexclear, '2026-09-30', undefined, '2026-Q2'],
    [enexclear, D, '2026-Q3', undefined],
    [enexclear, '2026-11-02', undefined, '2026-Q3'],
    [enexclear, '2027-01-01', undefined, '2026-Q3'],
    [enexclear, '2027-01-04', '2026-Q4', undefined],
    [alpex, '2026-11-01', undefined, '2026-09'],
    [alpex, '2026-11-02', '2026-10', undefined],
    [alpex, '2026-12-01', undefined, '2026-10'],
    [alpex, '2026-12-02', '2026-11', undefined],
  ])('case %#', (market, date, set, inForce) => {
    const { defaultFund, defaultFundInForce } = assess(market, { ...roster('A1') }, date).sections;
    expect([defaultFund?.period, defaultFundInForce?.period]).toEqual([set, inForce]);
  });

  it('on demand, from the three months before or a stated period', () => {
    const row = { date: '2026-10-09', reason: 'Prices' };
    // 9 July to 8 October has 14 Thursdays: (8 × 100,000 + 6 × 360,000) / 14.
    expect(run({ readjustments: [row] }, row.date).sections.defaultFund).toMatchObject({
      kind: 'extraordinary',
      period: '2026-07-09/2026-10-08',
      shares: [{ share: '211428.57' }, {}, {}],
    });
    const stated = { readjustments: [{ ...row, period_from: '2026-09-01', period_to: '2026-09-30' }] };
    expect(sharesOf(run(stated, row.date).sections.defaultFund).A).toBe('360000.00');
  });

  it.each([
    [{ period_from: '2026-09-01' }, 'period_to'],
    [{ period_from: '2026-09-01', period_to: D }, 'period_to'],
    [{ period_from: '2026-09-02', period_to: '2026-09-01' }, 'period_to'],
    [{ period_from: '2016-09-01', period_to: '2026-09-30' }, 'period_from'],
  ])('never from the period %o', (period, column) => {
    expect(readjustments.check({ date: D, ...period })).toMatchObject([{ column }]);
  });

  it('Part 5: five working days before EnExClear opens, with a report for the regulator, and not before', () => {
    const opening = { readjustments: [{ date: '2026-10-15', kind: 'initial' }] };
    expect(run(opening).sections).not.toHaveProperty('defaultFund');
    const result = run(opening, '2026-10-08');
    expect(result.sections.defaultFund).toMatchObject({ kind: 'initial', period: '2026-Q3', total: '310000.00' });
    expect(JSON.stringify(lettersOf(result).filter(({ to }) => to === 'operator'))).toMatch(
      /RAE.*enexclear\/positions\.csv/,
    );
  });

  it('Part 5: an initial fund that is yet to come does not stop those of a market that has had one', () => {
    const { ledger } = concludeDay(contextOf(enexclear, BASE, D));
    const positions = [
      ...BASE.positions,
      ...eachDay({ from: '2026-10-08', to: '2026-12-31' }).flatMap((day, index) =>
        index % 7 ? [] : position(day, 'A1', 'energy', 1),
      ),
    ];
    const nil = [{ dataset: 'positions', from: D, until: '2026-12-31' }];
    const files = { positions, 'nil-returns': nil, readjustments: [{ date: '2027-03-01', kind: 'initial' }] };
    expect(run(files, '2027-01-04', { ledger }).sections.defaultFund).toMatchObject({ period: '2026-Q4' });
  });

  it("Article 5.1: from each day's own net purchases in the month before ALPEX opens", () => {
    const trades = [
      ...quietDays('2026-09-01', '2026-10-08'),
      ...[1_500_000, -300_000].map((value) => trade('2026-09-05', 'A1', value)),
      trade('2026-09-06', 'A1', -800_000),
    ];
    const tables = { ...roster('A1'), trades, readjustments: [{ date: '2026-10-15', kind: 'initial' }] };
    expect(assess(alpex, tables, '2026-10-08').sections.defaultFund.total).toBe('40000.00'); // 1,200,000 / 30
  });
});

describe('a period that lacks data', () => {
  const since = (day) => ({ positions: BASE.positions.filter((row) => row.clearing_day >= day) });

  it('leaves out the days before the history starts, and only warns', () => {
    const result = run(since('2026-09-03'));
    expect(result.missing).toEqual([]);
    expect(result.warnings).toContain(
      'Default fund of 2026-Q3: Data starts on 2026-09-03, so there is no margin on earlier days.',
    );
    expect(result.sections.defaultFund).toMatchObject({
      status: 'short-history',
      shares: [{ share: '360000.00' }, {}, {}],
    });
  });

  it('mails no one a share when the history starts after it, and is set once that history comes', () => {
    const early = run(since(D));
    expect(early).toMatchObject({ missing: [], sections: { defaultFund: { status: 'no-history' } } });
    expect(lettersOf(early)).toEqual([]);
    const filled = run({}, '2026-10-02', following(D, early));
    expect([sharesOf(filled.sections.defaultFund).A, lettersOf(filled).length]).toEqual(['180000.00', 3]);
  });

  it.each([
    ['a week', (row) => row.clearing_day !== '2026-07-02'],
    ["an account's week", (row) => row.clearing_day !== '2026-07-02' || row.account !== 'B1'],
  ])('waits for %s, in every run, and holds up nobody', (_, isKept) => {
    const tables = { positions: BASE.positions.filter(isKept) };
    for (const date of [D, '2026-10-02']) {
      const result = run(tables, date);
      expect(result.gaps).toEqual([
        { text: expect.stringMatching(/^The default fund of 2026-Q3.* waits/), holders: [] },
      ]);
      expect([result.changes, result.sections.defaultFundWaiting.period]).toEqual([[], '2026-Q3']);
    }
  });

  it('waits at ALPEX without reading the period, until the operator says that a day had no trades', () => {
    const standing = trade('2026-09-01', 'A1', 840_000, '2026-09-02');
    const trades = [standing, ...quietDays('2026-08-01', '2026-09-09'), ...quietDays('2026-09-11', '2026-10-02')];
    const tables = { ...roster('A1'), trades };
    expect(assess(alpex, tables, D).missing).toEqual([expect.stringContaining('waits. No trades for 2026-09-10.')]);
    const { windows } = alpex.needs(contextOf(alpex, tables, D));
    expect(windows.filter(({ dataset, from }) => dataset.name === 'trades' && from < '2026-09-20')).toEqual([]);
    const stated = { ...tables, 'nil-returns': [{ dataset: 'trades', from: '2026-09-10' }] };
    expect(assess(alpex, stated, '2026-10-02').sections.defaultFund.total).toBe('40000.00'); // 840,000 / 21
  });

  it('does not take a market whose older files have gone for a young one', () => {
    const result = run(since('2026-09-03'), D, following('2026-07-01', run({}, '2026-07-01')));
    expect(result.missing).toEqual([expect.stringContaining('were files replaced or withdrawn?')]);
    expect(result.sections.defaultFundInForce.period).toBe('2026-Q2');
  });

  it("divides by all of ALPEX's working days, also those before its first trade", () => {
    const trades = [trade('2026-09-15', 'A1', 420_000), ...quietDays('2026-09-15', D)];
    expect(assess(alpex, { ...roster('A1'), trades }, D).sections.defaultFund).toMatchObject({
      status: 'short-history',
      total: '40000.00', // 2 × 420,000 / 21
    });
  });
});

describe('the fund in force', () => {
  const corrected = { positions: [...BASE.positions, position('2026-07-02', 'A1', 'ua-1', 900_000)] };
  const inForce = (result) => sharesOf(result.sections.defaultFundInForce).A;
  const isPeriodRead = (circumstances) =>
    enexclear
      .needs(contextOf(enexclear, BASE, '2026-10-02', circumstances))
      .windows.some(({ to }) => to === '2026-09-30');

  it('stays as it was set, whatever is corrected', () => {
    expect(inForce(run(corrected, '2026-10-02', following(D, run())))).toBe('180000.00');
  });

  it('has its period read only by the run that sets it', () => {
    expect([isPeriodRead({}), isPeriodRead(following(D, run()))]).toEqual([true, false]);
  });

  it('is set and mailed by a later run if its own day had none, but is no news to a first run weeks later', () => {
    const late = run({}, '2026-10-20', following('2026-09-30'));
    expect(late.sections.defaultFund).toMatchObject({ setOn: D, announcedOn: '2026-10-20', total: '310000.00' });
    expect(lettersOf(late)).toHaveLength(3);
    const first = run({}, '2026-10-20');
    expect([inForce(first), lettersOf(first)]).toEqual(['180000.00', []]);
  });

  it('follows a readjustment that is dropped after its day, and stands if that is withdrawn', () => {
    const set = run();
    const readjustments = [{ date: '2026-10-02', period_from: '2026-09-01', period_to: '2026-09-30' }];
    const result = run({ readjustments }, '2026-10-04', following('2026-10-03', set));
    expect(sharesOf(result.sections.defaultFund).A).toBe('360000.00');
    expect(inForce(run({}, '2026-10-05', following('2026-10-04', set, result)))).toBe('360000.00');
  });
});
