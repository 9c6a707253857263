import type { Market } from '../../clearing/market.ts';
import type { Dataset } from '../../core/dataset.ts';
import { FieldError, UsageError } from '../../core/errors.ts';
import { readDrop } from '../../drops/read-drop.ts';
import type { Store } from '../../storage/ports.ts';
import { amendmentsBy } from './amendments.ts';
import { acceptedFiles, isEntered, readCatalog } from './catalog.ts';
import type { Committed } from './commit-files.ts';
import { type IngestOptions, ingest } from './ingest.ts';
import { fileOf, withOriginal } from './originals.ts';

/** An arrival that counts as later than every file which is there. */
export async function arrivalNow(store: Store, market: Market, by: string) {
  const { files } = await readCatalog(store, market.name);
  return { droppedAt: files.reduce((time, { latest }) => Math.max(time, latest.droppedAt + 1), store.clock.now()), by };
}

/** A figure is a JSON number, digit for digit, so that no convention of the house's files can read it another way. */
function lineOf({ columns }: Dataset, row: object): string {
  const cells = Object.entries(row).flatMap(([name, value]) => {
    let type = columns[name]?.type;
    while (type?.kind === 'varying') type = type.typeFor({ ...row });
    const isFigure = type?.kind === 'decimal' && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
    return value === undefined ? [] : `${JSON.stringify(name)}:${isFigure ? value : JSON.stringify(value)}`;
  });
  return `{${cells.join(',')}}\n`;
}

/** Takes in rows that a person has entered, as a file of its own. A bad row is refused, and leaves no rejected file. */
export async function enter(
  store: Store,
  market: Market,
  datasetName: string,
  stem: string,
  rows: object | readonly object[],
  by: string,
  options?: IngestOptions,
): Promise<Committed> {
  const dataset = market.datasets.find(({ name }) => name === datasetName);
  if (!dataset) throw new UsageError(`${market.title} has no ${datasetName}.`);
  const lines = [rows].flat().map((row) => lineOf(dataset, row));
  const file = fileOf(`${market.name}/${datasetName}/${stem}.jsonl`, lines.join(''));
  const { rows: read, errors } = await readDrop(file, { market, dataset, foreignZones: 'reject' });
  if (errors.length > 0) {
    const faults = errors.map(({ column = '', message }) => ({
      field: column,
      message: column ? message.replace(`${column}: `, '') : message,
    }));
    throw new FieldError(faults, errors.map(({ message }) => message).join('; '));
  }
  const known = acceptedFiles((await readCatalog(store, market.name)).files, datasetName);
  const entries = isEntered(file.name) ? read.map((row) => ({ ...row, file: file.name })) : [];
  const amends = entries.length > 0 ? await amendmentsBy(store.blobs, dataset, known, entries) : [];
  const arrival = { ...(await arrivalNow(store, market, by)), ...(amends.length > 0 && { amends }) };
  const drop = { file, dataset, arrival };
  return ingest(store, market, [await withOriginal(store.blobs, market, drop)], options);
}
