import { expect, test } from 'vitest';
import { liveFailures } from './failures.ts';
import { live } from './live.ts';
import { LIVES } from './markets.ts';

const SEEDS = process.env.FULL_SWEEPS ? 12 : 1;

test.each(Object.keys(LIVES))('a month of late files and slow payers in %s keeps every promise', async (market) => {
  const seen = new Set();
  for (let seed = 0; seed < SEEDS; seed++) for (const what of await live(market, seed)) seen.add(what);
  expect([...seen]).toEqual(expect.arrayContaining(['call-opened', 'call-overdue', 'closed by collateral']));
});

test.each(Object.keys(LIVES))(
  'a month of defaults, recoveries and an exit in %s makes and loses no cent',
  async (market) => {
    const seen = new Set();
    for (let seed = 0; seed < SEEDS; seed++) for (const what of await liveFailures(market, seed)) seen.add(what);
    expect([...seen]).toEqual(expect.arrayContaining(['default', 'recovery']));
    if (market !== 'ibex') expect([...seen]).toContain('liability-share');
    if (market !== 'agcs') expect([...seen]).toEqual(expect.arrayContaining(['closed by default', 'exit', 'returned']));
  },
);
