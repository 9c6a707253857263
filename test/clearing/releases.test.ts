import { describe, expect, it } from 'vitest';
import { EMPTY_LEDGER } from '../../shared/clearing/commitments/ledger.ts';
import { pendingReleases } from '../../shared/clearing/releases/commitment.ts';
import { releases } from '../../shared/clearing/releases/requests.ts';
import { concludeDay } from '../../shared/ledger/conclude.ts';
import { alpex } from '../../shared/markets/alpex/index.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { english } from '../../shared/wording/voice.ts';
import { assess, contextOf } from '../support/facts.ts';
import { cash, guarantee, parameter, position, roster, steadyPositions, trade } from './house-tables.ts';

const [THU, FRI, MON] = ['2026-10-08', '2026-10-09', '2026-10-12'];
const ask = (id, amount, requested_on = THU) => ({ id, account: 'A1', requested_on, amount: `${amount}` });
const askFor = (id, guarantee) => ({ id, account: 'A1', requested_on: THU, guarantee });

// A margin of 1,000, of which 400 in cash.
const tables = (requests, collateral, more = {}) => ({
  ...roster('A1'),
  positions: steadyPositions('A1', 500),
  issuers: [{ issuer: 'Bank', ecb_supervised: true }],
  releases: requests,
  collateral,
  ...more,
});
const answers = (rows, date = THU) => assess(enexclear, rows, date).sections.releases;
const decisions = (rows, date) => answers(rows, date).map(({ decision }) => decision);
const mixed = [cash('A1', 900), guarantee('G', 'A1', 800)];

const TUE = '2026-10-13';

/** Runs each `[day, tables, circumstances]` on the ledger that the one before left. */
function life(...days) {
  let ledger = EMPTY_LEDGER;
  return days.map(([day, rows, more]) => {
    const run = concludeDay(contextOf(enexclear, rows, day, { ledger, ...more }));
    ledger = JSON.parse(JSON.stringify(run.ledger));
    const { releases: shown } = run.result.sections;
    const pending = pendingReleases(
      contextOf(enexclear, rows, day, { ledger }),
      'A1',
      run.result.requirements[0].holdings,
    );
    return {
      ...{ shown, warnings: run.result.warnings, events: run.result.events.filter(({ kind }) => kind === 'release') },
      decisions: shown.map(({ id, decision }) => `${id} ${decision}`).join(', '),
      letters: run.letters.filter(({ kind }) => kind.startsWith('release')),
      pending: pending.total.toNumber(),
    };
  });
}
const kinds = ({ letters }) => letters.map(({ kind }) => kind);
const REJECTED = { gaps: [{ text: 'A file was rejected' }] };

