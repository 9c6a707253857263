import { parameterRows } from '../../clearing/datasets.ts';
import { type Dataset, keyColumns, rowKeyOf } from '../../core/dataset.ts';
import type { DayRange } from '../../core/day.ts';
import { count } from '../../core/document.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Blobs } from '../../storage/ports.ts';
import { loadAmended, standingAmendments } from './amendments.ts';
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
  const later = acceptedFiles(after, dataset.name);
  const hasEntries = [...earlier, ...later].some(({ accepted }) => accepted.amends);
  async function visit(files: readonly AcceptedFile[], each: (row: AnyFact) => void): Promise<void> {
    if (!hasEntries) return visitRows(blobs, dataset, files, ranges, each, isTouched);
    for (const row of await loadAmended(blobs, dataset, files)) if (isTouched?.(row) ?? true) each(row);
  }
  await visit(later, (row) => now.set(keyOf(row), row));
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
  await visit(earlier, compare);
  const furtherNotes = listed.length > most ? listed.splice(most) : undefined;
  const more = total > listed.length ? [`And ${count(total - listed.length, 'more row')} replaced or removed.`] : [];
  const overruled = hasEntries ? await overruledIn(blobs, dataset, name, later) : [];
  return { notes: [...listed, ...more, ...overruled.slice(0, MOST_LISTED)], furtherNotes, corrects };
}

/** The cells of a file that do not count, since a person has entered something else. */
async function overruledIn(blobs: Blobs, dataset: Dataset, name: string, files: readonly AcceptedFile[]) {
  const standing = standingAmendments(dataset, await loadRows(blobs, dataset, files), files);
  return standing.flatMap(({ entry, filed, row }) => {
    if (!row || filed?.file !== name) return [];
    const cells = Object.entries(dataset.columns).flatMap(([column, { key }]) =>
      key || row[column] === filed[column] ? [] : `${column} is ${told(row[column])}, not ${told(filed[column])}`,
    );
    const by = files.find((file) => file.name === entry.file)?.accepted.by;
    const what = `What ${by} entered for ${keyText(dataset, entry)} still stands (${entry.file})`;
    return cells.length > 0 ? `${what}: ${cells.join('; ')}. Withdraw that entry only if it was a mistake.` : [];
  });
}

const keyText = (dataset: Dataset, row: AnyFact): string =>
  keyColumns(dataset)
    .flatMap((column) => (row[column] === undefined ? [] : `${column} ${row[column]}`))
    .join(', ');

const shown = (value: unknown): string =>
  typeof value === 'object' ? JSON.stringify(value) : String(value ?? 'empty');

/** A whole document in a cell is no figure to read. */
const told = (value: unknown): string =>
  shown(value).length > 1000 ? `${shown(value).length} characters` : shown(value);

function describe(dataset: Dataset, old: AnyFact, row: AnyFact | undefined, changed: readonly string[] = []): string {
  const what = `${keyText(dataset, old)} (${old.file}, line ${old.line})`;
  const values = Object.keys(dataset.columns).filter((name) => !dataset.columns[name]?.key && old[name] !== undefined);
  const was = values.map((column) => `${column} was ${told(old[column])}`);
  if (!row) return `Removed ${what}${was.length > 0 ? `: ${was.join('; ')}` : ''}.`.slice(0, 1000);
  const changes = changed.map((column) => `${column} was ${told(old[column])}, is now ${told(row[column])}`);
  return `Replaced ${what}: ${changes.join('; ')}.`.slice(0, 1000);
}
