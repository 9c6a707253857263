import { describe, expect, it } from 'vitest';
import { creditLimitGaps, creditLimits } from '../../../shared/markets/alpex/credit-limit.ts';
import { alpex } from '../../../shared/markets/alpex/index.ts';
import { cash, guarantee, parameter, quietDays, requirementOf, roster, trade } from '../../clearing/house-tables.ts';
import { assess, contextOf } from '../../support/facts.ts';

const [EVE, D, NEXT] = ['2026-10-07', '2026-10-08', '2026-10-09'];
const tables = (collateral, trades = [], more = {}) => ({
  ...roster('A1'),
  issuers: [{ issuer: 'Bank', asset_share_pct: '20' }],
  trades: [...quietDays('2026-10-01', '2026-10-31'), ...trades],
  collateral,
  ...more,
});
const run = (rows, date = D, circumstances = {}) => requirementOf(assess(alpex, rows, date, circumstances), 'A1');

describe('Article 3.2', () => {
  it('wants 70% of the margin in cash', () => {
    expect(run(tables([cash('A1', 650), guarantee('G', 'A1', 900)], [trade(D, 'A1', 1000)]))).toMatchObject({
      shortfall: '50.00',
      cashShortfall: '50.00',
      demands: [{ due: `${NEXT}T11:00:00+02:00` }],
    });
  });

  it('wants nothing for a negative margin', () => {
    expect(run(tables([], [trade(D, 'A1', -1000)]))).toMatchObject({ required: '-1000.00', shortfall: '0.00' });
  });

  it.each([
    ['10.01', 2_000_000],
    ['10', 1_200_000],
    ['5.01', 1_200_000],
    ['5', 700_000],
    ['3.01', 700_000],
    ['3', 300_000],
    ['1.01', 300_000],
    ['1', 150_000],
    ['0', 150_000],
  ])('a bank with a share of %s may guarantee %i, and no approval adds to that', (asset_share_pct, limit) => {
    const letters = [guarantee('G', 'A1', limit), guarantee('H', 'A1', '0.01', { approved: true })];
    expect(run(tables(letters, [], { issuers: [{ issuer: 'Bank', asset_share_pct }] })).collateral).toBe(`${limit}.00`);
  });

  it('counts nothing of a bank whose share is not given, and says so', () => {
    const result = assess(alpex, tables([guarantee('G', 'A1', 5)], [], { issuers: [{ issuer: 'Bank' }] }), D);
    expect(result.requirements[0].collateral).toBe('0.00');
    expect(result.warnings).toContainEqual(expect.stringContaining('has no asset_share_pct'));
  });

  it("counts Article 3.1(b)'s five days by Albania's calendar", () => {
    // Back from Wednesday 2 December, past the days off for 28 and 29 November and 22 November: 27, 26, 25, 24, 20.
    const { holdings } = run(tables([guarantee('G', 'A1', 5, { expires_on: '2026-12-02' })]));
    expect(holdings[0].lastDay).toBe('2026-11-20');
  });
});

describe('the credit limit', () => {
  const limit = (...args) => run(...args).extra.creditLimit;
  const ample = guarantee('G', 'A1', 5000);

  it.each([
    ['is the collateral where cash is ample', [cash('A1', 700), guarantee('G', 'A1', 100)], [], '800.00'],
    ['is the cash over 70% where it is not', [cash('A1', 100), ample], [], '142.86'],
    ['falls by earlier obligations', [cash('A1', 700), ample], [trade(EVE, 'A1', 300)], '700.00'],
    ['rises by earlier claims', [], [trade(EVE, 'A1', -300)], '300.00'],
    ["ignores the day's own trades", [cash('A1', 700)], [trade(D, 'A1', 300)], '700.00'],
    ['is never below zero', [cash('A1', 100)], [trade(EVE, 'A1', 300)], '0.00'],
  ])('%s', (_, collateral, trades, expected) => {
    expect(limit(tables(collateral, trades))).toBe(expected);
  });

  it('falls by unpaid obligations and an extraordinary increase', () => {
    const unpaid = [{ account: 'A1', settlement_day: EVE, amount: '50' }];
    const parameters = [parameter('extraordinaryIncrease', 8)];
    expect(limit(tables([cash('A1', 700)], [], { unpaid, parameters }))).toBe('642.00');
  });

  it('is the collateral where no cash share is asked for', () => {
    expect(limit(tables([ample], [], { parameters: [parameter('cashSharePct', 0)] }))).toBe('5000.00');
  });

  it.each([
    [undefined, '900.00'],
    ['11:00', '900.00'],
    ['11:01', '700.00'],
  ])('Annex III: cash notified at %s gives %s that day, and counts in full the next', (notified_at, expected) => {
    const rows = tables([cash('A1', 700), cash('A1', 200, { id: 'new', deposited_on: D, notified_at })]);
    expect(run(rows)).toMatchObject({ collateral: '900.00', extra: { creditLimit: expected } });
    expect(limit(rows, NEXT)).toBe('900.00');
  });

  it.each([
    [900, '700.00'],
    [400, '400.00'],
  ])('Annex III: a late change of a balance from 700 to %i gives %s', (amount, expected) => {
    expect(limit(tables([cash('A1', 700), cash('A1', amount, { from: D, notified_at: '15:00' })]))).toBe(expected);
  });

  it.each([
    [{ emailed_at: '11:00', phoned_at: '11:00', posted_at: '11:45' }, '900.00', '900.00'],
    [{ emailed_at: '11:00', phoned_at: '11:01', posted_at: '11:45' }, '700.00', '900.00'],
    [{ emailed_at: '11:00', phoned_at: '11:00', posted_at: '11:46' }, '700.00', '900.00'],
    [{ emailed_at: '09:00', phoned_at: '09:00' }, '700.00', '700.00'],
  ])('Annex III: the three ways %j give %s that day, and %s the next', (times, thatDay, nextDay) => {
    const notices = { 'cash-notices': [{ account: 'A1', day: D, amount: '200', ...times }] };
    const rows = tables([cash('A1', 700), cash('A1', 200, { id: 'new', deposited_on: D })], [], notices);
    expect([limit(rows), limit(rows, NEXT)]).toEqual([thatDay, nextDay]);
    expect(limit(tables([cash('A1', 700)], [], notices))).toBe('700.00');
  });

  it("is not changed by the next day's deposit when the margin is checked again", () => {
    const rows = tables([cash('A1', 700, { deposited_on: NEXT })]);
    expect(run(rows, D, { today: NEXT })).toMatchObject({ collateral: '700.00', extra: { creditLimit: '0.00' } });
  });

  it("tells the order check of an absent earlier day, but not of today's", () => {
    const rows = (last) => ({ ...tables([cash('A1', 7)]), trades: quietDays('2026-10-01', last) });
    const context = contextOf(alpex, rows(EVE), D);
    expect(creditLimits(context).get('A1').toFixed(2)).toBe('7.00');
    expect(creditLimitGaps(context)).toEqual([]);
    expect(creditLimitGaps(contextOf(alpex, rows('2026-10-06'), D))).toEqual([expect.stringContaining(EVE)]);
  });
});
