import { numeral } from '../../core/document.ts';
import { Refusal } from '../findings.ts';
import { LIMITS } from '../limits.ts';

type OnRow = (cells: string[], line: number, isUnended: boolean) => void;

const UNCLOSED =
  'A quotation mark opens a cell here and is not closed: close it, or double it if it is part of the text';

/** Gathers pieces of text into whole lines, with any line end as `\n`. */
export class Lines {
  /** What has not been taken yet. */
  rest = '';
  #afterReturn = false;

  /** The whole lines so far. What the caller cannot use yet, it puts back in front of `rest`. */
  take(piece: string): string {
    const fresh = this.#afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    if (piece) this.#afterReturn = piece.endsWith('\r');
    const text = this.rest + (fresh.includes('\r') ? fresh.replace(/\r\n?/g, '\n') : fresh);
    const end = text.lastIndexOf('\n') + 1;
    this.rest = text.slice(end);
    return text.slice(0, end);
  }
}

export function checkLine(line: number, length: number): void {
  if (line > LIMITS.lines)
    throw new Refusal(`The file has more lines than the limit of ${numeral(LIMITS.lines)}: split it`, line);
  if (length > LIMITS.lineChars)
    throw new Refusal(`The line is longer than the limit of ${numeral(LIMITS.lineChars)} characters`, line);
}

export function checkColumns(columns: number, line: number): void {
  if (columns > LIMITS.columns)
    throw new Refusal(`The row has more columns than the limit of ${numeral(LIMITS.columns)}`, line);
}

/** Splits delimited text into rows as it arrives: RFC 4180, with mixed line ends and spaces around quoted cells. */
export class Splitter {
  /** The line on which the next row starts. */
  line = 1;
  readonly #lines = new Lines();
  readonly #delimiter: string;
  readonly #onRow: OnRow;

  constructor(delimiter: string, onRow: OnRow) {
    this.#delimiter = delimiter;
    this.#onRow = onRow;
  }

  get isBetweenRows(): boolean {
    return this.#lines.rest === '';
  }

  push(piece: string, isUnended = false): void {
    const text = this.#lines.take(piece);
    let quote = text.indexOf('"');
    let at = 0;
    while (at < text.length) {
      if (quote >= 0 && quote < at) quote = text.indexOf('"', at);
      const lineEnd = text.indexOf('\n', at);
      const cells: string[] = [];
      const end =
        quote < 0 || quote > lineEnd ? this.#plainRow(text, at, lineEnd, cells) : this.#quotedRow(text, at, cells);
      if (end < 0) break;
      checkLine(this.line, end - at);
      if (cells.length > LIMITS.columns) checkColumns(cells.findLastIndex(Boolean) + 1, this.line);
      if (end > at) this.#onRow(cells, this.line, isUnended);
      this.line += end === lineEnd ? 1 : text.slice(at, end).split('\n').length;
      at = end + 1;
    }
    this.#lines.rest = text.slice(at) + this.#lines.rest;
    if (at < text.length && this.#lines.rest.length > LIMITS.lineChars) throw new Refusal(UNCLOSED, this.line);
    if (!this.isBetweenRows) checkLine(this.line, this.#lines.rest.length);
  }

  end(): void {
    // DOS programs end a file with Ctrl-Z.
    if (this.#lines.rest !== '\x1a' && !this.isBetweenRows) {
      this.push('\n', true);
      if (!this.isBetweenRows) throw new Refusal(UNCLOSED, this.line);
    }
  }

  #plainRow(text: string, start: number, end: number, cells: string[]): number {
    const row = text.slice(start, end);
    let at = 0;
    for (let next = row.indexOf(this.#delimiter); next >= 0; next = row.indexOf(this.#delimiter, at)) {
      cells.push(row.slice(at, next));
      at = next + 1;
    }
    cells.push(row.slice(at));
    return end;
  }

  /** Where the row ends, or -1 if a quoted cell is still open. */
  #quotedRow(text: string, start: number, cells: string[]): number {
    for (let at = start; ; ) {
      let open = at;
      while (text[open] === ' ') open++;
      let close = text[open] === '"' ? text.indexOf('"', open + 1) : undefined;
      while (close !== undefined && close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close === -1) return -1;
      let end = close ?? at;
      while (text[end] !== this.#delimiter && text[end] !== '\n') end++;
      const inner = close === undefined ? '' : text.slice(open + 1, close);
      if (close !== undefined && text.slice(close + 1, end).trim() === '') cells.push(inner.replaceAll('""', '"'));
      else if (inner.includes('\n') || inner.includes(this.#delimiter)) throw new Refusal(UNCLOSED, this.line);
      // Not quoted, or only starting with a quotation, as a company's name may.
      else cells.push(text.slice(at, end));
      if (text[end] === '\n') return end;
      at = end + 1;
    }
  }
}
