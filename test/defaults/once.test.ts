import { describe, expect, it } from 'vitest';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { BANKED, balance, cash, guarantee, statement } from '../members/house.ts';
import { failure, fundOf, HELD, inArrears, inDefault, layersOf, movementsIn, openMarket } from './support.ts';

// Money that is recorded in two ways counts once, and money that has gone counts for nothing.

const REFERENCE = referenceFor('enexclear', { purpose: 'margin', id: 'A1' });
const a1 = ({ requirements: [{ cash, collateral }] }) => [Number(cash), Number(collateral)];
const letter = (amount, more) => guarantee('G1', 'A1', amount, '2027-06-30', more);
const demand = (more) => ({
  'demands.csv': [{ guarantee: 'G1', account: 'A1', demanded_on: '2026-11-06', amount: 25_000, ...more }],
});

describe('a balance that is stated on the day of a loss', () => {
  it('is the whole balance, and bears no more of a correction for it', async () => {
    const desk = await inDefault();
    const paid = await desk.day('2026-11-09', { 'contributions/paid.csv': [balance('M2', 100_000, '2026-11-09')] });
    expect(fundOf(paid)).toEqual([0, 100_000, 150_000]);
    expect(paid.fundDues).toMatchObject([{ member: 'M3', amount: '150000.00' }]);
    // A further 40,000 falls 1 to 3, as the first 200,000 did.
    const raised = await desk.day('2026-11-10', { 'defaults.csv': [failure(440_000)] });
    expect(fundOf(raised)).toEqual([0, 90_000, 120_000]);
  });

  it('still bears the loss if it was on file first', async () => {
    const desk = await inArrears();
    await desk.day('2026-11-11', { 'contributions/more.csv': [balance('M2', 110_000, '2026-11-11')] });
    expect(fundOf(await desk.day('2026-11-11', { 'defaults.csv': [failure(400_000)] }))).toEqual([0, 60_000, 150_000]);
  });

  it("does not hide the account's cash from a claim that is raised", async () => {
    const desk = await inArrears();
    await desk.day('2026-11-09', { 'defaults.csv': [failure(20_000)] });
    await desk.day('2026-11-09', { 'collateral/left.csv': [cash('C1', 'A1', 40_000, { from: '2026-11-09' })] });
    expect(a1(await desk.day('2026-11-10', { 'defaults.csv': [failure(30_000)] }))).toEqual([30_000, 70_000]);
  });
});

describe("Monday's default that is filed on Wednesday", () => {
  const c1 = (amount, more) => cash('C1', 'A1', amount, more);
  const filed = { 'defaults.csv': [failure(400_000)] };

  it.each([
    ['a part has left', [c1(45_000, { from: '2026-11-10' })], 85_000],
    ['half has left', [c1(30_000, { from: '2026-11-10' })], 70_000],
    ['all has left', [c1(60_000, { released_on: '2026-11-10' })], 40_000],
    ['a part leaves that day', [c1(45_000, { from: '2026-11-11' })], 85_000],
    ['the row shows the realisation', [c1(0, { from: '2026-11-11' })], 100_000],
    [
      'it was only booked again',
      [c1(60_000, { released_on: '2026-11-10' }), cash('C9', 'A1', 60_000, { deposited_on: '2026-11-10' })],
      100_000,
    ],
  ])('realises what is there if %s', async (_, rows, own) => {
    const desk = await inArrears();
    const day = await desk.day('2026-11-11', { 'collateral/more.csv': rows, ...filed });
    expect([layersOf(day.defaults[0]), a1(day)]).toEqual([
      [own, 100_000, 0, 300_000 - own, 0, 0],
      [0, 0],
    ]);
    const raised = await desk.day('2026-11-12', { 'defaults.csv': [failure(404_000)] });
    expect([layersOf(raised.defaults[0])[0], a1(raised)]).toEqual([own, [0, 0]]);
  });

  it("takes the operator's word that the house had taken the cash", async () => {
    const desk = await inArrears();
    const day = await desk.day('2026-11-11', { 'collateral/more.csv': [c1(0, { from: '2026-11-10' })], ...filed });
    expect(day.warnings.join()).toContain('60,000.00 EUR has left A1');
    const said = await desk.day('2026-11-12', {
      'proceeds.csv': [{ default: 'D1', collateral: 'C1', amount: 60_000 }],
    });
    expect([layersOf(said.defaults[0])[0], a1(said)]).toEqual([100_000, [0, 0]]);
  });

  it("is worked out again when a statement shows Tuesday's debit", async () => {
    const desk = await inArrears(BANKED);
    await desk.day('2026-11-11', filed);
    const day = await desk.day('2026-11-12', {
      'bank/1.sta': statement('2026-11-10', 620_000, [['D', 30_000, REFERENCE]]),
    });
    expect([layersOf(day.defaults[0])[0], a1(day)]).toEqual([70_000, [0, 0]]);
    expect((await desk.day('2026-11-13')).kinds('m1')).toEqual([]);
  });
});

