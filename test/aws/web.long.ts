import { createHash, randomBytes } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { callStack } from '../../cli/stack/call-stack.ts';
import { csv } from '../../examples/generate/invent.ts';
import { withinLimit } from '../../shared/aws/http-reply.ts';
import { verifyTrail } from '../../shared/desk/trail/verify.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { queryAll } from '../../shared/storage/queries.ts';
import { extraFile } from '../desk/support.ts';
import { ballast } from './support/command.ts';
import { json } from './support/gateway.ts';
import { ALFA, cash, IBEX, told, useStack, withRunDue } from './support/ibex-desk.ts';
import { ACCOUNT, CONFIG, OPERATOR, REGION, STACK } from './support/template.ts';
import { openProvider, visitor } from './support/visitor.ts';

const clientSecretArn = `arn:aws:secretsmanager:${REGION}:${ACCOUNT}:secret:ballast-AbC123`;
const provider = { issuer: 'https://id.house.test', clientId: 'ballast', clientSecretArn };
const deploy = useStack({ ...CONFIG, markets: { ibex: {}, enexclear: {} }, web: { operators: [OPERATOR], provider } });
const HOME = '/markets/ibex/members/ALFA';

async function open(start) {
  const aws = await deploy(start);
  aws.gateway.use(
    ({ service }) => service === 'secretsmanager',
    () => json({ SecretString: 'open sesame' }),
  );
  return { aws, ...(await openProvider(aws)) };
}

async function afterRun(files) {
  const opened = await open();
  await (await withRunDue(opened.aws, files)).settle();
  await opened.aws.newMail();
  return opened;
}

it('signs a member and an operator in, and goes from an upload through its review to the letter', async () => {
  const { aws, signIn, secrets } = await afterRun();
  expect((await visitor(aws).get(HOME)).statusCode).toBe(401);
  expect((await signIn('nobody@else.test')).admitted.statusCode).toBe(403);
  const member = await signIn(ALFA);
  expect(secrets).toContain('open sesame');
  expect((await member.get(HOME)).body).toContain('6,000.00');
  expect(JSON.parse((await member.get(`/api/v1${HOME}`)).body)).toMatchObject({ calls: [{ amount: '6000.00' }] });
  expect((await member.get(`${HOME}/letters`)).body).toContain('Margin call');
  expect((await member.get('/markets/ibex/members/BETA')).statusCode).toBe(403);
  expect((await member.post(`${HOME}/tokens`)).body).toContain('Bearer blt_');

  const desk = await signIn(OPERATOR);
  const tried = await desk.upload('ibex', 'collateral', 'more.csv', csv([cash('c3', 'A1', 6_000_000)]));
  expect(tried.body).toContain('6,010,000.00');
  expect((await tried.commit()).statusCode).toBe(303);
  const [{ id: review }] = (await aws.runs('ibex')).at(-1).reviews;
  expect((await desk.get('/desk')).body).toContain(review);
  expect((await desk.post('/desk/ibex/review', { action: 'approve', review, reason: 'Seen' })).statusCode).toBe(303);
  await aws.settle(['send']);
  expect(told(await aws.newMail())).toContain(`call-met ${ALFA}`);

  // Whatever the pages link to is within the role too.
  for (const [browser, start] of [
    [member, HOME],
    [desk, '/desk'],
    [desk, '/desk/ibex'],
  ]) {
    const links = [...(await browser.get(start)).body.matchAll(/<a [^>]*href="(\/[^"]*)"/g)].map(([, href]) => href);
    expect(links.length).toBeGreaterThan(1);
    for (const link of new Set(links))
      expect([link, (await browser.get(link.replaceAll('&#38;', '&'))).statusCode < 400]).toEqual([link, true]);
  }
  await member.post('/logout');
  expect((await member.get(HOME)).statusCode).toBe(401);
  expect(aws.log.join()).not.toMatch(new RegExp(`sesame|${new URL(member.callback).searchParams.get('code')}`));

  for (const folder of ['runs/ibex/members', 'runs/ibex/events', 'facts/ibex/originals']) {
    const [object] = await aws.keys(folder);
    const kept = await aws.store.blobs.get(object);
    await aws.store.blobs.put(object, 'altered');
    expect((await verifyTrail(aws.store, ['ibex'], [])).faults).toMatchObject([{ kind: 'damaged', object }]);
    await aws.store.blobs.put(object, kept);
  }
});

