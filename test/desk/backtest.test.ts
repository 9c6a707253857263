import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { kupiec } from '../../shared/desk/backtest/kupiec.ts';
import { hasReference, REFERENCE } from '../support/facts.ts';
import { agcsFiles, alpexFiles, deskAfter, enexclearFiles, ibexFiles, lines } from './support.ts';

const daysOf = ({ margin }) => margin.accounts[0].days.map(({ date, margin, outcome }) => [date, margin, outcome]);

describe("Kupiec's test", () => {
  it('follows the likelihood ratio', () => {
    // 2 × (10 ln(0.04 / 0.01) + 240 ln(0.96 / 0.99)) = 2 × (13.86294 − 7.38520)
    expect(kupiec(250, 10, 0.01)).toMatchObject({ statistic: expect.closeTo(12.9555, 3), verdict: 'too-many' });
    // −2 × 250 ln 0.99 = 5.0252, just beyond the 5.024 that χ² with one degree of freedom passes 2.5% of the time.
    expect(kupiec(250, 0, 0.01)).toMatchObject({ pValue: expect.closeTo(0.025, 3), verdict: 'too-few' });
    expect(kupiec(200, 2, 0.01)).toMatchObject({ pValue: expect.closeTo(1, 5), verdict: 'consistent' });
    expect(kupiec(3, 3, 0.01).statistic).toBeCloseTo(27.631, 3); // −6 ln 0.01
    expect(kupiec(0, 0, 0.01)).toBeNull();
  });
});

describe('backtest', () => {
  it("holds EnExClear's margin against the next two weeks, and stresses the fund", async () => {
    const desk = await deskAfter(enexclearFiles([50000, ...Array(12).fill(20000), 30000, 25000]), '2026-10-22');
    const test = await desk.ask('backtest --stress 100');
    expect(daysOf(test)).toEqual([
      ['2026-10-01', '100000.00', '50000.00'],
      ['2026-10-08', '40000.00', '55000.00'],
    ]);
    // A2's 2,000 against 2,000 is covered.
    expect(test.margin).toMatchObject({
      observations: 4,
      breaches: 1,
      coveragePct: '75.00',
      largestExcess: '15000.00',
    });
    expect(test.margin.leftOut.map(({ days }) => days)).toEqual([11, 2]);
    // M1: 2 × 60,000 less the 45,000 that it holds. M2: 2 × 2,000 less the 2,000 that it must hold.
    expect(test.coverTwo).toMatchObject({
      largest: [{ member: 'M1', loss: '75000.00' }, { loss: '2000.00' }],
      loss: '77000.00',
    });
    // The fund: M1's mean margin of 100,000, and M2's minimum of 30,000.
    expect(test.coverTwo).toMatchObject({ available: '130000.00', covered: true });
    expect((await desk.ask('backtest --stress 200')).coverTwo).toMatchObject({ surplus: '-9000.00', covered: false });
    expect((await desk.ask('backtest --set marginWeeks=3')).margin.breaches).toBe(0);
    expect(readFileSync(test.json.page, 'utf8')).toContain('<svg');
  });

  it("finds ALPEX's claim that came too late to pay an obligation", async () => {
    const desk = await deskAfter(alpexFiles(), '2026-10-19');
    const test = await desk.ask('backtest --account A1');
    expect(daysOf(test)).toEqual([
      ['2026-10-14', '10000.00', '10000.00'],
      ['2026-10-15', '6000.00', '10000.00'],
    ]);
    expect(test.margin.leftOut).toEqual([{ reason: 'Trades are missing', days: 4, dates: '2026-10-16 to 2026-10-19' }]);
  });

  it("values IBEX's weekend, and tests the margin that was published unless told otherwise", async () => {
    const prices = lines('date,price', '2026-10-09,100', '2026-10-10,90', '2026-10-11,80', '2026-10-12,110');
    const desk = await deskAfter({ ...ibexFiles('2026-10-07', 6), 'ibex/prices.csv': prices }, '2026-10-09');
    desk.drop({ 'ibex/parameters.csv': lines('name,from,value', 'riskIndicator,2026-01-01,95') });
    await desk.run('2026-10-11');
    const friday = 'backtest --from 2026-10-09 --date 2026-10-09';
    // 100 MWh × 83 × 3, against 100 MWh × (90 + 80 + 110).
    expect(daysOf(await desk.ask(friday))).toEqual([['2026-10-09', '24900.00', '28000.00']]);
    expect(daysOf(await desk.ask(`${friday} --recalculate`))).toEqual([['2026-10-09', '28500.00', '28000.00']]);
    const { indicator, coverTwo } = await desk.ask('backtest --from 2026-10-08 --date 2026-10-12');
    expect(indicator).toMatchObject({ observations: 4, breaches: 2, daysLeftOut: 1, largestExcess: '15.00' });
    expect(coverTwo).toBeNull();
  });

  it("ends with 1 on an unknown account's rows, and on a stress of an incomplete day", async () => {
    const files = ibexFiles('2026-10-07', 6);
    const desk = await deskAfter(files, '2026-10-09');
    expect(await desk.ask('backtest')).toMatchObject({ code: 0, missing: [] });
    desk.drop({ 'ibex/trades.csv': `${files['ibex/trades.csv']}2026-10-10,T,A9,day-ahead,buy,9000\n` });
    await desk.run('2026-10-09');
    expect(await desk.ask('backtest')).toMatchObject({ code: 1, missing: [expect.stringContaining('account A9')] });
    const lacking = await deskAfter(alpexFiles(), '2026-10-16');
    expect(await lacking.ask('backtest')).toMatchObject({ code: 1, coverTwo: { status: 'incomplete' } });
    expect((await lacking.ask('forecast')).requirements[0].days[0].basis).toBe('assumed');
  });

  it('does not need intraday trades on every day because there once was one', async () => {
    const files = ibexFiles('2026-10-07', 6);
    files['ibex/trades.csv'] += '2026-10-07,T,A1,intraday,buy,1\n';
    files['ibex/prices.csv'] = lines('date,price', '2026-10-09,100');
    const desk = await deskAfter(files, '2026-10-09');
    expect((await desk.ask('backtest --from 2026-10-08 --date 2026-10-08')).margin.daysTested).toBe(1);
  });

  it("holds AGCS's requirement against the debt four banking days on, and stresses the pool", async () => {
    const desk = await deskAfter(agcsFiles(Array(7).fill(500)), '2026-10-12');
    const test = await desk.ask('backtest --member M1 --from 2026-10-06');
    // On the 6th, the minimum. By Monday the 12th: 7 days × 500 × 40, none weighted.
    expect(daysOf(test)).toEqual([['2026-10-06', '100000.00', '140000.00']]);
    expect(test.margin.daysLeftOut).toBe(6);
    // M1 must hold (6 + 4) × 20,000: 300,000 − 180,000. M2: 150,000 − 100,000. M3's basic collateral is left.
    expect(test.coverTwo).toMatchObject({ loss: '170000.00', available: '100000.00', covered: false });
  });

  it.skipIf(!hasReference)('finds the 96 of 469 days in the real Bulgarian prices', async () => {
    const files = {
      'ibex/members.csv': lines('member,name,email', 'M1,One,one@x.example'),
      'ibex/prices.csv': readFileSync(`${REFERENCE}market-data/bulgaria-daily.csv`),
    };
    const desk = await deskAfter(files, '2026-04-01');
    const { indicator } = await desk.ask('backtest --market ibex --from 2020-06-19 --date 2021-09-30');
    expect(indicator).toMatchObject({ observations: 469, breaches: 96, kupiec: { verdict: 'too-many' } });
  });
});
