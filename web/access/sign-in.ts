import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import * as openid from 'openid-client';
import { memoize } from '../../shared/core/collections.ts';
import { paragraph } from '../../shared/core/document.ts';
import { noteAccess } from '../../shared/jobs/access/access-log.ts';
import { KEPT_DAYS, KEPT_MS, linkOf, openSession, SESSION_MS, useLink } from '../../shared/jobs/access/grants.ts';
import { warrantFor } from '../../shared/jobs/access/warrants.ts';
import { html } from '../../shared/reports/html/html.ts';
import { type Piece, show } from '../pages/page.ts';
import type { Env, Person, Provider, Request } from '../site.ts';
import { caller, cookieName, cookieTerms, personOf, recordSignIn, refuse } from './identify.ts';
import { discover, ENTRA_CLAIMS, verifiedAddress } from './provider.ts';
import { rememberPath, returnPath } from './return-path.ts';

const ATTEMPT_MS = 600_000;
const SPENT = 'This link has been used, or has expired. Please ask for a new one.';

const discovered = memoize((_: Provider): { configuration?: openid.Configuration } => ({}));

async function configurationOf({ var: { site } }: Request): Promise<openid.Configuration> {
  if (!site.provider) throw refuse(404, 'Sign in with the link that the clearing house has given you.');
  const known = discovered(site.provider);
  known.configuration ??= await discover(site.provider);
  return known.configuration;
}

async function admit(c: Request, person: Person, way: string, lastsMs = SESSION_MS): Promise<Response> {
  const { site } = c.var;
  await recordSignIn(site, person, way);
  setCookie(c, cookieName(site), await openSession(site.store, person.warrant, lastsMs), cookieTerms(site, lastsMs));
  return c.redirect(returnPath(c), 303);
}

async function invited({ var: { site } }: Request, secret: string) {
  const pass = await linkOf(site.store, secret);
  const person = pass && (await personOf(site, pass));
  if (!pass || !person) throw refuse(401, SPENT);
  return { pass, person };
}

/** What a stranger is told. The page that was asked for opens after the sign-in. */
export function wayIn(c: Request): Piece {
  const { pathname, search } = new URL(c.req.url);
  const next = c.req.method === 'GET' ? rememberPath(c, pathname + search) : undefined;
  if (!c.var.site.provider) return paragraph('Use the link that the clearing house has given you.');
  return html`<p><a href="/login${next && `?${new URLSearchParams({ next })}`}">Sign in</a></p>`;
}

/** The only routes that a stranger may use. */
export const signIn = new Hono<Env>()
  // Mail scanners follow links, so only the button uses one up.
  .get('/login/:link', async (c) => {
    const known = (await linkOf(c.var.site.store, c.req.param('link'))) ? undefined : await caller(c);
    if (known)
      return show(
        c,
        { title: 'You are signed in' },
        paragraph(`This browser is signed in as ${known.by}. The link itself does not work again.`),
        html`<p><a class="button" href="/">Go on</a></p>`,
      );
    const { person } = await invited(c, c.req.param('link'));
    const stay =
      !c.var.site.provider &&
      html`<label class="check"><input type="checkbox" name="shared" value="yes"> Others use this computer: sign me out after eight hours</label>`;
    return show(
      c,
      { title: 'Sign in' },
      paragraph(`This link signs you in as ${person.by}. It works once.`),
      stay && paragraph(`You stay signed in on this browser until you sign out, or do not come for ${KEPT_DAYS} days.`),
      html`<form method="post" class="stacked">${stay}<div class="actions"><button>Sign in</button></div></form>`,
    );
  })
  .post('/login/:link', bodyLimit({ maxSize: 1000 }), async (c) => {
    const { site } = c.var;
    if ((c.req.header('Origin') ?? site.origin) !== site.origin)
      throw refuse(403, 'This form did not come from our own page.');
    const secret = c.req.param('link');
    // The second of two clicks is sent before the first has set its cookie, so a browser is asked to come again.
    const spent = (): Response => {
      if (c.req.header('Sec-Fetch-Mode') !== 'navigate') throw refuse(401, SPENT);
      return c.redirect(`/login/${encodeURIComponent(secret)}`, 303);
    };
    if (!(await linkOf(site.store, secret))) return spent();
    const { pass, person } = await invited(c, secret);
    // Where there is a provider, it is asked again each day.
    const isKept = !site.provider && !(await c.req.parseBody()).shared;
    if (!(await useLink(site.store, secret, pass))) return spent();
    return admit(c, person, 'with a link', isKept ? KEPT_MS : SESSION_MS);
  })
  .get('/login', async (c) => {
    rememberPath(c, c.req.query('next'));
    const configuration = await configurationOf(c);
    const [verifier, state, nonce] = [openid.randomPKCECodeVerifier(), openid.randomState(), openid.randomNonce()];
    setCookie(
      c,
      cookieName(c.var.site, 'ballast-attempt'),
      [verifier, state, nonce].join('.'),
      cookieTerms(c.var.site, ATTEMPT_MS),
    );
    const url = openid.buildAuthorizationUrl(configuration, {
      ...{ redirect_uri: `${c.var.site.origin}/callback`, scope: 'openid email', state, nonce, prompt: 'login' },
      code_challenge: await openid.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    });
    return c.redirect(url.href, 303);
  })
  .get('/callback', async (c) => {
    const { site } = c.var;
    const name = cookieName(site, 'ballast-attempt');
    const [pkceCodeVerifier, expectedState, expectedNonce] = getCookie(c, name)?.split('.') ?? [];
    deleteCookie(c, name, cookieTerms(site, 0));
    if (!expectedNonce) throw refuse(401, 'This sign-in was not begun here, or took too long. Please try again.');
    const configuration = await configurationOf(c);
    const url = new URL(`${site.origin}/callback${new URL(c.req.url).search}`);
    const tokens = await openid
      .authorizationCodeGrant(configuration, url, { pkceCodeVerifier, expectedState, expectedNonce })
      .catch((error) => {
        site.report(error);
        throw refuse(401, 'The provider did not confirm this sign-in. Please try again.');
      });
    const claims = tokens.claims();
    // A provider may keep the address out of the token.
    const about = claims?.email
      ? claims
      : await openid.fetchUserInfo(configuration, tokens.access_token, claims?.sub ?? '');
    const email = verifiedAddress(about);
    if (!email) throw refuse(403, `The provider has not verified your address. ${ENTRA_CLAIMS}`);
    const person = await personOf(site, await warrantFor(site, { email }));
    if (person) return admit(c, person, 'with the provider');
    await noteAccess(site.store, { by: email, person: email, outcome: 'refused', summary: `${email} has no access` });
    throw refuse(403, 'You are signed in with the provider, but the clearing house does not know this address.');
  });
