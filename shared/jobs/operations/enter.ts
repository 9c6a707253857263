import * as z from 'zod';
import { readCatalog } from '../ingest/catalog.ts';
import { enter as enterRows } from '../ingest/enter.ts';
import { runAgain } from '../run/enter-and-run.ts';
import { marketIn, operation } from './operation.ts';

const row = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional());

/** Rows of any dataset, under the user's name. They are a file of their own, so that they can be withdrawn by themselves. */
export const enter = operation(
  z.strictObject({ market: z.string(), dataset: z.string(), rows: z.array(row).min(1).max(500) }),
  async (context, { dataset, rows, ...input }) => {
    const { store, by, reopen } = context;
    const market = marketIn(context, input.market);
    // A review names its file, so the name is the same in a trial as in the act.
    const stem = `${market.name}/${dataset}/entered-`;
    const number = (await readCatalog(store, market.name)).files.reduce(
      (last, { name }) => Math.max(last, (name.startsWith(stem) && Number.parseInt(name.slice(stem.length), 10)) || 0),
      0,
    );
    await enterRows(store, market, dataset, `entered-${number + 1}`, rows, by, { reopen });
    await runAgain(store, market, by);
    return { market: market.name, file: `${stem}${number + 1}.jsonl` };
  },
);
