import type { Column } from '../../core/column.ts';
import { currencyOn } from '../../core/lev.ts';
import { type Cell, isBlank, textOf } from '../cells/cell.ts';
import type { Mark } from '../cells/marks.ts';
import { readCell } from '../cells/read-cell.ts';
import { PER_MWH } from '../cells/units.ts';
import { zoneInCell } from '../cells/zone-cells.ts';
import type { Pass } from '../formats/table.ts';
import { codeOf } from '../near-match.ts';
import { meaningOf } from '../value-mapping.ts';
import { type Header, type Slot, zoneColumn } from './header.ts';
import type { Row } from './keyed-rows.ts';

interface Field {
  readonly name: string;
  readonly column: Column;
  readonly slot: Slot | undefined;
  /** Its reading depends on other cells of the row. */
  readonly isDependent: boolean;
  /** Clean values by their spelling: it saves the work, and lets a million rows share one string. */
  readonly seen: Map<string, unknown> | undefined;
}

const MOST_SEEN = 20_000;

/** V8 keeps a longer substring as a view, which would hold its whole chunk of the file in memory. */
const detached = (text: string): string => (text.length < 13 ? text : structuredClone(text));

/** Turns the cells under one header into checked rows. */
export class RowReader {
  readonly #pass: Pass;
  readonly #fields: readonly Field[];
  readonly #dayColumn: string | undefined;
  readonly #zoneAt: number | undefined;
  #marks: readonly Mark[] = [];
  #zoneCell: Cell | undefined;
  /** The last cell was read by its row's time zone, so the same spelling may mean another time elsewhere. */
  #isZoned = false;
  readonly #zone = (): string | undefined => {
    this.#isZoned = this.#zoneAt !== undefined;
    return zoneInCell(this.#zoneCell);
  };

  constructor(header: Header, pass: Pass) {
    const { columns, summed } = pass.options.dataset;
    this.#pass = pass;
    this.#zoneAt = zoneColumn(header);
    this.#dayColumn = Object.keys(columns).find((name) => columns[name]?.type.kind === 'day');
    this.#fields = Object.entries(columns).map(([name, column]) => {
      const { type } = column;
      const isDependent =
        type.kind === 'varying' || (type.kind === 'decimal' && ('currency' in columns || type.unit === PER_MWH));
      const isRepetitive = !isDependent && name !== summed && type.kind !== 'json';
      return { name, column, slot: header.slots.get(name), isDependent, seen: isRepetitive ? new Map() : undefined };
    });
  }

  /** Undefined if the row has errors, which are then reported. */
  read(cells: readonly Cell[], line: number, marks: readonly Mark[]): Row | undefined {
    this.#marks = marks;
    if (this.#zoneAt !== undefined) this.#zoneCell = cells[this.#zoneAt];
    const { options, findings, habits } = this.#pass;
    habits.line = line;
    const row: Row = { line };
    let isSound = true;
    for (const field of this.#fields) {
      // A dependent cell holds its place, so that columns keep the dataset's order.
      if (field.isDependent && field.slot && !isBlank(cells[field.slot.index])) row[field.name] = undefined;
      else isSound = this.#fill(row, field, cells) && isSound;
    }
    for (const field of this.#fields) {
      if (field.isDependent && field.name in row) isSound = this.#fill(row, field, cells) && isSound;
    }
    if (!isSound) return undefined;
    const problems = options.dataset.check?.(row);
    for (const { column, message } of problems ?? []) findings.error(line, message, column);
    return problems?.length ? undefined : row;
  }

  #fill(row: Row, field: Field, cells: readonly Cell[]): boolean {
    const { name, column, slot, seen } = field;
    const cell = (slot && cells[slot.index]) ?? '';
    const isMarked = this.#marks.length > 0 && column.type.kind === 'decimal';
    let value = typeof cell === 'string' && cell && !isMarked ? seen?.get(cell) : undefined;
    try {
      value ??= (isBlank(cell) ? undefined : this.#clean(row, field, cell)) ?? column.fallback;
    } catch (error) {
      this.#pass.findings.fault(error, row.line, name, textOf(cell));
      if (/choice|boolean/.test(column.type.kind)) this.#pass.options.survey?.noteCode(name, textOf(cell).trim());
      return false;
    }
    if (value !== undefined) row[name] = value;
    else if (!column.optional)
      this.#pass.findings.error(row.line, `is ${slot ? 'empty' : 'missing'}, and needs a value`, name);
    return value !== undefined || column.optional === true;
  }

  #meaningOf(name: string, { type }: Column, cell: Cell): string | undefined {
    if (type.kind !== 'choice' && type.kind !== 'boolean') return undefined;
    const text = textOf(cell);
    const isOwn =
      type.kind === 'choice'
        ? type.choices.some((one) => one.toLowerCase() === text.toLowerCase())
        : /^(true|false|yes|no)$/i.test(text);
    return isOwn ? undefined : meaningOf(this.#pass, name, text);
  }

  #clean(row: Row, { name, column, slot, seen, isDependent }: Field, written: Cell): unknown {
    const cell = typeof written === 'string' ? detached(written) : written;
    let { type } = column;
    while (type.kind === 'varying') type = type.typeFor(row);
    const day = type.kind === 'decimal' && type.unit === PER_MWH ? row[this.#dayColumn ?? ''] : undefined;
    const stated = isDependent && typeof row.currency === 'string' ? row.currency.toUpperCase() : undefined;
    const currency = typeof day === 'string' ? currencyOn(day) : stated;
    this.#isZoned = false;
    const meaning = this.#meaningOf(name, column, cell);
    if (meaning && column.keepsCode?.of.includes(meaning)) {
      row[column.keepsCode.in] = codeOf(textOf(cell)).normalize('NFC');
      return meaning;
    }
    const value = readCell(type, meaning ?? cell, {
      pass: this.#pass,
      column: name,
      isOptional: column.optional === true,
      note: slot?.note,
      currency,
      marks: this.#marks,
      zone: this.#zone,
    });
    if (seen && !this.#isZoned && typeof cell === 'string' && seen.size < MOST_SEEN) seen.set(cell, value);
    return column.type.kind === 'varying' && value !== undefined ? String(value) : value;
  }
}
