import { describe, expect, it } from 'vitest';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { BANKED, balance, cash, guarantee, member, positions, statement } from '../members/house.ts';
import {
  collateralOf,
  FUND,
  failure,
  fundOf,
  HELD,
  inArrears,
  inDefault,
  layersOf,
  movementsIn,
  openMarket,
  recovery,
  unpaid,
} from './support.ts';

const parameter = (name, value, from = '2026-01-01') => ({ name, from, value });
const SHORT = { 'collateral.csv': [cash('C1', 'A1', 50_000), ...HELD.slice(1)] };

describe('an unpaid settlement', () => {
  it('is reminded once, stays out of the margin, and makes a default possible after its grace', async () => {
    const desk = await inArrears();
    expect(desk.friday.to('m1')).toMatchObject([
      { kind: 'payment-reminder', subject: expect.stringContaining('400,000.00 EUR') },
    ]);
    expect(desk.friday.kinds('operator')).toEqual(['settlement-unpaid']);
    expect(desk.friday).toMatchObject({
      calls: [],
      defaultGrounds: [],
      unpaid: [{ graceEnds: '2026-11-09T11:00:00+02:00' }],
    });
    const monday = await desk.day('2026-11-09', { 'unpaid/part.csv': [unpaid(300_000, { from: '2026-11-09' })] });
    expect(monday.defaultGrounds).toMatchObject([{ member: 'M1', ground: 'unpaid settlement', amount: '300000.00' }]);
    expect([monday.kinds('m1'), monday.kinds('operator')]).toEqual([[], ['default-possible']]);
    const paid = await desk.day('2026-11-10', { 'unpaid.csv': [unpaid(400_000, { paid_on: '2026-11-10' })] });
    expect([paid.unpaid, paid.defaultGrounds]).toEqual([[], []]);
  });

  it('does not end by dropping out of its file, and nor does a block', async () => {
    const desk = await inArrears({ 'blocks.csv': [{ member: 'M1', blocked_on: '2026-11-05' }] });
    const day = await desk.day('2026-11-09', {
      'unpaid.csv': 'account,settlement_day,amount\n',
      'blocks.csv': 'member,blocked_on\n',
    });
    expect(day).toMatchObject({ status: 'incomplete', unpaid: [{ amount: '400000.00' }], blocks: [{ member: 'M1' }] });
    expect(day.missing).toHaveLength(2);
  });
});

