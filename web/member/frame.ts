import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { memberVoices } from '../../shared/desk/member-voices.ts';
import { blocksHtml } from '../../shared/reports/html/blocks.ts';
import { type Html, html } from '../../shared/reports/html/html.ts';
import { type Draft, type PlainMessage, paragraph, say, type Text } from '../../shared/wording/draft.ts';
import { cookieName, isSecure } from '../access/identify.ts';
import { hereWith, type Page, type Piece } from '../pages/page.ts';
import type { Env, Membership, Request } from '../site.ts';
import { homeOf, type OwnDay } from './days.ts';

const YEAR_SECONDS = 365 * 86_400;

/** A member reads its own language, unless the reader has asked for English. The desk looks on in English. */
export async function speakTo(c: Request, { market, member }: Membership): Promise<void> {
  const { site, person } = c.var;
  const [cookie, asked] = [cookieName(site, 'ballast-language'), c.req.query('language')];
  const terms = { httpOnly: true, sameSite: 'Lax', secure: isSecure(site), path: '/', maxAge: YEAR_SECONDS } as const;
  if (asked) setCookie(c, cookie, asked === 'en' ? 'en' : 'own', terms);
  const { own, english } = (await memberVoices(site.store, market))(member);
  const isEnglish = (asked ?? getCookie(c, cookie) ?? (person.isOperator ? 'en' : 'own')) === 'en';
  c.set('voice', isEnglish ? english : own);
  if (own.language !== 'en') c.set('otherVoice', isEnglish ? own : english);
}

export const inOwnLanguage: MiddlewareHandler<Env> = async (c, next) => {
  await speakTo(c, c.var.membership);
  await next();
};

export function pageOf(c: Request, title: Text): Page {
  const { membership, market, voice, otherVoice } = c.var;
  const hasReleases = market.datasets.some(({ name }) => name === 'releases');
  const sections: (readonly [PlainMessage, string])[] = [
    ['page-standing', ''],
    ['page-history', '/history'],
    ['page-forecast', '/forecast'],
    ['page-what-if', '/what-if'],
    ...(hasReleases ? [['page-releases', '/releases'] as const] : []),
    ['statement-page', '/statements'],
    ['page-letters', '/letters'],
    ...(market.datasets.some(({ name }) => name === 'forms') ? [['papers-title', '/forms'] as const] : []),
    ['page-settings', '/settings'],
  ];
  const change =
    otherVoice &&
    c.req.method === 'GET' &&
    html`<a lang="${otherVoice.language}" href="${hereWith(c, { language: otherVoice.language })}">${otherVoice.text(say('page-language'))}</a>`;
  return {
    kicker: `${market.title} · ${membership.name}`,
    title: voice.text(title),
    links: sections.map(([label, path]) => [voice.text(say(label)), homeOf(membership) + path]),
    foot: change && [voice.original && `${voice.text(say('page-unchecked'))} `, change],
  };
}

/** Drafts in the reader's language, less those that do not apply. */
export const worded = (c: Request, ...drafts: (Draft | false | undefined)[]) =>
  c.var.voice.blocks(drafts.flatMap((draft) => draft || []));

/** The working is not translated, and a screen reader must know that. */
export const inEnglish = (blocks: Parameters<typeof blocksHtml>[0], level: 2 | 3 = 3): Html =>
  html`<div lang="en">${blocksHtml(blocks, level)}</div>`;

export const cautions = (c: Request, { isComplete, isUnderReview }: OwnDay): Piece =>
  worded(
    c,
    !isComplete && paragraph(say('page-provisional'), 'alert'),
    isUnderReview && paragraph(say('page-under-review'), 'alert'),
  );
