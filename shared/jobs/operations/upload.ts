import * as z from 'zod';
import { headers } from '../../clearing/headers.ts';
import type { Market } from '../../clearing/market.ts';
import { values } from '../../clearing/values.ts';
import { sha256 } from '../../core/digest.ts';
import { FieldError, fieldError, UsageError } from '../../core/errors.ts';
import type { Store } from '../../storage/ports.ts';
import { trialStore } from '../../storage/trial-store.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { placeDrop } from '../ingest/drop-path.ts';
import { arrivalNow } from '../ingest/enter.ts';
import { ingest } from '../ingest/ingest.ts';
import { fileOf, withOriginal } from '../ingest/originals.ts';
import { readHashed } from '../ingest/read-hashed.ts';
import { conventionsOf, isAboutReading } from '../ingest/stated-conventions.ts';
import type { Drop } from '../ingest/take-in.ts';
import { runAgain } from '../run/enter-and-run.ts';
import { enterNext } from './enter.ts';
import { beginIfNew } from './go-live.ts';
import { marketIn, type OperationContext, operation } from './operation.ts';

/** A file waits here between being tried and being taken in. A stack deletes it after a week. */
export async function stage({ blobs }: Store, content: Uint8Array): Promise<string> {
  const hash = sha256(content);
  await blobs.put(`uploads/${hash}`, content);
  return hash;
}

export async function staged({ blobs }: Store, hash: string): Promise<Uint8Array> {
  const content = /^[\da-f]{64}$/.test(hash) ? await blobs.get(`uploads/${hash}`) : undefined;
  if (!content) throw new UsageError('Upload the file again.');
  return content;
}

/** A file replaces the one of its name, wherever in its dataset that lies. */
export async function dropOf(
  { store, by }: OperationContext,
  market: Market,
  dataset: string,
  written: string,
  content: Uint8Array,
): Promise<Drop> {
  const base = written.normalize('NFC').replace(/^.*[\\/]/s, '');
  const known = (await readCatalog(store, market.name)).files.find(
    (file) => file.dataset === dataset && file.name === `${market.name}/${base}`,
  );
  const name = known?.name ?? `${market.name}/${dataset}/${base}`;
  const place = placeDrop([market], name);
  if (place.kind !== 'drop' || place.dataset?.name !== dataset || !/^[^\p{C}:]{1,200}$/u.test(base))
    throw fieldError('file', `"${base}" cannot be the name of a file of ${dataset}.`);
  return { file: fileOf(name, content), dataset: place.dataset, arrival: await arrivalNow(store, market, by) };
}

const mapping = z.array(z.record(z.string(), z.string())).default([]);

/**
 * Takes in a file that has been staged, with the rows of `headers` and `values` that it needs. One that would be
 * rejected is refused, and leaves nothing behind.
 */
export const upload = operation(
  z.strictObject({
    market: z.string(),
    dataset: z.string(),
    name: z.string(),
    sha256: z.string(),
    headers: mapping,
    values: mapping,
  }),
  async (context, input) => {
    const { store, by, reopen } = context;
    const market = marketIn(context, input.market);
    const content = await staged(store, input.sha256);
    async function prepare(on: OperationContext): Promise<Drop> {
      await beginIfNew(on, market);
      if (input.headers.length > 0) await enterNext(on, market, headers.name, input.headers);
      if (input.values.length > 0) await enterNext(on, market, values.name, input.values);
      return dropOf(on, market, input.dataset, input.name, content);
    }
    const trial = trialStore(store);
    const tried = await prepare({ ...context, store: trial, reopen: undefined });
    const { name } = tried.file;
    const { rows, errors } = await readHashed(
      market,
      tried,
      isAboutReading(input.dataset)
        ? {}
        : await conventionsOf(trial.blobs, (await readCatalog(trial, market.name)).files),
    );
    if (errors.length > 0)
      throw new FieldError(
        errors.map(({ line, message }) => ({ field: '', message: `${name}, line ${line}: ${message}` })),
      );
    const drop = await prepare(context);
    await context.keep?.(name, content);
    await ingest(store, market, [await withOriginal(store.blobs, market, drop)], { reopen });
    await runAgain(store, market, by);
    return { market: market.name, file: name, rows: rows.length };
  },
);
