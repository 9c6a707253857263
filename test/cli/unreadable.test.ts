import fs, { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withdraw } from '../../shared/jobs/ingest/withdraw.ts';
import { ibex } from '../../shared/markets/ibex/index.ts';
import { marginOf, onCall, openControls } from '../jobs/controls-support.ts';
import { ballast } from '../support/command.ts';
import { failing } from '../support/file-faults.ts';
import { cash, kindsTo, north } from '../support/small-market.ts';
import { siteOf } from '../web/support.ts';
import { watching } from '../web/watching.ts';

const DAY = '2026-10-01';
const short = () => openControls({ 'ibex/trades/north.csv': marginOf(25_000, DAY) });
const paid = (amount) => [cash('n1', 'N-1', amount, DAY)];
const linkToNothing = ({ folder }, name) => symlinkSync(join(folder, 'nothing'), join(folder, name));

test("a broken link that is no drop, or is another market's, keeps nobody from being called", async () => {
  const desk = await short();
  mkdirSync(join(desk.folder, 'agcs'));
  for (const name of ['latest', 'ibex/notes.pdf', 'ibex/trades/x.csv.part', 'agcs/members.csv'])
    linkToNothing(desk, name);
  const run = await desk.run(DAY);
  expect(run.toNorth).toEqual(['call-opened']);
  expect(run.rejected).toMatchObject([{ file: 'agcs/members.csv' }]);
  expect(run.warnings.join()).toContain('latest was left out. It cannot be read');
});

const NAME = 'ibex/collateral/paid.csv';
function mayNotBeOpened() {
  const mends = [failing(fs, 'openSync', /paid/, 'EACCES'), failing(fs.promises, 'open', /paid/, 'EACCES')];
  return () => mends.map((mend) => mend());
}
const removal = (desk) => () => rmSync(join(desk.folder, NAME));

test.each([
  ['a broken link', NAME, (desk) => linkToNothing(desk, NAME) ?? removal(desk)],
  ['a link to itself', NAME, (desk) => symlinkSync('paid.csv', join(desk.folder, NAME)) ?? removal(desk)],
  ['a file that may not be opened', NAME, (desk) => desk.drop({ [NAME]: paid(1) }) ?? mayNotBeOpened()],
  [
    'a file that fails when read',
    NAME,
    (desk) => desk.drop({ [NAME]: paid(1) }) ?? failing(fs.promises, 'open', /paid/, 'EIO'),
  ],
  ['a folder that may not be listed', 'ibex/collateral', () => failing(fs, 'readdirSync', /collateral$/, 'EACCES')],
  [
    'a name that is not Unicode',
    'ibex/collateral/\ufffd.csv',
    ({ folder }) => {
      const path = Buffer.from(join(folder, 'ibex/collateral/\xe4.csv'), 'latin1');
      writeFileSync(path, '');
      return () => rmSync(path);
    },
  ],
])('%s is rejected by itself and told once, until it is put right', async (_, file, spoil) => {
  const desk = await short();
  const mend = spoil(desk);
  const run = await desk.run(DAY);
  expect(run.rejected).toMatchObject([{ file, errors: [{ message: expect.stringContaining('cannot be read') }] }]);
  expect([run.markets.ibex.status, north(run).required, run.toNorth]).toEqual(['incomplete', '25000.00', []]);
  expect(kindsTo(run, 'operator')).toContain('file-rejected');
  expect((await desk.run(DAY)).mail).toEqual([]);
  mend();
  expect(await desk.run(DAY)).toMatchObject({ rejected: [], toNorth: ['call-opened'] });
  expect(await desk.replaysAll()).toBe(true);
});

test('a file that comes back as it was neither overtakes a later one nor undoes its withdrawal', async () => {
  const desk = await onCall({
    'ibex/collateral/a.csv': paid(1000),
    'ibex/collateral/b.csv': [cash('n2', 'N-1', 500, DAY)],
  });
  await withdraw(desk.store, ibex, 'ibex/collateral/b.csv', 'Not ours');
  desk.drop({ 'ibex/collateral/later.csv': paid(2000) });
  expect(north(await desk.run(DAY)).collateral).toBe('12000.00');
  const names = ['a', 'b'].map((name) => `ibex/collateral/${name}.csv`);
  const aside = (name) => join(desk.state, name.slice(-5));
  for (const name of names) renameSync(join(desk.folder, name), aside(name)) ?? linkToNothing(desk, name);
  expect((await desk.run(DAY)).rejected).toHaveLength(2);
  for (const name of names) renameSync(aside(name), join(desk.folder, name));
  const run = await desk.run(DAY);
  expect([run.rejected, north(run).collateral]).toEqual([[], '12000.00']);
});

test("a market's whole folder that is lost makes that market incomplete", async () => {
  const desk = await onCall();
  rmSync(join(desk.folder, 'ibex'), { recursive: true });
  linkToNothing(desk, 'ibex');
  expect(await desk.run(DAY)).toMatchObject({
    rejected: [{ file: 'ibex/' }],
    markets: { ibex: { status: 'incomplete' } },
  });
  expect((await ballast('withdraw', 'ibex/', '--state', desk.state)).stderr).not.toContain('No file');
  expect((await desk.run(DAY)).rejected).toEqual([]);
});

test('under the watch a broken link shows on the desk, in status and in a mail, and withdrawing it lets the call go', async () => {
  const desk = await short();
  linkToNothing(desk, NAME);
  const { after } = watching(desk, '2026-10-01T17:00+03:00');
  expect(kindsTo(await after(20), 'operator')).toContain('file-rejected');
  expect(await (await siteOf(desk).signIn({ operator: 'Ada' })).text('/desk')).toMatch(
    new RegExp(`Rejected file.*${NAME}`),
  );
  const status = await ballast('status', '--state', desk.state);
  expect([status.code, status.stdout]).toEqual([1, expect.stringContaining('It cannot be read')]);
  await withdraw(desk.store, ibex, NAME, 'A stray link');
  expect(kindsTo(await after(120, 30), 'north')).toEqual(['call-opened']);
  expect((await ballast('audit', '--verify', '--state', desk.state)).code).toBe(0);
});