describe('a default', () => {
  it('goes down every layer, and tells each what concerns it', async () => {
    const desk = await inArrears({
      'parameters.csv': [parameter('houseResources', 10_000), parameter('prefundedResources', 5_000)],
    });
    const day = await desk.day('2026-11-09', { 'defaults.csv': [failure('700000.01')] });
    expect(layersOf(day.defaults[0])).toEqual([100_000, 100_000, 10_000, 400_000, 5_000, 85_000.01]);
    expect([collateralOf(day), fundOf(day), day.calls, day.unpaid]).toEqual([[0, 160_000, 400_000], [0, 0, 0], [], []]);
    expect(day.kinds('m1')).toEqual(['default']);
    expect(day.to('m1')[0].text).toMatch(/cash: 60,000.00 EUR.*G1: 40,000.00 EUR.*Still owed: 500,000.01 EUR/);
    const { text } = day.to('m2').find(({ kind }) => kind === 'liability-share');
    expect(text).toContain('100,000.00 EUR of your balance');
    expect(text).not.toMatch(/M1|M3|300,000/);
    expect(day.kinds('operator')).toEqual(
      expect.arrayContaining(['default', 'regulator-default', 'system-operator-default']),
    );
  });

  it("closes the call though the defaulter's data is missing, and calls again once it is ended", async () => {
    const desk = await inArrears({ ...SHORT, 'positions/a1.csv': positions('A1', 50_000, '', '2026-11-05') });
    const day = await desk.day('2026-11-12', { 'defaults.csv': [failure(20_000)] });
    expect(day).toMatchObject({ status: 'incomplete', calls: [], closedCalls: [{ closedBy: 'default' }] });
    const whole = await desk.day('2026-11-13', { 'positions/a1.csv': positions('A1', 50_000) });
    expect([whole.calls, whole.kinds('m1')]).toEqual([[], ['call-met', 'default']]);
    // What the claim does not cover is still unpaid.
    expect(whole.unpaid).toMatchObject([{ amount: '380000.00', remindedOn: null }]);
    const ended = await desk.day('2026-11-16', { 'defaults.csv': [failure(20_000, { ended_on: '2026-11-16' })] });
    expect(ended.calls).toMatchObject([{ amount: '30000.00', due: '2026-11-17T11:00:00+02:00' }]);
    expect(ended.kinds('m1')).not.toContain('default');
  });

  it('refuses a release on any account of the member', async () => {
    const accounts = [
      ['A1', 'M1'],
      ['A2', 'M1'],
      ['A3', 'M3'],
    ].map(([account, member]) => ({ account, member }));
    const desk = await inArrears({ 'accounts.csv': accounts });
    expect((await desk.day('2026-11-09', { 'defaults.csv': [failure(400_000)] })).missing).toEqual([
      expect.stringContaining('M1 has A1 and A2'),
    ]);
    const day = await desk.day('2026-11-10', {
      'defaults.csv': [failure(400_000, { account: 'A1' })],
      'releases.csv': [{ id: 'R1', account: 'A2', requested_on: '2026-11-10', amount: 1000 }],
    });
    expect(day.releases).toMatchObject([{ decision: 'refused', reason: expect.stringContaining('in default') }]);
  });

  it('is not carried out on a member that owes nothing, or twice for one debt', async () => {
    const desk = await inDefault();
    const slips = [failure(400_000, { id: 'D2' }), failure(400_000, { id: 'D3', member: 'M2' })];
    const day = await desk.day('2026-11-10', { 'defaults/more.csv': slips });
    expect(day.defaults).toHaveLength(1);
    expect(day.missing).toEqual([
      expect.stringContaining('is not claimed by default D1'),
      expect.stringContaining('has no unpaid settlement'),
    ]);
  });

  it('takes the guarantee that expires first, even once it has stopped counting, and none that has expired', async () => {
    const letters = [guarantee('G0', 'A1', 7_000, '2026-11-10'), guarantee('G9', 'A1', 9_000, '2026-11-13')];
    const desk = await inArrears({ 'collateral.csv': [...HELD, ...letters] });
    // It is filed two days late, when G0 can no longer be demanded.
    const day = await desk.day('2026-11-11', { 'defaults.csv': [failure(75_000)] });
    expect(day.defaults[0].demands).toEqual([
      { guarantee: 'G9', amount: '9000.00' },
      { guarantee: 'G1', amount: '6000.00' },
    ]);
    const extended = guarantee('G1', 'A1', 40_000, '2028-06-30', { from: '2026-11-12' });
    expect(collateralOf(await desk.day('2026-11-12', { 'collateral/g1.csv': [extended] }))[0]).toBe(34_000);
  });

  it("is not told as a correction of the balance that the day's share letter gave", async () => {
    const desk = await openMarket();
    const day = await desk.day(
      '2026-11-05',
      { 'defaults.csv': [failure(400_000, { defaulted_on: '2026-11-05' })] },
      { at: '18:00' },
    );
    const joined = await desk.day('2026-11-06', {
      'members/new.csv': [{ ...member('M2', '2026-11-06'), type: 'general' }],
    });
    expect(joined.kinds('m2')).toContain('default-fund-share');
    const raised = await desk.day('2026-11-09', { 'defaults.csv': [failure(440_000, { defaulted_on: '2026-11-05' })] });
    expect([day.defaults[0].shared, raised.defaults[0].shared]).toEqual(['200000.00', '240000.00']);
    expect(raised.kinds('m2')).toEqual(['fund-due', 'liability-share']);
  });

  it('passes on to the fund what a bank refuses', async () => {
    const desk = await inDefault();
    const day = await desk.day('2026-11-10', { 'proceeds.csv': [{ default: 'D1', collateral: 'G1', amount: 0 }] });
    expect([layersOf(day.defaults[0]), fundOf(day)]).toEqual([
      [60_000, 100_000, 0, 240_000, 0, 0],
      [0, 40_000, 120_000],
    ]);
  });

  it('shares one fund among two defaults of a day', async () => {
    const desk = await openMarket({ 'unpaid.csv': [unpaid(800_000), unpaid(460_000, { account: 'A2' })] });
    const day = await desk.day('2026-11-09', {
      'defaults.csv': [failure(800_000), failure(460_000, { id: 'D2', member: 'M2' })],
    });
    // 600,000 and 200,000 are left for M3's 300,000.
    expect(day.defaults.map(layersOf)).toEqual([
      [100_000, 100_000, 0, 225_000, 0, 375_000],
      [160_000, 100_000, 0, 75_000, 0, 125_000],
    ]);
    expect(fundOf(day)).toEqual([0, 0, 0]);
  });

  it('takes each member to hold its share where no balances are on file, and says so', async () => {
    const { monday } = await inDefault({ 'contributions.csv': 'member,amount\n' });
    expect(layersOf(monday.defaults[0])).toEqual([100_000, 100_000, 0, 200_000, 0, 0]);
    expect(monday.warnings.join()).toContain('No fund balances are on file');
  });
});

