import { expect, test } from 'vitest';
import { openSession } from '../../shared/jobs/access/grants.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { queryAll } from '../../shared/storage/queries.ts';
import { CALL, onCall } from '../jobs/controls-support.ts';
import { siteOf } from './support.ts';

const NORTH = '/markets/ibex/members/NORTH';
const [north, south] = ['NORTH', 'SOUTH'].map((member) => ({ market: 'ibex', member }));
const MEMBER = '/markets/:market/members/:member';

// Every route, by whom it is open to. A route that is not here fails the test.
const ROUTES = {
  anyone: ['GET /style.css', 'GET /login/:link', 'POST /login/:link', 'GET /login', 'GET /callback', 'GET /health'],
  signedIn: ['GET /', 'GET /api/v1', 'GET /api/v1/openapi.json', 'POST /logout'],
  ownMemberOrOperator: [
    `GET /api/v1${MEMBER}`,
    ...[
      '',
      '/history',
      '/days/:date',
      '/days/:date/:file',
      '/forecast',
      '/what-if',
      '/releases',
      '/settings',
      '/letters',
      '/letters/:run/:reference',
      '/statements',
      '/statements/:period/:type',
      '/forms',
      '/forms/filled',
    ].map((path) => `GET ${MEMBER}${path}`),
  ],
  ownMember: ['releases', 'releases/take-back', 'dispute', 'threshold', 'tokens', 'tokens/revoke'].map(
    (path) => `POST ${MEMBER}/${path}`,
  ),
  operator: [
    ...['', '/report.pdf', '/working'].map((path) => `GET /desk/:market/compare${path}`),
    ...['upload', 'headers'].map((path) => `POST /desk/:market/compare/${path}`),
    ...['GET /desk/access', ...['give', 'link', 'end'].map((path) => `POST /desk/access/${path}`)],
    ...['GET /api/v1/markets/:market', 'GET /desk', 'GET /desk/audit', 'GET /desk/:market'],
    'GET /desk/markets',
    ...['guarantees', 'guarantees/letter', 'fund', 'joining', 'defaults'].map((path) => `GET /desk/:market/${path}`),
    ...['demand', 'guarantee', 'default'].map((path) => `POST /desk/:market/${path}`),
    ...['wording', 'wording/sentence', 'close', 'close/:period/:name'].map((path) => `GET /desk/:market/${path}`),
    ...['wording/sentence', 'wording/checked', 'close'].map((path) => `POST /desk/:market/${path}`),
    ...['enter', 'enter/:what', 'setup', 'template', 'versions', 'download'].map((path) => `GET /desk/:market/${path}`),
    ...['enter/:what', 'restore', 'go-live'].map((path) => `POST /desk/:market/${path}`),
    ...['members', 'reviews'].map((path) => `GET /desk/:market/${path}`),
    ...['', '/calls', '/movements', '/letters', '/letters/:run/:reference'].map(
      (path) => `GET /desk/:market/members/:member${path}`,
    ),
    ...['pages/:date/:file', 'calls', 'done', 'explain', 'files', 'file', 'upload'].map(
      (path) => `GET /desk/:market/${path}`,
    ),
    ...['upload', 'commit', 'review', 'call', 'payment', 'withdraw', 'nil', 'release-notices', 'resend', 'void'].map(
      (path) => `POST /desk/:market/${path}`,
    ),
  ],
};

const OPEN_TO = {
  anyone: ['stranger', 'other', 'own', 'operator'],
  signedIn: ['other', 'own', 'operator'],
  ownMemberOrOperator: ['own', 'operator'],
  ownMember: ['own'],
  operator: ['operator'],
};

const STEPS = {
  market: 'ibex',
  member: 'NORTH',
  date: '2026-10-01',
  file: 'statement.html',
  run: '1',
  reference: 'X',
  link: 'x',
  what: 'deposit',
  period: '2026-09',
  type: 'pdf',
  name: 'journal.csv',
};

test('every route is closed to all but those whom it is for, and a member learns nothing of another', async () => {
  const { app, signIn, stranger, faults } = siteOf(await onCall());
  const served = app.routes
    .filter(({ method }) => method !== 'ALL')
    .map(({ method, path }) => `${method} ${path.replace(/\{(?:[^{}]|\{[^}]*\})*\}/g, '')}`);
  expect([...new Set(served)].sort()).toEqual(Object.values(ROUTES).flat().sort());

  for (const [circle, routes] of Object.entries(ROUTES)) {
    for (const route of circle === 'anyone' ? [] : routes) {
      const [method, path] = route.replace(/:(\w+)/g, (_, name) => STEPS[name]).split(' ');
      const callers = {
        stranger,
        other: await signIn(south),
        own: await signIn(north),
        operator: await signIn({ operator: 'Ada' }),
      };
      for (const [who, client] of Object.entries(callers)) {
        const response = await client[method.toLowerCase()](path);
        const outcome = [401, 403].includes(response.status) ? response.status : 'let in';
        expect([route, who, outcome]).toEqual([
          route,
          who,
          OPEN_TO[circle].includes(who) ? 'let in' : who === 'stranger' ? 401 : 403,
        ]);
        if (who === 'own') expect(await response.text()).not.toMatch(/south|S-1|77,?777/i);
      }
    }
  }
  expect((await stranger.get('/anything')).status).toBe(401);
  expect(faults).toEqual([]);
});

