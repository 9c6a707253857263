import { conventions } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import { sortBy } from '../../core/collections.ts';
import type { Dataset } from '../../core/dataset.ts';
import { UsageError } from '../../core/errors.ts';
import type { AnyFact } from '../../core/facts.ts';
import { grouped, money } from '../../core/money.ts';
import type { Store } from '../../storage/ports.ts';
import { IN_ENGLISH, languageOf } from '../../wording/languages.ts';
import { type Cells, thingColumns, thingOf } from '../ingest/amendments.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { loadOutline } from '../run/load-facts.ts';

/** The last word on each thing in a dataset. None where rows pile up by day. */
export async function lastRows(store: Store, market: Market, dataset: Dataset): Promise<Map<string, AnyFact>> {
  if (dataset.dayOf) return new Map();
  const datasets = market.datasets.filter(({ name }) => name === dataset.name || name === conventions.name);
  const { facts } = await loadOutline(store.blobs, { ...market, datasets }, await readCatalog(store, market.name));
  const rows = sortBy(facts.loaded.get(dataset.name)?.rows ?? [], (row) => String(row.from ?? ''));
  return new Map(rows.map((row) => [thingOf(dataset, row), row]));
}

function inWords(column: string, cell: string | null): string | null {
  if (cell && column === 'language') return IN_ENGLISH[languageOf(cell)];
  return cell && column === 'amount' && /^\d+(\.\d\d?)?$/.test(cell) ? grouped(money(cell)) : cell;
}

/** What a dated row changes of the one before it. Where it has the same key, the file's own notes say so. */
export async function rowChanges(store: Store, market: Market, dataset: Dataset, rows: readonly Cells[]) {
  const known = await lastRows(store, market, dataset);
  const text = (value: unknown): string | null =>
    value === undefined ? null : value === true ? 'yes' : value === false ? 'no' : String(value);
  const isSame = (a: string | null, b: string | null): boolean =>
    a === b || (a !== null && b !== null && /\./.test(b) && a === b.replace(/\.?0*$/, ''));
  const changes = rows.flatMap((row) => {
    const old = known.get(thingOf(dataset, row));
    const subject =
      thingColumns(dataset)
        .flatMap((name) => row[name] ?? [])
        .join(', ') || dataset.name;
    return Object.entries(dataset.columns).flatMap(([what, { key, fallback }]) => {
      const [before, after] = [text(old?.[what]), text(row[what] ?? fallback)];
      if (!old || key || isSame(before, after)) return [];
      return {
        market: market.name,
        subject,
        what: what.replaceAll('_', ' '),
        before: inWords(what, before),
        after: inWords(what, after),
      };
    });
  });
  const isOnFile = (row: Cells): boolean => {
    const old = known.get(thingOf(dataset, row));
    return old !== undefined && old.from === row.from;
  };
  if (changes.length === 0 && rows.every(isOnFile)) throw new UsageError('It is on file already, just as you give it.');
  return changes;
}
