import type { MiddlewareHandler } from 'hono';
import { getCookie, setCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';
import { noteSignIn } from '../../shared/jobs/access/changes.ts';
import { directoryOf } from '../../shared/jobs/access/directory.ts';
import { type Derived, KEPT_MS, renewSession, sessionOf, tokenOf } from '../../shared/jobs/access/grants.ts';
import { nameOf } from '../../shared/jobs/access/subject.ts';
import { rightsUnder } from '../../shared/jobs/access/warrants.ts';
import type { Env, Membership, Person, Request, Site } from '../site.ts';
import { readingsOf } from './path-step.ts';

export const isSecure = ({ origin }: Site): boolean => origin.startsWith('https:');
export const cookieName = (site: Site, name = 'ballast'): string => (isSecure(site) ? `__Host-${name}` : name);
export const cookieTerms = (site: Site, lastsMs: number) =>
  ({ httpOnly: true, sameSite: 'Lax', secure: isSecure(site), path: '/', maxAge: lastsMs / 1000 }) as const;

export const refuse = (status: 400 | 401 | 403 | 404 | 413 | 429, message: string): HTTPException =>
  new HTTPException(status, { message });

/** The same whether or not there is such a member, so that nobody can find out. */
const NOT_YOURS = 'This is not open to you.';

/** Undefined where the warrant no longer opens anything here. */
export async function personOf(site: Site, warrant: Derived): Promise<Person | undefined> {
  const rights = await rightsUnder(site, warrant);
  if (!rights) return undefined;
  const memberships: Membership[] = [];
  for (const market of site.markets) {
    for (const { member } of rights.members.filter((one) => one.market === market.name)) {
      const { names, accountsOf } = await directoryOf(site.store, market);
      memberships.push({ market, member, name: names.get(member) ?? member, accounts: accountsOf(member) });
    }
  }
  return { warrant, by: nameOf(warrant.subject), isOperator: rights.isOperator, memberships };
}

export function recordSignIn({ store }: Site, { warrant, memberships: [own] }: Person, way: string): Promise<void> {
  return noteSignIn(store, warrant.subject, way, own && { market: own.market.name, member: own.member });
}

export async function caller(c: Request): Promise<Person | undefined> {
  const { site } = c.var;
  const bearer = /^Bearer (\S+)$/i.exec(c.req.header('Authorization') ?? '')?.[1];
  if (bearer) {
    const token = await tokenOf(site.store, bearer);
    const person = token && (await personOf(site, token));
    return person && { ...person, isScript: true };
  }
  const secret = getCookie(c, cookieName(site));
  const session = secret ? await sessionOf(site.store, secret) : undefined;
  const person = session && (await personOf(site, session));
  if (secret && session && person && (await renewSession(site.store, secret, session))) {
    await recordSignIn(site, person, 'again, in a browser that had stayed signed in');
    setCookie(c, cookieName(site), secret, cookieTerms(site, KEPT_MS));
  }
  return person;
}

/** Nothing behind this answers a stranger. A token reads, and a session changes things only from our own pages. */
export const signedIn: MiddlewareHandler<Env> = async (c, next) => {
  const person = await caller(c);
  if (!person) throw refuse(401, 'Please sign in.');
  if (!['GET', 'HEAD'].includes(c.req.method)) {
    if (person.isScript) throw refuse(403, 'A token can only read.');
    if (c.req.header('Origin') !== c.var.site.origin) throw refuse(403, 'This form did not come from our own page.');
  }
  c.set('person', person);
  await next();
};

export const operatorsOnly: MiddlewareHandler<Env> = async (c, next) => {
  if (!c.var.person.isOperator) throw refuse(403, NOT_YOURS);
  await next();
};

/** For an operator, the market that the path names. */
export const inMarket: MiddlewareHandler<Env> = async (c, next) => {
  const market = c.var.site.markets.find(({ name }) => name === c.req.param('market'));
  if (!market) throw refuse(404, 'There is no such market.');
  c.set('market', market);
  await next();
};

/** The member that the path names, for its own people. An operator may look, and cannot act in its name. */
export const ownMember: MiddlewareHandler<Env> = async (c, next) => {
  const { site, person } = c.var;
  const [named, ids] = [c.req.param('market'), readingsOf(c.req.param('member') ?? '')];
  let [membership] = ids.flatMap((id) =>
    person.memberships.filter((one) => one.market.name === named && one.member === id),
  );
  const market = site.markets.find(({ name }) => name === named);
  if (!membership && person.isOperator && ['GET', 'HEAD'].includes(c.req.method)) {
    const directory = market && (await directoryOf(site.store, market));
    const member = ids.find((id) => directory?.names.has(id)) ?? '';
    const name = directory?.names.get(member);
    if (!market || !directory || name === undefined) throw refuse(404, 'There is no such member.');
    membership = { market, member, name, accounts: directory.accountsOf(member) };
  }
  if (!membership) throw refuse(403, NOT_YOURS);
  c.set('membership', membership);
  c.set('market', membership.market);
  await next();
};
