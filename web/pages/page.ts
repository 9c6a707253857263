import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { BYTE_ORDER_MARK, toCsv } from '../../shared/core/csv.ts';
import type { Block, Table } from '../../shared/core/document.ts';
import { blocksHtml } from '../../shared/reports/html/blocks.ts';
import { type Content, type Html, html } from '../../shared/reports/html/html.ts';
import { type PlainMessage, say } from '../../shared/wording/draft.ts';
import { asStep } from '../access/path-step.ts';
import type { Person, Request } from '../site.ts';
import { DESK_PAGES } from './menu.ts';

/** A table that is drawn in its own way, with links or cut short, and whose CSV is whole. */
export interface Drawn {
  readonly kind: 'drawn';
  readonly table: Table;
  readonly markup: Content;
}

export type Piece = Block | Drawn | Html | false | undefined | readonly Piece[];

export type Links = readonly (readonly [label: string, href: string])[];

export interface Page {
  readonly kicker?: string;
  readonly title: string;
  /** A line under the title. */
  readonly lead?: Content;
  /** Beside the title. */
  readonly aside?: Content;
  /** The menu beside the page: one list, or several under headings. */
  readonly links?: Links;
  readonly groups?: readonly (readonly [heading: string, links: Links])[];
  readonly foot?: Content;
  readonly status?: ContentfulStatusCode;
}

export const pathOf = (...steps: string[]): string => `/${steps.map(asStep).join('/')}`;

/** This page, with some of its query changed. */
export function hereWith(c: Request, changes: Readonly<Record<string, string>>): string {
  return `?${new URLSearchParams({ ...c.req.query(), ...changes })}`;
}

export const navigation = (c: Request, label: string, links: Links): Html =>
  html`<nav aria-label="${label}">${links.map(([text, href]) => html`<a href="${href}"${href === c.req.path && html` aria-current="page"`}>${text}</a>`)}</nav>`;

const flat = (piece: Piece): Exclude<Piece, readonly Piece[] | false | undefined>[] =>
  Array.isArray(piece) ? piece.flatMap(flat) : piece ? [piece as Block] : [];

const word = (c: Request, name: PlainMessage): string => c.var.voice.text(say(name));

/** A page of blocks and markup. Each table on it can be had as CSV, by its number. */
export function show(c: Request, frame: Page, ...content: Piece[]): Response {
  const { kicker, title, lead, links, groups = links && [['', links] as const], status = 200 } = frame;
  const pieces = flat(content);
  const tables = pieces.flatMap((piece) =>
    'kind' in piece ? (piece.kind === 'drawn' ? piece.table : piece.kind === 'table' ? piece : []) : [],
  );
  const wanted = tables[Number(c.req.query('csv')) - 1];
  if (wanted) {
    const name = (c.var.voice.language === 'en' ? title : c.req.path.slice(1)).toLowerCase().replace(/[^a-z\d]+/g, '-');
    return c.body(BYTE_ORDER_MARK + toCsv(wanted), 200, {
      'Content-Type': 'text/csv; charset=utf-8',
      'Content-Disposition': `attachment; filename="${name}.csv"`,
    });
  }
  const main = pieces.map((piece) => {
    if (!('kind' in piece)) return piece;
    const number = tables.indexOf((piece.kind === 'drawn' ? piece.table : piece) as Table) + 1;
    const link =
      number > 0 &&
      c.req.method === 'GET' &&
      html`<p class="csv"><a href="${hereWith(c, { csv: `${number}` })}">${word(c, 'page-csv')}</a></p>`;
    return [piece.kind === 'drawn' ? piece.markup : blocksHtml([piece], 2), link];
  });
  const page = html`
    <!doctype html>
    <html lang="${c.var.voice.language}">
      <head>
        <meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
        <title>${title}${kicker && `, ${kicker}`}</title><link rel="stylesheet" href="/style.css"><link rel="icon" href="data:,">
      </head>
      <body>
        ${groups && html`<a class="skip" href="#page">${word(c, 'page-skip')}</a>`}${topOf(c)}
        <div class="frame${groups && ' sided'}">
          ${groups && sideOf(c, groups)}
          <div id="page">
            <header><div>${kicker && html`<p class="kicker">${kicker}</p>`}<h1>${title}</h1>${lead && html`<p class="quiet">${lead}</p>`}</div>${frame.aside}</header>
            <main>${c.var.receipt}${main}</main>${frame.foot && html`<footer>${frame.foot}</footer>`}
          </div>
        </div>
      </body>
    </html>`;
  return c.html(page.toString(), status);
}

const isUnder = (c: Request, href: string): boolean => `${c.req.path}/`.startsWith(`${href}/`);

const menuLink = (text: string, href: string, isCurrent: boolean, isLesser = false): Html =>
  html`<a href="${href}"${isLesser && html` class="lesser"`}${isCurrent && html` aria-current="page"`}>${text}</a>`;

/** The first link is the home of the others, so it is current only on its own page. */
function sideOf(c: Request, groups: NonNullable<Page['groups']>): Html {
  const home = groups[0]?.[1][0]?.[1];
  const isCurrent = (href: string): boolean => (href === home ? href === c.req.path : isUnder(c, href));
  const items = groups.map(([heading, links]) => [
    heading && html`<p>${heading}</p>`,
    links.map(([text, href]) => menuLink(text, href, isCurrent(href))),
  ]);
  return html`<nav class="side" aria-label="${word(c, 'page-sections')}">${items}</nav>`;
}

/** Names alone, so that it reads in any language. */
const shownName = ({ by, warrant: { subject } }: Person): string =>
  'member' in subject ? [subject.name, subject.member].filter(Boolean).join(' · ') : by;

function topOf(c: Request): Content {
  const { site, person, market, inUse = [] } = c.var as Partial<Request['var']>;
  if (!person) return html`<nav class="top" aria-label="Site"><a href="/"><b>Ballast</b></a></nav>`;
  const all = person.isOperator ? (site?.markets ?? []) : [];
  const shown = all.filter((one) => one === market || inUse.includes(one));
  const others: Links = person.isOperator
    ? [...(shown.length < all.length ? [['Set up a market', '/desk/markets'] as const] : []), ...DESK_PAGES]
    : [['API', '/api/v1']];
  return html`
    <nav class="top" aria-label="${word(c, 'page-site')}">
      <b>Ballast</b>
      ${person.isOperator ? menuLink('Today', '/desk', c.req.path === '/desk') : menuLink(word(c, 'page-home'), '/', false)}
      ${shown.map((one) => menuLink(one.title, pathOf('desk', one.name), one === market))}
      <div class="rest">
        ${others.map(([text, href]) => menuLink(text, href, isUnder(c, href), true))}
        <form method="post" action="/logout"><span>${shownName(person)}</span><button>${word(c, 'page-sign-out')}</button></form>
      </div>
    </nav>`;
}
