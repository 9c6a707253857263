import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { IBAN, statement } from '../../examples/generate/bank.ts';
import { launch, skipBrowser } from '../reports/browser.ts';
import { parseMail, scratchFolder } from '../support/desk.ts';
import { faultsOf } from './page-faults.ts';
import { servingDesk } from './serving.ts';

const DAY = '2026-10-15';
// The house's own export. Twice its largest week is 84,000.
const POSITIONS = 'Cleared;Konto;type;version;Betrag\n2026-10-06;A1;NRG;1;42000\n2026-10-13;A1;NRG;1;38000\n';

test.skipIf(skipBrowser).each([1280, 375])(
  'from an empty folder to a paid call, by the pages alone, %i wide',
  { timeout: 280_000 },
  async (width) => {
    const [folder, state] = ['drops', 'state'].map((name) => join(scratchFolder(), name));
    mkdirSync(folder);
    const server = await servingDesk({ folder, state }, 0);
    const browser = await launch();
    onTestFinished(() => browser.close());
    const page = await (await browser.newContext({ viewport: { width, height: 800 } })).newPage();
    page.setDefaultTimeout(20_000);
    const [faults, checked] = [[], new Set()];

    async function press(name, role = 'button') {
      await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).first().click()]);
      const title = await page.title();
      if (!checked.has(title)) faults.push(...(await faultsOf(page)));
      checked.add(title);
      return page.locator('main').innerText();
    }
    const follow = (name) => press(name, 'link');
    async function fill(answers) {
      for (const [label, value] of Object.entries(answers)) {
        const box = page.getByLabel(new RegExp(`^${label}`)).first();
        await ((await box.evaluate(({ tagName }) => tagName)) === 'SELECT' ? box.selectOption(value) : box.fill(value));
      }
    }
    async function enter(link, answers, act = link) {
      await follow(link);
      await fill(answers);
      await press('Continue');
      return press(act);
    }
    const choose = (name, content) =>
      page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });
    async function toMember() {
      const names = readdirSync(join(state, 'mail'));
      const mail = await Promise.all(names.sort().map((name) => parseMail(readFileSync(join(state, 'mail', name)))));
      return mail.filter(({ to }) => to.includes('risk@aegean.example'));
    }
    mkdirSync(join(state, 'mail'), { recursive: true });

    await page.goto(server.link);
    await press('Sign in');
    await follow('Set up EnExClear');
    await enter(
      'Enter the details',
      { Name: 'Example Clearing', IBAN, 'Cash comes from': DAY },
      "Save the house's details",
    );
    expect(
      await enter('Add a member', { Member: 'M1', Name: 'Aegean Power', 'E-mail': 'risk@aegean.example' }),
    ).toContain('M1 is added');
    await enter('Add an account', { Account: 'A1' });

    await follow('Upload positions');
    await choose('week.csv', POSITIONS);
    await press('Try it');
    await fill({ 'Its column for "Clearing day"': 'Cleared' });
    await press('Try it');
    await fill({ 'What "NRG" means': 'energy' });
    await press('Try it');
    expect(await press('Take in week.csv')).toContain('with 2 rows');

    await follow('Add a deposit');
    await fill({ Reference: 'C1', Amount: '50.000', 'Deposited on': '2026-10-01' });
    expect(await press('Continue')).toContain('50.000 can be read in two ways');
    await fill({ Amount: '50,000.00' });
    await press('Continue');
    await press('Add a deposit');

    await fill({ 'First day': DAY });
    expect(await press('See the first run')).toMatch(
      /34,000.00 EUR by Friday 2026-10-16 11:00 Athens time[\s\S]*Mail to members: 1 letter/,
    );
    expect(await toMember()).toEqual([]);
    expect(await press('Go live with EnExClear')).toContain('EnExClear is live');
    const [call] = await toMember();
    expect(call).toMatchObject({ kind: 'call-opened', subject: expect.stringContaining('34,000.00') });

    await follow('EnExClear');
    await follow('Upload');
    await fill({ Dataset: 'bank' });
    await choose('statement.xml', statement(DAY, 50_000, [{ amount: 34_000, text: /RF\w{18}/.exec(call.text)[0] }]));
    expect(await press('Try it')).toMatch(/50,000.00 EUR\s+84,000.00 EUR/);
    await press('Take in statement.xml');
    expect((await toMember()).map(({ kind }) => kind)).toContain('call-met');

    await follow('Files');
    expect(await follow('enexclear/positions/week.csv')).toMatch(/Version 1[\s\S]*Ada/);
    await follow('Add or change');
    for (const name of ['Returns', 'Add or change', 'Parameters', 'Change', 'Add or change']) await follow(name);
    expect(faults).toEqual([]);
    expect(await server.stop()).toEqual({ code: 0, stderr: '' });
  },
);
