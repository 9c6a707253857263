import { expect, test } from 'vitest';
import { CASH, cash, guarantee, openHouse } from './house.ts';

const a1 = (run) => run.requirements.find(({ account }) => account === 'A1');
const filed = (...rows) => ({ 'collateral.csv': [...CASH, ...rows] });

test('each step of a guarantee is acknowledged once', async () => {
  const house = await openHouse();
  await house.day('2026-11-02');
  const rows = [];
  const step = (day, expiry, more = {}) => {
    rows.push(guarantee('G1', 'A1', 40_000, expiry, { deposited_on: '2026-11-03', from: day, ...more }));
    return house.day(day, filed(...rows));
  };
  const pending = await step('2026-11-03', '2027-06-30', { pending: 'yes' });
  expect([a1(pending).collateral, pending.kinds('m1')]).toEqual(['200000.00', ['guarantee-pending']]);
  const accepted = await step('2026-11-04', '2027-06-30');
  expect([a1(accepted).collateral, accepted.kinds('m1')]).toEqual(['240000.00', ['guarantee-accepted']]);
  expect((await house.day('2026-11-05')).kinds('m1')).toEqual([]);
  const extended = await step('2026-11-06', '2027-12-31');
  expect(extended.to('m1')).toMatchObject([
    { kind: 'guarantee-extended', text: expect.stringContaining('2027-12-31') },
  ]);
  const gone = await step('2026-11-09', '2027-12-31', { released_on: '2026-11-09' });
  expect([gone.guarantees, gone.kinds('m1')]).toEqual([[], ['guarantee-handed-back']]);
});

test('a guarantee that awaits its check takes up no issuer limit, and a refused one counts for nothing', async () => {
  const waiting = guarantee('G1', 'A1', 19_000_000, '2027-06-30', { pending: 'yes' });
  const other = guarantee('G2', 'A2', 2_000_000, '2027-06-30');
  const house = await openHouse(filed(waiting, other));
  const first = await house.day('2026-11-02');
  expect(first.issuerLimits).toMatchObject([{ used: '2000000.00' }]);
  expect([first.kinds('m1'), first.kinds('m2')]).toEqual([[], []]);
  const run = await house.day('2026-11-03', filed({ ...waiting, pending: '', refused: 'yes' }, other));
  expect([a1(run).collateral, run.kinds('m1')]).toEqual(['200000.00', ['guarantee-refused']]);
});

test('an expired guarantee is owed back on the next working day, until an extension is filed late', async () => {
  const house = await openHouse(filed(guarantee('G1', 'A1', 40_000, '2026-11-06')));
  expect((await house.day('2026-11-06')).owedBack).toEqual([]);
  const expired = await house.day('2026-11-07');
  expect(expired.owedBack).toMatchObject([
    { what: 'guarantee', item: 'G1', amount: '40000.00', returnOn: '2026-11-09' },
  ]);
  expect(expired.kinds('m1')).toEqual(['guarantee-expired']);
  const extended = await house.day('2026-11-10', filed(guarantee('G1', 'A1', 40_000, '2027-06-30')));
  expect([extended.owedBack, extended.kinds('m1')]).toEqual([[], ['guarantee-extended']]);
});

test("an overdue member's guarantee is at risk, and is kept after its expiry until the member has paid", async () => {
  const rows = [cash('C1', 'A1', 60_000), CASH[1], guarantee('G1', 'A1', 40_000, '2026-11-08')];
  const house = await openHouse({ 'collateral.csv': rows });
  expect((await house.day('2026-11-03')).guaranteesAtRisk).toEqual([]);
  const late = await house.day('2026-11-04');
  expect(late.guaranteesAtRisk).toMatchObject([{ member: 'M1', guarantee: 'G1', demandBy: '2026-11-08' }]);
  const alerts = (run) => run.to('operator').filter(({ kind }) => kind === 'guarantee-at-risk');
  // The day of expiry is a Sunday.
  expect(alerts(late)).toMatchObject([{ text: expect.stringMatching(/last working day before that:? 2026-11-06/) }]);
  expect(alerts(await house.day('2026-11-04'))).toEqual([]);
  expect(alerts(await house.day('2026-11-05'))).toMatchObject([{ subject: expect.stringContaining('Last chance') }]);

  const expired = await house.day('2026-11-09');
  expect([expired.owedBack, alerts(expired).length]).toEqual([[], 1]);
  const said = expired
    .to('m1')
    .flatMap(({ text, attachments }) => [text, ...attachments.map(({ content }) => `${content}`)]);
  expect(said.join()).toContain('We keep it');
  expect(said.join()).not.toMatch(/can (be )?collect/);

  const paid = await house.day('2026-11-10', {
    'collateral.csv': [...rows, cash('C9', 'A1', 40_000, { deposited_on: '2026-11-10' })],
  });
  expect([paid.guaranteesAtRisk, paid.owedBack]).toMatchObject([[], [{ item: 'G1' }]]);
  expect(paid.kinds('m1')).toContain('guarantee-expired');
});

