import { describe, expect, test } from 'vitest';
import { addDays, eachDay } from '../../shared/core/day.ts';
import { alpexBegun, buy, FOUR_EYES, HOUSE, on, open, required, slip, TRADES, usual } from './reviewed-market.ts';

describe('ALPEX', () => {
  test('names the slip, not a true trade beside it, and rejection leaves the true call', async () => {
    const desk = await alpexBegun();
    const small = [1, 2, 3, 4, 5, 6].map((n) => buy('11-03', `S${n}`, 1, { days: 3 }));
    const { reviews } = await desk.run('11-03', {
      ...usual('11-03'),
      'trades/a': [TRADES, ...small, slip('11-03')[1]],
      'trades/b': [TRADES, buy('11-03', 'Y', 70, { days: 3 })],
    });
    expect(reviews).toMatchObject([{ file: 'alpex/trades/a.csv', line: 8 }]);
    expect(await desk.decide('reject', reviews[0])).toMatchObject({ calls: [{ amount: '20000.00' }], reviews: [] });
    await desk.replays();
  });

  test('does not let the author of a slip approve it because another file came later', async () => {
    const desk = await alpexBegun(FOUR_EYES);
    await desk.run('11-03', { ...usual('11-03'), 'trades/ann': slip('11-04') }, '--by', 'ann');
    const { reviews } = await desk.run('11-04', usual('11-04'), '--by', 'bob');
    expect(reviews).toMatchObject([{ file: 'alpex/trades/ann.csv', broughtBy: ['ann'] }]);
    expect(await desk.refusal('approve', reviews[0])).toMatch('four-eyes');
  });

  test('nor because somebody else has added to the file', async () => {
    const desk = await alpexBegun(FOUR_EYES);
    await desk.run('11-03', { ...usual('11-03'), 'trades/all': slip('11-04') }, '--by', 'ann');
    const { reviews } = await desk.run(
      '11-04',
      { 'trades/all': [...slip('11-04'), buy('11-04', 'Y', 5)] },
      '--by',
      'bob',
    );
    expect(await desk.refusal('approve', reviews[0])).toMatch('four-eyes');
  });

  test('names no file for two slips in two files, until one is corrected', async () => {
    const desk = await alpexBegun(FOUR_EYES);
    const both = { ...usual('11-03'), 'trades/a': slip('11-03'), 'trades/b': slip('11-03', 'Y') };
    const { reviews } = await desk.run('11-03', both, '--by', 'ann');
    expect(reviews).toMatchObject([{ file: null, reason: expect.stringMatching(/trades\/a.csv.*trades\/b.csv/) }]);
    expect(await desk.refusal('reject', reviews[0])).toMatch('names no single file');
    expect(await desk.refusal('approve', reviews[0])).toMatch('four-eyes');
    const after = await desk.run('11-03', { 'trades/a': [TRADES, buy('11-03', 'X', 5)] });
    expect(after.reviews).toMatchObject([{ file: 'alpex/trades/b.csv' }]);
  });

  test('gives a second slip a review of its own, and does not doubt an approved one again', async () => {
    const desk = await alpexBegun();
    await desk.run('11-03', { ...usual('11-03'), 'trades/a': slip('11-03') });
    const { reviews } = await desk.run('11-04', { ...usual('11-04'), 'trades/b': slip('11-04') });
    expect(reviews).toMatchObject([{ file: 'alpex/trades/a.csv' }, { file: 'alpex/trades/b.csv' }]);
    await desk.decide('approve', reviews[0]);
    expect((await desk.run('11-05', usual('11-05'))).reviews).toMatchObject([{ id: reviews[1].id }]);
  });

  test('names the deposit that is too large, and keeps doubting it when the requirement grows', async () => {
    const desk = await alpexBegun();
    const cash = (id, amount) => [HOUSE.collateral[0], `${id},A2,cash,${amount},2026-11-04`];
    await desk.run('11-03', { ...usual('11-03'), 'collateral/slip': cash('S', 2_000_000) });
    const { reviews } = await desk.run('11-04', { ...usual('11-04'), 'collateral/true': cash('T', 500) });
    expect(reviews).toMatchObject([{ kind: 'deposit', file: 'alpex/collateral/slip.csv' }]);
    expect((await desk.run('11-05', usual('11-05', 300))).reviews).toMatchObject([{ id: reviews[0].id }]);
  });

  describe('a slip that has settled', () => {
    const days = eachDay({ from: on('10-01'), to: on('11-03') }).map((day) => day.slice(5));
    async function settled() {
      const desk = open('alpex', Object.assign({ ...HOUSE }, ...days.map((day) => usual(day))));
      await desk.run('10-28');
      const [review] = (await desk.run('10-29', usual('10-29', 50_000))).reviews;
      return { desk, review };
    }
    const shareOf = ({ defaultFund }) => defaultFund.shares.find(({ member }) => member === 'M2').share;

    test('keeps its review and holds up the fund, but no call, until it is corrected', async () => {
      const { desk, review } = await settled();
      expect(await desk.run('10-30')).toMatchObject({ calls: [], reviews: [{ id: review.id }] });
      const due = await desk.run('11-02', {}, '--from', on('10-31'));
      expect(due).toMatchObject({ reviews: [{ id: review.id }], defaultFundWaiting: { period: '2026-10' } });
      const corrected = await desk.run('11-03', usual('10-29'));
      expect([corrected.reviews, shareOf(corrected)]).toEqual([[], '50000.00']);
      await desk.replays();
    });

    test('is still doubted when its file is saved again, and a rejection takes it out of both versions', async () => {
      const { desk, review } = await settled();
      const [head, ...rows] = usual('10-29', 50_000)['trades/10-29'];
      const again = await desk.run('10-30', { 'trades/10-29': [head, buy('10-29', 'Z', 1), ...rows] });
      expect(again.reviews).toMatchObject([{ id: review.id, line: 4 }]);
      expect((await desk.decide('reject', review)).reviews).toEqual([]);
      // The file's first version counts again.
      expect(shareOf(await desk.run('11-02', {}, '--from', on('10-31')))).toBe('50000.00');
    });

    test('ends by approval', async () => {
      const { desk, review } = await settled();
      await desk.run('10-30');
      await desk.decide('approve', review);
      // October has 22 working days: (21 × 50,000 + 50,000,000) / 22.
      expect(shareOf(await desk.run('11-02', {}, '--from', on('10-31')))).toBe('2320454.55');
    });
  });
});