it('answers a release request at once, and queues its letter', async () => {
  const { aws, signIn } = await open('2026-10-15T12:00:00+03:00');
  const samples = Object.entries(enexclear.desk.samples).map(([name, lines]) => [
    `enexclear/${name}.csv`,
    lines.join('\n'),
  ]);
  await aws.upload({ ...Object.fromEntries(samples), 'enexclear/collateral/more.csv': [cash('more', 'A1', 500_000)] });
  await aws.settle();
  await aws.fire('EnExClear: daily', '2026-10-15T17:00:00+03:00');
  await aws.settle();
  await aws.newMail();
  const member = await signIn('risk@member.example');
  const releases = `${(await member.get('/')).headers.location}/releases`;
  expect((await member.post(releases, { holder: 'A1', amount: '1000' })).statusCode).toBe(303);
  expect((await member.get(releases)).body).toMatch(/1,000.00[\s\S]*allowed/);
  await aws.settle(['send']);
  expect(told(await aws.newMail())).toContainEqual(expect.stringMatching(/^release\S* risk@member.example/));
});

it('reads a file again under new conventions, by whichever way each came, and re-drives around it', async () => {
  // On 1 October, 11 September has come and 9 November has not.
  const deposit = (id, amount) => csv([{ ...cash(id, 'B1', amount), deposited_on: '09/11/2026' }]);
  const { aws, signIn } = await afterRun({
    ...IBEX,
    'ibex/conventions.csv': 'dates\nday-first\n',
    'ibex/collateral/dropped.csv': deposit('c3', 20),
    'ibex/collateral/replaced.csv': deposit('c4', 300),
  });
  const standing = async () => {
    await aws.settle();
    const { status, requirements } = (await aws.runs('ibex')).at(-1);
    return [status, requirements[1].collateral];
  };
  const desk = await signIn(OPERATOR);
  await (await desk.upload('ibex', 'collateral', 'replaced.csv', deposit('c4', 1))).commit();
  expect(await standing()).toEqual(['complete', '50000.00']);
  aws.setTime('2026-10-01T17:10:00+03:00');
  await aws.upload({ 'ibex/conventions.csv': 'dates\nmonth-first\n' });
  expect(await standing()).toEqual(['complete', '50021.00']);
  await callStack(STACK, 'redrive', { uploadsSince: '2026-10-01' });
  expect(await standing()).toEqual(['complete', '50021.00']);
  await (await desk.upload('ibex', 'conventions', 'conventions.csv', 'dates\nday-first\n')).commit();
  expect(await standing()).toEqual(['complete', '50000.00']);
  // Withdrawing that version brings back the one before, and the command's preview knows what it reads differently.
  const sha256 = createHash('sha256').update('dates\nday-first\n').digest('hex');
  const { stdout } = await ballast(
    aws,
    `withdraw ibex/conventions.csv --sha256 ${sha256} --dry-run --stack ${STACK} --json`,
  );
  expect(JSON.stringify(JSON.parse(stdout).effect.changes)).toMatch(/50,?021\.00/);
});

it("gives and ends access on the desk, and compares the house's figures, within the role", async () => {
  const { aws, signIn } = await afterRun();
  const [desk, alfa] = [await signIn(OPERATOR), await signIn(ALFA)];
  await desk.post('/desk/access/give', { name: 'cfo@alfa.test', opens: 'ibex/ALFA' });
  await desk.post('/desk/access/end', { person: ALFA, reason: 'Has left' });
  const answers = [
    await (await signIn('cfo@alfa.test')).get(HOME),
    await alfa.get(HOME),
    (await signIn(ALFA)).admitted,
  ];
  expect(answers.map(({ statusCode }) => statusCode)).toEqual([200, 401, 403]);
  await callStack(STACK, 'tokens', { end: 'cfo@alfa.test' });
  expect((await desk.get('/desk/audit?kind=access')).body.match(/Access ended/g)).toHaveLength(2);

  const [figures, form] = ['account,required\nNOBODY,5\n', new FormData()];
  form.set('file', new File([figures], 'ours.csv'));
  const { location } = (await desk.post('/desk/ibex/compare/upload?ask=1', form)).headers;
  expect((await desk.get(location)).body).toContain('not known to Ballast');
  const { body } = await desk.get(location.replace('compare?', 'compare/report.pdf?'));
  expect(Buffer.from(body, 'base64').toString('latin1', 0, 5)).toBe('%PDF-');
  const { stdout } = await ballast(
    aws,
    `compare ${extraFile('ours.csv', figures)} --market ibex --stack ${STACK} --json`,
  );
  expect(JSON.parse(stdout).differences).toContainEqual(expect.objectContaining({ account: 'NOBODY', ours: null }));
});