test('only a guarantee can await a check', async () => {
  const house = await openHouse({ 'collateral.csv': [cash('C1', 'A1', 1, { pending: 'yes' })] });
  expect(JSON.stringify((await house.day('2026-11-02')).rejected)).toContain('is for a guarantee');
});

test('a guarantee that passes its check meets a call as collateral', async () => {
  const waiting = guarantee('G1', 'A1', 40_000, '2027-06-30', { pending: 'yes' });
  const rows = [cash('C1', 'A1', 60_000), CASH[1], waiting];
  const house = await openHouse({ 'collateral.csv': rows });
  expect((await house.day('2026-11-02')).calls).toMatchObject([{ amount: '40000.00' }]);
  const run = await house.day('2026-11-03', {
    'collateral.csv': [...rows, { ...waiting, from: '2026-11-03', pending: '' }],
  });
  expect(run.closedCalls).toMatchObject([{ closedBy: 'collateral' }]);
});

test.each([
  ['accepted', {}, '250000.00', 'guarantee-extended'],
  ['refused', { refused: 'yes' }, '240000.00', 'guarantee-refused'],
])('a guarantee counts on its old terms until new ones are %s', async (_, mark, collateral, kind) => {
  const old = guarantee('G1', 'A1', 40_000, '2027-06-30');
  const amended = (from, more) => guarantee('G1', 'A1', 50_000, '2028-06-30', { from, ...more });
  const house = await openHouse(filed(old));
  await house.day('2026-11-02');
  const rows = [old, amended('2026-11-03', { pending: 'yes' })];
  const waiting = await house.day('2026-11-03', filed(...rows));
  expect([a1(waiting).collateral, waiting.guarantees[0].expiresOn]).toEqual(['240000.00', '2027-06-30']);
  expect(waiting.to('m1')).toMatchObject([{ text: expect.stringContaining('the terms below apply') }]);
  const decided = await house.day('2026-11-04', filed(...rows, amended('2026-11-04', mark)));
  expect([a1(decided).collateral, decided.kinds('m1')]).toEqual([collateral, [kind]]);
});

test('a guarantee that expires while its extension is checked counts for nothing, and is not owed back', async () => {
  const extension = guarantee('G1', 'A1', 40_000, '2027-06-30', { from: '2026-11-03', pending: 'yes' });
  const house = await openHouse(filed(guarantee('G1', 'A1', 40_000, '2026-11-06'), extension));
  const run = await house.day('2026-11-09');
  expect([a1(run).collateral, run.owedBack, run.guarantees[0].stage]).toEqual(['200000.00', [], 'pending']);
});

test('the warning of a lapse counts an allowed release as gone', async () => {
  const rows = [cash('C1', 'A1', 110_000), CASH[1], guarantee('G1', 'A1', 40_000, '2026-11-20')];
  const house = await openHouse({
    'collateral.csv': rows,
    'releases.csv': [{ id: 'R1', account: 'A1', requested_on: '2026-11-02', amount: 30_000 }],
  });
  // 110,000 less 30,000 is left against a margin of 100,000.
  const { text } = (await house.day('2026-11-02')).to('m1').find(({ kind }) => kind === 'collateral-lapsing');
  expect(text).toMatch(/short by 20,000.00 EUR.*counts the releases/);
});