test('EnExClear names the slip among the files of one clearing day', async () => {
  const week = (day, ...rows) => [
    'clearing_day,account,type,version,amount',
    ...rows.map((row) => `${on(day)},${row}`),
  ];
  const positions = (day) => ({ [`positions/${day}`]: week(day, 'A1,energy,1,10000', 'A2,energy,1,20000') });
  const desk = open('enexclear', { ...HOUSE, ...positions('10-07') });
  await desk.run('10-07');
  await desk.run('10-08', { 'positions/slip': week('10-14', 'A2,energy,2,20000000') });
  const { reviews } = await desk.run('10-14', positions('10-14'));
  expect(reviews).toMatchObject([{ file: 'enexclear/positions/slip.csv', line: 2 }]);
  await desk.decide('reject', reviews[0]);
  expect(required(await desk.run('10-15'), 'A2')).toBe('40000.00');
});

describe('IBEX', () => {
  const trades = (day, mwh = 10) => ({
    [`trades/${day}`]: [
      'delivery_day,id,account,segment,side,quantity_mwh',
      `${addDays(on(day), 1)},D1,A1,day-ahead,buy,${mwh}`,
      `${addDays(on(day), -1)},I1,A2,intraday,buy,1`,
    ],
  });
  const HEAD = 'day,account,seq,action,id,screen,price,quantity_mwh,delivery_from,delivery_to';
  const submit = (day, id, mwh, seq = 1) =>
    `${on(day)},A1,${seq},submit,${id},auction,100,${mwh},2027-01-01,2027-01-31`;
  const conclude = (day, id, seq = 2) => `${on(day)},A1,${seq},conclude,${id},,,,,`;
  const deal = (day, id, mwh) => [HEAD, submit(day, id, mwh), conclude(day, id)];
  const dayFactor = (value) => ['name,from,value', 'riskIndicator,2026-01-01,500', `dayFactor,2026-01-01,${value}`];
  async function begun() {
    const desk = open('ibex', {
      ...{ ...HOUSE, ...trades('11-02'), ...trades('11-03'), ...trades('11-04'), parameters: dayFactor(2) },
      'collateral/b': ['id,account,kind,amount,deposited_on,pool', 'B1,A1,cash,50000,2026-09-01,bilateral'],
      'orders/02': deal('11-02', 'o1', 10_000),
    });
    await desk.run('11-02');
    return desk;
  }
  async function called() {
    const desk = await begun();
    await desk.run('11-03', { 'orders/03': deal('11-03', 'o3', 2_000_000) });
    return { desk, review: (await desk.run('11-03', {}, '--at', '19:30')).reviews[0] };
  }

  test('takes back a rejected deal and its call', async () => {
    const { desk, review } = await called();
    const closedCalls = [{ closedBy: 'correction' }];
    expect(await desk.decide('reject', review)).toMatchObject({ calls: [], closedCalls, reviews: [] });
    expect(await desk.run('11-04')).toMatchObject({
      status: 'complete',
      calls: [],
      bilateral: [{ concluded: ['o1'] }],
    });
    await desk.replays();
  });

  test('takes back a deal that the corrected file leaves out', async () => {
    const { desk } = await called();
    const corrected = await desk.run('11-04', { 'orders/03': [HEAD, submit('11-03', 'o4', 10)] });
    expect(corrected).toMatchObject({ calls: [], reviews: [], bilateral: [{ concluded: ['o1'] }] });
  });

  test('names the order, and not the file that concludes it', async () => {
    const desk = await begun();
    await desk.run('11-03', { 'orders/03': [HEAD, submit('11-03', 'o3', 2_000_000)] });
    const { reviews } = await desk.run('11-04', { 'orders/04': [HEAD, conclude('11-04', 'o3')] });
    expect(reviews).toMatchObject([{ file: 'ibex/orders/03.csv', line: 2 }]);
  });

  test.each([
    ['ibex/parameters.csv', 3, { parameters: dayFactor(2000), ...trades('11-03', 11) }],
    ['ibex/trades/11-03.csv', 2, { parameters: dayFactor(3), ...trades('11-03', 10_000) }],
  ])('tells a wrong factor from the other: %s', async (file, line, files) => {
    const desk = await begun();
    const { reviews } = await desk.run('11-03', files);
    expect(reviews).toMatchObject([{ file, line }]);
    expect((await desk.run('11-04', trades('11-04', 12))).reviews).toMatchObject([{ id: reviews[0].id, file, line }]);
  });
});

