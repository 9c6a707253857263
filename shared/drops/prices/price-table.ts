import { groupBy } from '../../core/collections.ts';
import type { CleanRow } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { type Cell, isBlank, textOf } from '../cells/cell.ts';
import { readDay } from '../cells/dates.ts';
import { SKIPPED_HOUR } from '../cells/times.ts';
import { isPlainZone } from '../cells/zone-cells.ts';
import { CellFault, quoted, Refusal } from '../findings.ts';
import type { HeaderMatch, Pass, Table } from '../formats/table.ts';
import { mappedLabels, relyOnLabels } from '../header-mapping.ts';
import { LIMITS } from '../limits.ts';
import { checkRowCount } from '../row-limits.ts';
import { warnOfColumns } from '../rows/header.ts';
import { EMPTY_FILE } from '../rows/header-search.ts';
import { fitsShape, isTotalRow, isUnitsRow } from '../rows/row-shape.ts';
import { type SignColumn, SignColumns } from '../rows/sign-columns.ts';
import { NO_ROWS } from '../rows/totals.ts';
import { checkVoid, type VoidColumn, voidColumns } from '../rows/void-columns.ts';
import { settleCents } from './henex.ts';
import { missingHeader } from './missing-header.ts';
import { placeNumbered } from './numbered-periods.ts';
import { placeEnds } from './period-ends.ts';
import { NOT_DAY_AHEAD, ONLY_INTRADAY } from './price-columns.ts';
import { type PriceLayout, priceLayout } from './price-layout.ts';
import {
  isMtu,
  isPriceHeader,
  namedColumns,
  saysIntraday,
  saysOtherMarket,
  saysPeak,
  withoutPandasNames,
} from './price-names.ts';
import { type Dated, PriceRow } from './price-row.ts';
import { hasNoPrice } from './price-value.ts';
import { INTRADAY_IGNORED, priceRows } from './series.ts';
import { zoneInTitle } from './zones.ts';

const LONE_DAY = /^\d\d?[./]\d\d?[./]\d{4}$|^\d{4}-\d\d-\d\d$/;
/** The title of ENTSO-E's workbook, whose first day has no heading of its own. */
const TITLE_RANGE = /^(\d\d[./]\d\d[./]\d{4}) 00:00 - /;
const labelsOf = (cells: readonly Cell[]): string[] =>
  cells.map((cell) => textOf(cell).slice(0, 200).normalize('NFKC'));
const isLabel = (text: string): boolean => !/^\W*\d|\d{4}/.test(text);

/** Prices in any table: the clean columns, an export, or ENTSO-E's downloads, whose header may come again for each day. */
export class PriceTable implements Table {
  delimiter: string | undefined;
  captions: readonly string[] = [];
  headerLine = 0;
  readonly #pass: Pass;
  readonly #quotes: Dated[] = [];
  /** The rows since the last price. */
  #above: { labels: readonly string[]; written: readonly string[]; line: number }[] = [];
  #layout: PriceLayout | undefined;
  readonly #signs: SignColumns;
  #watched: { signs: readonly SignColumn[]; voids: readonly VoidColumn[] } = { signs: [], voids: [] };
  #names = '';
  #heading: Day | undefined;
  /** Why the file is refused if it gives no price, once a row has been passed over. */
  #passedOver: Refusal | undefined;

  constructor(pass: Pass) {
    this.#pass = pass;
    this.#signs = new SignColumns(pass.options.dataset, pass.findings);
  }

  matchHeader(cells: readonly Cell[]): HeaderMatch {
    const labels = this.#named(labelsOf(cells));
    const isComplete = isPriceHeader(labels);
    return { named: namedColumns(labels) + Number(isComplete), isComplete };
  }

