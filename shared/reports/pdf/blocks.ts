import type { Content } from 'pdfmake/js/index.js';
import type { Block } from '../../core/document.ts';
import { printable, renderText } from '../text.ts';
import { chartContent } from './chart.ts';
import { GREY, NAVY, TONES, WIDTH } from './style.ts';
import { tableContent } from './table.ts';

const LABELS_WIDTH = 150;
/** A longer table may not fit on the page of its heading. */
const MOST_ROWS_KEPT = 12;

function contentOf(block: Block): Content {
  switch (block.kind) {
    case 'heading':
      return { text: printable(block.text), fontSize: 12, bold: true, color: NAVY, margin: [0, 12, 0, 3] };
    case 'paragraph':
      return {
        ...{ text: printable(block.text), margin: [0, 3], bold: block.tone === 'alert' },
        ...(block.tone && { color: TONES[block.tone] }),
      };
    case 'list':
      return block.items.length > 0 ? { ul: block.items.map(printable), margin: [0, 3] } : [];
    case 'fields':
      return {
        margin: [0, 3],
        unbreakable: block.fields.length <= MOST_ROWS_KEPT,
        stack: block.fields.map(([label, value]) => ({
          columnGap: 8,
          marginBottom: 1,
          columns: [
            { text: printable(label), width: LABELS_WIDTH, color: GREY },
            { text: printable(value), width: WIDTH - LABELS_WIDTH - 8 },
          ],
        })),
      };
    case 'table':
      return tableContent(block);
    case 'working':
      return { text: renderText([block]), preserveLeadingSpaces: true, fontSize: 8, margin: [0, 3] };
    case 'qr-code':
      return [{ qr: block.payload, eccLevel: 'M', fit: 110, margin: [0, 6] }, printable(block.caption)];
    case 'chart':
      return chartContent(block);
  }
}

const isShort = (block: Block): boolean => block.kind !== 'table' || block.rows.length <= MOST_ROWS_KEPT;

/** A heading stays on the page of what follows it. */
export function blocksContent(blocks: readonly Block[]): Content[] {
  const isKept = (at: number): boolean => {
    const next = blocks[at + 1];
    return blocks[at]?.kind === 'heading' && next !== undefined && next.kind !== 'heading' && isShort(next);
  };
  return blocks.flatMap((block, at) => {
    if (isKept(at - 1)) return [];
    return isKept(at) ? { unbreakable: true, stack: blocks.slice(at, at + 2).map(contentOf) } : contentOf(block);
  });
}
