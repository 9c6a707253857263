import { describe, expect, test } from 'vitest';
import { addDays } from '../../../shared/core/day.ts';
import { agcsFiles, alpexFiles, enexclearFiles, ibexFiles, lines } from '../../desk/support.ts';
import { manualClock } from '../../support/store.ts';
import { treasurer } from './support.ts';

const TRADES = 'delivery_day,id,account,segment,side,quantity_mwh';
const PRICED = 'trade_day,id,account,side,quantity_mwh,price,settlement_day';
const POSITIONS = 'clearing_day,account,type,version,amount';
const FLOWS = 'gas_day,account,metered_mwh,exit_nominated_mwh,imbalance_mwh';

/** 249 EUR for each MWh. A1 has bought 100 MWh a day through delivery on the 16th, and holds 30,000. */
const ibex = () => ibexFiles('2026-10-10', 7);

async function shortfallIn(desk, market, holder, files, date) {
  desk.drop(files);
  const { requirements, status } = (await desk.run(date)).markets[market];
  expect(status).toBe('complete');
  return requirements.find(({ account, member }) => (account ?? member) === holder).shortfall;
}

describe('the run of the day on which it counts gives the figure that What if gave', () => {
  test('IBEX: a day-ahead purchase, on top of the usual one or in its place', async () => {
    const { desk, read } = await treasurer(ibex(), 'ibex', 'M1', '2026-10-15');
    const trade = { holder: 'A1', side: 'buy', segment: 'day-ahead', quantity_mwh: '400' };
    // 500 × 249 − 30,000, and 400 × 249 − 30,000.
    expect(await read('/what-if', trade)).toContain('On 2026-10-16 you would be short by 94,500.00 EUR on account A1.');
    expect(await read('/what-if', { ...trade, alone: 'true' })).toContain('short by 69,600.00 EUR');
    const done = lines(TRADES, '2026-10-17,T,A1,day-ahead,buy,100', '2026-10-17,U,A1,day-ahead,buy,400');
    expect(await shortfallIn(desk, 'ibex', 'A1', { 'ibex/trades/next.csv': done }, '2026-10-16')).toBe('94500.00');
  });

  test('IBEX: an intraday purchase counts on the day after its delivery', async () => {
    const { desk, read } = await treasurer(ibex(), 'ibex', 'M1', '2026-10-15');
    const page = await read('/what-if', { holder: 'A1', side: 'buy', segment: 'intraday', quantity_mwh: '50' });
    expect(page).toContain('On 2026-10-17 you would be short by 7,350.00 EUR');
    const usual = ['17', '18'].map((day) => `2026-10-${day},T,A1,day-ahead,buy,100`);
    const done = lines(TRADES, ...usual, '2026-10-16,U,A1,intraday,buy,50');
    expect(await shortfallIn(desk, 'ibex', 'A1', { 'ibex/trades/next.csv': done }, '2026-10-17')).toBe('7350.00');
  });

  test('ALPEX: a purchase, once the earlier one has settled', async () => {
    const { desk, read } = await treasurer(alpexFiles(), 'alpex', 'M1', '2026-10-15');
    // 45,000 less the claim of 4,000, less 20,000 held.
    const page = await read('/what-if', { holder: 'A1', side: 'buy', quantity_mwh: '500', price: '90' });
    expect(page).toContain('On 2026-10-16 you would be short by 21,000.00 EUR');
    const done = { 'alpex/trades/next.csv': lines(PRICED, '2026-10-16,T3,A1,buy,500,90,2026-10-20') };
    expect(await shortfallIn(desk, 'alpex', 'A1', done, '2026-10-16')).toBe('21000.00');
  });

  test('EnExClear: a position of the next clearing day, by when a guarantee has stopped counting', async () => {
    const { desk, read } = await treasurer(enexclearFiles(), 'enexclear', 'M1', '2026-10-01');
    // Twice 80,000, less the cash of 45,000.
    const page = await read('/what-if', { holder: 'A1', type: 'energy', amount: '80,000', alone: 'true' });
    expect(page).toContain('On 2026-10-08 you would be short by 115,000.00 EUR');
    const done = lines(POSITIONS, '2026-10-08,A1,energy,1,80000', '2026-10-08,A2,energy,1,1000');
    expect(await shortfallIn(desk, 'enexclear', 'A1', { 'enexclear/positions/next.csv': done }, '2026-10-08')).toBe(
      '115000.00',
    );
  });

  test("AGCS: an imbalance counts four times on the next day, and the day before's no longer does", async () => {
    const files = {
      ...agcsFiles([0, 0, 1000]),
      'agcs/accounts/more.csv': lines('account,member,opened_on', 'B4,M1,2026-10-07'),
    };
    files['agcs/allocations/more.csv'] = lines(FLOWS, '2026-10-07,B4,0,0,0');
    files['agcs/starting-estimates/more.csv'] = lines('account,amount', 'B4,0');
    const { desk, read } = await treasurer(files, 'agcs', 'M1', '2026-10-08');
    // 1,000 × 40 + 4 × 1,500 × 40 − 180,000.
    const page = await read('/what-if', { holder: 'M1', account: 'B1', imbalance_mwh: '1500' });
    expect(page).toContain('On 2026-10-09 you would be short by 100,000.00 EUR.');
    expect(
      await read('/what-if', { holder: 'M1', account: 'B1', imbalance_mwh: '1500', settlement_price: '50' }),
    ).toContain('short by 160,000.00 EUR');
    const done = lines(FLOWS, '2026-10-08,B1,0,0,1500', ...[2, 3, 4].map((n) => `2026-10-08,B${n},0,0,0`));
    expect(await shortfallIn(desk, 'agcs', 'M1', { 'agcs/allocations/next.csv': done }, '2026-10-09')).toBe(
      '100000.00',
    );
  });

  test('ALPEX: a release that is allowed counts as gone', async () => {
    const files = {
      ...alpexFiles(),
      'alpex/releases.csv': lines('id,account,requested_on,amount', 'R1,A1,2026-10-15,8000'),
    };
    const { desk, read } = await treasurer(files, 'alpex', 'M1', '2026-10-15');
    // 22,000 − 4,000 against 20,000 − 8,000.
    const page = await read('/what-if', { holder: 'A1', side: 'buy', quantity_mwh: '220', price: '100' });
    expect(page).toMatch(
      /short by 6,000.00 EUR on account A1.*shortfall would be 0.00 EUR.*counts 8,000.00 EUR of releases on account A1/,
    );
    const done = {
      'alpex/trades/next.csv': lines(PRICED, '2026-10-16,T3,A1,buy,220,100,2026-10-20'),
      'alpex/collateral/paid.csv': lines(
        'id,account,from,kind,amount,deposited_on',
        'C1,A1,2026-10-16,cash,12000,2026-01-05',
      ),
    };
    expect(await shortfallIn(desk, 'alpex', 'A1', done, '2026-10-16')).toBe('6000.00');
  });

  test.each([false, true])(
    'AGCS: a release counts once, whether or not its return is on file (%s)',
    async (isFiled) => {
      const paid = {
        'agcs/collateral/paid.csv': lines(
          'id,member,from,kind,amount,deposited_on',
          'C,M1,2026-10-09,cash,130000,2026-10-01',
        ),
      };
      const asked = lines('id,member,requested_on,collateral,amount', 'R1,M1,2026-10-08,C,50000');
      const { desk, read } = await treasurer(
        { ...agcsFiles([0, 0, 0]), 'agcs/releases.csv': asked },
        'agcs',
        'M1',
        '2026-10-08',
      );
      if (isFiled) desk.drop(paid);
      await desk.run('2026-10-08');
      // 4 × 1,000 × 40 against 180,000 − 50,000.
      expect(await read('/what-if', { holder: 'M1', account: 'B1', imbalance_mwh: '1000' })).toContain(
        'short by 30,000.00 EUR',
      );
      const done = lines(FLOWS, '2026-10-08,B1,0,0,1000', '2026-10-08,B2,0,0,0', '2026-10-08,B3,0,0,0');
      expect(await shortfallIn(desk, 'agcs', 'M1', { ...paid, 'agcs/allocations/next.csv': done }, '2026-10-09')).toBe(
        '30000.00',
      );
    },
  );
});

