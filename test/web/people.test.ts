import { expect, test } from 'vitest';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { verifyTrail } from '../../shared/desk/trail/verify.ts';
import { openSession } from '../../shared/jobs/access/grants.ts';
import { warrantFor } from '../../shared/jobs/access/warrants.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { onCall } from '../jobs/controls-support.ts';
import { ORIGIN, siteOf } from './support.ts';

const NORTH = '/markets/ibex/members/NORTH';
const north = { market: 'ibex', member: 'NORTH' };
const MARIA = 'maria (member NORTH of ibex)';
const HOUR = 3_600_000;
const SOUTH_ONLY = 'member,name,email\nSOUTH,South Trading,risk@south.example\n';

const cookieOf = (response, name = 'ballast') =>
  response.headers
    .getSetCookie()
    .find((one) => one.startsWith(`__Host-${name}=`))
    ?.split(';')[0];
const linkIn = async (response) => /\/login\/[\w-]+/.exec(await response.text())?.[0];

async function openHouse(more) {
  const desk = await onCall();
  const time = { now: Date.now() };
  const store = { ...desk.store, clock: { ...desk.store.clock, now: () => time.now } };
  const site = siteOf({ store }, more);
  const ada = await site.signIn({ operator: 'Ada' });
  const use = async (link, fields) => site.clientWith({ Cookie: cookieOf(await site.stranger.post(link, fields)) });
  return {
    ...{ ...site, desk, store, time, ada, use },
    give: async (name, opens) => linkIn(await ada.post('/desk/access/give', { name, opens })),
    tokenOf: async (client) =>
      site.clientWith({ Authorization: /Bearer [\w-]+/.exec(await (await client.post(`${NORTH}/tokens`)).text())[0] }),
    statuses: (...clients) => Promise.all(clients.map(async (one) => (await one.get(`/api/v1${NORTH}`)).status)),
    async trail() {
      const range = { from: '2000-01-01', to: '2999-01-01' };
      const events = await auditTrail(store, new Map([[ibex, undefined]]), { range, kinds: ['access'] });
      return events.map(({ outcome, by }) => `${outcome} by ${by}`);
    },
  };
}

test('a link opens a page with a button, which only our own page can press, once', async () => {
  const { give, stranger } = await openHouse();
  const link = await give('Maria', 'ibex/NORTH');
  for (const scanned of [await stranger.get(link), await stranger.get(link)]) {
    expect(cookieOf(scanned)).toBeUndefined();
    expect(await scanned.text()).toMatch(/as Maria \(member NORTH of ibex\).*<button>Sign in/s);
  }
  expect((await stranger.post(link, {}, 'https://elsewhere.example')).status).toBe(403);
  const both = await Promise.all([stranger.post(link), stranger.post(link)]);
  expect(both.map(({ status }) => status).sort()).toEqual([303, 401]);
});

test("ending a person's access ends their links, sessions and tokens for good, and nobody else's", async () => {
  const { give, use, ada, tokenOf, statuses, stranger, trail, store } = await openHouse();
  const [maria, petar] = [await use(await give('Maria', 'ibex/NORTH')), await use(await give('Petar', 'ibex/NORTH'))];
  const script = await tokenOf(maria);
  const unused = await linkIn(await ada.post('/desk/access/link', { person: MARIA, opens: 'ibex/NORTH' }));
  expect(await statuses(maria, script, petar)).toEqual([200, 200, 200]);
  expect((await maria.get('/desk')).status).toBe(403);

  await ada.post('/desk/access/end', { person: MARIA, reason: 'Has left' });
  expect(await statuses(maria, script, petar)).toEqual([401, 401, 200]);
  expect(await ada.text('/desk/access')).toMatch(/Petar.*No longer.*Maria.*Ended by Ada/s);
  expect((await ada.post('/desk/access/link', { person: MARIA, opens: 'ibex/NORTH' })).status).toBe(400);
  const again = await use(await give('MARIA', 'ibex/NORTH'));
  expect(await statuses(maria, script, again)).toEqual([401, 401, 200]);
  expect((await stranger.post(unused)).status).toBe(401);

  const admitted = (name) => ['given by Ada', 'link-made by Ada', `signed-in by ${name} (member NORTH of ibex)`];
  expect(await trail()).toEqual([
    ...['given by admin', 'signed-in by Ada', ...admitted('Maria'), ...admitted('Petar')],
    ...['token-made by Maria (member NORTH of ibex)', 'link-made by Ada', 'ended by Ada', ...admitted('MARIA')],
  ]);
  expect(await verifyTrail(store, ['ibex'], [])).toMatchObject({
    holds: true,
    logs: expect.arrayContaining([expect.objectContaining({ log: 'access#trail', entries: 14 })]),
  });
});

test('the command line ends a person too, and nobody ends their own access on the desk', async () => {
  const { ada, store, statuses, signIn } = await openHouse();
  const elsewhere = await signIn({ operator: 'ada' });
  expect((await ada.post('/desk/access/end', { person: 'ada', reason: 'Oops' })).status).toBe(400);
  const end = (name) => perform({ store, markets: [ibex], by: 'admin' }, 'tokens', { end: name });
  await expect(end('Adam')).rejects.toThrow('Nobody called "Adam"');
  expect((await end('Ada')).tokens.map(({ revokedBy }) => revokedBy)).toEqual(['admin', 'admin']);
  expect(await statuses(ada, ada.script, elsewhere, elsewhere.script)).toEqual([401, 401, 401, 401]);
});

