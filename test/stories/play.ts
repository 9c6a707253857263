import { readdirSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { expect, test } from 'vitest';
import { addressesOf } from '../../cli/local/local-mail.ts';
import { runFolder } from '../../cli/local/run-folder.ts';
import { scanFolder } from '../../cli/local/scan-folder.ts';
import { noProgress } from '../../cli/output/progress.ts';
import { statementsOf } from '../../shared/clearing/closing/statements.ts';
import { runJson } from '../../shared/desk/answers/run.ts';
import { readRegister } from '../../shared/jobs/close/log.ts';
import { booksOf } from '../../shared/jobs/close/stored-books.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { statementsJson } from '../../shared/reports/closing/statement-json.ts';
import { scratchFolder, writeFiles } from '../support/desk.ts';
import { testStore } from '../support/store.ts';

// A story is an invented market over a few days. Each step drops files, makes a run, and says what must then be true.

/** An object matches if these fields do; a list if each entry matches some entry; `[]` only an empty list. */
function matches(want, got) {
  if (Array.isArray(want)) {
    if (!Array.isArray(got)) return false;
    return want.length === 0 ? got.length === 0 : want.every((entry) => got.some((one) => matches(entry, one)));
  }
  if (want === null || typeof want !== 'object') return want === (got ?? null);
  if ('not' in want) return !matches(want.not, got);
  return Boolean(got) && Object.entries(want).every(([name, value]) => matches(value, got[name]));
}

/** Gives a command as the words of the command line. `{call:A1}` and `{review}` are those of the step before. */
function command(store, words, { calls = [], reviews = [] }) {
  const named = words.map((word) => {
    const [, kind, holder] = /^\{(call|review):?(.*)\}$/.exec(word) ?? [];
    const open = kind === 'call' ? calls : reviews;
    return kind ? open.find(({ account, member }) => ['', account, member].includes(holder)).id : word;
  });
  const options = Object.fromEntries(['reason', 'until', 'market', 'from'].map((name) => [name, { type: 'string' }]));
  const { values, positionals } = parseArgs({ args: named, options, allowPositionals: true });
  const [name, id, action] = positionals;
  const subject = {
    call: { call: id, action },
    approve: { review: id },
    reject: { review: id },
    withdraw: { file: id },
  }[name];
  return perform({ store, markets: MARKETS, by: 'officer' }, name, { ...values, ...subject });
}

/** Closes a period, and gives its statements as `close --json` has them. */
async function closed(store, market, period) {
  await perform({ store, markets: MARKETS, by: 'officer' }, 'close', { market, period });
  return statementsJson(statementsOf(await booksOf(store, await readRegister(store, market), period)));
}

/** A drop folder, and a state in memory that keeps the kind and address of each letter. */
async function deskInMemory() {
  const [folder, kept, mail] = [scratchFolder(), await testStore(), []];
  const put = (key, body, ...rest) => {
    const header = (name) => new RegExp(`^${name}: (.*(\\r?\\n .*)*)`, 'im').exec(`${Buffer.from(body)}`)[1].trim();
    if (key.startsWith('mail/')) mail.push({ kind: header('X-Ballast-Kind'), to: header('To') });
    return kept.blobs.put(key, body, ...rest);
  };
  const store = { ...kept, blobs: { ...kept.blobs, put } };
  async function run(date, { from = date, at }) {
    const request = { files: scanFolder(folder), markets: MARKETS, date, from, at, addresses: addressesOf() };
    return runJson(await runFolder(store, request, noProgress));
  }
  return { store, mail, run, drop: (files) => writeFiles(folder, files) };
}

async function play({ market, steps }, afterEach) {
  const desk = await deskInMemory();
  let got = {};
  for (const [index, step] of steps.entries()) {
    const { drop = {}, do: commands = [], date, from, at, expect: fields = {}, mail: counts = {} } = step;
    desk.drop(
      Object.fromEntries(Object.entries(drop).map(([name, lines]) => [`${market}/${name}`, `${lines.join('\n')}\n`])),
    );
    for (const words of commands) await command(desk.store, words, got);
    const run = await desk.run(date, { from, at });
    const result = run.markets[market];
    got = { ...result, fund: result.defaultFund ?? result.defaultFundInForce };
    if (step.close) Object.assign(got, await closed(desk.store, market, step.close));
    for (const [name, want] of Object.entries(fields)) {
      const found = `Step ${index + 1}: ${name} is ${JSON.stringify(got[name])}, and should match ${JSON.stringify(want)}`;
      expect(matches(want, got[name]), found).toBe(true);
    }
    for (const [what, least] of Object.entries(counts)) {
      const [kind, address] = what.split(' to ');
      const count = desk.mail.filter((one) => one.kind === kind && (!address || one.to.includes(address))).length;
      expect(least === 0 ? count : Math.min(count, least), `Step ${index + 1}: mails of ${what}`).toBe(least);
    }
    await afterEach?.(desk, market);
  }
}

export function playAll(folder, afterEach) {
  const stories = readdirSync(folder).map((name) => ({
    name,
    ...JSON.parse(readFileSync(`${folder}/${name}`, 'utf8')),
  }));
  test.each(stories.map((story) => [story.name, story]))('%s', (_, story) => play(story, afterEach));
}
