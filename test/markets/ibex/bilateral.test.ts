import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { EMPTY_LEDGER } from '../../../shared/clearing/commitments/ledger.ts';
import { addDays, eachDay } from '../../../shared/core/day.ts';
import { concludeDay } from '../../../shared/ledger/conclude.ts';
import { orders as dataset } from '../../../shared/markets/ibex/datasets.ts';
import { ibex } from '../../../shared/markets/ibex/index.ts';
import { english } from '../../../shared/wording/voice.ts';
import { contextOf } from '../../support/facts.ts';
import { cash, D, guarantee, ROSTER, run, set } from './support.ts';

const pool = (amount, more = {}) => cash(amount, { pool: 'bilateral', ...more });
const event = (action, id, day = D) => ({ day, account: 'A', action, id });
/** At the forecast price of 100, a continuous day product of n MWh requires 100 n. */
const submit = (id, quantity_mwh, more = {}) => ({
  ...event('submit', id),
  ...{ screen: 'continuous', quantity_mwh, delivery_from: '2026-10-20', delivery_to: '2026-10-20', ...more },
});
const FORECAST = set('forecastBaseloadPrice', '100', { from: '2026-01-01' });
const IN_LEV = { parameters: [set('forecastBaseloadPrice', '100')] };
const lettersOf = ({ changes }) => changes.flatMap(({ letters = [] }) => letters);
const numbered = (events) => events.map((row, seq) => ({ seq, ...row }));

function bookAfter(events, date = D, tables = {}) {
  const given = { collateral: [pool('1000')], parameters: [FORECAST], ...tables };
  const result = run({ orders: numbered(events), ...given }, date);
  return { ...result, ...result.sections.bilateral[0] };
}

describe("an order's collateral (Articles 14 to 18)", () => {
  // 10 MWh: worth 800 at its own price of 80, and 1,000 at the forecast price.
  it.each([
    ['auction', 1, '32.00'],
    ['auction', 31, '32.00'],
    ['auction', 32, '32.00'],
    ['auction', 33, '8.00'],
    ['continuous', 1, '1000.00'],
    ['continuous', 2, '40.00'],
    ['continuous', 31, '40.00'],
    ['continuous', 32, '40.00'],
    ['continuous', 33, '10.00'],
  ])('on the %s screen for %i days is %s', (screen, days, blocked) => {
    const order = submit('a', '10', { screen, price: '80', delivery_to: addDays('2026-10-20', days - 1) });
    expect(bookAfter([order])).toMatchObject({ blocked, active: ['a'] });
  });

  it('counts a negative price by its size', () => {
    expect(bookAfter([submit('a', '10', { screen: 'auction', price: '-80' })]).blocked).toBe('32.00');
  });

  it('keeps the forecast price of the day of submission', () => {
    const parameters = [FORECAST, set('forecastBaseloadPrice', '500', { from: '2026-10-02' })];
    expect(bookAfter([submit('a', '4')], '2026-10-03', { parameters }).blocked).toBe('400.00');
  });

  it('is unknown, and never zero, without a forecast price', () => {
    const events = [submit('a', '4'), submit('b', '10', { screen: 'auction', price: '80' })];
    const result = bookAfter(events, D, { parameters: [] });
    expect(result).toMatchObject({ active: ['b'], refused: [], unvalued: ['a'], blocked: '32.00' });
    expect(result.missing).toEqual([expect.stringContaining(`No forecastBaseloadPrice is set for ${D}`)]);
    expect(bookAfter([...events, event('conclude', 'a')], '2026-10-20', { parameters: [] }).missing).toHaveLength(1);
    expect(bookAfter([...events, event('cancel', 'a')], D, { parameters: [] }).missing).toEqual([]);
  });

  it('is in lev until the changeover, and converted then', () => {
    const january = { delivery_from: '2026-01-10', delivery_to: '2026-01-10' };
    const events = [submit('a', '19.5583', { day: '2025-12-30', ...january }), event('conclude', 'a', '2025-12-30')];
    const tables = { collateral: [pool('1100')], ...IN_LEV };
    expect(bookAfter(events, '2025-12-31', tables)).toMatchObject({ blocked: '1955.83', collateral: '2151.41' });
    const later = [
      submit('b', '1.95583', { day: '2026-01-02', ...january }),
      submit('c', '1.96', { day: '2026-01-02', ...january }),
    ];
    const result = bookAfter([...events, ...later], '2026-01-02', tables);
    expect(result).toMatchObject({ blocked: '1100.00', active: ['b'], refused: ['c'] });
  });

  it.each([
    [{ screen: 'auction' }, 'price'],
    [{ quantity_mwh: undefined }, 'quantity_mwh'],
    [{ delivery_to: '2026-10-19' }, 'delivery_to'],
    [{ day: '2026-10-21' }, 'delivery_to'],
  ])('cannot come from a row with %j', (more, column) => {
    expect(dataset.check(submit('a', '1', more))).toMatchObject([{ column }]);
  });
});

