import { groupBy } from '../../core/collections.ts';
import type { CleanRow } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { type Cell, isBlank, textOf } from '../cells/cell.ts';
import { readDay } from '../cells/dates.ts';
import { SKIPPED_HOUR } from '../cells/times.ts';
import { CellFault, quoted, Refusal } from '../findings.ts';
import type { HeaderMatch, Pass, Table } from '../formats/table.ts';
import { LIMITS } from '../limits.ts';
import { warnOfColumns } from '../rows/header.ts';
import { EMPTY_FILE } from '../rows/header-search.ts';
import { checkRowCount } from '../rows/keyed-rows.ts';
import { fitsShape, isTotalRow, isUnitsRow } from '../rows/row-shape.ts';
import { isMtu, isPriceHeader, namedColumns, type PriceLayout, priceLayout } from './price-layout.ts';
import { type Dated, hasNoPrice, PriceRow } from './price-row.ts';
import { INTRADAY_IGNORED, priceRows } from './series.ts';

const LONE_DAY = /^\d\d?[./]\d\d?[./]\d{4}$|^\d{4}-\d\d-\d\d$/;
const labelsOf = (cells: readonly Cell[]): string[] =>
  cells.map((cell) => textOf(cell).slice(0, 200).normalize('NFKC'));
const isLabel = (text: string): boolean => !/^\W*\d|\d{4}/.test(text);

/** Prices in any table: the clean columns, an export, or ENTSO-E's downloads, whose header may come again for each day. */
export class PriceTable implements Table {
  delimiter: string | undefined;
  headerLine = 0;
  readonly #pass: Pass;
  readonly #quotes: Dated[] = [];
  /** The rows since the last price. */
  #above: { labels: string[]; line: number }[] = [];
  #layout: PriceLayout | undefined;
  #names = '';
  #heading: Day | undefined;

  constructor(pass: Pass) {
    this.#pass = pass;
  }

  matchHeader(cells: readonly Cell[]): HeaderMatch {
    const labels = labelsOf(cells);
    const isComplete = isPriceHeader(labels);
    return { named: namedColumns(labels) + Number(isComplete), isComplete };
  }

  row(cells: readonly Cell[], line: number): void {
    const labels = labelsOf(cells);
    const filled = labels.filter(Boolean);
    if (filled.length === 0) return;
    const hasHeader = this.#above.some((row) => isPriceHeader(row.labels));
    const isHeaded = this.#layout?.isEntsoe ?? (!hasHeader || this.#above.some((row) => row.labels.some(isMtu)));
    if (filled.length === 1 && LONE_DAY.test(filled[0] ?? '') && isHeaded) this.#head(filled[0] ?? '', line);
    else if (!this.#layout && !hasHeader) this.#hold(labels, line);
    else if (isTotalRow(cells)) this.#pass.findings.warn('A row of totals was ignored', line);
    else if (
      filled.every(isLabel) &&
      (namedColumns(labels) > 0 || isUnitsRow(cells) || /BZN\||sequence/i.test(filled.join()))
    ) {
      this.#hold(labels, line);
    } else this.#take(cells, line);
  }

  record(names: readonly string[], cells: readonly Cell[], line: number): void {
    const labels = labelsOf(names);
    if (!isPriceHeader(labels)) {
      this.#pass.findings.error(line, 'The row needs price, and either start or date');
      return;
    }
    if (this.#names !== labels.join()) this.#hold(labels, line);
    this.#names = labels.join();
    this.#take(cells, line);
  }

  finish(): CleanRow[] {
    const layout = this.#currentLayout();
    for (const [source, quotes] of groupBy(this.#quotes, (quote) => quote.source)) {
      if (quotes.some(({ starts }) => starts.length > 0)) for (const quote of quotes) this.#asPeriod(quote);
      else if (source === 'start')
        this.#pass.findings.warn('start: every time is midnight, so each price was read as that of a day');
    }
    const [first] = this.#quotes;
    if (first && !layout.isEntsoe && this.#quotes.every(({ price }) => price === undefined)) {
      this.#pass.findings.error(first.line, 'is empty in every row', 'price');
    }
    return priceRows(this.#quotes, layout.isEntsoe, this.#pass);
  }

  /** Among other times of day, midnight starts a period like any other. */
  #asPeriod(quote: Dated): void {
    try {
      if (!quote.asPeriod) return;
      quote.starts = quote.asPeriod();
      if (quote.starts.length === 0) throw new CellFault(SKIPPED_HOUR);
      quote.date = undefined;
    } catch (error) {
      this.#pass.findings.fault(error, quote.line, 'start', `${quote.date} 00:00`);
    }
  }

  #head(text: string, line: number): void {
    try {
      this.#heading = readDay(text, undefined);
    } catch (error) {
      this.#pass.findings.fault(error, line, 'date', text);
    }
  }

  #hold(labels: string[], line: number): void {
    if (this.#above.push({ labels, line }) > LIMITS.rowsAboveHeader) this.#currentLayout();
  }

  #currentLayout(): PriceLayout {
    const [first] = this.#above;
    if (!first && this.#layout) return this.#layout;
    if (!first) throw new Refusal(EMPTY_FILE);
    const { findings } = this.#pass;
    const headerLine = this.#above.findLast(({ labels }) => isPriceHeader(labels))?.line ?? first.line;
    const layout = priceLayout(
      this.#above.map(({ labels }) => labels),
      headerLine,
    );
    if (!layout) {
      const found = quoted(first.labels.join(this.delimiter));
      throw new Refusal(
        `A header is missing that names price, and start or date. Instead there is ${found}`,
        first.line,
      );
    }
    for (const { line } of layout.isEntsoe ? [] : this.#above.slice(0, layout.titles))
      findings.warn('Rows above the header were ignored', line);
    warnOfColumns(layout.unknown, ['minutes', 'zone', 'segment', 'currency'], findings);
    const earlier = layout.isEntsoe ? this.#layout : undefined;
    this.#layout = { ...layout, timeZone: layout.timeZone ?? earlier?.timeZone, zone: layout.zone ?? earlier?.zone };
    this.headerLine = this.#above.at(-1)?.line ?? headerLine;
    this.#above = [];
    return this.#layout;
  }

  #take(cells: readonly Cell[], line: number): void {
    const { findings, habits } = this.#pass;
    const layout = this.#currentLayout();
    const { prices, width, fullWidth, at } = layout;
    const splittable = prices.map(({ index }) => index).filter((index) => !Object.values(at).includes(index + 1));
    if (!fitsShape(cells, { width, fullWidth, splittable, delimiter: this.delimiter }, line, findings)) return;
    if (this.delimiter && prices.some(({ index, isIntraday }) => !isIntraday && index >= cells.length)) {
      findings.error(line, `The row has ${cells.length} of ${width} cells, and ends before its price`);
      return;
    }
    const intraday = prices.some(({ index, isIntraday }) => isIntraday && !hasNoPrice(cells[index]));
    if (intraday) findings.warn(INTRADAY_IGNORED);
    if (intraday && isBlank(cells[at.start ?? -1])) return;
    habits.line = line;
    const row = new PriceRow(cells, layout, this.#pass);
    try {
      checkRowCount(this.#quotes.push(...row.quotes(line, this.#heading)), line);
    } catch (error) {
      findings.fault(error, line, row.column, row.text);
    }
  }
}
