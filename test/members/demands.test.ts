import { expect, test } from 'vitest';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { BANKED, balance, CASH, cash, guarantee, openHouse, statement } from './house.ts';

const a1 = (run) => run.requirements.find(({ account }) => account === 'A1');
const held = (expiry) => ({
  'collateral.csv': [cash('C1', 'A1', 60_000), CASH[1], guarantee('G1', 'A1', 40_000, expiry)],
});
const demand = ({ store }, input) =>
  perform({ store, markets: MARKETS, by: 'officer' }, 'demand', { market: 'enexclear', guarantee: 'G1', ...input });
const ofKind = (run, who, kind) => run.to(who).filter((one) => one.kind === kind);

/** M1 leaves an amount unpaid on Tuesday 3 November, and defaults on the 5th. */
async function afterDefault(amount, files = {}) {
  const house = await openHouse({ ...held('2027-06-30'), ...files });
  await house.day('2026-11-02');
  await house.day('2026-11-03', { 'unpaid.csv': [{ account: 'A1', settlement_day: '2026-11-03', amount }] });
  const run = await house.day('2026-11-05', {
    'defaults.csv': [{ id: 'D1', member: 'M1', amount, defaulted_on: '2026-11-05' }],
  });
  return { house, run };
}

test("a default's demand has its letter and deadlines, and the bank's payment settles it and is nobody's cash", async () => {
  const { house, run } = await afterDefault(75_000, BANKED);
  expect(run.guaranteeDemands).toMatchObject([
    { amount: '15000.00', stage: 'to-make', demandBy: '2027-06-30', bankDays: 3 },
  ]);
  const [{ text }] = ofKind(run, 'operator', 'guarantee-demand');
  const reference = run.guaranteeDemands[0].paymentReference;
  for (const words of ['Oak Bank', 'M1 Power is in breach', '15,000.00 EUR', `${reference} G1`])
    expect(text).toContain(words);

  await demand(house, { action: 'make', on: '2026-11-06' });
  const made = await house.day('2026-11-06');
  expect(made.guaranteeDemands).toMatchObject([{ stage: 'made', default: 'D1', bankDueOn: '2026-11-11' }]);
  expect(made.kinds('m1')).toContain('guarantee-demanded');
  expect((await house.day('2026-11-11')).guaranteeDemands).toMatchObject([{ stage: 'made' }]);
  expect((await house.day('2026-11-12')).kinds('operator')).toEqual(['demand-unpaid']);

  const paid = await house.day('2026-11-13', {
    'bank/13.sta': statement('2026-11-13', 260_000, [['C', 15_000, `${reference} G1`]]),
  });
  expect(paid.guaranteeDemands).toMatchObject([{ stage: 'paid', paid: '15000.00' }]);
  expect([a1(paid).collateral, a1(paid).cash, paid.payments.unmatched]).toEqual(['25000.00', '0.00', []]);
  expect(paid.payments.reconciliation.explained.map(({ label }) => label)).not.toContain('Unexplained');
  expect([paid.kinds('m1'), paid.kinds('operator')]).toEqual([['guarantee-paid'], ['demand-paid']]);
  expect((await house.day('2026-11-14')).guaranteeDemands).toEqual([]);
});

test('a default that is lowered after its demand leaves a warning', async () => {
  const { house } = await afterDefault(75_000);
  await demand(house, { action: 'make' });
  const run = await house.day('2026-11-06', {
    'defaults.csv': [{ id: 'D1', member: 'M1', amount: 70_000, defaulted_on: '2026-11-05' }],
  });
  expect(run.warnings.join()).toContain('5,000.00 EUR more has been demanded under G1 than the default D1 draws');
});

