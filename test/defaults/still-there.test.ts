import { describe, expect, it } from 'vitest';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { BANKED, balance, cash, guarantee, statement } from '../members/house.ts';
import { failure, fundOf, HELD, inArrears, inDefault, layersOf, openMarket } from './support.ts';

// A loss is met only from money that is there. Of a claim of 400,000, M1's own 200,000 leave 200,000 for M2 and M3.

const REFERENCE = referenceFor('enexclear', { purpose: 'margin', id: 'A1' });
const filed = { 'defaults.csv': [failure(400_000)] };
const a1 = ({ requirements: [{ cash, collateral }] }) => [Number(cash), Number(collateral)];
const sharesOf = ({ defaults: [{ shares }] }) => shares.map(({ share }) => Number(share));
const demand = (more) => ({
  'demands.csv': [{ guarantee: 'G1', account: 'A1', demanded_on: '2026-11-09', amount: 40_000, ...more }],
});

describe("a default's guarantee of 40,000 that expires on Tuesday", () => {
  const g1 = (expiry, more) => guarantee('G1', 'A1', 40_000, expiry, more);
  const expiring = { 'collateral.csv': [HELD[0], g1('2026-11-10'), ...HELD.slice(2)] };

  it.each([
    ['its demand', demand({ default: 'D1' })],
    ['an extension', { 'collateral/g1.csv': [g1('2027-06-30', { from: '2026-11-10' })] }],
  ])('leaves the waterfall undemanded, and comes back when %s is recorded late', async (_, late) => {
    const desk = await inDefault(expiring);
    expect(sharesOf(await desk.day('2026-11-10'))).toEqual([50_000, 150_000]);
    const day = await desk.day('2026-11-11');
    expect([sharesOf(day), fundOf(day), day.guaranteeDemands]).toEqual([[60_000, 180_000], [0, 40_000, 120_000], []]);
    expect(day.kinds('m2')).toContain('liability-share');
    expect((await desk.day('2026-11-12')).kinds('m2')).toEqual([]);
    expect(fundOf(await desk.day('2026-11-13', late))).toEqual([0, 50_000, 150_000]);
  });

  it.each([
    ['all of it', demand({ default: 'D1' }), 100_000],
    ['a part', demand({ default: 'D1', amount: 24_000 }), 84_000],
    ['nothing, since it came late', demand({ default: 'D1', demanded_on: '2026-11-11' }), 60_000],
  ])('counts for what was demanded in time: %s', async (_, made, own) => {
    const desk = await inDefault(expiring);
    await desk.day('2026-11-10', made);
    expect(layersOf((await desk.day('2026-11-11')).defaults[0])).toEqual([own, 100_000, 0, 300_000 - own, 0, 0]);
  });

  it('stands if the bank has paid, though no demand is on record', async () => {
    const desk = await inDefault({ ...BANKED, ...expiring });
    const text = `${desk.monday.guaranteeDemands[0].paymentReference} G1`;
    await desk.day('2026-11-10', { 'bank/1.sta': statement('2026-11-10', 620_000, [['C', 40_000, text]]) });
    expect(sharesOf(await desk.day('2026-11-11'))).toEqual([50_000, 150_000]);
  });
});

describe('a fund balance that falls before a default is filed', () => {
  it.each([
    ['2026-11-10', '2026-11-11'],
    ['2026-11-11', '2026-11-11'],
    ['2026-11-09', '2026-11-09'],
  ])('bears nothing with what was refunded on %s, filed on %s', async (from, on) => {
    const desk = await inArrears();
    const day = await desk.day(on, { 'contributions/less.csv': [balance('M3', 220_000, from)], ...filed });
    // 200,000 falls 100 to 220, and so does a further 32,000.
    expect([sharesOf(day), fundOf(day)]).toEqual([
      [62_500, 137_500],
      [0, 37_500, 82_500],
    ]);
    expect(day.warnings.join()).toContain('That money has left');
    expect(fundOf(await desk.day('2026-11-12', { 'defaults.csv': [failure(432_000)] }))).toEqual([0, 27_500, 60_500]);
  });

  it('can be read the other way, by the steps that the warning gives', async () => {
    const withdrawn = { 'defaults.csv': [failure(0)] };
    const refund = await inArrears();
    await refund.day('2026-11-11', { 'contributions/less.csv': [balance('M2', 50_000, '2026-11-10')], ...filed });
    await refund.day('2026-11-12', { 'contributions/now.csv': [balance('M2', 50_000, '2026-11-12')], ...withdrawn });
    const again = await refund.day('2026-11-12', {
      'defaults.csv': [failure(375_000, { defaulted_on: '2026-11-12' })],
    });
    expect(fundOf(again)).toEqual([0, 25_000, 150_000]);
    const slip = await inArrears();
    await slip.day('2026-11-11', { 'contributions/less.csv': [balance('M2', 49_000, '2026-11-10')], ...filed });
    await slip.day('2026-11-12', { 'contributions/less.csv': 'member,amount\n', ...withdrawn });
    expect(fundOf(await slip.day('2026-11-12', filed))).toEqual([0, 50_000, 150_000]);
  });

  it('leaves uncovered what the rest cannot bear', async () => {
    const desk = await inArrears();
    const rows = [balance('M2', 50_000, '2026-11-10'), balance('M3', 0, '2026-11-10')];
    const day = await desk.day('2026-11-11', { 'contributions/less.csv': rows, ...filed });
    expect([layersOf(day.defaults[0]), fundOf(day)]).toEqual([
      [100_000, 100_000, 0, 50_000, 0, 150_000],
      [0, 0, 0],
    ]);
  });

  it.each([
    ['2026-11-09', '2026-11-09'],
    ['2026-11-09', '2026-11-11'],
    ['2026-11-10', '2026-11-11'],
  ])('is the loss itself if it is just that, on %s, filed on %s', async (from, on) => {
    const desk = await inArrears();
    const rows = [balance('M1', 0, from), balance('M2', 50_000, from)];
    const day = await desk.day(on, { 'contributions/after.csv': rows, ...filed });
    expect([sharesOf(day), fundOf(day)]).toEqual([
      [50_000, 150_000],
      [0, 50_000, 150_000],
    ]);
    expect(day.warnings.join()).toContain('That is just its loss');
    expect(fundOf(await desk.day('2026-11-12', { 'defaults.csv': [failure(440_000)] }))).toEqual([0, 40_000, 120_000]);
    expect(fundOf(await desk.day('2026-11-13', { 'defaults.csv': [failure(0)] }))).toEqual([100_000, 100_000, 300_000]);
  });
});

