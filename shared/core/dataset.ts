import type { Column } from './column.ts';
import type { Day } from './day.ts';
import type { Sourced } from './explanation.ts';

export type Columns = Readonly<Record<string, Column>>;
/** A clean row. An empty optional cell is undefined. */
export type Values<C extends Columns> = { readonly [Name in keyof C]: C[Name] extends Column<infer T> ? T : never };
/** A clean row of any dataset, with the line that it was read from. */
export type CleanRow = Readonly<Record<string, unknown>> & { readonly line: number };

export interface RowProblem {
  readonly column: string;
  readonly message: string;
}

/** One kind of file that a market takes. */
export interface Dataset<C extends Columns = Columns> {
  readonly name: string;
  readonly description: string;
  /** No column may be named `file` or `line`. */
  readonly columns: C;
  /** Rows of one file that share a key add up in this column. Without it, a conflicting repeat rejects the file. */
  readonly summed?: string;
  /** Set where all ids are known, so that a row of totals can be told from that of somebody called Total. */
  isUnknown?(id: string): boolean;
  /** What is wrong with a row whose cells are each right. */
  check?(row: Values<C>): RowProblem[];
  /** Set where some rows are only kept beside those that `check` lists. */
  isListed?(row: Values<C>): boolean;
  /** Set where history piles up: facts are stored by this day, which follows from the key, and read by window. */
  dayOf?(row: Values<C>): Day;
  /** A label with few values, indexed beside the day, so that a window can be chosen without reading rows. */
  seriesOf?(row: Values<C>): string;
}

/** Adds up one file's rows of one day. Each total keeps the columns that name its day and its account. */
export interface Tally<Row, Total> {
  add(row: Row): void;
  totals(): Total[];
}

/** A dataset of which rules read only totals, since a day of its rows can run to millions. */
export interface TalliedDataset<C extends Columns = Columns, Total extends Sourced = CleanRow & Sourced>
  extends Dataset<C> {
  tally(): Tally<Values<C> & Sourced, Total>;
}

export const isTallied = (dataset: Dataset): dataset is TalliedDataset => 'tally' in dataset;

/** A stored row, with the file and line that it came from. */
export type Fact<D> = D extends Dataset<infer C> ? Values<C> & Sourced : never;

export function defineDataset<C extends Columns>(dataset: Dataset<C>): Dataset<C> {
  return dataset;
}

/** The columns that a person fills in: all but those in which the reader keeps a code. */
export function givenColumns({ columns }: Dataset): [name: string, column: Column][] {
  const kept = Object.values(columns).map(({ keepsCode }) => keepsCode?.in);
  return Object.entries(columns).filter(([name]) => !kept.includes(name));
}

export function keyColumns(dataset: Dataset): string[] {
  return Object.keys(dataset.columns).filter((name) => dataset.columns[name]?.key);
}

/** A function that gives two rows the same text exactly when they share a key. Ids hold no control characters. */
export function rowKeyOf(dataset: Dataset): (row: Readonly<Record<string, unknown>>) => string {
  const names = keyColumns(dataset);
  return (row) => names.map((name) => row[name] ?? '').join('\u001f');
}

/** A problem for each of the named cells that is empty. */
export function needed<R extends object>(row: R, names: readonly (keyof R & string)[], when: string): RowProblem[] {
  return names
    .filter((name) => row[name] === undefined)
    .map((name) => ({ column: name, message: `is needed ${when}` }));
}