describe('AGCS', () => {
  const day = (date, price, mwh) => ({
    [`prices/${date}`]: ['date,price', `${on(date)},${price}`],
    [`allocations/${date}`]: [
      'gas_day,account,metered_mwh,exit_nominated_mwh,imbalance_mwh',
      `${on(date)},B1,10,10,${mwh}`,
    ],
  });
  const history = eachDay({ from: on('11-01'), to: on('11-15') }).map((date) => day(date.slice(5), 50, 100));

  test.each([
    ['agcs/prices/11-16.csv', day('11-16', 9000, 100)],
    ['agcs/allocations/11-16.csv', day('11-16', 50, 100_000)],
  ])('tells a wrong price from a wrong quantity: %s', async (file, files) => {
    const desk = open(
      'agcs',
      Object.assign(
        {
          members: ['member,name,email,credit_rating,own_funds,country', 'M1,One,m1@m.example,5,0,AT'],
          accounts: ['account,member,opened_on', 'B1,M1,2026-11-01'],
          collateral: ['id,member,kind,amount,deposited_on', 'G1,M1,pledged-cash,200000,2026-09-01'],
          'starting-estimates': ['account,metered_mwh,exit_nominated_mwh', 'B1,10,10'],
          'prices/earlier': [
            'date,price',
            ...eachDay({ from: on('09-01'), to: on('10-31') }).map((date) => `${date},50`),
          ],
        },
        ...history,
      ),
    );
    expect(await desk.run('11-16')).toMatchObject({ status: 'complete' });
    const { reviews } = await desk.run('11-17', files);
    expect(reviews).toMatchObject([{ file, line: 2 }]);
    expect((await desk.run('11-18', day('11-17', 50, 100))).reviews).toMatchObject([{ id: reviews[0].id, file }]);
    expect(await desk.decide('reject', reviews[0])).toMatchObject({ calls: [], reviews: [] });
    await desk.replays();
  });
});