test('a refusal is the same whether or not the member or account exists', async () => {
  const own = await siteOf(await onCall()).signIn(north);
  const answers = (...paths) => Promise.all(paths.map((path) => own.text(path)));
  const [real, invented] = await answers('/markets/ibex/members/SOUTH', '/markets/ibex/members/WEST');
  expect(real).toBe(invented);
  const trying = (account) =>
    `${NORTH}/what-if?${new URLSearchParams({ holder: 'N-1', rows: `delivery_day,id,account,segment,side,quantity_mwh\n2026-10-02,x,${account},day-ahead,buy,7` })}`;
  const [theirs, nobodys, mine] = await answers(trying('S-1'), trying('W-1'), trying('N-1'));
  expect(theirs).toBe(nobodys);
  expect(mine).toContain('25,700.00');
});

test('a link works once, a token only reads, both end when revoked, and neither is stored', async () => {
  const desk = await onCall();
  const { app, signIn } = siteOf(desk);
  const own = await signIn(north);
  expect(own.cookie).toMatch(/^__Host-ballast=.*Max-Age=2592000.*HttpOnly; Secure; SameSite=Lax/);
  expect((await app.request(own.link)).status).toBe(401);
  expect(await (await own.script.get(`/api/v1${NORTH}`)).json()).toMatchObject({
    requirements: [{ shortfall: '15000.00' }],
    calls: [{ id: CALL }],
  });
  expect((await own.script.post(`${NORTH}/threshold`, { percent: '50' })).status).toBe(403);
  const stored = JSON.stringify(
    await Promise.all(
      ['tokens', 'links', 'sessions'].map((kind) => queryAll(desk.store.table, { pk: `access#${kind}` })),
    ),
  );
  for (const secret of [own.token, own.link.split('/').at(-1), /=([^;]+)/.exec(own.cookie)[1]])
    expect(stored).not.toContain(secret);
  await perform({ store: desk.store, markets: [], by: 'admin' }, 'tokens', { revoke: own.id });
  expect([(await own.get(NORTH)).status, (await own.script.get(`/api/v1${NORTH}`)).status]).toEqual([401, 401]);
});

test('an address loses access as soon as it is removed, and so does the token that it made', async () => {
  const desk = await onCall();
  const { clientWith } = siteOf(desk);
  const own = clientWith({
    Cookie: `__Host-ballast=${await openSession(desk.store, { subject: { email: 'desk@north.example' } })}`,
  });
  const script = clientWith({
    Authorization: /Bearer [\w-]+/.exec(await (await own.post(`${NORTH}/tokens`)).text())[0],
  });
  const statuses = async () => [(await own.get(NORTH)).status, (await script.get(`/api/v1${NORTH}`)).status];
  expect(await statuses()).toEqual([200, 200]);
  desk.drop({ 'ibex/members/new.csv': 'member,name,email\nNORTH,North Power,risk@north.example\n' });
  await desk.run('2026-10-01');
  expect(await statuses()).toEqual([401, 401]);
});

test('forms from elsewhere, large bodies and many costly requests are refused, and no page may run a script', async () => {
  const desk = await onCall();
  const { signIn } = siteOf({
    store: { ...desk.store, clock: { ...desk.store.clock, now: () => Date.parse('2026-12-01') } },
  });
  const [own, operator] = [await signIn(north), await signIn({ operator: 'Ada' })];
  expect((await own.post(`${NORTH}/dispute`, { call: CALL, reason: 'No' }, 'https://elsewhere.example')).status).toBe(
    403,
  );
  expect((await own.post(`${NORTH}/dispute`, { call: CALL, reason: 'x'.repeat(70_000) })).status).toBe(413);
  expect((await operator.post('/desk/ibex/upload', { file: 'x'.repeat(200_000) })).status).toBe(413);
  const statuses = [];
  for (let count = 0; count < 13; count++) statuses.push((await own.get(`${NORTH}/letters`)).status);
  expect(statuses).toEqual([...Array(12).fill(200), 429]);
  expect((await own.get(NORTH)).headers.get('Content-Security-Policy')).toMatch(
    /^default-src 'none';(?!.*(script-src|unsafe))/,
  );
});
