import { expect, onTestFinished, test, vi } from 'vitest';
import { houseFile, statement } from '../../examples/generate/bank.ts';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { readBook, runOn } from '../../shared/jobs/run/book.ts';
import { recalculate } from '../../shared/jobs/run/conclude-run.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { Margins } from '../../shared/markets/enexclear/margin.ts';
import { openDesk } from '../support/desk.ts';

const [CLEARING_DAY, DAY] = ['2026-11-18', '2026-11-19'];
const ACCOUNTS = ['A', 'B', 'C'];

const cash = (id, account, amount, more = {}) => ({
  ...{ id, account, kind: 'cash', amount, deposited_on: '2026-01-05', issuer: '', expires_on: '', ...more },
});
const letter = (id, account, amount, deposited_on) =>
  cash(id, account, amount, { kind: 'guarantee', deposited_on, issuer: 'Bank', expires_on: '2030-01-01' });
const position = (account, amount) => ({ clearing_day: CLEARING_DAY, account, type: 'energy', version: 1, amount });

// Each margin is twice 50,000. Each account holds 90,000 in cash, and C a guarantee too.
const market = {
  'enexclear/members.csv': ACCOUNTS.map((id) => ({ member: `M${id}`, name: id, email: `${id}@members.example` })),
  'enexclear/accounts.csv': ACCOUNTS.map((account) => ({ account, member: `M${account}` })),
  'enexclear/issuers.csv': [{ issuer: 'Bank', ecb_supervised: true }],
  'enexclear/parameters.csv': [{ name: 'issuerLimit', from: '2020-01-01', value: 30_000 }],
  'enexclear/collateral/held.csv': [
    ...ACCOUNTS.map((id) => cash(`c${id}`, id, 90_000)),
    letter('gC', 'C', 20_000, '2026-03-02'),
  ],
  'enexclear/positions/week.csv': ACCOUNTS.map((id) => position(id, 50_000)),
};

const paid = (id, amount) => ({ amount, text: referenceFor('enexclear', { purpose: 'margin', id }), payer: id });
const banked = { 'enexclear/house.csv': houseFile('House', CLEARING_DAY) };

test.each([
  ['a typed payment', {}, { 'enexclear/collateral/paid.csv': [cash('p', 'A', 4000)] }, ['A'], [6000, 10_000, 0]],
  [
    'a booked one',
    banked,
    { 'enexclear/bank/a.xml': statement(DAY, 270_000, [paid('B', 2500)]) },
    ['B'],
    [10_000, 7500, 0],
  ],
  [
    "a guarantee that takes another's room under the issuer limit",
    {},
    { 'enexclear/collateral/more.csv': [letter('gA', 'A', 25_000, '2026-02-02')] },
    ACCOUNTS,
    [0, 10_000, 10_000],
  ],
  ['a corrected position', {}, { 'enexclear/positions/x.csv': [position('A', 60_000)] }, ACCOUNTS, [30_000, 10_000, 0]],
])('after %s, a run works out only those that it must, and replays alike', async (_, more, drop, worked, short) => {
  const desk = await openDesk({ ...market, ...more });
  await desk.run(DAY, { from: CLEARING_DAY });
  desk.drop(drop);
  const margin = vi.spyOn(Margins.prototype, 'explained');
  onTestFinished(() => margin.mockRestore());
  const { markets, results } = await desk.run(DAY);
  expect([...new Set(margin.mock.calls.map(([{ account }]) => account))].sort()).toEqual(worked);
  expect(markets.enexclear.requirements.map(({ shortfall }) => Number(shortfall))).toEqual(short);

  const { entry } = await runOn(desk.store, 'enexclear', (await readBook(desk.store, 'enexclear')).book, DAY);
  const { result } = await recalculate(desk.store, enexclear, entry);
  expect(JSON.stringify(result)).toBe(JSON.stringify(results[0]));
});