describe('a payout of 25,000 beside typed cash', () => {
  const paid = demand({ demanded_on: '2026-11-06', amount: 25_000, paid_on: '2026-11-09' });
  const deposit = (id, amount, deposited_on) => cash(id, 'A1', amount, { deposited_on });

  it.each([
    [25_000, '2026-11-10'],
    [30_000, '2026-11-09'],
  ])('is not added to %i of %s until the operator says that they differ', async (amount, on) => {
    const desk = await openMarket();
    const day = await desk.day('2026-11-10', { ...paid, 'collateral/more.csv': [deposit('C9', amount, on)] });
    expect([a1(day)[0], day.missing]).toEqual([60_000 + amount, [expect.stringContaining('the id G1-2026-11-06')]]);
    const both = await desk.day('2026-11-11', {
      'collateral/g1.csv': [deposit('G1-2026-11-06', 25_000, '2026-11-09')],
    });
    expect([a1(both)[0], both.missing]).toEqual([85_000 + amount, []]);
  });

  it('is added to any other deposit', async () => {
    const desk = await openMarket();
    const day = await desk.day('2026-11-10', { ...paid, 'collateral/more.csv': [deposit('C9', 7_000, '2026-11-10')] });
    expect([a1(day)[0], day.missing]).toEqual([92_000, []]);
  });
});

describe('a debit of just the cash that was realised', () => {
  const debit = (day, amount) => ({ 'bank/1.sta': statement(day, 620_000, [['D', amount, REFERENCE]]) });

  it.each([
    [400_000, 60_000, 40_000, [0, 0]],
    [20_000, 20_000, 20_000, [20_000, 60_000]],
  ])('has left if it was booked before the filing of %i, whenever it is seen', async (claim, amount, own, held) => {
    const desk = await inArrears(BANKED);
    await desk.day('2026-11-11', { 'defaults.csv': [failure(claim)] });
    const day = await desk.day('2026-11-12', debit('2026-11-10', amount));
    expect([layersOf(day.defaults[0])[0], a1(day)]).toEqual([own, held]);
    expect(a1(await desk.day('2026-11-13'))).toEqual(held);
    const said = await desk.day('2026-11-16', {
      'proceeds.csv': [{ default: 'D1', collateral: 'C1', amount: 60_000 }],
    });
    expect([layersOf(said.defaults[0])[0], a1(said)[0]]).toEqual([Math.min(claim, 100_000), 60_000 - amount]);
  });

  it("is the house's own afterwards, and the operator is told so", async () => {
    const desk = await inDefault(BANKED);
    const day = await desk.day('2026-11-10', debit('2026-11-10', 60_000));
    expect(layersOf(day.defaults[0])[0]).toBe(100_000);
    expect(day.warnings.join()).toContain("taken to be the house's own");
    const said = await desk.day('2026-11-11', { 'proceeds.csv': [{ default: 'D1', collateral: 'C1', amount: 0 }] });
    expect([layersOf(said.defaults[0])[0], a1(said)]).toEqual([40_000, [0, 0]]);
  });
});

describe('proceeds of 30,000 for a demand of 40,000', () => {
  const fetched = { 'proceeds.csv': [{ default: 'D1', collateral: 'G1', amount: 30_000 }] };
  const paid = (paid_amount) => demand({ default: 'D1', paid_on: '2026-11-10', paid_amount });

  it('leave no excess to pay back, and are doubted if the bank pays more', async () => {
    const desk = await inDefault();
    expect((await desk.day('2026-11-10', { ...fetched, ...paid(30_000) })).warnings.join()).not.toContain('excess');
    expect((await desk.day('2026-11-11', paid(35_000))).warnings.join()).toContain('Raise that row');
  });

  it.each([
    ['yes', '210000.00', [expect.stringContaining('The proceeds of G1')]],
    ['no', '200000.00', []],
  ])('whose row is removed, with four eyes %s', async (value, shared, missing) => {
    const desk = await inDefault(fetched);
    await desk.day('2026-11-10', { 'parameters.csv': [{ name: 'fourEyes', from: '2026-11-10', value }] });
    const day = await desk.day('2026-11-11', { 'proceeds.csv': 'default,collateral,amount\n' });
    expect([day.defaults[0].shared, day.missing]).toEqual([shared, missing]);
  });
});