test('a token made in Settings ends with the sign-in that made it, which Settings cannot revoke', async () => {
  const { signIn, tokenOf, statuses, store } = await openHouse();
  const own = await signIn(north);
  const script = await tokenOf(own);
  expect(await own.text(`${NORTH}/settings`)).not.toContain(own.id);
  expect((await own.post(`${NORTH}/tokens/revoke`, { id: own.id })).status).toBe(400);
  expect(await statuses(own, script)).toEqual([200, 200]);
  await perform({ store, markets: [], by: 'admin' }, 'tokens', { revoke: own.id });
  expect(await statuses(own, script)).toEqual([401, 401]);
});

test.each([
  ['leaves the files and comes back', 401, SOUTH_ONLY, `${SOUTH_ONLY}NORTH,North Power,risk@north.example\n`],
  ['is typed over by another firm', 401, `${SOUTH_ONLY}NORTH,Nordic Gas,risk@nordic.example\n`],
  ['changes its name', 200, `${SOUTH_ONLY}NORTH,Nordic Power,risk@north.example\n`],
  ['changes its address', 200, `${SOUTH_ONLY}NORTH,North Power,new@north.example\n`],
])('a member that %s answers %i to its old session and token', async (_, status, ...versions) => {
  const { desk, signIn, statuses } = await openHouse();
  const own = await signIn(north);
  for (const version of versions) {
    desk.drop({ 'ibex/members.csv': version });
    await desk.run('2026-10-01');
  }
  desk.drop({ 'ibex/holidays.csv': 'date,working\n2026-11-11,false\n' });
  await desk.run('2026-10-01');
  expect(await statuses(own, own.script, await signIn(north))).toEqual([status, status, 200]);
});

test('a firm that takes over an id from a later day is closed to the old one from that day', async () => {
  const { desk, signIn, statuses, time } = await openHouse();
  const own = await signIn(north);
  const from = new Date(time.now + 72 * HOUR).toISOString().slice(0, 10);
  desk.drop({ 'ibex/members/new.csv': [{ member: 'NORTH', from, name: 'Nordic Gas', email: 'risk@nordic.example' }] });
  await desk.run('2026-10-01');
  expect(await statuses(own)).toEqual([200]);
  time.now += 96 * HOUR;
  expect(await statuses(own, own.script)).toEqual([401, 401]);
});

test('without a provider a browser stays signed in while it is used, unless it is shared', async () => {
  const { give, use, time, statuses, trail } = await openHouse();
  const [kept, shared] = [await use(await give('Bo', 'desk')), await use(await give('Cy', 'desk'), { shared: 'yes' })];
  time.now += 8 * HOUR + 1;
  expect(await statuses(kept, shared)).toEqual([200, 401]);
  for (let month = 0; month < 3; month++) {
    time.now += 29 * 24 * HOUR;
    expect((await kept.get('/desk/access')).headers.get('Set-Cookie')).toContain('Max-Age=2592000');
  }
  expect((await trail()).filter((line) => line === 'signed-in by Bo')).toHaveLength(5);
  time.now += 30 * 24 * HOUR;
  expect(await statuses(kept)).toEqual([401]);
});

test('with a provider access is by address, and an ending outlasts the members file and the settings', async () => {
  const provider = { issuer: 'https://id.example', clientId: 'ballast' };
  const { ada, give, store, clientWith, statuses, time } = await openHouse({
    provider,
    operators: ['Bo@house.example'],
  });
  const signedIn = async (email) =>
    clientWith({
      Cookie: `__Host-ballast=${await openSession(store, await warrantFor({ store, markets: [ibex] }, { email }))}`,
    });
  const addresses = ['risk@north.example', 'bo@house.example', 'cfo@north.example'];
  const everyone = async () => statuses(...(await Promise.all(addresses.map(signedIn))));
  expect(await everyone()).toEqual([200, 200, 401]);
  expect((await ada.post('/desk/access/give', { name: 'Maria', opens: 'desk' })).status).toBe(400);
  expect(await give('CFO@north.example', 'ibex/NORTH')).toBeUndefined();
  expect((await ada.post('/desk/access/link', { person: addresses[2], opens: 'ibex/NORTH' })).status).toBe(400);
  for (const person of addresses.slice(0, 2)) await ada.post('/desk/access/end', { person, reason: 'Has left' });
  expect(await everyone()).toEqual([401, 401, 200]);
  await give('bo@house.example', 'ibex/SOUTH');
  expect(await everyone()).toEqual([401, 403, 200]);
  time.now += 8 * HOUR + 1;
  expect(await statuses(ada)).toEqual([401]);
});

test('a sign-in leads to the page that was asked for, if that is one of ours', async () => {
  const { signIn, stranger, clientWith, store } = await openHouse();
  const newLink = async () =>
    (await perform({ store, markets: [ibex], by: 'admin', origin: ORIGIN }, 'token', north)).link.slice(ORIGIN.length);
  const asked = clientWith({ Cookie: cookieOf(await stranger.get(`${NORTH}/letters?page=2`), 'ballast-next') });
  expect((await asked.post(await newLink())).headers.get('Location')).toBe(`${NORTH}/letters?page=2`);
  for (const next of [
    'https://elsewhere.example/',
    '//elsewhere.example',
    '/\\elsewhere.example',
    '/.//elsewhere.example',
    '/\t/elsewhere.example',
    '/login/x',
  ])
    expect((await stranger.post(`${await newLink()}?${new URLSearchParams({ next })}`)).headers.get('Location')).toBe(
      '/',
    );
  expect((await (await signIn(north)).get('/')).headers.get('Location')).toBe(NORTH);
});
