import { describe, expect, test } from 'vitest';
import { scanFolder } from '../../cli/local/scan-folder.ts';
import { openControls } from '../jobs/controls-support.ts';
import { openDesk } from '../support/desk.ts';
import { marginOf, trade } from '../support/small-market.ts';

// Each MWh takes 50 EUR × 2 days. NORTH buys 10 and holds 10,000; SOUTH buys 333 and holds 77,777.
const NEW = 'ibex/parameters/new.csv';
const indicator = (value, more = {}) => ({ name: 'riskIndicator', from: '2026-10-13', value, ...more });
const flat = ({ text }) => text.replace(/\s+/g, ' ');
const notices = ({ mail }, who = '') =>
  mail.filter(({ kind, to }) => kind === 'parameter-notice' && to.join().includes(who));

async function running(files = {}) {
  const desk = await openControls(files);
  const first = await desk.run('2026-10-01');
  const file = (rows, date) => {
    desk.drop({ [NEW]: rows });
    return desk.run(date);
  };
  return { ...desk, first, file };
}

describe('a change of parameters', () => {
  test('is announced once when it is filed, with its effect, and the call on its day says so', async () => {
    const desk = await running();
    expect(notices(desk.first)).toEqual([]);
    const filed = await desk.file([indicator(150, { reason: 'Winter prices' })], '2026-10-01');
    const [[north], [south]] = [notices(filed, 'north'), notices(filed, 'south')];
    expect(south.subject).toBe('IBEX: Change of parameters from 2026-10-13');
    expect(flat(south)).toContain(
      'Risk indicator: 150 EUR/MWh from 2026-10-13, in place of 50 EUR/MWh. Reason: Winter prices',
    );
    expect(flat(south)).toContain('2026-10-13 S-1 33,300.00 99,900.00 77,777.00 22,123.00');
    expect(flat(south)).toMatch(/short by 22,123.00 EUR on account S-1 on 2026-10-13.*Payment reference: RF/);
    expect(flat(north)).toContain('N-1 1,000.00 3,000.00 10,000.00 0.00');
    expect(flat(north)).not.toMatch(/S-1|99,900|short by/);
    expect(flat(filed.mail.find(({ kind }) => kind === 'parameter-announced'))).toContain(
      '1 holder would be short by 22,123.00 EUR more',
    );
    expect(filed.markets.ibex.calls).toEqual([]);

    expect(notices(await desk.run('2026-10-02'))).toEqual([]);
    const day = await desk.run('2026-10-13');
    expect(notices(day)).toEqual([]);
    expect(flat(day.mail.find(({ kind }) => kind === 'call-opened'))).toContain(
      '22,123.00 EUR of this call follows from a change of parameters: - Risk indicator: 150 EUR/MWh since 2026-10-13, in place of 50 EUR/MWh.',
    );
  });

  test('that is still ahead is told once to a member that joins later', async () => {
    const desk = await running();
    await desk.file([indicator(150)], '2026-10-01');
    desk.drop({
      'ibex/members/west.csv': [{ member: 'WEST', name: 'West', email: 'risk@west.example' }],
      'ibex/accounts/west.csv': [{ account: 'W-1', member: 'WEST' }],
    });
    const told = notices(await desk.run('2026-10-02'));
    expect(told.map(({ to }) => to)).toEqual([['risk@west.example']]);
    expect(flat(told[0])).toContain('150 EUR/MWh from 2026-10-13, in place of 50 EUR/MWh');
    expect(notices(await desk.run('2026-10-03'))).toEqual([]);
  });

  test('that is corrected, and then withdrawn, is told each time', async () => {
    const desk = await running();
    await desk.file([indicator(150)], '2026-10-01');
    const [corrected] = notices(await desk.file([indicator(60)], '2026-10-02'), 'south');
    expect(flat(corrected)).toContain('60 EUR/MWh from 2026-10-13, in place of 50 EUR/MWh. It was to be 150 EUR/MWh.');
    expect(flat(corrected)).toContain('33,300.00 39,960.00');
    const mail = [...(await desk.act('withdraw', { file: NEW })).mail, ...(await desk.run('2026-10-03')).mail];
    expect(notices({ mail }, 'south').map(flat)).toEqual([
      expect.stringContaining('the change to 60 EUR/MWh on 2026-10-13 will not take place'),
    ]);
    expect(notices(await desk.run('2026-10-13'))).toEqual([]);
  });

  test('for one account, with an end, goes to its member alone', async () => {
    const filed = await (await running()).file([indicator(70, { account: 'S-1', until: '2026-10-15' })], '2026-10-01');
    expect(notices(filed).map(({ to }) => to)).toEqual([['risk@south.example']]);
    expect(flat(notices(filed)[0])).toMatch(/70 EUR\/MWh from 2026-10-13.*50 EUR\/MWh from 2026-10-16, in place of 70/);
  });

  test('passes over a member that has a value of its own', async () => {
    const desk = await running({ 'ibex/parameters/own.csv': [indicator(40, { from: '2026-01-01', member: 'NORTH' })] });
    expect(notices(await desk.file([indicator(60)], '2026-10-01')).map(({ to }) => to)).toEqual([
      ['risk@south.example'],
    ]);
  });

  test("is not announced if it is over, changes nothing or is the house's own business", async () => {
    const rows = [
      indicator(99, { from: '2026-01-01', until: '2026-01-31' }),
      indicator('50.0'),
      indicator(5, { name: 'lapseWarningDays' }),
    ];
    expect(notices(await (await running()).file(rows, '2026-10-02'))).toEqual([]);
  });

  test('that is dated back is told with its own day, and so is its call', async () => {
    const filed = await (await running()).file([indicator(150, { from: '2026-09-28' })], '2026-10-02');
    expect(flat(notices(filed, 'south')[0])).toMatch(/150 EUR\/MWh since 2026-09-28.*33,300.00 99,900.00/);
    expect(flat(filed.mail.find(({ kind }) => kind === 'call-opened'))).toContain('22,123.00 EUR of this call follows');
  });

  test('is named only for its own part of a call', async () => {
    const desk = await running({
      [NEW]: [indicator(60, { from: '2026-10-02' })],
      'ibex/trades/north.csv': marginOf(25_000, '2026-10-02'),
    });
    expect(notices(desk.first)).toHaveLength(2);
    const call = (await desk.run('2026-10-02')).mail.find(({ kind }) => kind === 'call-opened');
    expect(flat(call)).toMatch(/Amount: 20,000.00 EUR.* 5,000.00 EUR of this call follows/);
  });

  test.each([
    ['approve', 1],
    ['reject', 0],
  ])('under review waits for the decision to %s it', async (decision, letters) => {
    const desk = await running();
    const filed = await desk.file([indicator(5, { from: '2026-10-02' })], '2026-10-02');
    expect(notices(filed)).toEqual([]);
    const decided = await desk.act(decision, { review: filed.markets.ibex.reviews[0].id });
    expect([...notices(decided, 'south'), ...notices(await desk.run('2026-10-03'), 'south')]).toHaveLength(letters);
  });

  test('that was announced is not called withdrawn when its day opens a review', async () => {
    const desk = await running();
    expect(notices(await desk.file([indicator(5, { from: '2026-10-02' })], '2026-10-01'))).toHaveLength(2);
    const day = await desk.run('2026-10-02');
    expect(day.markets.ibex.reviews).toHaveLength(1);
    expect(notices(day)).toEqual([]);
  });

  test('waits for missing data, and then tells only what still holds', async () => {
    const desk = await running();
    desk.drop({ 'ibex/trades/bad.csv': [trade('soon', 'S-1', 1)] });
    expect(notices(await desk.file([indicator(500)], '2026-10-01'))).toEqual([]);
    desk.drop({ 'ibex/trades/bad.csv': [trade('2026-10-21', 'S-1', 1)] });
    const told = notices(await desk.file([indicator(60)], '2026-10-02'), 'south').map(flat);
    expect(told).toEqual([expect.stringContaining('60 EUR/MWh from 2026-10-13')]);
    expect(told[0]).not.toContain('500');
  });

  test('goes to the regulator when it is filed, and not again on its day', async () => {
    const desk = await openDesk({
      'enexclear/parameters/ahead.csv': [{ name: 'marginWeeks', from: '2026-10-02', value: 3, reason: 'Risk' }],
    });
    const files = [
      ...scanFolder('examples/drops').filter(({ name }) => name.startsWith('enexclear/')),
      ...scanFolder(desk.folder),
    ];
    const toRegulator = async (date) =>
      (await desk.run(date, { files })).mail.filter(({ subject }) =>
        /For RAE: change to the margin method/.test(subject),
      );
    expect(await toRegulator('2026-10-01')).toHaveLength(1);
    expect(await toRegulator('2026-10-02')).toEqual([]);
  });
});
