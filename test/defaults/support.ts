import { movementsOf } from '../../shared/desk/movements.ts';
import { openRun } from '../../shared/desk/stored-runs.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { enexclear } from '../../shared/markets/enexclear/index.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { balance, cash, guarantee, member, openHouse, positions } from '../members/house.ts';

// An invented EnExClear. M1 holds 60,000 in cash and a guarantee of 40,000 against a margin of 100,000. The fund has
// 100,000 each of M1 and M2, and 300,000 of M3.

export const HELD = [
  cash('C1', 'A1', 60_000),
  guarantee('G1', 'A1', 40_000, '2027-06-30'),
  cash('C2', 'A2', 160_000),
  cash('C3', 'A3', 400_000),
];
export const FUND = [balance('M1', 100_000), balance('M2', 100_000), balance('M3', 300_000)];

export const unpaid = (amount, more = {}) => ({ account: 'A1', settlement_day: '2026-11-06', amount, ...more });
export const failure = (amount, more = {}) => ({ id: 'D1', member: 'M1', amount, defaulted_on: '2026-11-09', ...more });
export const recovery = (received_on, amount) => ({ default: 'D1', received_on, amount });

export async function openMarket(files = {}) {
  const desk = await openHouse({
    'members.csv': ['M1', 'M2', 'M3'].map((id) => member(id)),
    'accounts.csv': ['1', '2', '3'].map((n) => ({ account: `A${n}`, member: `M${n}` })),
    'positions/a3.csv': positions('A3', 150_000),
    'collateral.csv': HELD,
    'contributions.csv': FUND,
    ...files,
  });
  await desk.day('2026-11-05');
  const act = (name, input, by = 'officer') => perform({ store: desk.store, markets: MARKETS, by }, name, input);
  return { ...desk, act };
}

/** M1 has not paid 400,000 since Friday 6 November. */
export async function inArrears(files = {}) {
  const desk = await openMarket(files);
  return { ...desk, friday: await desk.day('2026-11-06', { 'unpaid.csv': [unpaid(400_000)] }) };
}

/** And has been in default since Monday: M2 bears 50,000, and M3 150,000. */
export async function inDefault(files = {}) {
  const desk = await inArrears(files);
  return { ...desk, monday: await desk.day('2026-11-09', { 'defaults.csv': [failure(400_000)] }) };
}

export const collateralOf = ({ requirements }) => requirements.map(({ collateral }) => Number(collateral));
export const fundOf = (day) => (day.defaultFund ?? day.defaultFundInForce).shares.map(({ held }) => Number(held));

export async function movementsIn({ store }, from, to) {
  const source = { store, market: enexclear, ...(await readBook(store, 'enexclear')) };
  const movements = await movementsOf(source, await openRun(source, {}), { from, to });
  return movements.map(({ item, kind, amount }) => `${kind} ${item} ${amount}`).sort();
}

/** Collateral, own fund share, the house, the others, prefunded resources, and what is uncovered. */
export const layersOf = (one) =>
  ['ownCollateral', 'ownFundShare', 'houseResources', 'shared', 'prefundedResources', 'uncovered'].map((name) =>
    Number(one[name]),
  );
