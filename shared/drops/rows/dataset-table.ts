import type { CleanRow } from '../../core/dataset.ts';
import { type Cell, isBlank, textOf } from '../cells/cell.ts';
import { currencyIn } from '../cells/currencies.ts';
import type { Mark } from '../cells/marks.ts';
import { IF_TITLE_UNRELATED } from '../cells/titles.ts';
import { isAmount, isUnit } from '../cells/units.ts';
import { quoted, Refusal } from '../findings.ts';
import type { HeaderMatch, Pass, RepeatedKey, Role, Table } from '../formats/table.ts';
import { relyOnLabels } from '../header-mapping.ts';
import type { ExactSum } from './exact-sum.ts';
import { type Header, headerReader, isComplete, otherColumns, surveyRow, warnOfUnknown, zoneColumn } from './header.ts';
import { HeaderSearch } from './header-search.ts';
import { KeyedRows } from './keyed-rows.ts';
import { MarkedColumns, type OtherColumns, telling } from './marked-columns.ts';
import { RowReader } from './row-reader.ts';
import { fitsShape, isTotalRow, isUnitsRow, type Shape } from './row-shape.ts';
import { type SignColumn, SignColumns } from './sign-columns.ts';
import { couldBeData, EITHER, endsInSums, NO_ROWS } from './totals.ts';
import { checkVoid, type VoidColumn, voidColumns } from './void-columns.ts';

const MOST_LAYOUTS = 100;

interface Layout {
  readonly header: Header;
  readonly reader: RowReader;
  readonly shape: Shape;
  readonly others: OtherColumns;
  readonly signs: readonly SignColumn[];
  readonly voids: readonly VoidColumn[];
  /** The currencies that titles give, which hold for a row that gives none. */
  readonly titled: readonly Mark[];
  /** The scales and units that titles give, which hold for every row. */
  readonly scales: readonly Mark[];
}

function rolesOf({ header, others, signs, voids }: Layout, width: number, summed: string): Role[] {
  const roles = Array<Role>(width).fill('ignored');
  for (const [name, { index }] of header.slots) roles[index] = name === summed ? 'amount' : 'key';
  const watched = [...signs.filter(({ isMixed }) => !isMixed), ...voids].map(({ index }) => index);
  for (const index of [...telling(others), ...watched, zoneColumn(header)])
    if (index !== undefined) roles[index] = 'key';
  return roles;
}

/** The rows of any dataset but prices: title rows, a header, then data. */
export class DatasetTable implements Table {
  delimiter: string | undefined;
  captions: readonly string[] = [];
  headerLine = 0;
  readonly #pass: Pass;
  readonly #readHeader: (cells: readonly Cell[]) => Header;
  readonly #search: HeaderSearch;
  readonly #rows: KeyedRows;
  readonly #marked: MarkedColumns;
  readonly #signs: SignColumns;
  readonly #layoutsByNames = new Map<string, Layout>();
  #layout: Layout | undefined;
  #roles: Role[] | undefined;
  #widthBefore = 0;
  /** The last line that looked like a row of totals. */
  #totalsLine = 0;
  #last: { total: ExactSum; line: number; width: number } | undefined;

  constructor(pass: Pass) {
    this.#pass = pass;
    this.#readHeader = headerReader(pass);
    this.#search = new HeaderSearch(pass);
    this.#marked = new MarkedColumns(pass);
    this.#signs = new SignColumns(pass.options.dataset, pass.findings);
    this.#rows = new KeyedRows(pass.options.dataset, pass.findings);
  }

  matchHeader(cells: readonly Cell[]): HeaderMatch {
    const header = this.#readHeader(cells);
    return { named: header.slots.size, isComplete: isComplete(header) };
  }

