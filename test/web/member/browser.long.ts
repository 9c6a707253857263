import { expect, onTestFinished, test } from 'vitest';
import { enexclearFiles, lines } from '../../desk/support.ts';
import { launch, skipBrowser } from '../../reports/browser.ts';
import { faultsOf } from '../page-faults.ts';
import { ORIGIN } from '../support.ts';
import { treasurer } from './support.ts';

test.skipIf(skipBrowser)('every page in Greek passes axe and fits a phone', async () => {
  const files = {
    ...enexclearFiles([90_000, ...Array(11).fill(20_000)]),
    'enexclear/members.csv': lines('member,name,email,language', 'M1,One,one@x.example,el', 'M2,Two,two@x.example,el'),
    'enexclear/contributions.csv': lines('member,amount', 'M1,1000'),
  };
  const { own, home, markup } = await treasurer(files, 'enexclear', 'M1', '2026-10-01', { from: '2026-09-30' });
  const browser = await launch();
  onTestFinished(() => browser.close());
  const page = await (await browser.newContext({ viewport: { width: 375, height: 700 } })).newPage();
  await page.route('**', async (route) => {
    const answer = await own.get(route.request().url().slice(ORIGIN.length));
    await route.fulfill({
      status: answer.status,
      headers: Object.fromEntries(answer.headers),
      body: await answer.text(),
    });
  });
  const [letter] = /\/letters\/\d+\/[^"]+/.exec(await markup('/letters'));
  const tried = ['/what-if?holder=A1&amount=80.000', '/what-if?holder=A1&amount=x'];
  const faults = [];
  for (const path of [
    '',
    '/history',
    '/days/2026-10-01',
    '/forecast',
    ...tried,
    '/releases',
    '/letters',
    letter,
    '/settings',
  ]) {
    await page.goto(ORIGIN + home + path);
    expect(await page.locator('nav.side').innerText()).toContain('Κατάσταση');
    faults.push(...(await faultsOf(page)));
  }
  expect(faults).toEqual([]);
});
