import { numeral } from '../../core/document.ts';
import { type Cell, isBlank, textOf } from '../cells/cell.ts';
import { isUnit } from '../cells/units.ts';
import { type Findings, quoted } from '../findings.ts';
import { LIMITS } from '../limits.ts';

const TOTAL = /^(grand |sub-?)?(totals?|sum|summe|gesamt(summe)?|σύνολο|συνολο|общо|всичко|totali|gjithsej)\s*:?$/i;
const FIGURE = /^[^\p{L}]*\d[^\p{L}]*(\p{L}{1,4}\.?)?$/u;

/** A label such as `Total`, and after it nothing but figures. */
export function isTotalRow(cells: readonly Cell[]): boolean {
  const label = textOf(cells.find((cell) => !isBlank(cell)));
  if (label.length > 12 || !TOTAL.test(label)) return false;
  const rest = cells.filter((cell) => !isBlank(cell)).slice(1);
  return rest
    .map(textOf)
    .every((text) => text.length < 50 && FIGURE.test(text) && !/\d[-/.]\d+[-/.]\d\d(\d\d)?$/.test(text));
}

export function isUnitsRow(cells: readonly Cell[]): boolean {
  const texts = cells.map(textOf).filter(Boolean);
  return texts.every((text) => isUnit(text) || /^[([].*[)\]]$|^-$/.test(text));
}

/** What the rows under a header must look like. */
export interface Shape {
  /** Up to the last column that has a name. */
  readonly width: number;
  /** With any empty cells that end the header. */
  readonly fullWidth: number;
  /** Columns of numbers, which a decimal comma could split in two, with no required column after them. */
  readonly splittable: readonly number[];
  readonly delimiter: string | undefined;
}

const SHIFTED = 'Put quotation marks around any cell that holds the delimiter, such as a number with a comma';

/** Whether a row's cells can be trusted to stand under their headers. Reports it if they cannot. */
export function fitsShape(
  cells: readonly Cell[],
  { width, fullWidth, splittable, delimiter }: Shape,
  line: number,
  findings: Findings,
): boolean {
  if (cells.some((cell) => typeof cell === 'string' && cell.length > LIMITS.cellChars)) {
    findings.error(line, `A cell is longer than the limit of ${numeral(LIMITS.cellChars)} characters`);
    return false;
  }
  if (cells.length <= width) return true;
  const beyond = cells.slice(width).find((cell) => !isBlank(cell));
  if (delimiter === undefined) {
    if (beyond !== undefined) findings.warn('Cells beyond the last named column were ignored', line);
    return true;
  }
  const isSplit = (index: number) => /^-?\d+,\d+(\.\d+)?$/.test(`${cells[index]},${cells[index + 1]}`);
  if (beyond === undefined && !(delimiter === ',' && cells.length > fullWidth && splittable.some(isSplit))) return true;
  const extra = beyond === undefined ? '' : `, so ${quoted(textOf(beyond))} is under none`;
  findings.error(line, `The row has ${cells.length} cells but the header names ${width} columns${extra}. ${SHIFTED}`);
  return false;
}
