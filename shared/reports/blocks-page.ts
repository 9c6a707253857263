import type { Block } from '../core/document.ts';
import { blocksHtml } from './html/blocks.ts';
import { html } from './html/html.ts';
import { page } from './html/page.ts';

/** A self-contained page of any blocks, with charts drawn as inline SVG. */
export function blocksPage(title: string, blocks: readonly Block[], language?: string): string {
  return page({ title, language, header: html`<h1>${title}</h1>`, main: blocksHtml(blocks, 2) });
}
