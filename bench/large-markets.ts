import { join } from 'node:path';
import { addDays, type Day, eachDay } from '../shared/core/day.ts';
import { alpex } from '../shared/markets/alpex/index.ts';
import { enexclear } from '../shared/markets/enexclear/index.ts';
import { accountId, type House, writeHouse } from './data/house.ts';
import { clearingDays, marginsOf, WEEKS, weekFile, writeWeek } from './data/positions.ts';
import { writePrices } from './data/prices.ts';
import { tradeMarginsOf, writeTrades } from './data/trades.ts';
import { USUAL } from './data/workloads.ts';
import { at, checkLatestRun, houseFiles, scheduled, withoutLatency } from './lambda/markets.ts';
import { type Invoked, type Stack, TIMEOUT_SECONDS, withStack, worked } from './lambda/stack.ts';
import { orderEvent } from './orders.ts';
import { fixed, printTable, printTarget } from './support/report.ts';
import type { Setup } from './support/setup.ts';

const ACCOUNTS = 10_000;
const TRADES = 1_000_000;
/** Both default funds are set on it. */
const FUND_DAY: Day = '2026-10-01';
const EVE = addDays(FUND_DAY, -1);

type Step = readonly [label: string, invoked: Invoked];

const largeHouse = (folder: string, market: string): House => ({
  ...{ ...USUAL, accounts: ACCOUNTS },
  folder: join(folder, market),
});

function printSteps(caption: string, steps: readonly Step[]): void {
  printTable(
    caption,
    ['', 'Seconds', 'CPU s', 'Peak MB', 'S3 reads', 'S3 writes', 'DynamoDB requests'],
    steps.map(([label, { seconds, cpuSeconds, peakMb, meter }]) => [
      ...[label, fixed(seconds, 1), fixed(cpuSeconds, 1), fixed(peakMb)],
      ...(['s3Reads', 's3Writes', 'tableRequests'] as const).map((unit) => fixed(meter.get(unit))),
    ]),
  );
  for (const [label, { name, memory, seconds, peakMb }] of steps) {
    printTarget(`${label}: seconds`, seconds, TIMEOUT_SECONDS[name] / 4, 0);
    printTarget(`${label}: MB`, peakMb, memory / 2, 0);
  }
}

/** The quarter's runs are not stored, so the fund is worked out from 25 weeks of positions. */
export function accounts({ folder }: Setup): Promise<void> {
  const house = largeHouse(folder, 'enexclear');
  const days = clearingDays(FUND_DAY, WEEKS + 14);
  const weeks = days.map((day) => writeWeek(house, day, day === FUND_DAY ? USUAL : { periods: 1 }));
  writeHouse(house, marginsOf(house, weeks));
  const files = days.map((day) => weekFile(house.folder, day));
  return withStack(folder, async (stack) => {
    const earlier = [...houseFiles(house), ...files.slice(0, -1)];
    await withoutLatency(stack, () => stack.upload(house, earlier, at(enexclear, EVE, '09:00')));
    const run = await stack.run([scheduled(enexclear, 'daily', EVE)]);
    await checkLatestRun(stack, enexclear, EVE, marginsOf(house, weeks.slice(0, -1)));
    const ingest = await stack.upload(house, files.slice(-1), at(enexclear, FUND_DAY, '09:00'));
    const fund = await stack.run([scheduled(enexclear, 'daily', FUND_DAY)]);
    await checkLatestRun(stack, enexclear, FUND_DAY, marginsOf(house, weeks));
    printSteps('EnExClear with 10,000 accounts of 2,500 members', [
      ['Ingest a week, 20 million rows', ingest],
      ['Run, the first', run],
      ['Run, fund set with no stored runs', fund],
    ]);
  });
}

/** A month and a day of trades, with everything but the last day's uploaded. */
async function alpexMonth(stack: Stack, house: House, tradesOn: (day: Day) => number) {
  const days = eachDay({ from: '2026-09-01', to: FUND_DAY });
  const traded = days.map((day) => writeTrades(house, day, tradesOn(day)));
  const margins = tradeMarginsOf(house, traded, FUND_DAY);
  writeHouse(house, margins);
  const files = traded.map(({ file }) => file);
  const earlier = [...houseFiles(house), writePrices(house, FUND_DAY), ...files.slice(0, -1)];
  await withoutLatency(stack, () => stack.upload(house, earlier, at(alpex, '2026-09-01', '09:00')));
  const uploadLast = (time = '09:00') => stack.upload(house, files.slice(-1), at(alpex, FUND_DAY, time));
  return { days, traded, margins, uploadLast };
}

export function trades({ folder }: Setup): Promise<void> {
  const house = largeHouse(folder, 'alpex');
  // Friday's trades and the weekend's are still open on Monday. A stored run is the same size whatever was traded.
  const monday = '2026-09-28';
  const tradesOn = (day: Day): number => (day >= addDays(monday, -3) ? TRADES : ACCOUNTS);
  return withStack(folder, async (stack) => {
    const { days, traded, margins, uploadLast } = await alpexMonth(stack, house, tradesOn);
    const runDays = (some: Day[]) => stack.run(some.map((day) => scheduled(alpex, 'daily', day)));
    await withoutLatency(stack, () => runDays(days.filter((day) => day < monday)));
    const afterWeekend = await runDays([monday]);
    await checkLatestRun(
      stack,
      alpex,
      monday,
      tradeMarginsOf(house, traded.slice(0, days.indexOf(monday) + 1), monday),
    );
    const event = orderEvent(monday, accountId(0), 1);
    const order = worked(await stack.attempt('order-check', [{ event, now: at(alpex, monday, '18:00') }]));
    await withoutLatency(stack, () => runDays(days.filter((day) => day > monday && day < FUND_DAY)));
    const ingest = await uploadLast();
    const fund = await runDays([FUND_DAY]);
    await checkLatestRun(stack, alpex, FUND_DAY, margins);
    const correction = await uploadLast('18:00');
    printSteps('ALPEX with 10,000 accounts, a million trades a day and a month of stored runs', [
      ['Ingest a day', ingest],
      ['Ingest it again, and compare it with the first', correction],
      ['Run on a Monday, 4 days open', afterWeekend],
      ['First order check on that Monday', order],
      ['Run, fund set, 2 days open', fund],
    ]);
  });
}

/** With no run stored, the default fund needs every trade of the month. */
export function unstored({ folder }: Setup): Promise<void> {
  const house = largeHouse(folder, 'alpex');
  return withStack(folder, async (stack) => {
    const { margins, uploadLast } = await alpexMonth(stack, house, () => TRADES);
    await uploadLast();
    const run = await stack.run([scheduled(alpex, 'daily', FUND_DAY)]);
    await checkLatestRun(stack, alpex, FUND_DAY, margins);
    printSteps('ALPEX with 10,000 accounts and a million trades a day', [['Run, fund set with no stored runs', run]]);
  });
}
