import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { houseFile, statement } from '../examples/generate/bank.ts';
import { referenceFor } from '../shared/clearing/payments/references.ts';
import { addDays, type Day } from '../shared/core/day.ts';
import { accountId, type House, times, writeCsv, writeHouse } from './data/house.ts';
import { clearingDays, marginsOf, WEEKS, writeWeek } from './data/positions.ts';
import { DATE, USUAL } from './data/workloads.ts';
import { runCommand } from './support/entrants.ts';
import { type Cost, measure, median, succeeded } from './support/measure.ts';
import { fixed, printTable, printTarget } from './support/report.ts';
import type { Setup } from './support/setup.ts';

const STATEMENTS = 3 * 260;
const CREDITS_A_DAY = 10;
/** Enough for several merges of the files, whose cost is then in the mean. */
const DAYS_MEASURED = 20;
const [MOST_TIMES_LONGER, MOST_TIMES_MORE] = [1.3, 1.5];

const dayOf = (index: number): Day => addDays(DATE, index + 1 - STATEMENTS);

function writeStatement({ folder, accounts }: House, index: number): void {
  const bookings = times(CREDITS_A_DAY).map((one) => {
    const id = accountId((index * CREDITS_A_DAY + one) % accounts);
    return { amount: 10 + one, text: `Margin ${referenceFor('enexclear', { purpose: 'margin', id })}`, payer: id };
  });
  const daily = bookings.reduce((total, { amount }) => total + amount, 0);
  mkdirSync(join(folder, 'bank'), { recursive: true });
  writeFileSync(join(folder, 'bank', `${dayOf(index)}.xml`), statement(dayOf(index), index * daily, bookings));
}

/** Without the mail and the pages, which are copies that no run reads. */
const storedBytes = (state: string): number =>
  readdirSync(state, { recursive: true, withFileTypes: true })
    .filter((one) => one.isFile() && !/^.(mail|reports)/.test(one.parentPath.slice(state.length)))
    .reduce((total, one) => total + statSync(join(one.parentPath, one.name)).size, 0);

/** Two like markets run day after day, in turn. One has had a statement each day for three years. */
export async function statements({ folder, runtimes: [runtime] }: Setup): Promise<void> {
  const markets = ['Without statements', 'With three years of them'].map((name, isBanked) => {
    const house = { ...USUAL, shortPct: 0, folder: join(folder, `drops-${isBanked}`, 'enexclear') };
    const weeks = clearingDays(DATE, WEEKS + 4).map((day) => writeWeek(house, day, { periods: 1 }));
    writeHouse(house, marginsOf(house, weeks));
    // With `bank_from` the fund is collected, and a member that lacks its share would be chased every day.
    const members = times(house.accounts / house.accountsPerMember).map((index) => `M${index},100000000\n`);
    writeCsv(join(house.folder, 'contributions.csv'), 'member,amount', members);
    writeFileSync(join(house.folder, 'house.csv'), houseFile('House', isBanked ? dayOf(0) : ''));
    return { name, house, isBanked, state: join(folder, `state-${isBanked}`), days: [] as Cost[], before: 0 };
  });
  const first = STATEMENTS - DAYS_MEASURED;
  for (const index of times(STATEMENTS))
    for (const market of markets) {
      if (market.isBanked) writeStatement(market.house, index);
      if (index < first - 1) continue;
      const cost = succeeded(await measure(runCommand(runtime, market.house, dayOf(index), market.state)));
      rmSync(join(market.state, 'mail'), { recursive: true, force: true });
      if (index < first) market.before = storedBytes(market.state);
      else market.days.push(cost);
    }
  const costs = markets.map(({ name, days, state, before }) => ({
    ...{
      name,
      seconds: median(days.map((day) => day.seconds)),
      cpu: median(days.map((day) => day.cpuSeconds)),
      kb: (storedBytes(state) - before) / DAYS_MEASURED / 1000,
    },
  }));
  printTable(
    `A day at ${USUAL.accounts} accounts, over ${DAYS_MEASURED} days. A statement has ${CREDITS_A_DAY} credits`,
    ['', 'Median s', 'CPU s', 'KB stored'],
    costs.map(({ name, seconds, cpu, kb }) => [name, fixed(seconds, 2), fixed(cpu, 2), fixed(kb)]),
  );
  const [without, banked] = costs;
  if (!without || !banked) return;
  printTarget('Times as long', banked.seconds / without.seconds, MOST_TIMES_LONGER);
  printTarget('Times as much stored', banked.kb / without.kb, MOST_TIMES_MORE);
}
