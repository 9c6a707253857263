import { expect, test } from 'vitest';
import { hledger, lacks } from '../support/tools.ts';
import { BANKED, bankStatement, closingDesk, course, defaultOfB, item, quietHouse, quoting } from './support.ts';

const HELD = ['A1', 'A2', 'B1'].map((account) => item(`C-${account}`, account, 100_000, '2026-01-05'));
const FUND = { 'enexclear/contributions.csv': ['A', 'B'].map((member) => ({ member, amount: 30_000 })) };
const house = (more = {}) => closingDesk('enexclear', quietHouse({ 'enexclear/collateral.csv': HELD, ...more }));
const REVERSED = { marks: '<RvslInd>true</RvslInd>' };

/** Each entry as its day, its kind, the accounts of its debit and its credit, and its amount. */
function entries(journal) {
  const name = ({ account }) => account.replace(/.*:/, '');
  return journal.flatMap((debit) => {
    const credit = journal.find(({ id, credit }) => id === debit.id && credit);
    return debit.debit ? `${debit.date.slice(5)} ${debit.kind}: ${name(debit)} / ${name(credit)} ${debit.debit}` : [];
  });
}

test("the fund's movements are the bank's entries, each with its reference, and a reversal may come a month later", async () => {
  const text = quoting('fund', 'A');
  const desk = await house({
    ...{ ...BANKED, ...FUND },
    'enexclear/bank/1.xml': bankStatement('2026-07-31', 360_000, [
      ...[10_000, 500].map((amount) => ({ amount, text, day: '2026-07-11' })),
      { amount: 700, text, day: '2026-07-13' },
      { amount: -700, text, day: '2026-07-19', ...REVERSED },
      { amount: 40, text, day: '2026-07-30' },
    ]),
    'enexclear/bank/2.xml': bankStatement('2026-08-31', 370_540, [
      { amount: -40, text, day: '2026-08-03', ...REVERSED },
    ]),
  });
  await desk.run('2026-07-31');
  await desk.run('2026-08-31');
  const july = await desk.close('2026-07');
  expect(july.funds[0]).toMatchObject({ opening: '30000.00', closing: '40540.00' });
  expect(course(july.funds[0]).slice(1, -1).sort()).toEqual([
    ...['2026-07-11 deposit 10000.00', '2026-07-11 deposit 500.00', '2026-07-13 deposit 700.00'],
    ...['2026-07-19 reversal -700.00', '2026-07-30 deposit 40.00'],
  ]);
  expect(july.journal).toMatchObject(
    Array(10).fill({ reference: text, source: expect.stringContaining('bank/1.xml:') }),
  );
  expect(july.bank).toMatchObject({ journal: '370540.00', difference: '0.00', explained: [] });
  const august = await desk.close('2026-08');
  expect(course(august.funds[0])).toEqual(['40540.00', '2026-08-03 reversal -40.00', '40500.00']);
  expect(august.bank).toMatchObject({ difference: '0.00', explained: [] });
});

test('a typed fund balance moves on its day, and names its row', async () => {
  const rows = [
    { member: 'A', from: '', amount: 30_000 },
    { member: 'A', from: '2026-07-09', amount: 31_000 },
  ];
  const desk = await house({ 'enexclear/contributions.csv': rows });
  await desk.run('2026-07-31');
  const { journal } = await desk.close('2026-07');
  expect(entries(journal)).toEqual(['07-09 deposit: Bank / Default fund 1000.00']);
  expect(journal[0]).toMatchObject({ reference: 'contributions 2026-07-09', source: 'enexclear/contributions.csv:3' });
});

test("a month is refused while the bank's statements stop before its last working day", async () => {
  const desk = await house(BANKED);
  await desk.run('2026-07-31');
  await expect(desk.close('2026-07')).rejects.toThrow('There is no bank statement');
  desk.drop({ 'enexclear/bank/1.xml': bankStatement('2026-07-20', 300_000, []) });
  await desk.run('2026-07-31');
  await expect(desk.close('2026-07')).rejects.toThrow(/stop on 2026-07-20.*through 2026-07-31/);
  desk.drop({ 'enexclear/bank/2.xml': bankStatement('2026-07-31', 300_000, []) });
  await desk.run('2026-07-31');
  expect((await desk.close('2026-07')).bank).toMatchObject({ on: '2026-07-31', difference: '0.00' });
});

