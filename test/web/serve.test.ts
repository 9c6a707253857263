import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { readBook } from '../../shared/jobs/run/book.ts';
import { CALL, onCall } from '../jobs/controls-support.ts';
import { ballast } from '../support/command.ts';
import { cash, kindsTo } from '../support/small-market.ts';
import { serving, servingDesk } from './serving.ts';
import { watching } from './watching.ts';

test('the watch keeps the schedules, waits for a file to settle, and catches up after being off', async () => {
  const desk = await onCall();
  const { lookAt } = watching(desk, '2026-10-01T18:00+03:00', { settleMs: 2000 });
  const at = async (time) => kindsTo(await lookAt(`2026-10-${time}+03:00`), 'north');
  expect([await at('01T18:00'), await at('01T18:01')]).toEqual([[], []]);
  expect([await at('02T08:01'), await at('02T11:16')]).toEqual([['call-reminded'], ['call-overdue']]);
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 1, '2026-10-02')] });
  expect(await at('02T12:00:00')).toEqual([]);
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-02')] });
  expect([await at('02T12:00:03'), await at('02T12:00:06')]).toEqual([[], ['call-met']]);
  await at('06T17:01');
  expect((await readBook(desk.store, 'ibex')).book.days.map(({ date }) => date.slice(8))).toEqual([
    '01',
    '02',
    '03',
    '04',
    '05',
    '06',
  ]);
});

test('a watch that starts the morning after a missed run chases an overdue member once', async () => {
  const desk = await onCall();
  await desk.run('2026-10-02');
  const { after } = watching(desk, '2026-10-06T09:00+03:00');
  expect(kindsTo(await after(0), 'north')).toEqual(['call-overdue']);
});

test('serve answers a token that is made beside it, takes a file in, and stops cleanly', async () => {
  const desk = await onCall();
  const server = await serving(desk.folder, '--state', desk.state, '--no-schedule', '--settle', '1');
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const { token, link } = (
    await ballast('token', '--operator', 'Ada Lovelace', '--state', desk.state, '--json')
  ).json();
  expect((await fetch(link, { method: 'POST', redirect: 'manual' })).status).toBe(303);
  const calls = async () =>
    (await (await fetch(`${server.url}/api/v1/markets/ibex`, { headers: { Authorization: `Bearer ${token}` } })).json())
      .calls;
  expect(await calls()).toHaveLength(1);
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-01')] });
  await vi.waitFor(async () => expect(await calls()).toEqual([]), { timeout: 60_000, interval: 250 });
  expect(await server.stop()).toEqual({ code: 0, stderr: '' });
  expect(readdirSync(join(desk.state, 'mail')).join()).toContain('call-met');
  expect((await ballast('serve', desk.folder, '--state', desk.state, '--host', '0.0.0.0')).code).toBe(2);
});

/** Puts a pipe in place of the ledger, so that the next run stops dead as it reads it. `reached` gives the way on. */
async function blockNextRun({ store, state }) {
  const path = join(state, (await readBook(store, 'ibex')).book.days.at(-1).ledger);
  renameSync(path, `${path}.aside`);
  execFileSync('mkfifo', [path]);
  async function reached() {
    const pipe = await open(path, 'w');
    renameSync(`${path}.aside`, path);
    return () => pipe.writeFile(readFileSync(path)).finally(() => pipe.close());
  }
  return { reached };
}

test("pages answer during the watch's run and during a form's, and a stop lets the run finish", async () => {
  const desk = await onCall();
  const server = await servingDesk(desk, 1);
  const Cookie = (await fetch(server.link, { method: 'POST', redirect: 'manual' })).headers
    .get('Set-Cookie')
    .split(';')[0];
  const ask = (path, more) => fetch(server.url + path, { headers: { Cookie, Origin: server.url }, ...more });
  const standing = async () => (await ask('/markets/ibex/members/NORTH')).text();

  const watched = await blockNextRun(desk);
  desk.drop({ 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 1000, '2026-10-01')] });
  let goOn = await watched.reached();
  expect(await standing()).toContain('15,000.00');
  await goOn();
  await vi.waitFor(async () => expect(await standing()).toContain('14,000.00'), { timeout: 60_000, interval: 100 });

  const posted = await blockNextRun(desk);
  const body = new URLSearchParams({ action: 'cancel', call: CALL, reason: 'A mistake' });
  const answer = ask('/desk/ibex/call', { method: 'POST', body, redirect: 'manual' });
  goOn = await posted.reached();
  expect(await standing()).toContain('14,000.00');
  const stopped = server.stop();
  await goOn();
  expect([(await answer).status, await stopped]).toEqual([303, { code: 0, stderr: '' }]);
  expect((await readBook(desk.store, 'ibex')).book.calls).toEqual([]);
});
