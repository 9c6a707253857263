import { numeral, type Table } from '../../shared/core/document.ts';
import { formatMoment, inZone, inZoneWords, type Moment } from '../../shared/core/time.ts';
import { type Content, type Html, html } from '../../shared/reports/html/html.ts';
import { type Column, dataTable } from '../../shared/reports/html/table.ts';
import type { Request } from '../site.ts';
import { type Drawn, hereWith } from './page.ts';

/** `Friday 2026-10-02 11:00 Athens time`, from a time in any zone. */
export const timeIn = ({ timeZone }: { readonly timeZone: string }, moment: Moment): string =>
  inZoneWords(formatMoment(inZone(Date.parse(moment), timeZone)), timeZone);

export const notice = (tone: 'alert' | 'caution' | 'good' | 'info', ...content: Content[]): Html =>
  html`<div class="${tone}">${content}</div>`;

export const tag = (text: string, tone: 'bad' | 'warn' | 'ok' | 'plain' = 'plain'): Html =>
  html`<span class="tag ${tone}">${text}</span>`;

/** Labelled values that may hold links. One without a value is left out. */
export const facts = (...pairs: (readonly [label: string, value: Content])[]): Html =>
  html`<dl class="fields">${pairs.map(([label, value]) => value !== '' && value !== undefined && value !== false && html`<dt>${label}</dt><dd>${value}</dd>`)}</dl>`;

/** What is there only for whoever asks: a form that is seldom used, a hash. */
export const folded = (summary: string, ...content: Content[]): Html =>
  html`<details class="fold"><summary>${summary}</summary>${content}</details>`;

export const buttonLink = (href: string, text: string): Html => html`<a class="button" href="${href}">${text}</a>`;

/** A table that is shown with links and marks, while its CSV is `table`. */
export const drawn = (
  table: Table,
  rows: readonly (readonly Content[])[],
  columns: readonly (string | Column)[] = table.columns,
): Drawn => ({ kind: 'drawn', table, markup: dataTable(columns, rows) });

const PAGE_ROWS = 50;

/** The part of a long list that the query asks for, and the way to the others. `key` tells two lists of a page apart. */
export function paged<T>(c: Request, all: readonly T[], key = 'page', size = PAGE_ROWS) {
  const last = Math.max(Math.ceil(all.length / size), 1);
  const at = Math.min(Math.max(Math.trunc(Number(c.req.query(key))) || 1, 1), last);
  const [from, to] = [(at - 1) * size, Math.min(at * size, all.length)];
  const step = (page: number, text: string) => html`<a href="${hereWith(c, { [key]: `${page}` })}">${text}</a>`;
  const pager =
    last > 1 &&
    html`<p class="pager"><span>${numeral(from + 1)} to ${numeral(to)} of ${numeral(all.length)}</span>${at > 1 && step(at - 1, 'Previous')}${at < last && step(at + 1, 'Next')}</p>`;
  return { shown: all.slice(from, to), pager };
}
