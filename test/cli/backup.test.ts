import { execFileSync, spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backup } from '../../cli/commands/backup.ts';
import { archiveState } from '../../cli/local/archive-state.ts';
import { openStateFolder } from '../../cli/local/state-folder.ts';
import { openSession } from '../../shared/jobs/access/grants.ts';
import { BALLAST, ballast, outputOf } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';
import { contentsOf } from '../support/folders.ts';
import { siteOf } from '../web/support.ts';
import { itemsIn, outcomeIn, releasedState, runAgain, shortMarket } from './support.ts';

function restored(file) {
  const folder = scratchFolder();
  execFileSync('tar', ['-xzf', file, '-C', folder]);
  return folder;
}

const stepsOfManual = (root) =>
  [...readFileSync('docs/technical/local-state.md', 'utf8').matchAll(/```sh\n([^`]+)```/g)].map(
    ([, lines]) =>
      () =>
        outputOf(
          spawn('sh', ['-ec', `ballast() { "${process.execPath}" "${BALLAST}" "$@"; }\n${lines}`], { cwd: root }),
        ),
  );

test("the manual's backup and restore bring a ruined state back, and nothing is mailed again", async () => {
  const { root, drops, command } = shortMarket();
  const state = join(root, '.ballast');
  const before = await outcomeIn(state, (await ballast(...command(state))).json());
  const items = await itemsIn(state);
  const [save, restore] = stepsOfManual(root);
  expect(await save()).toMatchObject({ code: 0, stderr: '' });

  for (const name of ['state.db', 'state.db-wal', 'state.db-shm', 'facts'])
    rmSync(join(state, name), { recursive: true, force: true });
  writeFileSync(join(state, 'state.db'), 'ruined'.repeat(1000));
  expect(await ballast(...command(state))).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/damaged.*Restore it from a backup.\n$/),
  });

  expect(await restore()).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('2026-10-01') });
  expect(await itemsIn(state)).toEqual(items);
  expect(await runAgain(drops, state)).toEqual(before);
});

test("after the manual's restore no earlier token, link or session works, and a new token does", async () => {
  const { root, command } = shortMarket();
  const state = join(root, '.ballast');
  await ballast(...command(state));
  const token = async (...args) => (await ballast('token', ...args, '--state', state, '--json')).json();
  const [leaver, stayer, earlier] = [
    await token('--operator', 'Lea'),
    await token('--operator', 'Sam'),
    await token('--operator', 'Eve'),
  ];
  await token('--revoke', earlier.id, '--by', 'Ada');
  const live = await openStateFolder(state);
  // As after signing in with a provider: no token stands behind it.
  const session = await openSession(live, { subject: { email: 'desk@house.example' } });
  const waysIn = async (store) => {
    const { clientWith } = siteOf({ store }, { operators: ['desk@house.example'] });
    const headers = [
      { Authorization: `Bearer ${leaver.token}` },
      { Authorization: `Bearer ${stayer.token}` },
      { Cookie: `__Host-ballast=${session}` },
    ];
    return Promise.all(headers.map(async (one) => (await clientWith(one).get('/api/v1/markets/ibex')).status));
  };
  const [save, restore] = stepsOfManual(root);
  await save();
  await token('--revoke', leaver.id);
  expect(await waysIn(live)).toEqual([401, 200, 200]);
  await live.close();

  expect((await restore()).stdout).toMatch(/Sam .* backup\n/);
  const store = await openStateFolder(state);
  expect(await waysIn(store)).toEqual([401, 401, 401]);
  const { stranger, clientWith } = siteOf({ store });
  expect((await stranger.get(new URL(leaver.link).pathname)).status).toBe(401);
  const { tokens } = await token('--list');
  expect(Object.fromEntries(tokens.map((one) => [one.for, one.revokedBy]))).toEqual({
    Lea: 'backup',
    Sam: 'backup',
    Eve: 'Ada',
  });
  const anew = await token('--operator', 'Sam');
  expect((await clientWith({ Authorization: `Bearer ${anew.token}` }).get('/api/v1/markets/ibex')).status).toBe(200);
  await store.close();
});

test('backups taken while a run writes can each be restored and finished', async () => {
  const { root, drops, state } = shortMarket();
  await openStateFolder(state);
  const files = [];
  let isRunning = true;
  const running = runAgain(drops, state).finally(() => {
    isRunning = false;
  });
  while (isRunning && files.length < 6) {
    files.push(join(root, `backup-${files.length}`));
    await archiveState(state, files.at(-1));
  }
  const expected = await running;
  for (const file of files) expect(await runAgain(drops, restored(file))).toEqual(expected);
});

test('a state of 0.1 is backed up as it is, without the states inside it', async () => {
  const { root, state } = releasedState();
  await openStateFolder(join(state, 'example'));
  const [names, table] = [readdirSync(state), contentsOf(join(state, 'table'))];
  await archiveState(state, join(root, 'backup'));
  expect([readdirSync(state), contentsOf(join(state, 'table'))]).toEqual([names, table]);
  const copy = restored(join(root, 'backup'));
  expect(readdirSync(copy)).toEqual(['facts', 'letters', 'lock', 'runs', 'state.db', 'table']);
  expect(await itemsIn(copy)).toEqual(await itemsIn(state));
  expect(contentsOf(join(copy, 'facts'))).toEqual(contentsOf(join(state, 'facts')));
});

test('a backup goes neither into the state nor over another kind of file', async () => {
  const { root, drops, state } = shortMarket();
  await expect(backup(join(root, 'b'), { state })).rejects.toThrow('There is no state');
  await openStateFolder(state);
  await expect(backup(join(state, 'b'), { state })).rejects.toThrow('inside the state');
  await expect(backup(join(root, 'none/b'), { state })).rejects.toThrow('no folder');
  for (const file of [drops, join(drops, 'ibex/members.csv')])
    await expect(backup(file, { state })).rejects.toThrow('not a backup');
});

test('objects without their database are not taken for a new state', async () => {
  const state = scratchFolder();
  mkdirSync(join(state, 'facts'));
  await expect(openStateFolder(state)).rejects.toThrow('has lost state.db');
});