it('makes and revokes tokens from the command line, and clears links and sessions that have expired', async () => {
  const { aws } = await afterRun();
  const { id, token, link } = JSON.parse(
    (await ballast(aws, `token --market ibex --member ALFA --stack ${STACK} --json`)).stdout,
  );
  const [browser, script] = [visitor(aws), visitor(aws, { authorization: `Bearer ${token}` })];
  const statuses = async () => [(await browser.get(HOME)).statusCode, (await script.get(`/api/v1${HOME}`)).statusCode];
  expect(link).toContain(`${aws.outputs.BallastWebUrl}/login/`);
  await browser.post(link);
  expect(await statuses()).toEqual([200, 200]);
  await callStack(STACK, 'tokens', { revoke: id });
  expect(await statuses()).toEqual([401, 401]);
  expect(aws.log.join()).not.toContain(link.split('/').at(-1));

  const counts = () =>
    Promise.all(
      ['links', 'sessions'].map(async (kind) => (await queryAll(aws.store.table, { pk: `access#${kind}` })).length),
    );
  const signIn = async () => browser.post((await callStack(STACK, 'token', { operator: 'me' })).link);
  await signIn();
  expect(await counts()).toEqual([2, 2]);
  aws.setTime('2026-10-03T12:00:00+03:00');
  await signIn();
  expect(await counts()).toEqual([1, 1]);
});

it('changes nothing while the stack is paused', async () => {
  const { aws, signIn } = await afterRun();
  aws.functions.get('web').Environment.Variables.PAUSED = 'yes';
  expect((await (await signIn(ALFA)).post(`${HOME}/threshold`, { percent: '70' })).statusCode).toBe(409);
  expect(await aws.runs('ibex')).toHaveLength(1);
});

it('compresses an answer that is too large for Lambda, or says why it cannot be given', () => {
  const large = { statusCode: 200, body: '"'.repeat(3_100_000), isBase64Encoded: false };
  const packed = withinLimit(large, 'gzip, br');
  expect(packed).toMatchObject({ headers: { 'content-encoding': 'gzip' }, isBase64Encoded: true });
  expect(gunzipSync(Buffer.from(packed.body, 'base64')).toString() === large.body).toBe(true);
  expect(withinLimit(large).statusCode).toBe(502);
  expect(withinLimit({ ...large, body: randomBytes(5e6).toString('base64') }, 'gzip').statusCode).toBe(502);
});

it("takes Entra ID's word that an address is verified, and no address without it", async () => {
  const { signIn } = await open();
  const answerTo = async (claims) => (await signIn(OPERATOR.toUpperCase(), claims)).admitted;
  for (const xms_edov of [true, '1']) expect((await answerTo({ xms_edov })).statusCode).toBe(303);
  for (const claims of [{}, { xms_edov: false }, { xms_edov: '0' }, { xms_edov: true, email_verified: false }])
    expect(await answerTo(claims)).toMatchObject({ statusCode: 403, body: expect.stringContaining('xms_edov') });
});

it('gives a member its own pages and no others, whatever signs its id has', async () => {
  const ids = ['ALFA/letters', '12/2026', '12~2F2026', 'A?b', 'A#b', '100%', 'A%2Fb', 'A\\b', 'ΔΕΗ Α.Ε.', '..'];
  const addressOf = (id) => `m${ids.indexOf(id)}@odd.test`;
  const { aws, signIn } = await afterRun({
    ...IBEX,
    'ibex/members/odd.csv': ids.map((member) => ({ member, name: 'Odd', email: addressOf(member) })),
  });
  const [desk, alfa] = [await signIn(OPERATOR), await signIn(ALFA)];
  const memberAt = async (browser, path) => JSON.parse((await browser.get(`/api/v1${path}`)).body).member;
  for (const id of ids) {
    const member = await signIn(addressOf(id));
    const home = (await member.get('/')).headers.location;
    const answers = [await member.get(home), await member.get(`${home}/letters`), await member.post(`${home}/tokens`)];
    expect([id, ...answers.map(({ statusCode }) => statusCode)]).toEqual([id, 200, 200, 200]);
    expect([await memberAt(member, home), await memberAt(desk, home)]).toEqual([id, id]);
    expect((await alfa.get(home)).statusCode).toBe(403);
  }
  // A script need only encode the id in the usual way.
  for (const id of ['ALFA/letters', '12/2026', 'A#b', '100%', 'A\\b', 'ΔΕΗ Α.Ε.']) {
    const path = `/markets/ibex/members/${encodeURIComponent(id)}`;
    expect([await memberAt(desk, path), await memberAt(alfa, path)]).toEqual([id, undefined]);
  }
  expect(aws.log.join()).not.toContain('Request failed');
});
