import { describe, expect, it } from 'vitest';
import { utcInstant } from '../../../shared/core/time.ts';
import { dailyBasePrices } from '../../../shared/markets/ibex/base-prices.ts';
import { ibex } from '../../../shared/markets/ibex/index.ts';
import { contextOf } from '../../support/facts.ts';
import { D, daily, run } from './support.ts';

/** Consecutive periods priced 0, 1, 2 and so on, unless a price is given. */
const periods = (start, count, minutes, more = {}) =>
  Array.from({ length: count }, (_, i) => ({
    ...{ start: utcInstant(Date.parse(start) + i * minutes * 60_000), minutes, price: `${i}` },
    ...{ zone: 'BG', segment: 'day-ahead', ...more },
  }));

function base(prices) {
  const { days, incomplete } = dailyBasePrices(contextOf(ibex, { prices }, D).facts, { from: '2025-01-01', to: D });
  return { ...Object.fromEntries(days.map(({ day, price }) => [day, price.toFixed()])), incomplete };
}

const MIDNIGHT = '2026-09-01T00:00+02:00';

describe('daily base prices (Article 6(1))', () => {
  it.each([
    ['24 hours', periods(MIDNIGHT, 24, 60), '2026-09-01', '11.5'],
    ['96 quarters', periods(MIDNIGHT, 96, 15), '2026-09-01', '47.5'],
    ['a 23-hour day', periods('2026-03-29T00:00+01:00', 23, 60), '2026-03-29', '11'],
    ['a 25-hour day', periods('2025-10-26T00:00+02:00', 100, 15), '2025-10-26', '49.5'],
    ['one price a day', [daily('2026-09-01', '-3.2')], '2026-09-01', '-3.2'],
    [
      'mixed resolutions, by time', // (18 h × 100 + 6 h × 20) / 24
      [...periods(MIDNIGHT, 18, 60, { price: '100' }), ...periods('2026-09-01T18:00+02:00', 24, 15, { price: '20' })],
      '2026-09-01',
      '80',
    ],
    ['the later of two resolutions', [daily('2026-09-01', '5'), ...periods(MIDNIGHT, 24, 60)], '2026-09-01', '11.5'],
    [
      'day-ahead prices alone',
      [...periods(MIDNIGHT, 24, 60), ...periods(MIDNIGHT, 48, 60, { segment: 'intraday', price: '900' })],
      '2026-09-01',
      '11.5',
    ],
  ])('come from %s', (_, prices, day, price) => {
    expect(base(prices)).toEqual({ [day]: price, incomplete: [] });
  });

  it.each([
    ['first', periods(MIDNIGHT, 24, 60).slice(1), '2026-09-01'],
    ['middle', periods(MIDNIGHT, 24, 60).toSpliced(12, 1), '2026-09-01'],
    ['last', periods(MIDNIGHT, 23, 60), '2026-09-01'],
    ['25th', periods('2025-10-26T00:00+02:00', 24, 60), '2025-10-26'],
  ])('leave out a day without its %s hour, and say so', (_, prices, day) => {
    expect(base(prices)).toEqual({ incomplete: [day] });
    expect(run({ prices }).warnings).toContainEqual(expect.stringContaining(`leaves out 1 day (${day})`));
  });

  it('follow a correction to one hour of a day that has been read before', () => {
    const { facts } = contextOf(ibex, { prices: periods(MIDNIGHT, 24, 60) }, D);
    const range = { from: '2026-09-01', to: D };
    expect(dailyBasePrices(facts, range).days[0].price.toFixed()).toBe('11.5');
    const loaded = facts.loaded.get('prices');
    const rows = loaded.rows.with(23, { ...loaded.rows[23], price: '47' });
    const corrected = new facts.constructor(new Map([['prices', { ...loaded, rows }]]));
    expect(dailyBasePrices(corrected, range).days[0].price.toFixed()).toBe('12.5');
  });
});