describe('a release request', () => {
  it.each([
    [ask('R', 200), [cash('A1', 1200)], undefined],
    [ask('R', '200.01'), [cash('A1', 1200)], 'The margin would be 0.01 EUR short; at most 200.00 EUR can be released'],
    [ask('R', 500), mixed, undefined],
    [ask('R', 600), mixed, 'The part that must be cash would be 100.00 EUR short; at most 500.00 EUR can be released'],
    [ask('R', 901), mixed, 'The account does not hold that much cash; at most 500.00 EUR can be released'],
    [askFor('R', 'G'), [cash('A1', 1000), guarantee('G', 'A1', 800)], undefined],
    [askFor('R', 'G'), mixed, 'The margin would be 100.00 EUR short'],
    [askFor('R', 'cash-A1'), mixed, 'The account holds no guarantee cash-A1'],
  ])('case %#: %o', (request, collateral, reason) => {
    const [decision, returnOn] = reason ? ['refused', null] : ['allowed', FRI];
    expect(answers(tables([request], collateral))).toMatchObject([{ decision, reason, returnOn }]);
  });

  it('is returned on the next working day, and the member is told', () => {
    const [{ letters: notices }] = life([FRI, tables([ask('R', 1, FRI)], mixed)]);
    expect(notices).toMatchObject([{ kind: 'release-allowed', to: { member: 'A' } }]);
    expect(english(notices[0].blocks[0].text)).toContain(`1.00 EUR in cash on ${MON}`);
  });

  it('is taken together with those before it, unless they were refused', () => {
    const requests = [ask('R3', 200), ask('R2', 300), ask('R1', 300)];
    expect(decisions(tables(requests, mixed))).toEqual(['allowed', 'refused', 'allowed']);
  });

  it('cannot have one guarantee twice', () => {
    const collateral = [cash('A1', 5000), guarantee('G', 'A1', 800)];
    expect(decisions(tables([askFor('R1', 'G'), askFor('R2', 'G')], collateral))).toEqual(['allowed', 'refused']);
  });

  it("leaves room for yesterday's, and takes it off only once when the collateral file shows it", () => {
    const requests = [ask('R1', 300), ask('R2', 200, FRI), ask('R3', 1, FRI)];
    expect(decisions(tables(requests, mixed), FRI)).toEqual(['allowed', 'allowed', 'refused']);
    const recorded = [...mixed, cash('A1', 600, { from: FRI })];
    expect(decisions(tables(requests, recorded), FRI)).toEqual(['returned', 'allowed', 'refused']);
  });

  it.each([
    [1200, ['allowed', 'refused']],
    [1000, ['returned', 'refused']],
  ])('takes cash of 1,200 that is booked again as %i for a return only by the difference', (amount, expected) => {
    const collateral = [cash('A1', 1200, { released_on: FRI }), cash('A1', amount, { id: 'new', deposited_on: FRI })];
    expect(decisions(tables([ask('R1', 200), ask('R2', 200, FRI)], collateral), FRI)).toEqual(expected);
  });

  it('sees a guarantee that has gone back', () => {
    const collateral = [cash('A1', 1000), guarantee('G', 'A1', 800, { released_on: FRI })];
    expect(answers(tables([askFor('R', 'G')], collateral), FRI)).toMatchObject([
      { decision: 'returned', amount: '800.00' },
    ]);
  });

  it.each([
    ['a guarantee lapses', [cash('A1', 900), guarantee('G', 'A1', 800, { expires_on: '2026-10-15' })], []],
    ['other cash is booked to leave', [...mixed, cash('A1', 650, { from: FRI })], []],
    ['an increase begins', mixed, [parameter('extraordinaryIncrease', 500, { from: FRI })]],
    ['the method changes', mixed, [parameter('marginWeeks', 3, { from: FRI })]],
  ])('is refused if %s by the return', (_, collateral, parameters) => {
    expect(answers(tables([ask('R', 300)], collateral, { parameters }))).toMatchObject([
      { decision: 'refused', reason: expect.stringContaining(`short on ${FRI}`) },
    ]);
  });

  it('is not taken off twice where its return is booked ahead, and gains nothing from a deposit to come', () => {
    expect(decisions(tables([ask('R', 500)], [...mixed, cash('A1', 400, { from: FRI })]))).toEqual(['allowed']);
    const lapsing = [cash('A1', 900), guarantee('G', 'A1', 800, { expires_on: '2026-10-15' })];
    const promised = cash('A1', 5000, { id: 'later', deposited_on: FRI });
    expect(decisions(tables([ask('R', 1)], [...lapsing, promised]))).toEqual(['refused']);
  });

  it('is revoked if the margin rises by the return, and both the member and the operator hear', () => {
    const positions = [...steadyPositions('A1', 500), position(FRI, 'A1', 'ua-1', 300, 2)];
    const rows = tables([ask('R', 300)], mixed, { positions });
    expect(life([THU, rows], [FRI, rows]).map(kinds)).toEqual([
      ['release-allowed'],
      ['release-refused', 'release-revoked'],
    ]);
  });

  it('is answered once, and a refusal is final', () => {
    const rich = tables([ask('R', 600)], [cash('A1', 9000)]);
    const runs = life([THU, tables([ask('R', 600)], mixed)], [THU, rich], [FRI, rich], [MON, rich]);
    expect(runs.map((run) => [run.decisions, run.events.length])).toEqual([
      ['R refused', 1],
      ['R refused', 0],
      ['R refused', 0],
      ['', 0],
    ]);
  });

  it('stays taken until it has left, though its row goes and cash comes and goes in parts', () => {
    const rows = [
      cash('A1', 1600),
      cash('A1', 500, { id: 'more', deposited_on: MON }),
      cash('A1', 100, { id: 'more', deposited_on: MON, from: TUE }),
      cash('A1', 1400, { from: TUE }),
    ];
    const held = (count) => tables([], rows.slice(0, count));
    const runs = life(
      [THU, { ...held(1), releases: [ask('R', 600)] }],
      [MON, held(1)],
      [MON, held(2)],
      [TUE, held(3)],
      [TUE, held(4)],
    );
    expect(runs.map(({ pending }) => pending)).toEqual([600, 600, 600, 200, 0]);
    expect(runs[1].warnings).toEqual([expect.stringContaining(`was due on ${FRI}`)]);
    expect(runs.flatMap(kinds)).toEqual(['release-allowed', 'release-returned']);
  });

  it('is freed when the operator calls it off', () => {
    const rows = tables([{ ...ask('R1', 500), withdrawn_on: MON }, ask('R2', 500, MON)], mixed);
    expect(life([THU, rows], [MON, rows])[1]).toMatchObject({ decisions: 'R1 refused, R2 allowed', pending: 500 });
  });

  it('is decided anew if its row is corrected in time, and holds up its id after that', () => {
    const runs = life(
      ...[
        [THU, 500],
        [THU, 50],
        [MON, 400],
      ].map(([day, amount]) => [day, tables([ask('R', amount)], mixed)]),
    );
    expect(runs.map(({ pending }) => pending)).toEqual([500, 50, 50]);
    expect(runs[2].warnings).toContainEqual(expect.stringContaining('give a new request a new id'));
  });

  it('is not seen before its day, and is taken up however late it is filed', () => {
    const rows = tables([ask('R', 1)], mixed);
    expect(answers(rows, '2026-10-07')).toEqual([]);
    const [, late] = life([FRI, tables([], mixed)], [MON, tables([ask('R', 1, '2026-08-03')], mixed)]);
    expect(late.shown).toMatchObject([{ decision: 'allowed', returnOn: TUE }]);
  });

  it('is history, and never mailed, if its return day had passed before the first run', () => {
    const rows = tables([ask('R', 1)], mixed);
    expect(life([MON, rows], [TUE, rows])).toMatchObject([
      { shown: [], letters: [], warnings: [expect.stringContaining('taken as history: R.')] },
      { shown: [], letters: [], warnings: [] },
    ]);
  });

  it("waits for its own account's data, however long, and for no other's", () => {
    const rows = tables([ask('R', 1)], mixed);
    const runs = life([THU, rows, REJECTED], [MON, rows, REJECTED], [TUE, rows]);
    expect(runs.map((run) => run.decisions)).toEqual(['R waiting', 'R waiting', 'R allowed']);
    expect(runs.flatMap(kinds)).toEqual(['release-allowed']);
    const elsewhere = { gaps: [{ text: 'No rows', holders: [{ member: 'A', account: 'A2' }] }] };
    expect(life([THU, rows, elsewhere])[0].decisions).toBe('R allowed');
    expect(decisions({ ...rows, positions: [] })).toEqual(['waiting']);
  });

  it('gets a final answer if its row goes while it waits, or its account is closed', () => {
    const rows = tables([ask('R', 1)], mixed);
    expect(life([THU, rows, REJECTED], [FRI, tables([], mixed)])[1].decisions).toBe('R refused');
    const events = [{ date: FRI, kind: 'deletion', account: 'A1' }];
    expect(answers({ ...rows, events }, FRI)).toMatchObject([
      { decision: 'refused', reason: 'The account is not open' },
    ]);
  });

  it('does not rest on an ALPEX claim that ends before the return', () => {
    // The claim settles on Monday, and so counts through Friday. The obligation is there until Wednesday.
    const trades = [trade(THU, 'A1', -5000, MON), trade(FRI, 'A1', 900, '2026-10-14')];
    const rows = {
      ...roster('A1'),
      trades,
      collateral: [cash('A1', 1000)],
      releases: [ask('R1', 101, FRI), ask('R2', 100, FRI)],
    };
    expect(assess(alpex, rows, FRI).sections.releases.map(({ decision }) => decision)).toEqual(['refused', 'allowed']);
  });

  it('never pays out a claim at ALPEX', () => {
    const rows = { ...roster('A1'), trades: [trade(THU, 'A1', -5000)], collateral: [cash('A1', 100)] };
    const { sections } = assess(alpex, { ...rows, releases: [ask('R1', 101), ask('R2', 100)] }, THU);
    expect(sections.releases.map(({ decision }) => decision)).toEqual(['refused', 'allowed']);
  });

  it('names cash or a guarantee, never both or neither', () => {
    const problems = [{}, { amount: '1', guarantee: 'G' }, { amount: '1' }].map((row) => releases.check(row).length);
    expect(problems).toEqual([1, 1, 0]);
  });
});
