import type { Block } from '../../core/document.ts';
import { qrPng } from '../qr-png.ts';
import { chartFigure } from './chart.ts';
import { type Content, html } from './html.ts';
import { bullets } from './page.ts';
import { dataTable } from './table.ts';
import { unbroken } from './unbroken.ts';
import { workingTree } from './working.ts';

/** `level` is that of the blocks' headings: 2 straight under the page's title, 3 inside a section. */
export function blocksHtml(blocks: readonly Block[], level: 2 | 3): Content {
  return blocks.map((block) => blockHtml(block, level));
}

/** A row whose label starts with spaces is a part of the one above it. */
export const indented = ([label = '', ...cells]: readonly string[]): string[] => [
  label.replace(/^ +/, '\u2003'),
  ...cells,
];

function blockHtml(block: Block, level: number): Content {
  switch (block.kind) {
    case 'heading':
      return html`<h${level}>${unbroken(block.text)}</h${level}>`;
    case 'paragraph':
      return html`<p${block.tone && html` class="${block.tone}"`}>${unbroken(block.text)}</p>`;
    case 'list':
      return bullets(block.items.map((item) => unbroken(item)));
    case 'fields':
      return html`<dl class="fields">${block.fields.map(([label, value]) => html`<dt>${label}</dt><dd>${unbroken(value)}</dd>`)}</dl>`;
    case 'table':
      return dataTable(block.columns, block.rows.map(indented));
    case 'working':
      return workingTree(block.explanation);
    case 'qr-code':
      return html`<p><img src="data:image/png;base64,${qrPng(block.payload).toString('base64')}" width="150" height="150" alt="QR code"><br>${block.caption}</p>`;
    case 'chart':
      return chartFigure(block);
  }
}