describe('what a bank pays outside a default', () => {
  const paid = demand({ paid_on: '2026-11-09' });
  const typedOver = { 'collateral.csv': [HELD[0], letter(15_000), ...HELD.slice(2)] };

  it.each([
    ['nothing else', {}, 'G1-2026-11-06'],
    ['its row typed over', typedOver, 'G1-2026-11-06'],
    ['a dated fall', { 'collateral/more.csv': [letter(15_000, { from: '2026-11-09' })] }, 'G1-2026-11-06'],
    ['a deposit', { 'collateral/more.csv': [cash('C9', 'A1', 25_000, { deposited_on: '2026-11-09' })] }, 'C9'],
  ])('is one realisation and one deposit, with %s', async (_, files, item) => {
    const desk = await openMarket();
    await desk.day('2026-11-06', demand());
    expect(a1(await desk.day('2026-11-09', { ...paid, ...files }))).toEqual([85_000, 100_000]);
    expect(await movementsIn(desk, '2026-11-05', '2026-11-09')).toEqual([
      `deposit ${item} 25000.00`,
      'realisation G1 -25000.00',
    ]);
  });

  it('counts once if demand, payment and the typed-over row all come together', async () => {
    const desk = await openMarket();
    expect(a1(await desk.day('2026-11-09', { ...paid, ...typedOver }))).toEqual([85_000, 100_000]);
    expect(a1(await desk.day('2026-11-10'))).toEqual([85_000, 100_000]);
    expect(a1(await desk.day('2026-11-06'))).toEqual([60_000, 100_000]);
  });

  it('leaves the rest of the guarantee to be released', async () => {
    const desk = await openMarket({ 'collateral/more.csv': [cash('C9', 'A1', 50_000)] });
    await desk.day('2026-11-09', paid);
    const day = await desk.day('2026-11-10', {
      'releases.csv': [{ id: 'R1', account: 'A1', requested_on: '2026-11-10', guarantee: 'G1' }],
    });
    expect(day.releases).toMatchObject([{ decision: 'allowed', amount: '15000.00' }]);
  });
});

