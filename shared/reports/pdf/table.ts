import type { Content } from 'pdfmake/js/index.js';
import type { Table } from '../../core/document.ts';
import { grouped } from '../../core/money.ts';
import { printable } from '../text.ts';
import { GREY, NAVY, RULE, WIDTH } from './style.ts';

const FONT_SIZE = 8;
const GUTTER = 8;

/** In points, and a little more than Noto Sans takes. */
function widthOf(text: string): number {
  const [narrow, wide] = [/[ .,:;'/()ijlI-]/g, /[\p{Lu}mw%@жмшщюы]/gu].map((kind) => text.match(kind)?.length ?? 0);
  return FONT_SIZE * (0.6 * text.length - 0.25 * (narrow ?? 0) + 0.14 * (wide ?? 0)) + 1;
}

/** A figure is never broken. Texts share what is left, and the longest give way first. */
function widthsOf({ columns }: Table, rows: readonly (readonly string[])[]): number[] {
  const wanted = columns.map(({ title }, at) =>
    rows.reduce((most, row) => Math.max(most, widthOf(row[at] ?? '')), Math.max(...title.split(' ').map(widthOf))),
  );
  const room = WIDTH - GUTTER * (columns.length - 1);
  const capped = (cap: number) => wanted.map((width, at) => (columns[at]?.numeric ? width : Math.min(width, cap)));
  const total = (widths: readonly number[]): number => widths.reduce((a, b) => a + b, 0);
  let cap = room;
  while (cap > 30 && total(capped(cap)) > room) cap -= 2;
  const widths = capped(cap);
  const spare = room - total(widths);
  return widths.map((width) => (spare > 0 ? width + spare / widths.length : (width * room) / total(widths)));
}

/** Its titles are repeated on each page. */
export function tableContent(block: Table): Content {
  const { columns } = block;
  const rows = block.rows.map((row) =>
    columns.map(({ numeric }, at) => printable(numeric ? grouped(row[at] ?? '') : (row[at] ?? ''))),
  );
  const cell = (text: string, at: number) => ({
    text,
    alignment: columns[at]?.numeric ? 'right' : 'left',
    // A row whose label starts with spaces is a part of the one above it.
    ...(text.startsWith(' ') && { marginLeft: GUTTER }),
  });
  const titles = columns.map(({ title }, at) => ({ ...cell(printable(title), at), color: GREY }));
  return {
    fontSize: FONT_SIZE,
    margin: [0, 3, 0, 8],
    table: { headerRows: 1, widths: widthsOf(block, rows), body: [titles, ...rows.map((row) => row.map(cell))] },
    layout: {
      hLineWidth: (line: number) => (line === 0 ? 0 : 0.5),
      hLineColor: (line: number) => (line === 1 ? NAVY : RULE),
      vLineWidth: () => 0,
      paddingLeft: (at: number) => (at === 0 ? 0 : GUTTER),
      paddingRight: () => 0,
    },
  };
}
