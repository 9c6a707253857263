import { expect, test } from 'vitest';
import { houseFile, statement } from '../../examples/generate/bank.ts';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { calculate, readFacts } from '../../shared/library.ts';
import { agcs } from '../../shared/markets/agcs/index.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { CALL, onCall } from '../jobs/controls-support.ts';
import { openDesk } from '../support/desk.ts';
import { cash, north } from '../support/small-market.ts';

const NORTH = referenceFor('ibex', { purpose: 'margin', id: 'N-1' });
const HOUSE = { 'ibex/house.csv': houseFile('Example Clearing', '2026-10-01') };
// The two members' typed cash is the opening balance.
const HELD = 87_777;
const paid = (text = NORTH, more = {}) => statement('2026-10-02', HELD, [{ amount: 15_000, text, ...more }]);

async function after(files, date = '2026-10-02') {
  const desk = await onCall(HOUSE);
  desk.drop(files);
  const run = await desk.run(date);
  return { desk, run, ibex: run.markets.ibex };
}

test('a credit closes its call and counts once, though a notification repeats it more fully than the statement', async () => {
  const notification = paid()
    .replaceAll('Stmt>', 'Ntfctn>')
    .replace('camt.053', 'camt.054')
    .replaceAll('BkToCstmrNtfctn', 'BkToCstmrDbtCdtNtfctn')
    .replace(/<Bal>.*<\/Bal>/g, '');
  const { run, ibex } = await after({ 'ibex/bank/1.xml': notification, 'ibex/bank/2.xml': paid('Transfer') });
  expect(north(run)).toMatchObject({ collateral: '25000.00', paymentReference: NORTH });
  expect(ibex).toMatchObject({
    closedCalls: [{ closedBy: 'collateral' }],
    payments: { unmatched: [], reconciliation: { difference: '0.00' } },
  });
});

test('a reversal takes it back, and the call resumes', async () => {
  const { desk } = await after({ 'ibex/bank/2.xml': paid() });
  desk.drop({
    'ibex/bank/5.xml': statement('2026-10-05', HELD + 15_000, [{ amount: -15_000, text: NORTH, isReversal: true }]),
  });
  expect((await desk.run('2026-10-05')).markets.ibex.calls).toMatchObject([
    { id: CALL, amount: '15000.00', due: '2026-10-02T11:00:00+03:00', stage: 'overdue' },
  ]);
});

test('an entry with no reference counts for nobody until the operator assigns it', async () => {
  const { desk, run, ibex } = await after({ 'ibex/bank/2.xml': paid('Margin', { payer: 'North Power AD' }) });
  expect(ibex.calls).toHaveLength(1);
  expect(run.mail.map(({ kind }) => kind)).toContain('payment-unmatched');
  expect(ibex.payments).toMatchObject({
    unmatched: [{ amount: '15000.00', likely: 'N-1' }],
    reconciliation: {
      difference: '15000.00',
      explained: [{ label: 'Unmatched entries', amount: '15000.00' }],
    },
  });
  const request = { market: 'ibex', entry: ibex.payments.unmatched[0].id, action: 'assign' };
  await expect(desk.act('payment', { ...request, to: 'N-9' })).rejects.toThrow('no account N-9');
  expect(await desk.act('payment', { ...request, to: 'N-1' })).toMatchObject({ calls: [], toNorth: ['call-met'] });
});

test.each([
  ['another currency', paid().replaceAll('"EUR"', '"USD"')],
  ['another account', paid().replace('AT611904300234573201', 'DE89370400440532013000')],
])('an entry in %s counts for nobody, and can only be dismissed', async (_, file) => {
  const { desk, ibex } = await after({ 'ibex/bank/2.xml': file });
  expect(ibex.calls).toHaveLength(1);
  const request = { market: 'ibex', entry: ibex.payments.unmatched[0].id };
  await expect(desk.act('payment', { ...request, action: 'assign', to: 'N-1' })).rejects.toThrow('only be dismissed');
  await desk.act('payment', { ...request, action: 'dismiss' });
  expect((await desk.run('2026-10-03')).markets.ibex.payments.unmatched).toEqual([]);
});

