import { distinct } from '../../core/collections.ts';
import type { Columns, Dataset, Values } from '../../core/dataset.ts';
import { isTallied, rowKeyOf } from '../../core/dataset.ts';
import { type AnyFact, type DayIndex, Facts, indexDays, latestByKey } from '../../core/facts.ts';
import { type Decimal, decimal, sum } from '../../core/money.ts';
import type { Override } from '../../core/parameters.ts';
import { parameterRows } from '../datasets.ts';

/** Rows that are in no stored file. */
export interface Layer {
  readonly dataset: Dataset;
  readonly rows: readonly AnyFact[];
  /** Set where its quantities come on top of those of a row with the same key. */
  readonly adds?: boolean;
  /** Set where they are all of the dataset's rows. */
  readonly replaces?: boolean;
}

/** The facts as they would be had these rows been dropped last: they win for each key that they hold. */
export function laidOver(facts: Facts, layers: readonly Layer[]): Facts {
  const loaded = new Map(facts.loaded);
  for (const { dataset, rows, adds, replaces } of layers) {
    const { rows: earlier = [], part, areTotals } = loaded.get(dataset.name) ?? {};
    if (areTotals && !adds) throw new Error(`No row can be replaced in the totals of ${dataset.name}`);
    const added = () => (areTotals ? [...earlier, ...totalsOf(dataset, rows)] : addedTo(dataset, earlier, rows));
    loaded.set(dataset.name, {
      rows: replaces ? rows : adds ? added() : latestByKey(dataset, [...earlier, ...rows]),
      areTotals,
      part: part && { ...part, index: merged(part.index, indexDays(dataset, rows)) },
    });
  }
  return new Facts(loaded);
}

function totalsOf(dataset: Dataset, rows: readonly AnyFact[]): AnyFact[] {
  const facts = new Facts(new Map([[dataset.name, { rows }]]));
  return isTallied(dataset) ? facts.days(dataset).flatMap((day) => facts.totalsOn(dataset, day)) : [];
}

function addedTo(dataset: Dataset, earlier: readonly AnyFact[], rows: readonly AnyFact[]): AnyFact[] {
  const { columns } = dataset;
  if ('id' in columns) return [...earlier, ...rows.map((row) => ({ ...row, id: `${row.id} (extra)` }))];
  const keyOf = rowKeyOf(dataset);
  const quantities = Object.entries(columns).filter(
    ([name, { type }]) => type.kind === 'decimal' && !name.includes('price'),
  );
  const byKey = new Map(earlier.map((row) => [keyOf(row), row]));
  for (const row of rows) {
    const known = byKey.get(keyOf(row));
    const sums = quantities.map(([name]) => [
      name,
      sum([known?.[name], row[name]].map((one) => String(one ?? 0))).toFixed(),
    ]);
    byKey.set(keyOf(row), known ? { ...row, ...known, ...Object.fromEntries(sums) } : row);
  }
  return [...byKey.values()];
}

function merged(index: DayIndex, more: DayIndex): DayIndex {
  const both = new Map(index);
  for (const [series, days] of more) both.set(series, distinct([...(index.get(series) ?? []), ...days]).sort());
  return both;
}

function withRows(facts: Facts, { name }: Dataset, change: (rows: readonly AnyFact[]) => AnyFact[]): Facts {
  const loaded = facts.loaded.get(name);
  return new Facts(new Map(facts.loaded).set(name, { ...loaded, rows: change(loaded?.rows ?? []) }));
}

/** Multiplies a decimal column, in the rows that have it and that `only` picks. */
export function scaled<C extends Columns>(
  facts: Facts,
  dataset: Dataset<C>,
  column: keyof C & string,
  factor: Decimal,
  only: (row: Values<C>) => boolean = () => true,
): Facts {
  return withRows(facts, dataset, (rows) =>
    rows.map((row) => {
      const value = row[column];
      const moves = typeof value === 'string' && only(row as Values<C>);
      return moves ? { ...row, [column]: decimal(value).times(factor).toFixed() } : row;
    }),
  );
}

/** Each setting holds from its day on, whatever later rows for the same scope say. */
export function withSettings(facts: Facts, settings: readonly Override[]): Facts {
  const overruled = (row: AnyFact): boolean =>
    settings.some(
      ({ name, member, account, from }) =>
        row.name === name && row.member === member && row.account === account && String(row.from) >= from,
    );
  return withRows(facts, parameterRows, (rows) => [
    ...rows.filter((row) => !overruled(row)),
    ...settings.map((setting) => ({ ...setting })),
  ]);
}
