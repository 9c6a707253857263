import { expect, test } from 'vitest';
import { referenceFor } from '../../../shared/clearing/payments/references.ts';
import { alpexFiles, enexclearFiles, ibexFiles, lines } from '../../desk/support.ts';
import { treasurer } from './support.ts';

/** Files a change, runs the day again, and gives M1's notice on one line. */
async function announced(desk, market, date, ...rows) {
  desk.drop({ [`${market}/parameters/new.csv`]: lines('name,from,value,due,reason', ...rows) });
  const { mail } = await desk.run(date);
  const notice = mail.find(({ kind, to }) => kind === 'parameter-notice' && to.includes('one@x.example'));
  return notice.text.replace(/\s+/g, ' ');
}

const INCREASE = 'extraordinaryIncreasePct,2026-10-07,50,2026-10-08,Prices';
// A1 needs 2 × 20,000, and 60,000 after the increase. It holds 45,000 in cash, and 70,000 that count up to 2026-10-05.
const steady = () => ({
  ...enexclearFiles(Array(12).fill(20000)),
  'enexclear/house.csv': lines('name,iban', 'Example Clearing,GR1601101250000000012300695'),
});

test('a notice, the forecast, Standing and the run agree on a guarantee that lapses before the change', async () => {
  const { desk, read } = await treasurer(steady(), 'enexclear', 'M1', '2026-10-01');
  expect(await read()).toContain('you need do nothing');
  const notice = await announced(desk, 'enexclear', '2026-10-01', INCREASE);
  expect(notice).toContain('2026-10-07 A1 40,000.00 60,000.00 45,000.00 15,000.00');
  expect(notice).toMatch(/due by Thursday 2026-10-08.*short by 15,000.00 EUR on account A1 on 2026-10-07/);
  expect(await read('/forecast')).toContain('On 2026-10-07 you are first short on account A1, by 15,000.00 EUR');
  expect(await read()).toContain('On 2026-10-07 you would be short by 15,000.00 EUR on account A1');
  expect(await read()).not.toContain('you need do nothing');
  const { calls } = (await desk.run('2026-10-07')).markets.enexclear;
  expect(calls.map(({ account, amount }) => [account, amount])).toEqual([['A1', '15000.00']]);
});

test('a notice counts an allowed release as gone, and says where to pay for two accounts', async () => {
  const files = {
    ...steady(),
    'enexclear/accounts.csv': lines('account,member', 'A1,M1', 'A2,M1'),
    'enexclear/releases.csv': lines('id,account,requested_on,amount', 'R1,A2,2026-10-01,2500'),
  };
  const { desk, read } = await treasurer(files, 'enexclear', 'M1', '2026-10-01');
  // A2 will need 3,000, and keeps 2,500 of its 5,000.
  const notice = await announced(desk, 'enexclear', '2026-10-01', INCREASE);
  expect(notice).toMatch(/short by 500.00 EUR on account A2.*releases that we have allowed as gone.*IBAN: +GR16 0110/);
  expect(await read()).toContain('On 2026-10-07 you would be short by 500.00 EUR on account A2');
});

test('Standing is not green before a change that makes the member short', async () => {
  const files = ibexFiles('2026-10-10', 7, () => 80);
  const { desk, markup, read } = await treasurer(files, 'ibex', 'M1', '2026-10-15');
  await announced(desk, 'ibex', '2026-10-15', 'riskIndicator,2026-10-17,90,,');
  expect(await markup()).toMatch(/<main><div class="good">/);
  // 80 MWh × 200 EUR × 3 days, against 30,000.
  expect(await announced(desk, 'ibex', '2026-10-15', 'riskIndicator,2026-10-17,200,,')).toContain('short by 18,000.00');
  expect(await markup()).toMatch(/<main><div class="caution">/);
  const reference = referenceFor('ibex', { purpose: 'margin', id: 'A1' });
  expect(await read()).toMatch(
    new RegExp(`To watch.*On 2026-10-17 you would be short by 18,000.00 EUR.*?${reference}`),
  );
});

test("ALPEX's notice keeps today's positions, though they will have settled by the day of the change", async () => {
  const { desk, read, markup } = await treasurer(alpexFiles(), 'alpex', 'M1', '2026-10-15');
  expect(await markup()).toMatch(/<main><div class="good">/);
  const notice = await announced(desk, 'alpex', '2026-10-15', 'extraordinaryIncreasePct,2026-10-29,300,,Prices');
  // 4 × 6,000, against 20,000.
  expect(notice).toContain('short by 4,000.00 EUR on account A1 on 2026-10-29');
  expect(await read()).toContain('On 2026-10-29 you would be short by 4,000.00 EUR');
});

test('Standing watches a use of collateral that is a cent over the threshold, and prints cents and local times', async () => {
  // 2 × 46,000.005 is 80% of 115,000, and one cent.
  const files = {
    ...enexclearFiles(Array(12).fill('46000.005')),
    'enexclear/contributions.csv': lines('member,amount', 'M1,1000'),
  };
  const page = await (await treasurer(files, 'enexclear', 'M1', '2026-10-01')).read();
  expect(page).toContain('uses 80.0% of your collateral');
  expect(page).toContain('Steps are shown to the cent');
  expect(page).not.toMatch(/\(UTC|\.\d{3,} EUR/);
});
