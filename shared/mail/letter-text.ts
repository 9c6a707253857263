import { paragraph } from '../core/document.ts';
import { renderText } from '../reports/text.ts';
import { frameOf } from './frame.ts';
import type { Letter } from './letter.ts';

export const footer = (letter: Letter): string => frameOf(letter).footer;

export function letterText(letter: Letter): string {
  const { greeting, attached } = frameOf(letter);
  return renderText([
    ...(greeting ? [paragraph(greeting)] : []),
    ...letter.blocks,
    ...(letter.attachments ? [paragraph(attached)] : []),
    ...(letter.closing ?? []),
    ...(letter.english ?? []),
    paragraph(footer(letter)),
  ]);
}