describe('a default beside a correction', () => {
  it('is taken off once, whether or not the files come to show it', async () => {
    const desk = await inDefault();
    const typedOver = await desk.day('2026-11-10', {
      'collateral.csv': [cash('C1', 'A1', 0), ...HELD.slice(1)],
      'contributions.csv': [FUND[0], balance('M2', 50_000), FUND[2], balance('M3', 150_000, '2026-11-10')],
    });
    expect([collateralOf(typedOver)[0], fundOf(typedOver)]).toEqual([0, [0, 50_000, 150_000]]);
    const raised = await desk.day('2026-11-11', { 'defaults.csv': [failure(440_000)] });
    expect([layersOf(raised.defaults[0]), fundOf(raised)]).toEqual([
      [100_000, 100_000, 0, 240_000, 0, 0],
      [0, 40_000, 120_000],
    ]);
  });

  it('is still taken off a balance that was stated before it was filed', async () => {
    const desk = await inArrears();
    await desk.day('2026-11-10', {
      'collateral/more.csv': [cash('C1', 'A1', 70_000, { from: '2026-11-10' })],
      'contributions/more.csv': [balance('M2', 110_000, '2026-11-10')],
    });
    const day = await desk.day('2026-11-11', { 'defaults.csv': [failure(400_000)] });
    expect([collateralOf(day)[0], fundOf(day)]).toEqual([10_000, [0, 60_000, 150_000]]);
  });

  it('stands while its file is gone, and when it is withdrawn gives everything back, the call too', async () => {
    const desk = await inDefault(SHORT);
    await desk.day('2026-11-10', { 'contributions/paid.csv': [balance('M2', 100_000, '2026-11-10')] });
    const gone = await desk.day('2026-11-11', { 'defaults.csv': 'id,member,amount,defaulted_on\n' });
    expect(gone).toMatchObject({ status: 'incomplete', calls: [], defaults: [{ shared: '210000.00' }] });
    const day = await desk.day('2026-11-12', { 'defaults.csv': [failure(0)] });
    // M2 had paid its 52,500 in again.
    expect([collateralOf(day)[0], fundOf(day)]).toEqual([90_000, [100_000, 152_500, 300_000]]);
    expect(day.calls).toMatchObject([{ id: 'ENEXCLEAR-20261105-A1', amount: '10000.00', stage: 'overdue' }]);
    expect(day.unpaid).toMatchObject([{ amount: '400000.00' }]);
    for (const who of ['m1', 'm2', 'm3']) expect(day.kinds(who)).toContain('default-corrected');
  });

  it('is not in an earlier day that is run again, and a repeat sends nothing', async () => {
    const desk = await inDefault();
    const earlier = await desk.day('2026-11-06');
    expect([earlier.defaults, collateralOf(earlier)[0], fundOf(earlier)]).toEqual([
      [],
      100_000,
      [100_000, 100_000, 300_000],
    ]);
    const again = await desk.day('2026-11-09');
    expect(again.defaults).toEqual(desk.monday.defaults);
    expect(['m1', 'm2', 'operator'].flatMap(again.kinds)).toEqual([]);
  });

  it("comes off the bank's running balance, and the house's own debit of it is no second movement", async () => {
    const reference = referenceFor('enexclear', { purpose: 'margin', id: 'A1' });
    const desk = await inDefault({
      ...BANKED,
      'bank/1.sta': statement('2026-11-04', 620_000, [['C', 5_000, reference]]),
    });
    expect(layersOf(desk.monday.defaults[0])[0]).toBe(105_000);
    const paid = await desk.day('2026-11-10', {
      'bank/2.sta': statement('2026-11-10', 625_000, [['C', 2_000, reference]]),
    });
    expect(collateralOf(paid)[0]).toBe(2_000);
    const moved = await desk.day('2026-11-11', {
      'bank/3.sta': statement('2026-11-11', 627_000, [['D', 65_000, reference]]),
    });
    expect(collateralOf(moved)[0]).toBe(2_000);
    expect(await movementsIn(desk, '2026-11-05', '2026-11-11')).toEqual([
      ...['deposit bank 2000.00', 'realisation C1 -60000.00', 'realisation G1 -40000.00', 'realisation bank -5000.00'],
    ]);
  });
});

