import { create, type Font } from 'fontkit';
import { bold, regular } from './font-files.ts';

const FIRST_LIGATURE = 0xfb00;

/** To read a font takes longer than to set a page, so all papers share it. */
function opened(bytes: Uint8Array): Font {
  const font = create(bytes) as Font;
  // A glyph keeps the text that it was first asked for with. That must not depend on which papers came before.
  for (const point of font.characterSet) if (point >= 0x20 && point < FIRST_LIGATURE) font.glyphForCodePoint(point);
  return font;
}

export const SANS = { normal: opened(regular), bold: opened(bold) };
