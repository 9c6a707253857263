import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { EXAMPLE_DATE, EXAMPLE_FROM } from '../../../examples/generate/invent.ts';
import { eachDay } from '../../../shared/core/day.ts';
import { agcs } from '../../../shared/markets/agcs/index.ts';
import { readTables } from '../../support/drops.ts';
import { assess } from '../../support/facts.ts';

it('the example is complete every day, and its transfers match its shares', async () => {
  const tables = await readTables(agcs, fileURLToPath(new URL('../../../examples/drops/agcs', import.meta.url)));
  const results = eachDay({ from: EXAMPLE_FROM, to: EXAMPLE_DATE }).map((day) => assess(agcs, tables, day));
  expect(new Set(results.flatMap(({ missing, warnings }) => [...missing, ...warnings]))).toEqual(
    new Set(['Balance group BG-KES is deactivated, so its imbalances do not count until they are invoiced.']),
  );
  const [{ shares }] = results.at(-1).sections.defaults;
  expect(shares).toMatchObject(Array(6).fill({ owing: '0.00', overpaid: '0.00', setOff: '0.00' }));
});
