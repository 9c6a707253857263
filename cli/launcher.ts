#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { codeCache } from './code-cache.ts';

// The installed command. It runs the bundle of `main.ts`, from the code that an earlier run compiled if there is any.

const filename = fileURLToPath(new URL('program.cjs', import.meta.url));
const source = readFileSync(filename);
const cache = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : codeCache(tmpdir(), source);
const script = new Script(`(function (require, launcherUrl) {${source}\n})`, { filename, cachedData: cache?.read() });

// A run that does its work has compiled most of what any command needs.
const [command, ...options] = process.argv.slice(2);
const isRun =
  (command === 'run' || command === 'example') && !options.some((word) => /^(-h|--help|--dry-run)$/.test(word));
if (isRun && script.cachedDataRejected !== false) {
  process.once('exit', (code) => code < 2 && cache?.keep(script.createCachedData()));
}

script.runInThisContext()(createRequire(import.meta.url), import.meta.url);
