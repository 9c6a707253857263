import * as z from 'zod';
import type { Market } from '../../clearing/market.ts';
import { sha256 } from '../../core/digest.ts';
import { fieldError, UsageError } from '../../core/errors.ts';
import type { Problem } from '../../drops/drop.ts';
import { memoryBlobs } from '../../storage/memory-blobs.ts';
import type { Store } from '../../storage/ports.ts';
import { trialTable } from '../../storage/trial-table.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { placeDrop } from '../ingest/drop-path.ts';
import { arrivalNow } from '../ingest/enter.ts';
import { ingest } from '../ingest/ingest.ts';
import { fileOf, withOriginal } from '../ingest/originals.ts';
import type { Drop } from '../ingest/take-in.ts';
import { runAgain } from '../run/enter-and-run.ts';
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

export class UnreadableFile extends UsageError {
  readonly file: string;
  readonly errors: readonly Problem[];

  constructor(file: string, errors: readonly Problem[]) {
    super(
      `${file} cannot be read. ${errors
        .slice(0, 5)
        .map(({ line, message }) => `Line ${line}: ${message}.`)
        .join(' ')}`,
    );
    this.file = file;
    this.errors = errors;
  }
}

/** Takes in a file that has been staged. One that would be rejected is refused, and leaves no rejected file. */
export const upload = operation(
  z.strictObject({ market: z.string(), dataset: z.string(), name: z.string(), sha256: z.string() }),
  async (context, input) => {
    const { store, by, reopen } = context;
    const market = marketIn(context, input.market);
    const content = await staged(store, input.sha256);
    const drop = await dropOf(context, market, input.dataset, input.name, content);
    const { name } = drop.file;
    const trial = { ...store, blobs: memoryBlobs(store.blobs), table: trialTable(store.table) };
    const { errors, rows = 0 } = (await ingest(trial, market, [drop])).changes.find(({ file }) => file === name) ?? {};
    if (errors) throw new UnreadableFile(name, errors);
    await context.keep?.(name, content);
    await ingest(store, market, [await withOriginal(store.blobs, market, drop)], { reopen });
    await runAgain(store, market, by);
    return { market: market.name, file: name, rows };
  },
);