describe('blocking (Article 13)', () => {
  const three = [submit('a', '6'), submit('b', '5'), submit('c', '4')];

  it.each([
    ['only the highest', three, { blocked: '600.00', free: '400.00', active: ['a', 'b', 'c'] }],
    [
      'the next highest after a cancellation',
      [...three, event('cancel', 'a')],
      { blocked: '500.00', active: ['b', 'c'] },
    ],
    [
      'a deal and the highest that still fits',
      [...three, event('conclude', 'a')],
      { blocked: '1000.00', concluded: ['a'], deactivated: ['b'], active: ['c'] },
    ],
    ['a deal in a lower order too', [...three, event('conclude', 'b')], { blocked: '900.00', deactivated: ['a'] }],
    [
      'nothing for a released deal, and revives no order',
      [...three, event('conclude', 'a'), event('release', 'a')],
      { blocked: '400.00', deactivated: ['b'] },
    ],
    ['up to the last cent', [submit('a', '10'), submit('b', '10.0001')], { active: ['a'], refused: ['b'] }],
    ['a refused order that is submitted again', [submit('a', '11'), submit('a', '9')], { active: ['a'], refused: [] }],
    ['in order of seq', [{ ...event('cancel', 'a'), seq: 10 }, submit('a', '6', { seq: 9 })], { blocked: '0.00' }],
  ])('blocks %s', (_, events, expected) => {
    expect(bookAfter(events)).toMatchObject(expected);
  });

  it('does not draw on spot collateral, nor add to the margin', () => {
    const result = bookAfter([submit('a', '1')], D, { collateral: [cash('5000')] });
    expect(result).toMatchObject({ refused: ['a'], requirements: [{ required: '0.00', collateral: '5000.00' }, {}] });
  });

  it.each([
    ['2026-09-30', '0.00'],
    ['2026-10-02', '1000.00'],
    ['2026-10-20', '1000.00'],
    ['2026-10-21', '0.00'],
  ])('holds to the end of delivery: on %s, %s', (date, blocked) => {
    expect(bookAfter([...three, event('conclude', 'a')], date).blocked).toBe(blocked);
  });

  it('deactivates on the day that the pool shrinks, and a later deposit revives nothing', () => {
    const collateral = [
      pool('450'),
      guarantee('550', '2026-10-04', { pool: 'bilateral' }),
      pool('900', { deposited_on: '2026-10-07' }),
    ];
    expect(bookAfter(three, '2026-10-04', { collateral }).notices).toMatchObject([
      { kind: 'bilateral-guarantee-lapsing' },
    ]);
    const result = bookAfter(three, '2026-10-08', { collateral });
    expect(result).toMatchObject({ active: ['c'], deactivated: ['a', 'b'] });
    expect(english(lettersOf(result)[0].blocks[0].text)).toContain('On 2026-10-05 we deactivated 2 bilateral orders');
  });

  it('calls for what deals need beyond the pool', () => {
    const collateral = [pool('250'), pool('750', { released_on: '2026-10-03' })];
    const result = bookAfter([submit('a', '6'), event('conclude', 'a')], '2026-10-03', { collateral });
    expect(result).toMatchObject({ blocked: '600.00', shortfall: '350.00', free: '0.00' });
    expect(result.otherCover).toMatchObject([
      { pool: 'bilateral', required: '600.00', demands: [{ amount: '350.00', due: '2026-10-05T11:00:00+03:00' }] },
    ]);
  });

  it('blocks a deal whose order was refused', () => {
    expect(bookAfter([submit('a', '11'), event('conclude', 'a')])).toMatchObject({
      blocked: '1100.00',
      shortfall: '100.00',
      concluded: ['a'],
    });
  });

  it('tells the member what was lacking, but not of old history that a first run loads', () => {
    const events = [...three, event('conclude', 'a'), submit('d', '7')];
    const notices = lettersOf(bookAfter(events));
    expect(notices.map(({ kind, to, blocks }) => [kind, to.member, blocks[1].rows])).toEqual([
      ['order-deactivated', 'M', [['b', '500.00', '1000.00', '600.00', '100.00']]],
      ['order-refused', 'M', [['d', '700.00', '1000.00', '600.00', '300.00']]],
    ]);
    expect(lettersOf(bookAfter(events, '2026-10-08'))).toEqual(notices);
    expect(lettersOf(bookAfter(events, '2026-10-09'))).toEqual([]);
  });

  it.each([
    [[event('conclude', 'x')], 'missing', 'line 2, concludes it', '0.00'],
    [[event('cancel', 'x')], 'warnings', 'cannot cancel order x', '0.00'],
    [[submit('a', '1'), submit('a', '2')], 'warnings', 'cannot submit order a of account A, as it is active', '100.00'],
    [[submit('a', '1'), event('conclude', 'a'), event('cancel', 'a')], 'warnings', 'as it is concluded', '100.00'],
  ])('reports an event that cannot take effect (%#)', (events, where, words, blocked) => {
    const result = bookAfter(events);
    expect(result[where]).toContainEqual(expect.stringContaining(words));
    expect(result.blocked).toBe(blocked);
  });

  it('agrees with a plain day-by-day tally on any sequence of events', () => {
    const step = fc.record({
      action: fc.constantFrom('submit', 'submit', 'conclude', 'cancel', 'release'),
      id: fc.constantFrom(...'abcde'),
      mwh: fc.integer({ min: 1, max: 7 }),
      wait: fc.nat(1),
      life: fc.nat(9),
    });
    const property = fc.property(fc.array(step, { minLength: 1, maxLength: 40, size: 'max' }), (steps) => {
      let [day, open] = [D, []];
      const latest = new Map();
      const dealt = () => open.reduce((total, order) => total + (order.dealt ? order.mwh : 0), 0);
      const events = steps.map(({ action, id, mwh, wait, life }) => {
        day = addDays(day, wait);
        const last = addDays(day, life);
        open = open.filter((order) => order.last >= day);
        const order = open.find((other) => other.id === id);
        if (action === 'submit' && !order) {
          latest.set(id, { id, mwh, last });
          open.push(latest.get(id));
        }
        const named = latest.get(id);
        if (action === 'conclude' && named?.last >= day && !named.dealt) {
          named.dealt = true;
          if (!order) open.push(named);
        }
        if (order && action === (order.dealt ? 'release' : 'cancel')) open = open.filter((other) => other !== order);
        open = open.filter((other) => other.dealt || other.mwh + dealt() <= 10);
        return action === 'submit'
          ? submit(id, `${mwh}`, { day, delivery_from: last, delivery_to: last })
          : event(action, id, day);
      });
      const active = open.filter((order) => !order.dealt);
      const blocked = `${100 * (dealt() + Math.max(0, ...active.map(({ mwh }) => mwh)))}.00`;
      expect(bookAfter(events, day)).toMatchObject({ blocked, active: active.map(({ id }) => id) });
    });
    fc.assert(property, { seed: 13, numRuns: 200 });
  });
});

