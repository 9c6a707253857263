import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codeCache } from '../../cli/code-cache.ts';
import { BALLAST, outputOf } from '../support/command.ts';
import { scratchFolder, writeFiles } from '../support/desk.ts';
import { smallMarket } from '../support/small-market.ts';

const [SOURCE, CODE] = [Buffer.from('1 + 1'), Buffer.from('compiled')];
const folderIn = (parent) => join(parent, `ballast-code-${process.getuid()}`);
const fileIn = (parent) => join(folderIn(parent), readdirSync(folderIn(parent))[0]);

test('code is given back only whole, and only for its own source', () => {
  const parent = scratchFolder();
  const cache = codeCache(parent, SOURCE);
  expect(cache.read()).toBeUndefined();
  cache.keep(CODE);
  expect(cache.read()).toEqual(CODE);
  expect(codeCache(parent, Buffer.from('1 + 2')).read()).toBeUndefined();
  writeFileSync(fileIn(parent), readFileSync(fileIn(parent)).subarray(0, -1));
  expect(cache.read()).toBeUndefined();
});

test('a folder that others can write to, or a link, is neither read nor written', () => {
  const [open, linked, elsewhere] = [scratchFolder(), scratchFolder(), scratchFolder()];
  codeCache(open, SOURCE).keep(CODE);
  chmodSync(folderIn(open), 0o777);
  expect(codeCache(open, SOURCE).read()).toBeUndefined();
  symlinkSync(elsewhere, folderIn(linked));
  codeCache(linked, SOURCE).keep(CODE);
  expect(readdirSync(elsewhere)).toEqual([]);
});

test('a run gives the same with no cache, a new one, a kept one, and nowhere to keep one', async () => {
  const root = scratchFolder();
  const TMPDIR = join(root, 'tmp');
  mkdirSync(TMPDIR);
  writeFiles(join(root, 'drops'), smallMarket());
  const run = (state, env) => {
    const args = [BALLAST, 'run', join(root, 'drops'), '--date', '2026-10-01', '--state', join(root, state), '--json'];
    return outputOf(spawn(process.execPath, args, { env: { ...process.env, NODE_DISABLE_COMPILE_CACHE: '', ...env } }));
  };
  const { code, stdout } = await run('a', { TMPDIR, NODE_DISABLE_COMPILE_CACHE: '1' });
  expect([code, readdirSync(TMPDIR)]).toEqual([0, []]);
  expect(await run('b', { TMPDIR })).toMatchObject({ code, stdout });
  const kept = statSync(fileIn(TMPDIR)).ino;
  expect(await run('c', { TMPDIR })).toMatchObject({ code, stdout });
  expect(statSync(fileIn(TMPDIR)).ino).toBe(kept);
  expect(await run('d', { TMPDIR: fileIn(TMPDIR) })).toMatchObject({ code, stdout });
});