  row(cells: readonly Cell[], line: number, isUnended = false, shown = cells): void {
    if (cells.every(isBlank)) return;
    if (!this.#layout) this.#seekHeader(cells, line);
    else if (this.#isData(this.#layout, cells, shown, line) && this.#isWhole(this.#layout, cells, line, isUnended)) {
      if (shown !== cells) this.#checkMerged(this.#layout, cells, shown, line);
      this.#take(this.#layout, shown, line);
    }
  }

  record(names: readonly string[], cells: readonly Cell[], line: number): void {
    const key = JSON.stringify(names);
    const layout = this.#layoutsByNames.get(key) ?? this.#layoutOf(this.#readHeader(names), line);
    if (this.#layoutsByNames.size < MOST_LAYOUTS) this.#layoutsByNames.set(key, layout);
    this.headerLine ||= line;
    this.#take(layout, cells, line);
  }

  repeatOf(line: number): RepeatedKey | undefined {
    const { dataset } = this.#pass.options;
    const last = this.#last;
    if (!this.#layout || !dataset.summed || last?.line !== line || last.width !== this.#layout.shape.width)
      return undefined;
    const type = dataset.columns[dataset.summed]?.type;
    if (type?.kind !== 'decimal' || type.min !== undefined || type.max !== undefined) return undefined;
    // Each amount must be held against its own direction.
    if (this.#layout.signs.some(({ isSure, isMixed }) => isSure && !isMixed)) return undefined;
    this.#roles ??= rolesOf(this.#layout, last.width, dataset.summed);
    const way = this.#pass.habits.of(dataset.summed, 'decimal').proven;
    return { total: last.total, roles: this.#roles, mark: way && (way === 'point' ? '.' : ',') };
  }

  finish(): CleanRow[] {
    if (this.headerLine === 0) throw this.#search.failure();
    this.#marked.finish();
    this.#signs.finish();
    const rows = this.#rows.finish();
    const { options, findings } = this.#pass;
    if (this.#totalsLine > 0 && rows.length === 0 && findings.errors.length === 0)
      throw new Refusal(NO_ROWS, this.#totalsLine);
    if (rows.at(-1)?.line === this.#totalsLine && endsInSums(rows, options.dataset.columns))
      findings.error(this.#totalsLine, EITHER);
    return rows;
  }

  #seekHeader(cells: readonly Cell[], line: number): void {
    const header = this.#readHeader(cells);
    if (!this.#search.accepts(header, line)) return;
    this.headerLine = line;
    this.#layout = this.#layoutOf(header, line);
  }

  #layoutOf(header: Header, line: number): Layout {
    const { options, findings } = this.#pass;
    const [repeated] = header.repeated;
    if (repeated)
      throw new Refusal(`${repeated}: the header names this column twice. Rename the one that is not meant`, line);
    relyOnLabels(header.labels, this.#pass);
    warnOfUnknown(header, options.dataset, findings);
    const columnAt = new Map([...header.slots].map(([name, { index }]) => [index, options.dataset.columns[name]]));
    const isNumeric = (index: number) => /decimal|varying/.test(columnAt.get(index)?.type.kind ?? '');
    const splittable = [...columnAt.keys()].filter(
      (index) => isNumeric(index) && (!columnAt.has(index + 1) || columnAt.get(index + 1)?.optional),
    );
    const shape = {
      width: header.labels.findLastIndex(Boolean) + 1,
      fullWidth: header.labels.length,
      splittable,
      delimiter: this.delimiter,
    };
    const isStated = [...header.slots.values()].some(({ note }) => currencyIn(note ?? ''));
    const { currencies, scales } = this.#search.titled(this.captions);
    const asMark = (text: string) => ({ text, where: "in a title or the sheet's name", remedy: IF_TITLE_UNRELATED });
    return {
      header,
      shape,
      titled: isStated ? [] : currencies.map(asMark),
      scales: scales.map(asMark),
      others: this.#marked.under(header),
      signs: this.#signs.under(otherColumns(header)),
      voids: voidColumns(this.#pass.options.dataset.name, otherColumns(header)),
      reader: new RowReader(header, this.#pass),
    };
  }

  #isData({ header, shape }: Layout, cells: readonly Cell[], shown: readonly Cell[], line: number): boolean {
    const { findings } = this.#pass;
    if (header.labels.every((label, index) => label === textOf(cells[index]))) {
      findings.warn('The header was repeated, and ignored', line);
      return false;
    }
    const { dataset } = this.#pass.options;
    const { columns } = dataset;
    if (isTotalRow(cells)) {
      this.#totalsLine = line;
      if (dataset.isUnknown?.(textOf(cells.find((cell) => !isBlank(cell)))) || !couldBeData(header, columns, shown)) {
        findings.warn('A row of totals was ignored', line);
        return false;
      }
      findings.warn(
        `A row with the label ${quoted(textOf(cells.find((cell) => !isBlank(cell))))} was read as data, not as totals`,
      );
    }
    if (this.#widthBefore > 0) return true;
    const hasId = [...header.slots].some(
      ([name, { index }]) => columns[name]?.type.kind === 'id' && /^[^([-]/.test(textOf(cells[index])),
    );
    if (!hasId && isUnitsRow(cells)) {
      findings.warn('The row under the header was read as units', line);
      for (const slot of header.slots.values()) {
        const note = textOf(cells[slot.index]).replace(/^[([]|[)\]]$|^-$/g, '');
        if (isUnit(note) || !slot.note) slot.note = note || undefined;
      }
      return false;
    }
    const unnamed = header.labels.findIndex((label, index) => !label && index < shape.width && !isBlank(cells[index]));
    if (unnamed >= 0) findings.warn(`Column ${unnamed + 1} has no name, and was ignored`);
    return true;
  }

  /** People leave off empty cells at the end of a row, but a last line that alone is short has been cut off. */
  #isWhole({ shape }: Layout, cells: readonly Cell[], line: number, isUnended: boolean): boolean {
    const isShort = this.delimiter !== undefined && cells.length < shape.width;
    const isCut = isShort && isUnended && this.#widthBefore >= shape.width;
    this.#widthBefore = Math.min(this.#widthBefore || Infinity, cells.length);
    if (isCut)
      this.#pass.findings.error(
        line,
        `The last row has ${cells.length} of ${shape.width} cells: the file seems to be cut short`,
      );
    else if (isShort)
      this.#pass.findings.warn('Rows have fewer cells than the header, and the last columns were read as empty', line);
    return !isCut;
  }

  /** A merged day or currency holds for each of its rows. A merged amount would count twice. */
  #checkMerged({ header }: Layout, cells: readonly Cell[], shown: readonly Cell[], line: number): void {
    const { options, findings } = this.#pass;
    for (const [name, { index }] of header.slots) {
      const type = options.dataset.columns[name]?.type;
      if (type?.kind === 'decimal' && isAmount(type.unit) && isBlank(cells[index]) && !isBlank(shown[index]))
        findings.error(
          line,
          'is merged with another cell, so its figure could count once or twice: give each its own',
          name,
        );
    }
  }

  #take(
    { header, reader, shape, others, signs, voids, titled, scales }: Layout,
    cells: readonly Cell[],
    line: number,
  ): void {
    if (!fitsShape(cells, shape, line, this.#pass.findings)) return;
    surveyRow(this.#pass, header, cells);
    const marks = this.#marked.marksIn(others, cells);
    const needsTitle =
      titled.length > 0 &&
      isBlank(cells[header.slots.get('currency')?.index ?? -1]) &&
      !marks.some(({ text, hold }) => !hold && currencyIn(text));
    if (needsTitle) marks.push(...titled);
    const row = reader.read(cells, line, scales.length > 0 ? [...scales, ...marks] : marks);
    if (!row) return;
    this.#signs.check(signs, cells, row, line);
    checkVoid(voids, cells, row, line, this.#pass.findings);
    const total = this.#rows.add(row);
    if (total) this.#last = { total, line, width: cells.length };
  }
}