describe('a default that draws on a guarantee of which 25,000 is demanded already', () => {
  const stages = ({ guaranteeDemands }) => guaranteeDemands.map(({ stage, amount }) => `${stage} ${amount}`);

  it('demands only the rest, and the payment is not collateral', async () => {
    const desk = await inDefault({ ...BANKED, ...demand() });
    expect(stages(desk.monday)).toEqual(['made 25000.00', 'to-make 15000.00']);
    const day = await desk.day('2026-11-10', {
      'bank/1.sta': statement('2026-11-10', 620_000, [['C', 25_000, `${REFERENCE} G1`]]),
    });
    expect([stages(day), a1(day)]).toEqual([
      ['paid 25000.00', 'to-make 15000.00'],
      [0, 0],
    ]);
    expect(day.to('m1')[0].text).toContain('25,000.00 EUR of this demand has been set against the default');
    expect(day.payments.reconciliation.explained.map(({ label }) => label)).not.toContain('Unexplained');
  });

  it('leaves the holder what is paid beyond its draw, through corrections too', async () => {
    const desk = await inArrears(demand());
    const day = await desk.day('2026-11-09', { 'defaults.csv': [failure(75_000)] });
    expect([stages(day), a1(day)]).toEqual([['made 25000.00'], [0, 25_000]]);
    expect(a1(await desk.day('2026-11-10', demand({ paid_on: '2026-11-10' })))).toEqual([10_000, 25_000]);
    const raised = await desk.day('2026-11-11', { 'defaults.csv': [failure(400_000)] });
    expect([layersOf(raised.defaults[0])[0], stages(raised), a1(raised)]).toEqual([
      100_000,
      ['to-make 15000.00'],
      [0, 0],
    ]);
    expect(a1(await desk.day('2026-11-12', { 'defaults.csv': [failure(0)] }))).toEqual([85_000, 100_000]);
  });

  it.each([
    ['is yet to be paid', {}],
    ['was paid after its day', { paid_on: '2026-11-10' }],
  ])('counts a demand that %s, though the guarantee has expired before the filing', async (_, paid) => {
    const expiring = { 'collateral.csv': [HELD[0], letter(40_000, { expires_on: '2026-11-10' }), ...HELD.slice(2)] };
    const desk = await inArrears({ ...expiring, ...demand(paid) });
    const day = await desk.day('2026-11-11', { 'defaults.csv': [failure(400_000)] });
    expect([layersOf(day.defaults[0])[0], a1(day)]).toEqual([85_000, [0, 0]]);
    expect(stages(day).join()).not.toContain('to-make');
  });

  it.each(['2026-11-06', '2026-11-10'])('takes as cash what was paid on %s, before it was filed', async (paid_on) => {
    const desk = await inArrears(demand({ paid_on }));
    await desk.day('2026-11-10');
    const day = await desk.day('2026-11-11', { 'defaults.csv': [failure(400_000)] });
    expect([layersOf(day.defaults[0])[0], stages(day), a1(day)]).toEqual([100_000, ['to-make 15000.00'], [0, 0]]);
  });
});

describe("what a bank has paid on a default's demand", () => {
  const made = (more) => demand({ demanded_on: '2026-11-09', default: 'D1', ...more });

  it.each([
    ['typed', {}, () => made({ paid_on: '2026-11-10' })],
    [
      'booked',
      BANKED,
      (reference) => ({
        ...made(),
        'bank/1.sta': statement('2026-11-10', 620_000, [['C', 25_000, `${reference} G1`]]),
      }),
    ],
  ])('stays off the guarantee when the default is lowered or withdrawn: %s', async (_, files, payment) => {
    const desk = await inArrears(files);
    const { guaranteeDemands } = await desk.day('2026-11-09', { 'defaults.csv': [failure(85_000)] });
    expect(a1(await desk.day('2026-11-10', payment(guaranteeDemands[0].paymentReference)))).toEqual([0, 15_000]);
    const claimed = async (day, amount) => {
      const run = await desk.day(day, { 'defaults.csv': [failure(amount)] });
      expect([run.missing, run.guaranteeDemands, layersOf(run.defaults[0])[0]]).toEqual([[], [], amount]);
      expect(run.payments?.reconciliation?.explained.map(({ label }) => label) ?? []).not.toContain('Unexplained');
      return a1(run);
    };
    expect(await claimed('2026-11-11', 70_000)).toEqual([15_000, 30_000]);
    expect(await claimed('2026-11-12', 10_000)).toEqual([75_000, 90_000]);
    expect(await claimed('2026-11-13', 0)).toEqual([85_000, 100_000]);
    expect(await claimed('2026-11-16', 85_000)).toEqual([0, 15_000]);
  });

  it('is used first though it comes after the default was lowered', async () => {
    const desk = await inArrears();
    await desk.day('2026-11-09', { 'defaults.csv': [failure(85_000)], ...made() });
    await desk.day('2026-11-10', { 'defaults.csv': [failure(50_000)] });
    expect(a1(await desk.day('2026-11-11', made({ paid_on: '2026-11-11' })))).toEqual([35_000, 50_000]);
  });

  it("stays the default's while its withdrawal waits for a second person", async () => {
    const desk = await inDefault();
    await desk.day('2026-11-10', {
      ...made({ paid_on: '2026-11-10' }),
      'parameters.csv': [{ name: 'fourEyes', from: '2026-11-10', value: 'yes' }],
    });
    const day = await desk.day('2026-11-11', { 'defaults.csv': [failure(0)] });
    expect([day.reviews.map(({ kind }) => kind), a1(day)]).toEqual([['default'], [0, 0]]);
  });
});
