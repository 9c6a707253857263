import { accounts, collateral, issuers, members } from '../../clearing/datasets.ts';
import { house } from '../../clearing/payments/datasets.ts';
import { groupBy, sortBy } from '../../core/collections.ts';
import { type Dataset, keyColumns, rowKeyOf } from '../../core/dataset.ts';
import type { AnyFact } from '../../core/facts.ts';
import { decimal, max } from '../../core/money.ts';
import type { Blobs } from '../../storage/ports.ts';
import type { AcceptedFile, Amendment } from './catalog.ts';
import { loadRows } from './load-rows.ts';

// A form changes some cells of a row that a file goes on listing. A file that repeats its row says nothing new, so the
// entry stands. A file that changes its row is heard, cell by cell.

/** Their forms start from the row that is there. */
const AMENDED = [members, accounts, collateral, issuers, house].map(({ name }) => name);
const SIZES = ['amount', 'quantity_mwh'];

export type Cells = Readonly<Record<string, unknown>>;

/** The columns that say what a row is about, whatever its date. */
export const thingColumns = (dataset: Dataset): string[] => keyColumns(dataset).filter((name) => name !== 'from');

export const thingOf = (dataset: Dataset, row: Cells): string =>
  thingColumns(dataset)
    .map((name) => row[name] ?? '')
    .join('\n');

const fromOf = ({ from = '' }: Cells): string => String(from);

/** The last amendment under each key. */
function amendmentsIn(dataset: Dataset, files: readonly AcceptedFile[]): Map<string, Amendment> {
  const keyOf = rowKeyOf(dataset);
  return new Map(files.flatMap(({ accepted }) => accepted.amends ?? []).map((one) => [keyOf(one.is), one]));
}

/** Finds the row that would hold, on an entry's first day, had nothing been amended. */
function beneath(dataset: Dataset, rows: readonly AnyFact[], amendments: ReadonlyMap<string, Amendment>) {
  const keyOf = rowKeyOf(dataset);
  const byThing = groupBy(rows, (row) => thingOf(dataset, row));
  const unamended = (row: AnyFact): AnyFact | [] => {
    const one = amendments.get(keyOf(row));
    if (one?.is.file !== row.file) return row;
    return fromOf(one.was) === fromOf(row) ? one.was : [];
  };
  return (entry: Cells): AnyFact | undefined =>
    sortBy(byThing.get(thingOf(dataset, entry))?.flatMap(unamended) ?? [], fromOf).findLast(
      (row) => fromOf(row) <= fromOf(entry),
    );
}

/** Those of some new entries that change a row, each with that row. */
export async function amendmentsBy(
  blobs: Blobs,
  dataset: Dataset,
  files: readonly AcceptedFile[],
  entries: readonly AnyFact[],
): Promise<Amendment[]> {
  if (!AMENDED.includes(dataset.name)) return [];
  const under = beneath(dataset, await loadRows(blobs, dataset, files), amendmentsIn(dataset, files));
  return entries.flatMap((is) => {
    const was = under(is);
    return was ? { was, is } : [];
  });
}

/** An entry over the row as the files now have it. Where both have changed a cell, the later word counts. */
function merged(dataset: Dataset, { was, is }: Amendment, now: AnyFact, isFileLater: boolean): AnyFact {
  function cellOf(name: string): unknown {
    const [old, entered, filed] = [was[name], is[name], now[name]];
    if (filed === old) return entered;
    if (entered === old) return filed;
    // A return is never undone by a later word, and one that the file shows too counts once.
    if (name === 'released_on' && entered) return filed && filed < entered ? filed : entered;
    if (SIZES.includes(name) && old && entered && filed) {
      const [before, rest, size] = [decimal(`${old}`), decimal(`${entered}`), decimal(`${filed}`)];
      // An amount that is typed over corrects the deposit. One that bears the return's own day is the balance after it.
      const isAfter = size.eq(rest) || (size.lt(rest) && fromOf(now) === fromOf(is) && fromOf(was) !== fromOf(is));
      if (rest.lt(before)) return (isAfter ? size : max(size.minus(before).plus(rest), 0)).toFixed();
    }
    return isFileLater ? filed : entered;
  }
  const news = Object.entries(dataset.columns)
    .flatMap(([name, { key }]) => (key ? [] : [[name, cellOf(name)] as const]))
    .filter(([name, value]) => value !== is[name]);
  return news.length > 0 ? { ...is, ...Object.fromEntries(news), file: now.file, line: now.line } : is;
}

/** A row that is typed down to just what an entered return left shows that return again. Until its day, more was held. */
function beforeReturns(dataset: Dataset, rows: readonly AnyFact[], amendments: Iterable<Amendment>): AnyFact[] {
  const keyOf = rowKeyOf(dataset);
  const dated = groupBy(
    [...amendments].filter(({ was, is }) => fromOf(was) < fromOf(is)),
    ({ was }) => keyOf(was),
  );
  return rows.map((row) => {
    for (const { was, is } of dated.get(keyOf(row)) ?? [])
      for (const name of SIZES) {
        const [before, rest, size] = [was, is, row].map((one) => (one[name] ? decimal(`${one[name]}`) : undefined));
        if (before && rest && size && rest.lt(before) && size.eq(rest)) return { ...row, [name]: was[name] };
      }
    return row;
  });
}

/** Each entry as it now stands, with the row beneath it. An entry goes with its row, if the files no longer have that. */
export function standingAmendments(dataset: Dataset, rows: readonly AnyFact[], files: readonly AcceptedFile[]) {
  const amendments = amendmentsIn(dataset, files);
  if (amendments.size === 0) return [];
  const under = beneath(dataset, beforeReturns(dataset, rows, amendments.values()), amendments);
  const order = new Map(files.map(({ name }, index) => [name, index]));
  const place = ({ file }: AnyFact): number => order.get(file) ?? -1;
  return [...amendments].map(([key, one]) => {
    const filed = under(one.is);
    return { key, entry: one.is, filed, row: filed && merged(dataset, one, filed, place(filed) > place(one.is)) };
  });
}

/** `rows` are those that count by their keys alone. */
export function amended(
  dataset: Dataset,
  rows: readonly AnyFact[],
  files: readonly AcceptedFile[],
): readonly AnyFact[] {
  const standing = standingAmendments(dataset, rows, files);
  if (standing.length === 0) return rows;
  const [keyOf, keys] = [rowKeyOf(dataset), new Set(standing.map(({ key }) => key))];
  const filed = beforeReturns(dataset, rows, amendmentsIn(dataset, files).values());
  return [...filed.filter((row) => !keys.has(keyOf(row))), ...standing.flatMap(({ row }) => row ?? [])];
}

/** The rows that count of a dataset that is not stored by day. */
export const loadAmended = async (blobs: Blobs, dataset: Dataset, files: readonly AcceptedFile[]) =>
  amended(dataset, await loadRows(blobs, dataset, files), files);