test('what a survivor has lost is due again, a recovery cancels it, and the defaulter is not chased', async () => {
  // 60,000 of cash, 40,000 of guarantee and a share of 100,000 leave 30,000 for M2.
  const { house, run } = await afterDefault(230_000);
  expect(run.fundDues).toMatchObject([{ member: 'M2', amount: '30000.00', due: '2026-11-12T11:00:00+02:00' }]);
  expect(run.kinds('operator')).not.toContain('fund-debit');
  expect(run.kinds('m1')).not.toContain('fund-due');
  const back = await house.day('2026-11-06', {
    'recoveries.csv': [{ default: 'D1', received_on: '2026-11-06', amount: 10_000 }],
  });
  expect(back.fundDues).toMatchObject([{ amount: '20000.00', due: '2026-11-12T11:00:00+02:00' }]);
  expect(ofKind(back, 'm2', 'fund-due')[0].text).not.toContain('We have received');
});

test('a member with an unpaid settlement is promised no refund when the fund is set', async () => {
  const house = await openHouse({ 'contributions.csv': [balance('M1', 130_000), balance('M2', 130_000)] });
  const run = await house.day('2026-10-01', {
    'unpaid.csv': [{ account: 'A1', settlement_day: '2026-10-01', amount: 5 }],
  });
  expect(run.defaultFund.shares.map(({ isWithheld }) => isWithheld)).toEqual([true, undefined]);
});

test('outside a default, what the bank pays becomes cash and the guarantee is that much less', async () => {
  const house = await openHouse({ ...held('2027-06-30'), ...BANKED });
  await house.day('2026-11-02');
  await expect(demand(house, { action: 'make' })).rejects.toThrow('give the amount: up to 40,000.00 EUR');
  await expect(demand(house, { action: 'make', amount: '40000.01' })).rejects.toThrow('40,000.00 EUR is left');
  await expect(demand(house, { action: 'make', amount: '1', on: '2027-07-01' })).rejects.toThrow(
    'expired on 2027-06-30',
  );
  await demand(house, { action: 'make', amount: '25000' });
  const made = await house.day('2026-11-03');
  expect([a1(made).collateral, made.guarantees[0].stage]).toEqual(['100000.00', 'demanded']);
  const text = `${referenceFor('enexclear', { purpose: 'margin', id: 'A1' })} G1`;
  const paid = await house.day('2026-11-04', { 'bank/4.sta': statement('2026-11-04', 260_000, [['C', 25_000, text]]) });
  expect([a1(paid).collateral, a1(paid).cash, paid.guarantees[0].amount]).toEqual([
    '100000.00',
    '85000.00',
    '15000.00',
  ]);

  // The house's own books then show the same fall, and it counts once.
  const rows = [
    ...held('2027-06-30')['collateral.csv'],
    guarantee('G1', 'A1', 15_000, '2027-06-30', { from: '2026-11-05' }),
  ];
  expect(a1(await house.day('2026-11-05', { 'collateral.csv': rows })).collateral).toBe('100000.00');
});

test('an expired guarantee is kept while its bank has yet to pay', async () => {
  const house = await openHouse({ 'collateral.csv': [...CASH, guarantee('G1', 'A1', 40_000, '2026-11-03')] });
  await house.day('2026-11-02');
  await demand(house, { action: 'make', amount: '10000' });
  expect((await house.day('2026-11-04')).owedBack).toEqual([]);
  await demand(house, { action: 'paid' });
  const { markets, mail } = await house.run('2026-11-05');
  expect(markets.enexclear.owedBack).toMatchObject([{ item: 'G1', amount: '30000.00' }]);
  expect(mail.map(({ kind }) => kind)).toContain('demand-paid');
  expect(mail.map(({ kind }) => kind)).not.toContain('file-notes');
});

test.each(['pending', 'refused'])('a default draws on no guarantee that is %s', async (mark) => {
  const letter = guarantee('G1', 'A1', 40_000, '2027-06-30', { [mark]: 'yes' });
  const { run } = await afterDefault(75_000, { 'collateral.csv': [cash('C1', 'A1', 60_000), CASH[1], letter] });
  expect([run.guaranteeDemands, run.defaults[0].ownFundShare]).toEqual([[], '15000.00']);
});
