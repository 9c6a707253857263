import { expect, test } from 'vitest';
import { reopened } from '../../../cli/local/changed-files.ts';
import { scanFolder } from '../../../cli/local/scan-folder.ts';
import { CALL, marginOf, onCall, openControls } from '../../jobs/controls-support.ts';
import { cash, kindsTo, north, trade } from '../../support/small-market.ts';
import { CASES, withUnmatched } from './cases.ts';
import { fileOf, operatorAt } from './support.ts';

const DAY = '2026-10-01';
const reason = 'Checked';
const deposit = (amount) =>
  fileOf('collateral', 'new.csv', `id,account,kind,amount,deposited_on\nn1,N-1,cash,${amount},${DAY}\n`);
const held = async (desk) => north(await desk.run(DAY)).collateral;
const withFolder = (desk) =>
  operatorAt(desk, 'Ada', { reopen: (name, version) => reopened(scanFolder(desk.folder), name, version) });

test('a rejected file that is withdrawn twice at once, and again from an old page, leaves the good one', async () => {
  const { desk, fields } = await CASES['/desk/:market/withdraw']();
  const [ada, bo] = [await operatorAt(desk), await operatorAt(desk, 'Bo')];
  const old = await bo.open(`/desk/ibex/versions?name=${fields.file}`);
  const asked = await ada.ask('/desk/ibex/withdraw', fields);
  for (const { text } of await Promise.all([asked.confirm(), asked.confirm()])) expect(text).toContain('is withdrawn');
  expect((await old.send({ reason }, 'withdraw')).text).toContain('already been withdrawn by Ada');
  expect(await held(desk)).toBe('10000.00');
  expect(kindsTo({ mail: await desk.newMail() }, 'south')).toEqual([]);
});

test('a double click credits a part of a payment once', async () => {
  const { desk, fields } = await CASES['/desk/:market/payment']();
  const asked = await (await operatorAt(desk)).ask('/desk/ibex/payment', fields);
  for (const { text } of await Promise.all([asked.confirm(), asked.confirm()]))
    expect(text).toContain('is assigned to N-1');
  expect(await held(desk)).toBe('11000.00');
});

test("an old page does not undo a colleague's assignment, and says whose it is", async () => {
  const { desk, entry } = await withUnmatched();
  const old = await (await operatorAt(desk)).ask('/desk/ibex/payment', { entry, action: 'dismiss', reason });
  await desk.act('payment', { market: 'ibex', entry, action: 'assign', to: 'N-1', reason: 'By telephone' }, 'Bo');
  const { status, text } = await old.confirm();
  expect([status, text]).toEqual([
    409,
    expect.stringMatching(/Nothing has been done.*decided before by Bo: By telephone all to N-1/),
  ]);
  expect(await held(desk)).toBe('19000.00');
});

test("an old page does not wipe a colleague's newer upload, and says that it would replace it", async () => {
  const desk = await onCall();
  const old = await (await operatorAt(desk)).ask('/desk/ibex/upload', deposit(1000));
  await (await (await operatorAt(desk, 'Bo')).ask('/desk/ibex/upload', deposit(2000))).confirm();
  expect((await old.confirm()).text).toMatch(
    /Nothing has been done.*12,000.00 EUR 11,000.00 EUR.*This replaces all of ibex\/collateral\/new.csv.*from Bo/,
  );
  expect(await held(desk)).toBe('12000.00');
});

test('an old page does not cancel more than it showed', async () => {
  const desk = await onCall();
  const old = await (await operatorAt(desk)).ask('/desk/ibex/call', { call: CALL, action: 'cancel', reason });
  expect(old.text).toContain('15,000.00');
  desk.drop({ 'ibex/trades/north.csv': marginOf(65_000, DAY, '2026-10-09') });
  await desk.run(DAY);
  const now = await old.confirm();
  expect(now.text).toMatch(/Nothing has been done.*55,000.00/);
  expect((await desk.run(DAY)).markets.ibex.calls).toMatchObject([{ amount: '55000.00' }]);
  expect((await now.confirm()).text).toContain('is cancelled');
});

test('the preview of a mapping has the figures and the letters of the files that it reads again', async () => {
  const file = `id,account,kind,amount,deposited_on,Return Date\nn1,N-1,cash,20000,2026-09-01,2026-09-30\n`;
  const desk = await onCall({ 'ibex/collateral/more.csv': file });
  const mapping = fileOf('headers', 'map.csv', 'dataset,header,column\ncollateral,Return Date,released_on\n');
  const asked = await (await withFolder(desk)).ask('/desk/ibex/upload', mapping);
  expect(asked.text).toMatch(
    /more.csv file counts read again.*15,000.00 EUR by.*collateral 30,000.00 EUR 10,000.00 EUR.*1 letter.*NORTH/,
  );
  await asked.confirm();
  expect(kindsTo({ mail: await desk.newMail() }, 'north')).toEqual(['call-opened']);
});

