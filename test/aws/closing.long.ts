import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { eachDay } from '../../shared/core/day.ts';
import { scratchFolder } from '../support/desk.ts';
import { trade } from '../support/small-market.ts';
import { ballast } from './support/command.ts';
import { ALFA, BETA, cash, IBEX, useStack } from './support/ibex-desk.ts';
import { STACK } from './support/template.ts';

const deploy = useStack();

it('closes a month by schedule, and a quarter by command', { timeout: 180_000 }, async () => {
  const aws = await deploy('2026-09-01T12:00:00+03:00');
  await aws.upload({
    ...IBEX,
    'ibex/collateral.csv': [cash('c1', 'A1', 90_000), cash('c2', 'B1', 50_000)],
    'ibex/trades/october.csv': eachDay({ from: '2026-08-30', to: '2026-10-03' }).map((day) => trade(day, 'A1', 100)),
    'ibex/parameters/closing.csv': [{ name: 'closeWorkingDays', from: '2026-01-01', value: 1 }],
  });
  await aws.settle();
  for (const day of ['2026-09-01', '2026-10-01']) {
    await aws.fire('IBEX: daily', `${day}T17:00:00+03:00`);
    await aws.settle();
  }
  const statements = async () => (await aws.newMail()).filter(({ kind }) => kind === 'period-statement');
  const mail = await statements();
  expect(mail.map(({ to }) => to[0]).sort()).toEqual([ALFA, BETA]);
  expect(mail[0].attachments[0].content.toString('latin1')).toMatch(/^%PDF/);

  const out = scratchFolder();
  const outcome = { done: undefined };
  ballast(aws, `close --market ibex --period 2026-Q3 --stack ${STACK} --out ${out} --json`).then((done) => {
    outcome.done = done;
  });
  while (!outcome.done) await aws.settle().then(() => new Promise((resolve) => setTimeout(resolve, 500)));
  expect(outcome.done).toMatchObject({ code: 0 });
  expect(JSON.parse(outcome.done.stdout).statements).toMatchObject([{ opening: '0.00', closing: '90000.00' }, {}]);
  expect(readFileSync(join(out, 'journal.csv'), 'utf8')).toContain('90000.00');
  await aws.settle();
  expect((await statements()).map(({ subject }) => subject)).toEqual(Array(2).fill('IBEX: Your statement for 2026-Q3'));
});
