import { join } from 'node:path';
import { OAuth2Server } from 'oauth2-mock-server';
import { expect, onTestFinished, test } from 'vitest';
import { houseFile, statement } from '../../examples/generate/bank.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { launch, skipBrowser } from '../reports/browser.ts';
import { ballast } from '../support/command.ts';
import { scratchFolder, writeFiles } from '../support/desk.ts';
import { faultsOf } from './page-faults.ts';
import { serving } from './serving.ts';

const DAY = '2026-10-15';

async function openProvider() {
  const server = new OAuth2Server();
  await server.issuer.keys.generate('RS256');
  await server.start(0, '127.0.0.1');
  onTestFinished(() => server.stop());
  server.issuer.url = `http://127.0.0.1:${server.address().port}`;
  const provider = { issuer: server.issuer.url, claims: {} };
  server.service.on('beforeTokenSigning', ({ payload }) => Object.assign(payload, provider.claims));
  return provider;
}

test.skipIf(skipBrowser)('from sign-in through upload, review, call and payment to release', async () => {
  const [drops, state] = ['drops', 'state'].map((name) => join(scratchFolder(), name));
  const sample = Object.entries(enexclear.desk.samples).map(([name, lines]) => [
    `enexclear/${name}.csv`,
    lines.join('\n'),
  ]);
  writeFiles(drops, { ...Object.fromEntries(sample), 'enexclear/house.csv': houseFile('Example Clearing', DAY) });
  await ballast('run', drops, '--date', DAY, '--state', state);
  const provider = await openProvider();
  const server = await serving(
    drops,
    '--state',
    state,
    '--no-schedule',
    '--issuer',
    provider.issuer,
    '--client-id',
    'ballast',
    '--desk',
    'officer@house.example',
  );
  const browser = await launch();
  onTestFinished(() => browser.close());
  const faults = [];

  async function signIn(email, width, email_verified = true) {
    provider.claims = { email, email_verified };
    const page = await (await browser.newContext({ viewport: { width, height: 800 } })).newPage();
    const text = () => page.locator('main').innerText();
    async function press(name, role = 'button') {
      await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).first().click()]);
      faults.push(...(await faultsOf(page)));
      return text();
    }
    await page.goto(server.url);
    await press('Sign in', 'link');
    /** The fields in which Enter sends anything. Each request is answered here, so that the page stays. */
    async function sentByEnter() {
      const sent = [];
      await page.evaluate(() => {
        for (const form of document.forms) form.noValidate = true;
      });
      const boxes = await page.locator('form[method=post] :is(input,select):visible').all();
      expect(boxes).not.toEqual([]);
      for (const box of boxes) {
        const name = await box.getAttribute('name');
        await page.route('**', (route) => sent.push(name) && route.fulfill({ status: 204 }));
        await box.press('Enter');
        await page.waitForTimeout(300);
        await page.unroute('**');
      }
      await page.reload();
      return sent;
    }
    return { page, text, press, sentByEnter, fill: (label, value) => page.getByLabel(label).first().fill(value) };
  }

  expect(await (await signIn('officer@house.example', 375, false)).text()).toContain('not verified');
  const desk = await signIn('Officer@house.example', 1200);
  async function upload(dataset, name, content) {
    await desk.page.goto(`${server.url}/desk/enexclear/upload`);
    await desk.page.getByLabel('Dataset').selectOption(dataset);
    await desk.page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    const effect = await desk.press('Try it');
    await desk.press(`Take in ${name}`);
    return effect;
  }

  // Twice the peaks of energy and of losses, less 150,000 held.
  expect(
    await upload(
      'positions',
      'late.csv',
      'clearing_day,account,type,version,delivery_period,amount\n2026-10-13,A1,energy,1,2026-W41,2000000\n',
    ),
  ).toContain('3,856,000.00');
  await desk.press('Today', 'link');
  expect(await desk.press('A requirement out of proportion', 'link')).toMatch(
    /officer@house.example[\s\S]*late.csv, line 2/,
  );
  const member = await signIn('risk@member.example', 375);
  expect(await member.text()).not.toContain('Margin call');
  expect(await desk.sentByEnter()).toEqual([]);
  await desk.fill('Reason', 'Confirmed with the operator of the grid');
  expect(await desk.press('Approve')).toMatch(/Nothing has been done yet[\s\S]*1 letter[\s\S]*3,856,000.00/);
  expect(await desk.press('Approve the review')).toContain('is approved');
  expect(await desk.press('Today', 'link')).toContain('Nothing needs a person');

  const call = await member.press('Standing', 'link');
  expect(call).toMatch(/3,856,000.00 EUR by Friday 2026-10-16 11:00 Athens time/);
  await desk.press('A1', 'link');
  expect(await desk.sentByEnter()).toEqual([]);
  await desk.fill('Reason', 'Their bank is closed');
  await desk.fill('To extend: until', '2026-10-19T12:00');
  expect(await desk.press('Note')).toContain('only Extend uses');
  // The keyboard still works, on the button itself.
  await Promise.all([desk.page.waitForEvent('load'), desk.page.getByRole('button', { name: 'Extend' }).press('Enter')]);
  await desk.press('Extend the call');
  expect(await member.press('Standing', 'link')).toContain('by Monday 2026-10-19 12:00 Athens time');
  await upload(
    'bank',
    'statement.xml',
    statement(DAY, 100_000, [{ amount: 4_000_000, text: /RF\w{18}/.exec(call)[0] }]),
  );
  expect(await member.press('Standing', 'link')).toContain('We have not asked you to pay anything');

  await member.press('Releases', 'link');
  expect(await member.sentByEnter()).toEqual([]);
  await member.fill('Cash', '144000');
  expect(await member.press('Ask for the release')).toContain('We would allow it');
  expect(await member.press('Ask for the release')).toMatch(/144,000.00[\s\S]*allowed/i);
  for (const name of ['History', DAY, 'Forecast', 'What if', 'Settings', 'Letters']) await member.press(name, 'link');
  expect(await member.text()).toMatch(/Release request[\s\S]*Margin call met[\s\S]*Margin call on account A1/);
  for (const name of [
    'EnExClear',
    'Files',
    'Calls',
    'Reviews',
    'Members',
    'Example Energy',
    'Letters',
    'Standing',
    'Explain',
  ])
    await desk.press(name, 'link');
  expect(await desk.press('enexclear/positions/late.csv, line 2', 'link')).toContain('2000000');
  expect(await desk.press('Audit trail', 'link')).toMatch(/Decision approve\s+officer@house.example/);
  expect(faults).toEqual([]);
  expect(await server.stop()).toEqual({ code: 0, stderr: '' });
});
