import type { Table } from './document.ts';

const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;
// What makes a spreadsheet take a cell for a formula, also after spaces and in full-width form.
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

function cell(value: string, numeric: boolean): string {
  if (value === '' || (numeric && PLAIN_NUMBER.test(value))) return value;
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180 text in which no cell is a formula. Start it with `BYTE_ORDER_MARK` for Excel to read it as UTF-8. */
export function toCsv({ columns, rows }: Table): string {
  const header = columns.map(({ title }) => cell(title, false));
  const body = rows.map((row) => row.map((value, index) => cell(value, columns[index]?.numeric ?? false)));
  return [header, ...body].map((cells) => `${cells.join(',')}\r\n`).join('');
}

export const BYTE_ORDER_MARK = '\ufeff';
