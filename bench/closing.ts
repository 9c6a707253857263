import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { houseFile, IBAN } from '../examples/generate/bank.ts';
import { referenceFor } from '../shared/clearing/payments/references.ts';
import { groupBy } from '../shared/core/collections.ts';
import { addDays, type Day, daysBetween, eachDay } from '../shared/core/day.ts';
import { sum } from '../shared/core/money.ts';
import { closedIn, readRegister } from '../shared/jobs/close/log.ts';
import { booksOf } from '../shared/jobs/close/stored-books.ts';
import { scheduledOccasion } from '../shared/jobs/run/occasions.ts';
import { mailFirst } from '../shared/jobs/run/publish-after-mail.ts';
import { runMarket } from '../shared/jobs/run/run.ts';
import { enexclear } from '../shared/markets/enexclear/index.ts';
import { systemClock } from '../shared/storage/system-clock.ts';
import { accountId, type House, times, writeCsv, writeHouse } from './data/house.ts';
import { clearingDays, marginsOf, WEEKS, weekFile, writeWeek } from './data/positions.ts';
import { at, houseFiles, withoutLatency } from './lambda/markets.ts';
import { type Invoked, type Stack, TIMEOUT_SECONDS, withStack } from './lambda/stack.ts';
import { fixed, printTable, printTarget } from './support/report.ts';
import type { Setup } from './support/setup.ts';

const [MONTH, FIRST, LAST, CLOSED_ON] = ['2026-11', '2026-11-01', '2026-11-30', '2026-12-01'];
const CREDIT = 100;
const MOST_TIMES_LONGER = 1.3;

interface Scene {
  readonly members: number;
  /** The first day of the bank's statements. */
  readonly since: Day;
  readonly creditsADay: number;
}

/** An MT940 statement for each day, in a file for each year. */
function writeBank({ folder, accounts }: House, { since, creditsADay }: Scene): string[] {
  const statements = eachDay({ from: since, to: LAST }).map((day, index) => {
    const on = day.replaceAll('-', '').slice(2);
    const balance = (days: number): string => `C${on}EUR${days * creditsADay * CREDIT},`;
    const entries = times(creditsADay).map((one) => {
      const id = accountId((index * creditsADay + one) % accounts);
      return `:61:${on}C${CREDIT},NTRFNONREF//${on}-${one}\n:86:${referenceFor('enexclear', { purpose: 'margin', id })}\n`;
    });
    const head = `:20:${on}\n:25:${IBAN}\n:28C:${index + 1}/1\n:60F:${balance(index)}\n`;
    return { day, text: `${head}${entries.join('')}:62F:${balance(index + 1)}\n-\n` };
  });
  mkdirSync(join(folder, 'bank'), { recursive: true });
  return [...groupBy(statements, ({ day }) => day.slice(0, 4))].map(([year, own]) => {
    const path = join(folder, 'bank', `${year}.sta`);
    writeFileSync(path, own.map(({ text }) => text).join(''));
    return path;
  });
}

/** Runs November's clearing days and its ends, and has the schedule close it. Its deposits must be those that the bank booked. */
async function closeMonth(stack: Stack, folder: string, scene: Scene): Promise<Invoked> {
  const { members, since, creditsADay } = scene;
  const house = { folder: join(folder, 'enexclear'), accounts: members, accountsPerMember: 1, shortPct: 2 };
  const days = clearingDays('2026-11-26', WEEKS + 10);
  writeHouse(
    house,
    marginsOf(
      house,
      days.map((day) => writeWeek(house, day, { periods: 1 })),
    ),
  );
  const [own, parameters] = [join(house.folder, 'house.csv'), join(house.folder, 'parameters.csv')];
  writeFileSync(own, houseFile('House', since));
  writeCsv(parameters, 'name,from,value', ['cashInterestPct,2020-01-01,2.5\ncloseWorkingDays,2020-01-01,1\n']);
  const files = [...houseFiles(house), own, parameters, ...days.map((day) => weekFile(house.folder, day))];
  const uploaded = at(enexclear, addDays(FIRST, -1), '09:00');
  await withoutLatency(stack, () => stack.upload(house, [...files, ...writeBank(house, scene)], uploaded));
  // The runs only set the scene, so they are made here, and write no pages.
  const { table, objects } = stack.services;
  const blobs = {
    get: async (key: string) => objects.get(key),
    put: async (key: string, body: Uint8Array | string) => void objects.set(key, Buffer.from(body)),
  };
  const store = mailFirst({ table, blobs, clock: { ...systemClock, now: () => at(enexclear, CLOSED_ON, '17:30') } });
  for (const day of [FIRST, ...days.filter((one) => one > FIRST), LAST, CLOSED_ON])
    await runMarket(store, enexclear, scheduledOccasion(enexclear, day), day === CLOSED_ON ? 'send' : 'skip');
  const task = JSON.stringify({ task: 'close', market: enexclear.name });
  const invoked = await stack.deliver('close', [task], at(enexclear, CLOSED_ON, '18:00'));

  const register = await readRegister(store, enexclear.name);
  if (!closedIn(register, MONTH)?.papers) throw new Error(`${MONTH} was not closed in one invocation.`);
  const { lines } = await booksOf(store, register, MONTH);
  if (!sum(lines.map(({ size }) => size)).eq((daysBetween(FIRST, LAST) + 1) * creditsADay * CREDIT))
    throw new Error("The month's movements are not the bank's credits.");
  return invoked;
}

function printCosts(caption: string, costs: readonly (readonly [string, Invoked])[]): void {
  printTable(
    caption,
    ['', 'Seconds', 'CPU s', 'Peak MB', 'S3 reads', 'S3 writes', 'DynamoDB requests'],
    costs.map(([label, { seconds, cpuSeconds, peakMb, meter }]) => [
      ...[label, fixed(seconds, 1), fixed(cpuSeconds, 1), fixed(peakMb)],
      ...(['s3Reads', 's3Writes', 'tableRequests'] as const).map((unit) => fixed(meter.get(unit))),
    ]),
  );
}

export async function closing({ folder }: Setup): Promise<void> {
  const scene = { members: 2500, since: FIRST, creditsADay: 100 };
  const invoked = await withStack(folder, (stack) => closeMonth(stack, folder, scene));
  printCosts('A month of 2,500 members, with 100 credits a day', [['Close it, and make all its papers', invoked]]);
  printTarget('Seconds', invoked.seconds, TIMEOUT_SECONDS.close, 0);
  printTarget('MB', invoked.peakMb, invoked.memory / 2, 0);
}

export async function years({ folder }: Setup): Promise<void> {
  const costs: [string, Invoked][] = [];
  for (const [label, since] of [
    ['A new market', FIRST],
    ['After three years of statements', '2023-11-01'],
  ] as const) {
    const scene = { members: 200, since, creditsADay: 8 };
    costs.push([label, await withStack(folder, (stack) => closeMonth(stack, join(folder, since), scene))]);
  }
  printCosts('A month of 200 members, with 8 credits a day', costs);
  const [young = NaN, old = NaN] = costs.map(([, { cpuSeconds }]) => cpuSeconds);
  printTarget('Times the CPU time', old / young, MOST_TIMES_LONGER);
}