test('the preview of conventions has the figures that they change', async () => {
  const desk = await onCall({
    'ibex/conventions.csv': 'dates\nmonth-first\n',
    'ibex/collateral/more.csv': 'id,account,kind,amount,deposited_on\nn1,N-1,cash,20000,09/11/2026\n',
  });
  const page = await (await withFolder(desk)).open('/desk/ibex/enter/conventions');
  expect((await page.send({ dates: 'day-first' })).text).toMatch(
    /dates month-first day-first.*collateral 30,000.00 EUR 10,000.00 EUR.*1 letter/,
  );
});

test('a preview has the review and the warnings that a file would bring', async () => {
  const ada = await operatorAt(await onCall());
  expect((await ada.ask('/desk/ibex/upload', deposit(17_000_000))).text).toMatch(
    /Reviews that it opens Review IBEX-REVIEW\S+ N-1 has deposited 17,000,000.00/,
  );
  const twice = `id,account,kind,amount,deposited_on\n${`n1,N-1,cash,5,${DAY}\n`.repeat(2)}`;
  expect((await ada.ask('/desk/ibex/upload', fileOf('collateral', 'x.csv', twice))).text).toMatch(
    /In the files.*repeat/i,
  );
  expect((await ada.ask('/desk/ibex/call', { call: CALL, action: 'cancel', reason })).text).toMatch(
    /New warnings 15,000.00 EUR of the shortfall/,
  );
});

test('a void says which decisions go with it, and which stay', async () => {
  const desk = await onCall();
  await desk.run('2026-10-02', { at: '08:00' });
  await desk.act('call', { call: CALL, action: 'extend', until: '2026-10-06', reason: 'Bank holiday' }, 'Bo');
  const ada = await operatorAt(desk);
  const from = (day) => ada.ask('/desk/ibex/void', { from: day, reason });
  expect((await from(DAY)).text).toContain('extension by Bo: Bank holiday stands taken back');
  const later = await from('2026-10-02');
  expect(later.text).toContain('extension by Bo: Bank holiday stands still stands');
  await later.confirm();
  expect((await desk.run('2026-10-02')).markets.ibex.calls).toMatchObject([{ due: '2026-10-06T11:00:00+03:00' }]);
});

test.each([
  ['collateral', cash('n1', 'N-1', 17_000_000, DAY), cash('s1', 'S-1', 500, DAY)],
  ['trades', trade('2026-10-02', 'N-1', 500_000), { ...trade('2026-10-02', 'S-1', 5), id: 'u' }],
])(
  'rejecting a slip in %s that was saved again with a true row takes out the slip, and says whose row goes',
  async (dataset, slip, row) => {
    const desk = await openControls();
    let reviews = [];
    for (const rows of [undefined, [slip], [slip, row]]) {
      if (rows) desk.drop({ [`ibex/${dataset}/october.csv`]: rows });
      ({ reviews } = (await desk.run(DAY)).markets.ibex);
    }
    const asked = await (await operatorAt(desk)).ask('/desk/ibex/review', {
      review: reviews[0].id,
      action: 'reject',
      reason,
    });
    expect(asked.text).toContain(
      `S-1 1 other row of ibex/${dataset}/october.csv, from line 3 counted taken out with it`,
    );
    await asked.confirm();
    const after = await desk.run(DAY);
    expect(north(after)).toMatchObject({ required: '1000.00', collateral: '10000.00' });
    expect(after.markets.ibex).toMatchObject({ reviews: [], missing: [expect.stringContaining('of S-1')] });
  },
);

test('the preview of withdrawing a mapping has the figures of the files that it had been reading', async () => {
  const desk = await onCall({
    'ibex/headers.csv': 'dataset,header,column\ncollateral,Gone,released_on\n',
    'ibex/collateral/more.csv': 'id,account,kind,amount,deposited_on,Gone\nn1,N-1,cash,2000,2026-09-01,2026-09-30\n',
  });
  const asked = await (await withFolder(desk)).ask('/desk/ibex/withdraw', { file: 'ibex/headers.csv', reason });
  expect(asked.text).toContain('collateral 10,000.00 EUR 12,000.00 EUR');
});
