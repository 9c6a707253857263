import { parameterRows } from '../../clearing/datasets.ts';
import { type Dataset, keyColumns, rowKeyOf } from '../../core/dataset.ts';
import type { DayRange } from '../../core/day.ts';
import { count } from '../../core/document.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Blobs } from '../../storage/ports.ts';
import { type AcceptedFile, acceptedFiles, type CatalogFile } from './catalog.ts';
import { loadRows, overlaps, visitRows } from './load-rows.ts';

const MOST_LISTED = 20;
export const MOST_KEPT = 10_000;

const daysOf = (file?: CatalogFile): DayRange[] => file?.accepted?.parts.flatMap(({ days }) => days ?? []) ?? [];

/** A quick test, by the key's first column, of whether a row may share its key with one of these files'. */
async function keysOf(blobs: Blobs, dataset: Dataset, files: readonly AcceptedFile[]) {
  const [column = ''] = keyColumns(dataset);
  const rows = await Promise.all(files.map((file) => loadRows(blobs, dataset, [file])));
  const values = new Set(rows.flat().map((row) => row[column]));
  return (row: AnyFact): boolean => values.has(row[column]);
}

/** Says which earlier figures a change to one file has replaced or removed. */
export async function replacedFigures(
  blobs: Blobs,
  dataset: Dataset,
  name: string,
  before: readonly CatalogFile[],
  after: readonly CatalogFile[],
): Promise<{ notes: string[]; furtherNotes?: string[]; corrects?: true }> {
  const earlier = acceptedFiles(before, dataset.name);
  const touched = [before, after].flatMap((files) => daysOf(files.find((file) => file.name === name)));
  const ranges =
    dataset.dayOf &&
    touched.filter((range) => earlier.some((file) => daysOf(file).some((days) => overlaps(days, range))));
  if (earlier.length === 0 || ranges?.length === 0) return { notes: [] };

  const keyOf = rowKeyOf(dataset);
  const versions = [before, after].flatMap((files) =>
    acceptedFiles(
      files.filter((file) => file.name === name),
      dataset.name,
    ),
  );
  const isTouched = dataset.dayOf ? undefined : await keysOf(blobs, dataset, versions);
  const now = new Map<string, AnyFact>();
  await visitRows(
    blobs,
    dataset,
    acceptedFiles(after, dataset.name),
    ranges,
    (row) => now.set(keyOf(row), row),
    isTouched,
  );
  const columns = Object.keys(dataset.columns);
  // The audit trail takes each change of a parameter from these notes.
  const most = dataset.name === parameterRows.name ? Infinity : MOST_LISTED;
  const listed: string[] = [];
  let total = 0;
  let corrects: true | undefined;
  const compare = (old: AnyFact): void => {
    const row = now.get(keyOf(old));
    if (row === old) return;
    const changed = row && columns.filter((column) => shown(old[column]) !== shown(row[column]));
    // Filling an empty cell, such as the day of a payment, is news and no correction.
    if (!changed || changed.some((column) => old[column] !== undefined)) corrects = true;
    if (changed?.length !== 0 && total++ < Math.max(most, MOST_KEPT)) listed.push(describe(dataset, old, row, changed));
  };
  await visitRows(blobs, dataset, earlier, ranges, compare, isTouched);
  const furtherNotes = listed.length > most ? listed.splice(most) : undefined;
  const more = total > listed.length ? [`And ${count(total - listed.length, 'more row')} replaced or removed.`] : [];
  return { notes: [...listed, ...more], furtherNotes, corrects };
}

const shown = (value: unknown): string =>
  typeof value === 'object' ? JSON.stringify(value) : String(value ?? 'empty');

/** A whole document in a cell is no figure to read. */
const told = (value: unknown): string =>
  shown(value).length > 1000 ? `${shown(value).length} characters` : shown(value);

function describe(dataset: Dataset, old: AnyFact, row: AnyFact | undefined, changed: readonly string[] = []): string {
  const key = keyColumns(dataset).flatMap((column) => (old[column] === undefined ? [] : `${column} ${old[column]}`));
  const what = `${key.join(', ')} (${old.file}, line ${old.line})`;
  const values = Object.keys(dataset.columns).filter((name) => !dataset.columns[name]?.key && old[name] !== undefined);
  const was = values.map((column) => `${column} was ${told(old[column])}`);
  if (!row) return `Removed ${what}${was.length > 0 ? `: ${was.join('; ')}` : ''}.`.slice(0, 1000);
  const changes = changed.map((column) => `${column} was ${told(old[column])}, is now ${told(row[column])}`);
  return `Replaced ${what}: ${changes.join('; ')}.`.slice(0, 1000);
}