test("a default's money comes in under a guarantee, is paid out, is recovered in part, and leaves nothing behind", async () => {
  const desk = await closingDesk('enexclear', defaultOfB(140_000, BANKED));
  await desk.run('2026-07-20');
  desk.drop({
    'enexclear/recoveries.csv': [{ id: 'R', default: 'D1', received_on: '2026-07-29', amount: 4000 }],
    'enexclear/bank/1.xml': bankStatement('2026-07-31', 320_000, [
      { amount: 40_000, text: `${quoting('demand', 'B')} G`, day: '2026-07-23' },
      { amount: -140_000, text: 'To creditors', day: '2026-07-24' },
      { amount: 4000, text: 'From the liquidator', day: '2026-07-29' },
    ]),
  });
  for (const { id: entry } of (await desk.run('2026-07-31')).markets.enexclear.payments.unmatched) {
    const given = { market: 'enexclear', entry, action: 'assign', purpose: 'default', reason: 'D1' };
    await expect(desk.act('payment', { ...given, to: 'A' })).rejects.toThrow('no member A that pays for default');
    await desk.act('payment', { ...given, to: 'B' });
  }
  const { journal, bank, balances } = await desk.close('2026-07');
  expect(entries(journal).sort()).toEqual([
    '07-20 realisation: Cash collateral / Realised in defaults 60000.00',
    '07-20 realisation: Default fund / Realised in defaults 10000.00',
    '07-20 realisation: Default fund / Realised in defaults 30000.00',
    '07-20 realisation: Guarantees / Guarantees held 40000.00',
    '07-23 deposit: Bank / Realised in defaults 40000.00',
    '07-24 return: Realised in defaults / Bank 140000.00',
    '07-29 deposit: Bank / Realised in defaults 4000.00',
    '07-29 restoration: Realised in defaults / Default fund 4000.00',
  ]);
  expect(journal.filter(({ account }) => account === 'Assets:Bank')).toMatchObject([
    { member: 'B', description: "Bank's payment under a guarantee" },
    { member: 'B', description: 'Payout in a default' },
    { member: 'B', description: 'Recovery in a default' },
  ]);
  expect(balances.find(({ account }) => account.includes('Realised')).closing).toBe('0.00');
  expect(bank).toMatchObject({ journal: '224000.00', difference: '0.00', explained: [] });
});

test("a debit of just what a default took, under the member's reference, pays out the house's money", async () => {
  const desk = await closingDesk('enexclear', defaultOfB(140_000, BANKED));
  await desk.run('2026-07-20');
  desk.drop({
    'enexclear/bank/1.xml': bankStatement('2026-07-31', 320_000, [
      { amount: -60_000, text: quoting('margin', 'B1'), day: '2026-07-24' },
      { amount: -10_000, text: quoting('fund', 'A'), day: '2026-07-24' },
    ]),
    'enexclear/bank/2.xml': bankStatement('2026-08-31', 250_000, []),
  });
  await desk.run('2026-07-31');
  const { journal, bank, of, funds } = await desk.close('2026-07');
  expect(
    entries(journal)
      .filter((one) => one.startsWith('07-24'))
      .sort(),
  ).toEqual([
    '07-24 return: Realised in defaults / Bank 10000.00',
    '07-24 return: Realised in defaults / Bank 60000.00',
  ]);
  expect(course(of('B1'))).toEqual(['60000.00', '2026-07-20 realisation -60000.00', '0.00']);
  expect(course(funds[0])).toEqual(['30000.00', '2026-07-20 realisation -10000.00', '20000.00']);
  expect(bank).toMatchObject({ journal: '250000.00', difference: '0.00', explained: [] });
  await desk.run('2026-08-31');
  expect((await desk.close('2026-08')).journal).toEqual([]);
});

