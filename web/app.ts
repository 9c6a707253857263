import { createHash } from 'node:crypto';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { deleteCookie, getCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';
import { secureHeaders } from 'hono/secure-headers';
import { paragraph } from '../shared/core/document.ts';
import { UsageError, UserError } from '../shared/core/errors.ts';
import { closeSession } from '../shared/jobs/access/grants.ts';
import { html } from '../shared/reports/html/html.ts';
import { STYLE } from '../shared/reports/html/style.ts';
import { say } from '../shared/wording/draft.ts';
import { ENGLISH } from '../shared/wording/voice.ts';
import { cookieName, inMarket, isSecure, operatorsOnly, refuse, signedIn } from './access/identify.ts';
import { signIn, wayIn } from './access/sign-in.ts';
import { api } from './api.ts';
import { access } from './desk/access.ts';
import { actions } from './desk/actions.ts';
import { audit } from './desk/audit.ts';
import { closing } from './desk/close.ts';
import { comparing } from './desk/compare.ts';
import { confirmations } from './desk/confirmation.ts';
import { defaultPages } from './desk/defaults/page.ts';
import { entries } from './desk/entry/pages.ts';
import { files } from './desk/files/list.ts';
import { markets } from './desk/markets.ts';
import { riskPages } from './desk/risk-pages.ts';
import { setup } from './desk/setup.ts';
import { today } from './desk/today/page.ts';
import { upload } from './desk/upload.ts';
import { wordingPages } from './desk/wording/pages.ts';
import { plain } from './desk/words.ts';
import { withReceipt } from './forms/receipt.ts';
import { health } from './health.ts';
import { homeOf } from './member/days.ts';
import { ownPages } from './member/index.ts';
import { ownMarkets } from './member/markets.ts';
import { withMarketsInUse } from './pages/menu.ts';
import { show } from './pages/page.ts';
import { SITE_STYLE } from './pages/style.ts';
import type { Env, Request, Site } from './site.ts';

const MOST_FORM_BYTES = 64_000;

// No page has a script. The hash is that of the style inside a stored page.
const POLICY = {
  defaultSrc: ["'none'"],
  styleSrc: ["'self'", `'sha256-${createHash('sha256').update(STYLE.toString()).digest('base64')}'`],
  imgSrc: ['data:'],
  formAction: ["'self'"],
  baseUri: ["'none'"],
  frameAncestors: ["'none'"],
};

const limitedTo = (maxSize: number) =>
  bodyLimit({
    maxSize,
    onError() {
      throw refuse(413, 'That is too large to send here.');
    },
  });

/** The login area. It holds no rule: it shows what runs have stored, and calls the jobs that the command line calls. */
export function createApp(site: Site): Hono<Env> {
  const app = new Hono<Env>();
  app.use(
    secureHeaders({
      contentSecurityPolicy: POLICY,
      referrerPolicy: 'same-origin',
      strictTransportSecurity: isSecure(site),
    }),
  );
  app.use(async (c, next) => {
    c.set('site', site);
    c.set('voice', ENGLISH);
    c.header('Cache-Control', 'no-store');
    await next();
  });
  app.get('/style.css', (c) =>
    c.body(SITE_STYLE, 200, { 'Content-Type': 'text/css', 'Cache-Control': 'max-age=3600' }),
  );
  app.route('/', signIn);
  app.route('/', health);

  app.use(signedIn);
  const [uploads, forms] = [limitedTo(site.mostUploadBytes + MOST_FORM_BYTES), limitedTo(MOST_FORM_BYTES)];
  app.use((c, next) => (c.var.person.isOperator && c.req.path.endsWith('/upload') ? uploads : forms)(c, next));
  app.get('/', home);
  app.post('/logout', async (c) => {
    await closeSession(site.store, getCookie(c, cookieName(site)) ?? '');
    deleteCookie(c, cookieName(site), { path: '/', secure: isSecure(site) });
    return c.redirect('/', 303);
  });
  app.use(async (c, next) => (site.answerForm && c.req.method === 'POST' ? site.answerForm(c.req.raw) : next()));
  app.use(withMarketsInUse, withReceipt);
  app.route('/', api);

  app.route('/markets/:market/members/:member', ownPages);

  const market = new Hono<Env>().use(inMarket);
  for (const routes of [
    riskPages,
    defaultPages,
    confirmations,
    upload,
    files,
    entries,
    setup,
    wordingPages,
    actions,
    comparing,
    closing,
  ])
    market.route('/', routes);
  const desk = new Hono<Env>().use(operatorsOnly);
  for (const routes of [today, markets, audit, access]) desk.route('/', routes);
  app.route('/desk', desk.route('/:market', market));

  app.notFound((c) => failure(refuse(404, 'There is no such page.'), c));
  app.onError(failure);
  return app;
}

async function home(c: Request): Promise<Response> {
  const { person } = c.var;
  const [only, another] = person.memberships;
  if (person.isOperator) return c.redirect('/desk', 303);
  if (only && !another) return c.redirect(homeOf(only), 303);
  return only ? ownMarkets(c, only) : c.notFound();
}

/** A member reads only refusals of its own input: any other message could name another member. */
function failure(error: Error, c: Request): Response {
  const { site, person } = c.var as Pick<Request['var'], 'site'> & Partial<Request['var']>;
  const isTold = error instanceof UsageError || (error instanceof UserError && person?.isOperator === true);
  if (!isTold && !(error instanceof HTTPException)) site.report(error);
  const status = error instanceof HTTPException ? error.status : isTold ? 400 : 500;
  const message = status === 500 ? 'That could not be done. The fault has been recorded.' : error.message;
  if (status === 401) c.header('WWW-Authenticate', 'Bearer');
  if (c.req.path.startsWith('/api/v1/')) return c.json({ error: message }, status);
  if (status === 404 && person?.isOperator)
    return show(c, { title: 'Not found', status }, paragraph(message), html`<p><a href="/desk">Go to Today</a></p>`);
  return show(
    c,
    { title: status === 401 ? 'Sign in' : c.var.voice.text(say('page-not-done')), status },
    paragraph(plain(message), status === 401 ? undefined : 'alert'),
    status === 401 ? wayIn(c) : html`<p><a href="/">${c.var.voice.text(say('page-start-again'))}</a></p>`,
  );
}
