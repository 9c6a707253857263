import { createHash } from 'node:crypto';
import { type Content, html } from './html.ts';
import { STYLE } from './style.ts';
import { unbroken } from './unbroken.ts';

const styleHash = createHash('sha256').update(STYLE.toString()).digest('base64');

// Should markup ever slip past the template, the browser still runs nothing and fetches nothing.
const HEAD = html`
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'">
  <meta name="viewport" content="width=device-width,initial-scale=1">
  <style>${STYLE}</style>`;

export interface Page {
  readonly title: string;
  readonly language?: string;
  readonly header: Content;
  readonly main: Content;
  readonly footer?: Content;
  /** Marks every printed sheet. */
  readonly incomplete?: boolean;
}

export function page({ title, language = 'en', header, main, footer, incomplete }: Page): string {
  return html`
    <!doctype html>
    <html lang="${language}">
      <head>${HEAD}<title>${title}</title></head>
      <body${incomplete && html` class="incomplete"`}>
        <header>${header}</header>
        <main>${main}</main>
        ${footer && html`<footer>${footer}</footer>`}
      </body>
    </html>`.toString();
}

export const section = (title: string, ...body: Content[]): Content =>
  html`<section><h2>${unbroken(title)}</h2>${body}</section>`;

export const quiet = (...text: Content[]): Content => html`<p class="quiet">${text}</p>`;

export const bullets = (items: readonly Content[]): Content =>
  html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;

export interface KeyFigure {
  readonly label: string;
  readonly value: string;
  readonly remark?: string;
  readonly bad?: boolean;
  readonly mark?: Content;
}

export function keyFigures(...figures: KeyFigure[]): Content {
  const items = figures.map(
    ({ label, value, remark, bad, mark }) =>
      html`<div><dt>${label}</dt><dd><b${bad && html` class="bad"`}>${value}</b>${mark}<small>${remark && unbroken(remark)}</small></dd></div>`,
  );
  return html`<dl class="keys">${items}</dl>`;
}
