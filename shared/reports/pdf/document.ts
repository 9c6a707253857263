import pdfmake from 'pdfmake/js/index.js';
import type { Day } from '../../core/day.ts';
import type { Block } from '../../core/document.ts';
import { printable } from '../text.ts';
import { blocksContent } from './blocks.ts';
import { SANS } from './fonts.ts';
import { GREY, INK, MARGIN, NAVY } from './style.ts';

export interface Paper {
  readonly title: string;
  /** Who issues it. It stands above the title, and at the foot of each page. */
  readonly from: string;
  /** The day that it speaks of. It is the file's date too, so that the same paper always gives the same bytes. */
  readonly date: Day;
  readonly blocks: readonly Block[];
  /** Such as `el`, for a screen reader. */
  readonly language?: string;
}

pdfmake.setFonts({ sans: SANS });
// No text is ever taken for an address or a path. Should one slip through, nothing is fetched or read.
pdfmake.setUrlAccessPolicy(() => false);
pdfmake.setLocalAccessPolicy(() => false);

/** Blocks on A4. The library and its fonts are large: import this module only when there is a PDF to make. */
export function blocksPdf({ date, blocks, language = 'en', ...paper }: Paper): Promise<Buffer> {
  const [title, from] = [printable(paper.title), printable(paper.from)];
  return pdfmake
    .createPdf({
      pageSize: 'A4',
      pageMargins: [MARGIN, MARGIN, MARGIN, MARGIN + 10],
      language,
      info: { title, author: from, creator: 'Ballast', creationDate: new Date(`${date}T00:00:00Z`) },
      defaultStyle: { font: 'sans', fontSize: 9, color: INK },
      footer: (page: number, pages: number) => ({
        ...{ margin: [MARGIN, 14, MARGIN, 0], fontSize: 7, color: GREY },
        columns: [`${from} · ${title}`, { text: `${page} / ${pages}`, width: 50, alignment: 'right' }],
      }),
      content: [
        { text: from, color: GREY, fontSize: 10 },
        { text: title, fontSize: 19, color: NAVY, marginBottom: 8 },
        ...blocksContent(blocks),
      ],
    })
    .getBuffer();
}
