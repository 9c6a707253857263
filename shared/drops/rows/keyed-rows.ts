import { isDeepStrictEqual } from 'node:util';
import { type CleanRow, type Dataset, keyColumns, rowKeyOf } from '../../core/dataset.ts';
import { numeral } from '../../core/document.ts';
import { type Findings, quoted, Refusal } from '../findings.ts';
import { LIMITS } from '../limits.ts';
import { ExactSum } from './exact-sum.ts';

export type Row = Record<string, unknown> & { line: number };

export function checkRowCount(rows: number, line: number): void {
  if (rows > LIMITS.rows)
    throw new Refusal(`The file has more rows than the limit of ${numeral(LIMITS.rows)}: split it`, line);
}

const shown = (value: unknown): string =>
  value === undefined ? 'empty' : quoted(typeof value === 'object' ? JSON.stringify(value) : String(value));

/** A file's rows, one for each key. */
export class KeyedRows {
  readonly #dataset: Dataset;
  readonly #findings: Findings;
  readonly #keyOf: (row: Row) => string;
  readonly #mustAgree: string[];
  readonly #rows = new Map<string, Row>();

  constructor(dataset: Dataset, findings: Findings) {
    this.#dataset = dataset;
    this.#findings = findings;
    this.#keyOf = rowKeyOf(dataset);
    this.#mustAgree = Object.keys(dataset.columns).filter(
      (name) => name !== dataset.summed && !dataset.columns[name]?.key,
    );
  }

  /** Returns the total that the row went into, where rows add up. */
  add(row: Row): ExactSum | undefined {
    const { summed } = this.#dataset;
    const key = this.#keyOf(row);
    const first = this.#rows.get(key);
    if (first && !this.#agrees(first, row)) return undefined;
    if (!first) checkRowCount(this.#rows.set(key, row).size, row.line);
    if (summed === undefined) {
      if (first) this.#findings.warn('Rows that repeat an earlier row exactly were dropped', row.line);
      return undefined;
    }
    const earlier = first?.[summed];
    const total = earlier instanceof ExactSum ? earlier : new ExactSum();
    total.add(String(row[summed]));
    row[summed] = total;
    return total;
  }

  #agrees(first: Row, row: Row): boolean {
    const name = this.#mustAgree.find((column) => !isDeepStrictEqual(first[column], row[column]));
    if (name === undefined) return true;
    const keys = keyColumns(this.#dataset).filter((column) => row[column] !== undefined);
    const same =
      keys.length > 0
        ? `which has the same ${keys.map((column) => `${column} ${shown(row[column])}`).join(', ')}`
        : 'and the file takes one row';
    this.#findings.error(
      row.line,
      `${shown(row[name])} conflicts with ${shown(first[name])} on line ${first.line}, ${same}: keep one of the two rows`,
      name,
    );
    return false;
  }

  finish(): CleanRow[] {
    const { summed } = this.#dataset;
    const rows = [...this.#rows.values()];
    if (summed !== undefined) for (const row of rows) row[summed] = String(row[summed]);
    return rows;
  }
}