test('a new price of a security at AGCS is a revaluation, off the balance sheet', async () => {
  const bond = { id: 'S', member: 'A', from: '', kind: 'security', amount: 200_000, nominal: 200_000 };
  const terms = { deposited_on: '2026-01-05', expires_on: '2031-01-01', liquidity_class: 'L1A' };
  const desk = await closingDesk('agcs', {
    'agcs/members.csv': [{ member: 'A', name: 'A', email: 'risk@gas.example', country: 'AT' }],
    'agcs/accounts.csv': [{ account: 'A1', member: 'A', metered: 'no', opened_on: '2026-09-01' }],
    'agcs/prices.csv': ['08-31', '09-07', '09-14', '09-21', '09-28'].map((on) => ({ date: `2026-${on}`, price: 40 })),
    'agcs/nil-returns.csv': [{ dataset: 'allocations', from: '2026-09-01', until: '2026-11-30' }],
    'agcs/collateral.csv': [bond, { ...bond, from: '2026-09-15', amount: 196_500 }].map((row) => ({
      ...row,
      ...terms,
    })),
  });
  await desk.run('2026-09-30');
  const { journal, statements } = await desk.close('2026-09');
  expect(entries(journal)).toEqual(['09-15 revaluation: Pledges / Pledges held 3500.00']);
  expect(course(statements[0].otherCollateral[0])).toEqual([
    '200000.00',
    '2026-09-15 revaluation -3500.00',
    '196500.00',
  ]);
});

test('a balance passes to a new account code, so that months chain and a quarter is still its months', async () => {
  const coded = (code) => ({ 'enexclear/account-codes.csv': [{ purpose: 'bank', code }] });
  const desk = await house(coded('38.03'));
  await desk.run('2026-07-31');
  const july = await desk.close('2026-07');
  desk.drop({ ...coded('38.99'), 'enexclear/collateral/more.csv': [item('D', 'A1', 700, '2026-08-10')] });
  await desk.run('2026-08-31');
  const august = await desk.close('2026-08');
  expect(entries(august.journal)).toEqual([
    '08-01 recoding: 38.99 / 38.03 300000.00',
    '08-10 deposit: 38.99 / Cash collateral 700.00',
  ]);
  await desk.run('2026-09-30');
  const quarter = await desk.close('2026-Q3');
  expect(quarter.journal).toEqual(august.journal);
  for (const { balances } of [august, quarter])
    expect(balances.filter(({ account }) => account.startsWith('38'))).toMatchObject([
      { account: '38.03', opening: '300000.00', closing: '0.00' },
      { account: '38.99', opening: '0.00', closing: '300700.00' },
    ]);
  if (lacks('hledger')) return;
  const both = july.ledger + august.ledger;
  for (const ledger of [both, august.ledger, quarter.ledger]) hledger(ledger, 'check', '-s');
  expect(hledger(both, 'balance', '38', 'Equity', '-N').trim()).toBe('300700.00 EUR  38.99');
});

test('an amount typed over in an open month is a correction of the day that saw it, with interest from its deposit', async () => {
  const typed = (amount) => ({ 'enexclear/collateral/more.csv': [item('D', 'A1', amount, '2026-07-10')] });
  const rate = [{ name: 'cashInterestPct', from: '2026-01-01', value: '3.6' }];
  const desk = await house({ ...typed(10_000), 'enexclear/parameters.csv': rate });
  await desk.run('2026-07-10');
  desk.drop(typed(20_000));
  await desk.run('2026-07-20');
  await desk.run('2026-07-31');
  const { of, journal, balances } = await desk.close('2026-07');
  expect(course(of('A1'))).toEqual([
    ...['100000.00', '2026-07-10 deposit 10000.00', '2026-07-20 correction 10000.00 2026-07-10', '120000.00'],
  ]);
  // A ten-thousandth a day: 100,000 for 31 days, and 20,000 for 22.
  expect(of('A1')).toMatchObject({ interest: '354.00', interestAdjustment: '0.00' });
  expect(journal.filter(({ clearing_account, credit }) => clearing_account === 'A1' && credit)).toMatchObject([
    { date: '2026-07-10', kind: 'deposit', credit: '10000.00', value_date: '' },
    { date: '2026-07-20', kind: 'correction', credit: '10000.00', value_date: '2026-07-10' },
    { date: '2026-07-31', kind: 'interest', credit: '354.00' },
  ]);
  expect(balances.filter(({ account }) => account.includes('Interest')).map(({ closing }) => closing)).toEqual([
    ...['974.00', '-354.00', '-310.00', '-310.00'],
  ]);
});
