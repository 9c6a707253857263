import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import type { Request } from '../site.ts';
import { cookieName, cookieTerms } from './identify.ts';

const COOKIE = 'ballast-next';
/** Long enough to ask the clearing house for a link. */
const REMEMBERED_MS = 3_600_000;
const LONGEST_PATH = 1000;

/** A page of this site, as a browser would read the text. Anything else would send a person elsewhere in our name. */
function ownPath(origin: string, text = ''): string | undefined {
  if (!text.startsWith('/') || text.length > LONGEST_PATH || !URL.canParse(text, origin)) return undefined;
  const url = new URL(text, origin);
  const isOwn = url.origin === origin && !/^\/(\/|login|callback)/.test(url.pathname);
  return isOwn ? url.pathname + url.search : undefined;
}

/** Keeps the page that a stranger has asked for, until the sign-in. Returns it if it is one to go back to. */
export function rememberPath(c: Request, text: string | undefined): string | undefined {
  const { site } = c.var;
  const path = ownPath(site.origin, text);
  if (!path || path === '/') return undefined;
  setCookie(c, cookieName(site, COOKIE), path, cookieTerms(site, REMEMBERED_MS));
  return path;
}

export function returnPath(c: Request): string {
  const { site } = c.var;
  const name = cookieName(site, COOKIE);
  const kept = getCookie(c, name);
  if (kept !== undefined) deleteCookie(c, name, cookieTerms(site, 0));
  return ownPath(site.origin, c.req.query('next') ?? kept) ?? '/';
}
