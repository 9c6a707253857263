import * as z from 'zod';
import type { Market } from '../../clearing/market.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { enter as enterRows } from '../ingest/enter.ts';
import { runAgain } from '../run/enter-and-run.ts';
import { beginIfNew } from './go-live.ts';
import { marketIn, type OperationContext, operation } from './operation.ts';
import { rowChanges } from './row-changes.ts';

const row = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional());

/** Takes in rows as a file of their own, so that they can be withdrawn by themselves. Gives the file's name. */
export async function enterNext(
  context: OperationContext,
  market: Market,
  dataset: string,
  rows: readonly object[],
): Promise<string> {
  const { store, by, reopen } = context;
  // A review names its file, so the name is the same in a trial as in the act.
  const stem = `${market.name}/${dataset}/entered-`;
  const number = (await readCatalog(store, market.name)).files.reduce(
    (last, { name }) => Math.max(last, (name.startsWith(stem) && Number.parseInt(name.slice(stem.length), 10)) || 0),
    0,
  );
  await enterRows(store, market, dataset, `entered-${number + 1}`, rows, by, { reopen });
  return `${stem}${number + 1}.jsonl`;
}

/** Rows of any dataset, under the user's name. */
export const enter = operation(
  z.strictObject({ market: z.string(), dataset: z.string(), rows: z.array(row).min(1).max(500) }),
  async (context, { dataset, rows, ...input }) => {
    const market = marketIn(context, input.market);
    await beginIfNew(context, market);
    const file = await enterNext(context, market, dataset, rows);
    await runAgain(context.store, market, context.by);
    return { market: market.name, file };
  },
  async (context, input) => {
    const market = marketIn(context, input.market);
    const dataset = market.datasets.find(({ name }) => name === input.dataset);
    return dataset ? rowChanges(context.store, market, dataset, input.rows) : [];
  },
);
