import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { houseFile, statement } from '../examples/generate/bank.ts';
import { referenceFor } from '../shared/clearing/payments/references.ts';
import { addDays, type Day, daysBetween, eachDay } from '../shared/core/day.ts';
import { sum } from '../shared/core/money.ts';
import { closedIn, readRegister } from '../shared/jobs/close/log.ts';
import { booksOf } from '../shared/jobs/close/stored-books.ts';
import { enexclear } from '../shared/markets/enexclear/index.ts';
import { systemClock } from '../shared/storage/system-clock.ts';
import { accountId, type House, times, writeCsv, writeHouse } from './data/house.ts';
import { clearingDays, marginsOf, WEEKS, weekFile, writeWeek } from './data/positions.ts';
import { at, houseFiles, scheduled, withoutLatency } from './lambda/markets.ts';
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

/** A statement for each day. */
function writeBank({ folder, accounts }: House, { since, creditsADay }: Scene): string[] {
  mkdirSync(join(folder, 'bank'), { recursive: true });
  return eachDay({ from: since, to: LAST }).map((day, index) => {
    const bookings = times(creditsADay).map((one) => {
      const id = accountId((index * creditsADay + one) % accounts);
      return { amount: CREDIT, text: `Margin ${referenceFor('enexclear', { purpose: 'margin', id })}`, payer: id };
    });
    const path = join(folder, 'bank', `${day}.xml`);
    writeFileSync(path, statement(day, index * creditsADay * CREDIT, bookings));
    return path;
  });
}

/** Runs November, and has the schedule close it. Its deposits must be those that the bank booked. */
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
  await withoutLatency(stack, async () => {
    await stack.upload(house, [...files, ...writeBank(house, scene)], at(enexclear, addDays(FIRST, -1), '09:00'));
    await stack.run([FIRST, CLOSED_ON].map((day) => scheduled(enexclear, 'daily', day)));
  });
  const task = JSON.stringify({ task: 'close', market: enexclear.name });
  const invoked = await stack.deliver('close', [task], at(enexclear, CLOSED_ON, '18:00'));

  const { table, objects } = stack.services;
  const store = {
    table,
    clock: systemClock,
    blobs: { get: async (key: string) => objects.get(key), put: async () => {} },
  };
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
