import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { prices } from '../../../shared/clearing/prices.ts';
import { readDrop } from '../../../shared/drops/read-drop.ts';
import { dailyBasePrices } from '../../../shared/markets/ibex/base-prices.ts';
import { ibex } from '../../../shared/markets/ibex/index.ts';
import { dropOf, readTables } from '../../support/drops.ts';
import { assess, contextOf, hasReference, REFERENCE } from '../../support/facts.ts';

const read = (path) => readFileSync(`${REFERENCE}${path}`, 'utf8');

async function bulgarianPrices() {
  const drop = dropOf('ibex/prices.csv', read('market-data/bulgaria-daily.csv'));
  const { rows, errors } = await readDrop(drop, { market: ibex, dataset: prices, foreignZones: 'reject' });
  expect(errors).toEqual([]);
  return { prices: rows };
}

describe.skipIf(!hasReference)('IBEX against the reference material', () => {
  it('gives every value of the worked example', async () => {
    const { date, markets } = JSON.parse(read('worked-example/expected.json'));
    const result = assess(ibex, await readTables(ibex, `${REFERENCE}worked-example/drops/ibex`), date);
    const requirements = result.requirements.map((row) => ({ ...row, due: row.demands[0]?.due ?? null }));
    expect({ currency: result.currency, requirements, ...result.sections }).toMatchObject(markets.ibex);
    expect(result.missing).toEqual([]);
  });

  it.each([
    ['2020-06-19', 0, 'johnson-su'],
    ['2026-04-01', 2, 'logistic'],
  ])("fits the real prices up to %s within 1% of SciPy's table", async (date, offset, closest) => {
    const { riskIndicator } = assess(ibex, await bulgarianPrices(), date).sections;
    const table = [...read('market-data/README.md').matchAll(/^\| `([a-z-]+)` \| (.*) \|$/gm)];
    expect([table.length, riskIndicator.distribution]).toEqual([7, closest]);
    for (const [, name, cells] of table) {
      const [quantile, ks] = cells.split(' | ').slice(offset);
      const candidate = riskIndicator.candidates.find(({ distribution }) => distribution === name);
      expect(Math.abs(candidate.quantile / quantile - 1), name).toBeLessThan(0.01);
      expect(Math.abs(candidate.ks / ks - 1), name).toBeLessThan(0.01);
    }
  });

  it('finds the base price above 83 on 96 of the 469 days to 2021-09-30', async () => {
    const { facts } = contextOf(ibex, await bulgarianPrices(), '2021-09-30');
    const { days } = dailyBasePrices(facts, { from: '2020-06-19', to: '2021-09-30' });
    expect([days.filter(({ price }) => price.gt(83)).length, days.length]).toEqual([96, 469]);
  });
});
