import { describe, expect, it } from 'vitest';
import { releases } from '../../shared/clearing/releases/requests.ts';
import { alpex } from '../../shared/markets/alpex/index.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { assess } from '../support/facts.ts';
import { cash, following, guarantee, position, roster, steadyPositions, trade } from './house-tables.ts';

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
    const { notices } = assess(enexclear, tables([ask('R', 1, FRI)], mixed), FRI);
    expect(notices).toMatchObject([{ kind: 'release-allowed', to: { member: 'A' } }]);
    expect(notices[0].blocks[0].text).toContain(`1.00 EUR in cash on ${MON}`);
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

  it('is refused after all if the margin rises before the return', () => {
    const positions = [...steadyPositions('A1', 500), position(FRI, 'A1', 'ua-1', 300)];
    const rows = tables([ask('R', 300)], mixed, { positions });
    expect([decisions(rows, THU), decisions(rows, FRI)]).toEqual([['allowed'], ['refused']]);
  });

  it('is not live before its day or after its return', () => {
    const rows = tables([ask('R', 1)], mixed);
    expect(answers(rows, '2026-10-07')).toEqual([]);
    expect(assess(enexclear, rows, MON, following(FRI, assess(enexclear, rows, FRI)))).toMatchObject({
      sections: { releases: [] },
      warnings: [],
    });
  });

  it('is taken up on the day that a run first sees it, if that is after its return day', () => {
    const rows = tables([ask('R', 1)], mixed);
    const monday = assess(enexclear, rows, MON, following(FRI, assess(enexclear, tables([], mixed), FRI)));
    const tuesday = assess(enexclear, rows, '2026-10-13', following(MON, monday));
    const wednesday = assess(enexclear, rows, '2026-10-14', following('2026-10-13', tuesday));
    const allowed = [{ decision: 'allowed', requestedOn: THU, returnOn: '2026-10-13' }];
    expect([monday, tuesday, wednesday].map(({ sections }) => sections.releases)).toMatchObject([allowed, allowed, []]);
    expect([monday, tuesday].map(({ notices }) => notices[0].once)).toEqual([false, true]);
  });

  it('is named as history if no earlier run can tell whether it was answered, or it is over a month old', () => {
    const history = { sections: { releases: [] }, warnings: [expect.stringContaining('taken as history: R.')] };
    const before = following(FRI, assess(enexclear, tables([], mixed), FRI));
    expect(assess(enexclear, tables([ask('R', 1)], mixed), MON)).toMatchObject(history);
    expect(assess(enexclear, tables([ask('R', 1, '2026-09-10')], mixed), MON, before)).toMatchObject(history);
  });

  it('waits while positions are missing or a file is rejected', () => {
    const rows = tables([ask('R', 1)], mixed);
    const rejected = assess(enexclear, rows, THU, { missing: ['A file was rejected'] });
    for (const result of [assess(enexclear, { ...rows, positions: [] }, THU), rejected]) {
      expect(result).toMatchObject({ sections: { releases: [{ decision: 'waiting', returnOn: null }] }, notices: [] });
    }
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