  row(cells: readonly Cell[], line: number, _isUnended?: boolean, shown = cells): void {
    const labels = labelsOf(cells);
    const filled = labels.filter(Boolean);
    if (filled.length === 0) return;
    const hasHeader = this.#above.some((row) => isPriceHeader(row.labels));
    const isHeaded = this.#layout?.isEntsoe ?? (!hasHeader || this.#above.some((row) => row.labels.some(isMtu)));
    if (filled.length === 1 && LONE_DAY.test(filled[0] ?? '') && isHeaded) this.#head(filled[0] ?? '', line);
    else if (!this.#layout && !hasHeader) this.#hold(labels, line);
    else if (isTotalRow(cells)) {
      this.#pass.findings.warn('A row of totals was ignored', line);
      this.#passedOver ??= new Refusal(NO_ROWS, line);
    } else if (
      filled.every(isLabel) &&
      (namedColumns(this.#named(labels)) > 0 || isUnitsRow(cells) || /BZN\||sequence/i.test(filled.join()))
    ) {
      this.#hold(labels, line);
    } else this.#take(shown, line);
  }

  record(names: readonly string[], cells: readonly Cell[], line: number): void {
    const labels = labelsOf(names);
    if (!isPriceHeader(this.#named(labels))) {
      if (!this.#layout)
        throw missingHeader(
          [
            { labels, line },
            { labels: labelsOf(cells), line },
          ],
          ',',
        );
      this.#pass.findings.error(line, 'The row needs price, and either start or date');
      return;
    }
    if (this.#names !== labels.join()) this.#hold(labels, line);
    this.#names = labels.join();
    this.#take(cells, line);
  }

  finish(): CleanRow[] {
    const layout = this.#currentLayout();
    if (this.#passedOver && this.#quotes.length === 0) throw this.#passedOver;
    this.#signs.finish();
    if (layout.isHenex) settleCents(this.#quotes, this.#pass.findings);
    placeEnds(this.#quotes, this.#pass.findings);
    placeNumbered(this.#quotes, this.#pass.findings);
    for (const [source, quotes] of groupBy(this.#quotes, (quote) => quote.source)) {
      if (quotes.some(({ starts }) => starts.length > 0)) for (const quote of quotes) this.#asPeriod(quote);
      else if (source === 'start')
        this.#pass.findings.warn('start: every time is midnight, so each price was read as that of a day');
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

  #named(labels: readonly string[]): readonly string[] {
    return withoutPandasNames(mappedLabels(labels, this.#pass));
  }

  #hold(written: string[], line: number): void {
    if (this.#above.push({ labels: this.#named(written), written, line }) > LIMITS.rowsAboveHeader)
      this.#currentLayout();
  }

  /** `cells` are the first row of prices, which can show a column of time zones under any name. */
  #currentLayout(cells: readonly Cell[] = []): PriceLayout {
    const [first] = this.#above;
    if (!first && this.#layout) return this.#layout;
    if (!first) throw new Refusal(EMPTY_FILE);
    const { findings, options } = this.#pass;
    const headerLine = this.#above.findLast(({ labels }) => isPriceHeader(labels))?.line ?? first.line;
    const layout = priceLayout(
      this.#above.map(({ labels }) => labels),
      { zones: options.market.zones, captions: this.captions, line: headerLine },
    );
    if (!layout) throw missingHeader(this.#above, this.delimiter, this.#pass.options.survey);
    for (const { written } of this.#above.slice(layout.titles)) relyOnLabels(written, this.#pass);
    for (const { labels, line } of layout.isEntsoe && !this.#heading ? this.#above : []) {
      const [, day] = TITLE_RANGE.exec(labels[0] ?? '') ?? [];
      if (day) this.#head(day, line);
    }
    for (const { line } of layout.isEntsoe ? [] : this.#above.slice(0, layout.titles))
      findings.warn('Rows above the header were ignored', line);
    const zoned = layout.others.find(({ index }) => isPlainZone(textOf(cells[index])));
    const timeZoneAt = layout.timeZoneAt ?? zoned?.index;
    // An unnamed `+` or `-` beside a price is its trend.
    const signs = this.#signs.under(layout.others).filter(({ isNamed }) => isNamed);
    this.#watched = { signs, voids: voidColumns('prices', layout.others) };
    const unknown = layout.others
      .filter(({ index }) => index !== timeZoneAt)
      .map(({ label }) => label)
      .filter((label) => label && !zoneInTitle(label) && !/^intraday period/i.test(label));
    warnOfColumns(unknown, ['minutes', 'zone', 'segment', 'currency'], findings);
    const earlier = layout.isEntsoe ? this.#layout : undefined;
    this.#layout = {
      ...layout,
      timeZoneAt,
      timeZone: layout.timeZone ?? earlier?.timeZone,
      zone: layout.zone ?? earlier?.zone,
      currency: layout.currency ?? this.#layout?.currency,
    };
    this.headerLine = this.#above.at(-1)?.line ?? headerLine;
    this.#above = [];
    return this.#layout;
  }

  #take(cells: readonly Cell[], line: number): void {
    const { findings, habits } = this.#pass;
    const layout = this.#currentLayout(cells);
    const { prices, width, fullWidth, at } = layout;
    const splittable = prices.map(({ index }) => index).filter((index) => !Object.values(at).includes(index + 1));
    if (!fitsShape(cells, { width, fullWidth, splittable, delimiter: this.delimiter }, line, findings)) return;
    if (this.delimiter && prices.some(({ index, isIntraday }) => !isIntraday && index >= cells.length)) {
      findings.error(line, `The row has ${cells.length} of ${width} cells, and ends before its price`);
      return;
    }
    const intraday = prices.some(({ index, isIntraday }) => isIntraday && !hasNoPrice(cells[index]));
    const isOtherAuction =
      at.segment === undefined && layout.others.some(({ index }) => saysIntraday(textOf(cells[index])));
    if (intraday || isOtherAuction) findings.warn(INTRADAY_IGNORED);
    if (isOtherAuction || (intraday && isBlank(cells[at.start ?? at.date ?? -1]))) {
      this.#passedOver ??= new Refusal(ONLY_INTRADAY, line);
      return;
    }
    // An hour that is classed as peak still has its own day-ahead price.
    const isDaily = at.start === undefined && !textOf(cells[at.date ?? -1]).includes(':');
    const kind = layout.others
      .map(({ index }) => textOf(cells[index]))
      .find((text) => text.length < 30 && (saysOtherMarket(text) || (isDaily && saysPeak(text))));
    if (kind && at.segment === undefined) {
      findings.error(
        line,
        `the row says ${quoted(kind)}, and ${NOT_DAY_AHEAD}, or map that column to "ignore"`,
        'price',
      );
      return;
    }
    habits.line = line;
    const row = new PriceRow(cells, layout, this.#pass);
    try {
      const quotes = row.quotes(line, this.#heading);
      for (const { price } of quotes) this.#signs.check(this.#watched.signs, cells, { price }, line);
      checkVoid(this.#watched.voids, cells, {}, line, findings);
      checkRowCount(this.#pass.options.dataset, this.#quotes.push(...quotes), line);
    } catch (error) {
      findings.fault(error, line, row.column, row.text);
    }
  }
}