describe('a run on each day', () => {
  it('comes to the same book as one run at the end, and a rerun changes nothing', () => {
    const step = fc.record({
      action: fc.constantFrom('submit', 'submit', 'conclude', 'cancel', 'release'),
      id: fc.constantFrom(...'abc'),
      mwh: fc.integer({ min: 1, max: 7 }),
      wait: fc.constantFrom(0, 0, 1),
      life: fc.nat(5),
    });
    const collateral = [
      pool('600'),
      pool('400', { released_on: addDays(D, 3) }),
      pool('300', { deposited_on: addDays(D, 5) }),
    ];
    const property = fc.property(fc.array(step, { minLength: 5, maxLength: 25, size: 'max' }), (steps) => {
      let last = D;
      const events = steps.map(({ action, id, mwh, wait, life }) => {
        last = addDays(last, wait);
        const delivery = { day: last, delivery_from: addDays(last, life), delivery_to: addDays(last, life) };
        return action === 'submit' ? submit(id, `${mwh}`, delivery) : event(action, id, last);
      });
      const tables = { ...ROSTER, collateral, parameters: [FORECAST], orders: numbered(events) };
      const runOn = (date, ledger) => concludeDay(contextOf(ibex, tables, date, { ledger }));
      let ledger = EMPTY_LEDGER;
      for (const date of eachDay({ from: D, to: last })) {
        const daily = runOn(date, ledger);
        ledger = JSON.parse(JSON.stringify(daily.ledger));
        expect(daily.result.sections.bilateral).toEqual(runOn(date).result.sections.bilateral);
        expect(runOn(date, ledger).result.events).toEqual([]);
      }
    });
    fc.assert(property, { seed: 12, numRuns: 30 });
  });
});

describe('the window of orders', () => {
  const on = (day, last) => ({ day, delivery_from: last, delivery_to: last });
  const events = [
    submit('ancient', '1', on('2021-03-01', '2021-04-30')),
    submit('delivered', '6', on('2024-01-10', '2025-01-31')),
    event('conclude', 'delivered', '2024-01-10'),
    submit('crowded out', '5', on('2024-12-01', '2026-12-31')),
  ];

  it('reaches a deal, long delivered, that had an undelivered order refused', () => {
    const collateral = [pool('1000', { currency: 'BGN' })];
    expect(bookAfter(events, D, { collateral, ...IN_LEV })).toMatchObject({
      refused: ['crowded out'],
      blocked: '0.00',
    });
  });

  it('leaves older history unread once a run has taken it in', () => {
    const { ledger } = concludeDay(contextOf(ibex, { orders: numbered(events) }, D));
    const { windows } = ibex.needs(contextOf(ibex, { orders: numbered(events) }, D, { ledger }));
    expect(windows.find((window) => window.dataset === dataset)).toMatchObject({ from: '2024-01-10', to: D });
  });
});