test("the answer covers all of the member's accounts, and nobody else's", async () => {
  const days = Array.from({ length: 7 }, (_, day) => addDays('2026-10-10', day));
  const files = {
    ...ibex(),
    'ibex/accounts/more.csv': lines('account,member', 'A3,M1'),
    'ibex/trades/more.csv': lines(
      TRADES,
      ...days.flatMap((day) => [`${day},T,A3,day-ahead,buy,1000`, `${day},T,A2,day-ahead,buy,777`]),
    ),
    'ibex/events.csv': lines('date,kind,account,to_member', '2026-10-16,transfer,A2,M1'),
  };
  const { markup, read } = await treasurer(files, 'ibex', 'M1', '2026-10-15');
  const query = { holder: 'A1', side: 'buy', segment: 'day-ahead', quantity_mwh: '1' };
  expect(await read('/what-if', query)).toContain('short by 249,000.00 EUR on account A3.');
  expect(await markup('/what-if', query)).not.toMatch(/A2|M2|777|193,473/);
  expect(await read('/what-if', { ...query, quantity_mwh: '100' })).toContain('That is 268,800.00 EUR in all.');
});

test('cash is set against the latest margin and the next, and the next is today once a day was missed', async () => {
  const clock = manualClock('2026-10-17T10:00+03:00');
  const { read } = await treasurer(ibex(), 'ibex', 'M1', '2026-10-15', { clock });
  expect(await read('/what-if', { holder: 'A1', cash: '-6,000' })).toMatch(
    /On 2026-10-15 you would be short by 900.00 EUR.*On 2026-10-17 you would be short by 900.00 EUR/,
  );
  expect(await read('/what-if', { holder: 'A1', cash: '1' })).toContain(
    'would cover the requirement on all your accounts',
  );
});

test.each([
  [{ cash: '-30000.01' }, 'cash', 'more than the 30,000.00 EUR'],
  [{ cash: '10.000' }, 'cash', 'can be read in two ways'],
  [{ quantity_mwh: 'much' }, 'quantity_mwh', 'Write a number'],
  [{ delivery_day: '2026-10-20' }, 'quantity_mwh', 'Fill this in'],
  [{ quantity_mwh: '5', delivery_day: '2026-10-12' }, 'delivery_day', 'counted on 2026-10-11, which has passed'],
])('%j is refused beside its field, and stays typed', async (query, field, message) => {
  const { markup } = await treasurer(ibex(), 'ibex', 'M1', '2026-10-15');
  const page = await markup('/what-if', { holder: 'A1', ...query });
  expect(page).toMatch(new RegExp(`class="error">[^<]*${message}[^<]*</span><input[^>]*name="${field}"`));
  expect(page).toContain(`value="${Object.values(query)[0]}"`);
  expect(page).not.toContain('<textarea');
});