describe('a recovery', () => {
  it('first cancels what a member has yet to pay in, and ends with the defaulter', async () => {
    const desk = await inDefault();
    await desk.day('2026-11-10', { 'contributions/paid.csv': [balance('M2', 90_000, '2026-11-10')] });
    const first = await desk.day('2026-11-11', { 'recoveries/1.csv': [recovery('2026-11-11', 80_000)] });
    expect(first.defaults[0].recoveries[0].returns).toEqual([
      { member: 'M2', setOff: '10000.00', repaid: '10000.00' },
      { member: 'M3', setOff: '60000.00', repaid: '0.00' },
    ]);
    expect(first.defaults[0]).toMatchObject({ owed: '120000.00', shares: [{ owing: '0.00' }, { owing: '90000.00' }] });
    expect([fundOf(first), first.kinds('m1')]).toEqual([[0, 110_000, 210_000], ['recovery-received']]);
    const rest = await desk.day('2026-11-12', { 'recoveries/2.csv': [recovery('2026-11-12', 225_000)] });
    expect(rest.defaults[0].recoveries[1]).toMatchObject({ toOwnFundShare: '100000.00', surplus: '5000.00' });
    expect(fundOf(rest)).toEqual([100_000, 140_000, 300_000]);
    const bounced = await desk.day('2026-11-13', { 'recoveries/2.csv': 'default,received_on,amount\n' });
    expect([bounced.defaults[0].owed, fundOf(bounced)]).toEqual(['120000.00', [0, 110_000, 210_000]]);
    expect(bounced.to('m1')[0].text).toContain('You now owe 120,000.00 EUR');
  });
});

describe('what is said of a default', () => {
  it('includes a guarantee that it counted on, and that has expired with no demand', async () => {
    const desk = await inDefault({ 'collateral/g0.csv': [guarantee('G0', 'A1', 7_000, '2026-11-10')] });
    const day = await desk.day('2026-11-11');
    expect(day.to('operator').map(({ subject }) => subject)).toContain(
      'EnExClear: Guarantee G0 of M1 has expired with no demand',
    );
    expect(day.warnings.join()).toContain('7,000.00 EUR that its default counted on was not demanded');
  });

  it('names a correction and the rest that is unpaid, whose deadline a withdrawal does not move', async () => {
    const desk = await inDefault();
    const [{ subject, text }] = (await desk.day('2026-11-10', { 'defaults.csv': [failure(150_000)] })).to('m1');
    expect(subject).toContain('Correction');
    expect(text).toContain('250,000.00 EUR of your settlements is still unpaid');
    const day = await desk.day('2026-11-11', { 'defaults.csv': [failure(0)] });
    expect(day.defaultGrounds).toMatchObject([{ amount: '400000.00', since: '2026-11-09T11:00:00+02:00' }]);
  });

  it('asks a leaver for nothing, and pays its part of a recovery back', async () => {
    const desk = await inDefault({ 'events.csv': [{ date: '2026-11-06', kind: 'exit', member: 'M2' }] });
    expect(desk.monday.to('m2').find(({ kind }) => kind === 'liability-share').text).toContain('You have left');
    expect(desk.monday.defaults[0].shares[0]).toMatchObject({ share: '50000.00', owing: '0.00', transferred: '0.00' });
    const day = await desk.day('2026-11-10', { 'recoveries.csv': [recovery('2026-11-10', 80_000)] });
    expect(day.defaults[0].recoveries[0].returns[0]).toEqual({ member: 'M2', setOff: '0.00', repaid: '20000.00' });
  });
});
