import fs, { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { addressesOf } from '../../cli/local/local-mail.ts';
import { notedFaults } from '../../cli/local/watch-note.ts';
import { addDays } from '../../shared/core/day.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { onCall, openControls } from '../jobs/controls-support.ts';
import { ballast } from '../support/command.ts';
import { openDesk, parseMail } from '../support/desk.ts';
import { failing } from '../support/file-faults.ts';
import { serve } from '../support/mail-server.ts';
import { cash, kindsTo } from '../support/small-market.ts';
import { servingDesk } from './serving.ts';
import { siteOf } from './support.ts';
import { watching } from './watching.ts';

const PAID = { 'ibex/collateral/paid.csv': [cash('n1', 'N-1', 15_000, '2026-10-01')] };
const EVENING = '2026-10-01T18:00+03:00';
const statusOf = async ({ state }) => {
  const { code, json } = await ballast('status', '--state', state, '--json');
  return [code, json().faults.map(({ kind }) => kind)];
};
const kindsIn = async ({ got }) => (await Promise.all(got.map((raw) => parseMail(raw)))).map(({ kind }) => kind);

async function healthOf({ store, sentry }) {
  const response = await siteOf({ store }, { faults: sentry?.faults }).stranger.get('/health');
  return [response.status, (await response.json()).faults.map(({ kind }) => kind)];
}

test('a run that is due and not made shows on the desk, in status, in a mail and at the health route', async () => {
  const desk = await openControls();
  const day = addDays(new Date().toISOString().slice(0, 10), -3);
  await desk.run(day);
  expect(await statusOf(desk)).toEqual([1, expect.arrayContaining(['run-overdue'])]);
  const page = await (await siteOf(desk).signIn({ operator: 'Ada' })).text('/desk');
  expect(page).toMatch(new RegExp(`the run of \\D*${addDays(day, 1)}\\D* was due`));
  expect(await (await siteOf(desk).stranger.get('/health')).json()).toEqual({
    status: 'failing',
    faults: [{ kind: 'run-overdue', market: 'ibex' }],
  });
  const now = new Date().toISOString();
  expect((await watching(desk, now, { schedule: false }).after(0)).mail).toMatchObject([{ kind: 'not-working' }]);
  expect(kindsTo(await watching(desk, now).after(0), 'operator')).not.toContain('not-working');
  expect([await statusOf(desk).then(([, faults]) => faults), await healthOf(desk)]).toEqual([[], [200, []]]);
});

test('a run is overdue half an hour after its time, and never in a market that is played on past dates', async () => {
  const desk = await openControls();
  const watch = watching(desk, '2026-10-01T17:00+03:00');
  await watch.after(20);
  for (const [time, health] of [
    ['2026-10-02T17:29+03:00', [200, []]],
    ['2026-10-02T17:30+03:00', [503, ['run-overdue']]],
    ['2027-10-02T12:00+03:00', [503, ['run-overdue']]],
  ]) {
    watch.clock.set(time);
    expect(await healthOf({ store: watch.store })).toEqual(health);
  }
  const past = await openControls();
  await past.run('2020-10-01');
  expect(await healthOf(past)).toEqual([200, []]);
});

test('with a full disk the operator is mailed once, and the work goes on when there is room', async () => {
  const [desk, server] = [await onCall(), await serve()];
  const watch = watching(desk, EVENING, { addresses: { ...addressesOf(), smtp: server.at }, schedule: false });
  await watch.after(3);
  const makeRoom = failing(fs, 'writeFileSync', /ballast-scratch/, 'ENOSPC');
  desk.drop(PAID);
  const { faults } = await watch.after(600, 20);
  expect(faults).toMatchObject([{ market: 'ibex', text: expect.stringContaining('the disk is full') }]);
  expect([await kindsIn(server), await healthOf(watch)]).toEqual([['not-working'], [503, ['watch-failing']]]);
  expect(notedFaults(desk.state, watch.clock.now())).toEqual(faults);
  makeRoom();
  await watch.after(360, 20);
  const kinds = await kindsIn(server);
  expect([kinds.includes('call-met'), kinds.at(-1), await healthOf(watch)]).toEqual([true, 'working-again', [200, []]]);
});

test('files that were taken in get their run, though it failed at first', async () => {
  const desk = await onCall();
  const { after } = watching(desk, EVENING, { schedule: false });
  const mend = failing(fs, 'renameSync', /runs.ibex/, 'EIO');
  desk.drop(PAID);
  expect((await after(20)).faults).toHaveLength(1);
  mend();
  const outcome = await after(10);
  expect([outcome.faults, kindsTo(outcome, 'north')]).toEqual([[], ['call-met']]);
});

test('a fault that lasts is mailed each day, and one that comes and goes is mailed once', async () => {
  const desk = await onCall();
  const { after, lookAt } = watching(desk, EVENING, { schedule: false });
  const [lose, find] = [
    () => renameSync(desk.folder, `${desk.folder}-x`),
    () => renameSync(`${desk.folder}-x`, desk.folder),
  ];
  const kinds = [];
  for (const change of [lose, find, lose, find, lose])
    kinds.push(...kindsTo(await (change() ?? after(60, 20)), 'operator'));
  expect(kinds).toEqual(['not-working']);
  expect(kindsTo(await lookAt('2026-10-02T17:59+03:00'), 'operator')).toEqual([]);
  expect(kindsTo(await lookAt('2026-10-02T18:00+03:00'), 'operator')).toEqual(['not-working']);
});

test("a market's folder that becomes a broken link shows in all four places, and stops its runs until mended", async () => {
  const desk = await onCall();
  const watch = watching(desk, EVENING);
  await watch.after(20, 5);
  const [own, aside, share] = [join(desk.folder, 'ibex'), `${desk.folder}-x`, `${desk.folder}-share`];
  desk.drop(PAID);
  renameSync(own, aside);
  symlinkSync(share, own);
  const lost = await watch.after(20, 5);
  expect(lost.faults).toMatchObject([{ market: 'ibex', text: expect.stringContaining('It cannot be read') }]);
  expect([kindsTo(lost, 'operator'), await healthOf(watch)]).toEqual([['not-working'], [503, ['watch-failing']]]);
  expect(await statusOf(desk)).toEqual([1, expect.arrayContaining(['watch-failing'])]);
  const site = siteOf(desk, { faults: watch.sentry.faults });
  expect(await (await site.signIn({ operator: 'Ada' })).text('/desk')).toContain('Its folder ibex/ is lost');
  mkdirSync(share);
  const empty = await watch.lookAt('2026-10-02T11:16+03:00');
  expect([empty.faults, kindsTo(empty, 'north')]).toMatchObject([[{ text: expect.stringContaining('mounted') }], []]);
  rmSync(share, { recursive: true });
  renameSync(aside, share);
  const mended = await watch.after(360, 20);
  expect([kindsTo(mended, 'north'), await healthOf(watch)]).toEqual([['call-met'], [200, []]]);
  expect(kindsTo(mended, 'operator')).toContain('working-again');
});

test("another market's broken link keeps nobody's payment out, and removing it ends the fault", async () => {
  const desk = await onCall();
  const { after } = watching(desk, EVENING, { schedule: false });
  symlinkSync(`${desk.folder}-share`, join(desk.folder, 'agcs'));
  desk.drop(PAID);
  const outcome = await after(20, 5);
  expect([outcome.faults, kindsTo(outcome, 'north')]).toMatchObject([[{ market: 'agcs' }], ['call-met']]);
  rmSync(join(desk.folder, 'agcs'));
  expect((await after(0)).faults).toEqual([]);
});

test('a lost folder that comes back empty stays a fault until it holds a drop', async () => {
  const desk = await onCall();
  const watch = watching(desk, EVENING);
  await watch.after(20, 5);
  rmSync(join(desk.folder, 'ibex'), { recursive: true });
  expect((await watch.after(0)).faults).toEqual([]);
  rmSync(desk.folder, { recursive: true });
  expect((await watch.after(0)).faults).toHaveLength(1);
  mkdirSync(desk.folder);
  const empty = await watch.lookAt('2026-10-02T11:16+03:00');
  expect([kindsTo(empty, 'north'), await healthOf(watch)]).toEqual([[], [503, ['watch-failing']]]);
  desk.drop(PAID);
  const mended = await watch.after(40, 20);
  expect([mended.faults, kindsTo(mended, 'north')]).toEqual([[], ['call-met']]);
});

test('a lost folder that never held a drop may come back empty', async () => {
  const desk = await openDesk();
  const { after } = watching(desk, EVENING);
  rmSync(desk.folder, { recursive: true });
  expect((await after(0)).faults).toHaveLength(1);
  mkdirSync(desk.folder);
  expect((await after(0)).faults).toEqual([]);
});

test('a watch that hangs is reported, and a machine that has slept is not', async () => {
  const desk = await onCall();
  const { after, clock, sentry } = watching(desk, EVENING, { schedule: false });
  await after(3);
  const wait = async (minutes) => clock.sleep(minutes * 60_000).then(sentry.round);
  await wait(600);
  for (let minute = 1; minute < 15; minute++) await wait(1);
  expect([sentry.faults(), await desk.newMail()]).toEqual([[], []]);
  await wait(1);
  expect([sentry.faults(), await desk.newMail()]).toMatchObject([
    [{ kind: 'watch-silent' }],
    [{ kind: 'not-working' }],
  ]);
});

test('status finds a watch that was killed, and not one that was stopped or that a run has replaced', async () => {
  const desk = await onCall();
  await watching(desk, EVENING).sentry.leave();
  expect(await statusOf(desk)).toEqual([0, []]);
  watching(desk, EVENING);
  expect(await statusOf(desk)).toEqual([1, ['watch-silent']]);
  await ballast('run', desk.folder, '--date', '2026-10-01', '--state', desk.state);
  expect(await statusOf(desk)).toEqual([0, []]);
  writeFileSync(join(desk.state, 'watch.json'), '{"form');
  expect(await statusOf(desk)).toEqual([0, []]);
});

test('mail that has waited for half an hour shows at the health route', async () => {
  const [desk, server] = [await openControls(), await serve()];
  await server.close();
  const watch = watching(desk, '2026-10-01T17:00+03:00', { addresses: { ...addressesOf(), smtp: server.at } });
  await watch.after(20, 20);
  expect(await healthOf(watch)).toEqual([200, []]);
  await watch.lookAt('2026-10-01T17:31+03:00');
  expect(await healthOf(watch)).toEqual([503, ['mail-waiting']]);
});

test('a state that cannot be read fails the health route, which gives no cause', async () => {
  const { store } = await onCall();
  const blobs = { get: () => Promise.reject(new Error('NORTH')) };
  expect(await healthOf({ store: { ...store, blobs } })).toEqual([503, ['state-unreadable']]);
});

test('serve that loses its folder says so in all four places, and recovers', async () => {
  const desk = await onCall();
  const server = await servingDesk(desk, 0);
  const Cookie = (await fetch(server.link, { method: 'POST', redirect: 'manual' })).headers
    .get('Set-Cookie')
    .split(';')[0];
  const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
  const health = (status) => until(async () => expect((await fetch(`${server.url}/health`)).status).toBe(status));
  await health(200);
  renameSync(desk.folder, `${desk.folder}-x`);
  await health(503);
  expect(await (await fetch(`${server.url}/desk`, { headers: { Cookie } })).text()).toContain(
    'folder of drops cannot be read',
  );
  expect(await statusOf(desk)).toEqual([1, ['watch-failing']]);
  await until(async () => expect(await desk.newMail()).toMatchObject([{ kind: 'not-working' }]));
  renameSync(`${desk.folder}-x`, desk.folder);
  desk.drop(PAID);
  await health(200);
  await until(async () => expect((await readBook(desk.store, 'ibex')).book.calls).toEqual([]));
  expect(await server.stop()).toEqual({ code: 0, stderr: expect.stringMatching(/^ballast: The folder[^\n]*\n$/) });
  expect(await statusOf(desk)).toEqual([0, []]);
});