test('cash that is also typed opens a review, and is not counted twice even if that is approved', async () => {
  const { desk, ibex } = await after({
    'ibex/bank/2.xml': paid(),
    'ibex/collateral/typed.csv': [cash('n1', 'N-1', 15_000, '2026-10-02')],
  });
  expect(ibex.reviews).toMatchObject([{ kind: 'typed-cash', file: 'ibex/collateral/typed.csv' }]);
  await desk.act('approve', { review: ibex.reviews[0].id });
  const next = await desk.run('2026-10-03');
  expect([north(next).collateral, next.markets.ibex.reviews]).toEqual(['25000.00', []]);
});

test('a gap between a closing balance and the next opening is reported', async () => {
  const { run, ibex } = await after(
    {
      'ibex/bank/1.xml': statement('2026-10-01', HELD, []),
      'ibex/bank/3.xml': statement('2026-10-03', HELD + 500, []),
    },
    '2026-10-03',
  );
  expect(run.warnings.join()).toMatch(/missing: ibex\/bank\/1.xml closes on 2026-10-01/);
  expect(ibex.payments.reconciliation.explained).toEqual([{ label: 'Statements that are missing', amount: '500.00' }]);
});

test('letters keep the old account until a new one is approved', async () => {
  const moved = `from,name,iban\n2026-10-02,Example Clearing,DE89370400440532013000\n`;
  const { desk, run, ibex } = await after({ 'ibex/house/new.csv': moved });
  const letter = ({ mail }) => mail.find(({ kind }) => kind === 'call-overdue').text;
  expect(letter(run)).toContain('AT61 1904');
  await desk.act('approve', { review: ibex.reviews[0].id });
  expect(letter(await desk.run('2026-10-05'))).toContain('DE89 3704');
});

const sampleOf = (market) =>
  Object.fromEntries(Object.entries(market.desk.samples).map(([name, lines]) => [`${name}.csv`, lines.join('\n')]));

test('a debit returns its allowed release, and a fund reference pays into the fund', async () => {
  const files = {
    ...sampleOf(enexclear),
    'house.csv': houseFile('House', '2026-10-01'),
    'releases.csv': 'id,account,requested_on,amount\nR1,A1,2026-10-15,20000',
  };
  const desk = await openDesk(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`enexclear/${name}`, text])),
  );
  expect((await desk.run('2026-10-15')).markets.enexclear.releases).toMatchObject([{ decision: 'allowed' }]);
  const bookings = [
    { amount: -20_000, text: 'Release R1' },
    { amount: 30_000, text: referenceFor('enexclear', { purpose: 'fund', id: 'M1' }) },
  ];
  desk.drop({ 'enexclear/bank/16.xml': statement('2026-10-16', 100_000, bookings) });
  const { requirements, releases, payments } = (await desk.run('2026-10-16')).markets.enexclear;
  expect([requirements[0].cash, releases[0].decision]).toEqual(['80000.00', 'returned']);
  expect(payments.reconciliation.explained).toEqual([
    { label: 'Paid towards the fund or a default', amount: '30000.00' },
  ]);
  const { facts } = await readFacts(enexclear, {
    ...files,
    'contributions.csv': 'member,amount\nM1,5',
    'bank.xml': statement('2026-10-16', 0, bookings),
  });
  expect(facts.loaded.get('contributions').rows.at(-1)).toMatchObject({
    member: 'M1',
    from: '2026-10-16',
    amount: '30005.00',
  });
});

test("at AGCS a credit is the member's margin-call cash, and its other reference pays towards the default", async () => {
  const to = (purpose) => referenceFor('agcs', { purpose, id: 'M1' });
  const files = {
    ...sampleOf(agcs),
    'house.csv': houseFile('House', '2026-10-01'),
    'bank.xml': statement('2026-10-15', 0, [
      { amount: 700, text: to('margin') },
      { amount: 40, text: to('fund') },
    ]),
  };
  const { requirements, sections } = calculate(agcs, (await readFacts(agcs, files)).facts, '2026-10-15');
  expect(requirements[0].holdings.at(-1)).toMatchObject({ kind: 'cash', value: '700.00' });
  expect(sections.payments.unmatched).toMatchObject([
    { amount: '40.00', why: 'It does not say which default it is for' },
  ]);
  const { facts } = await readFacts(agcs, {
    ...files,
    'defaults.csv': 'id,member,reminded_on,defaulted_on,amount\nD1,M2,2026-10-01,2026-10-08,100',
  });
  expect(facts.loaded.get('contributions').rows).toMatchObject([
    { default: 'D1', member: 'M1', source: 'transfer', amount: '40.00' },
  ]);
});
