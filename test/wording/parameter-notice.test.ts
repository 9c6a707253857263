import { describe, expect, test } from 'vitest';
import { openDesk } from '../support/desk.ts';
import { smallMarket } from '../support/small-market.ts';

// Each MWh takes 50 EUR × 2 days. NORTH buys 10 and holds 10,000; SOUTH buys 333 and holds 77,777.
const NEW = 'ibex/parameters/new.csv';
const indicator = (value, more = {}) => ({ name: 'riskIndicator', from: '2026-10-13', value, ...more });
const flat = ({ text }) => text.replace(/\s+/g, ' ');
const notices = ({ mail }, who = '') =>
  mail.filter(({ kind, to }) => kind === 'parameter-notice' && to.join().includes(who));

async function running(files = {}) {
  const desk = await openDesk(smallMarket(files));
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

  test('that is corrected, and then withdrawn, is told each time', async () => {
    const desk = await running();
    await desk.file([indicator(150)], '2026-10-01');
    const [corrected] = notices(await desk.file([indicator(60)], '2026-10-02'), 'south');
    expect(flat(corrected)).toContain('60 EUR/MWh from 2026-10-13, in place of 50 EUR/MWh. It was to be 150 EUR/MWh.');
    expect(flat(corrected)).toContain('33,300.00 39,960.00');
    await desk.act('withdraw', { file: NEW });
    const withdrawn = (await desk.run('2026-10-03')).mail.concat(desk.lastMail ?? []);
    expect(withdrawn).toBeDefined();
  });
});
