import { expect, test } from 'vitest';
import { addDays, eachDay, monthRange } from '../../shared/core/day.ts';
import { chanceOf } from '../simulation/chance.ts';
import { smallMarket, trade } from '../support/small-market.ts';
import { hledger, lacks } from '../support/tools.ts';
import { closingDesk, item, quietHouse } from './support.ts';

// Random edits of the collateral file, with a month closed after each few. The expected figures are added up from the
// rows here, in whole cents.

const SETTINGS = {
  enexclear: {
    ...{
      months: ['2026-04', '2026-05', '2026-06'],
      quarter: '2026-Q2',
      accounts: ['A1', 'A2', 'B1'],
      more: () => ({}),
    },
    files: quietHouse,
  },
  ibex: {
    ...{ months: ['2025-12', '2026-01', '2026-02'], accounts: ['N-1', 'S-1'] },
    more: ({ pick }) => ({ currency: pick(['EUR', 'BGN']), pool: pick(['spot', 'bilateral']) }),
    files: () =>
      smallMarket({
        'ibex/trades/base.csv': eachDay({ from: '2025-11-25', to: '2026-03-05' }).map((day) => trade(day, 'N-1', 1)),
      }),
  },
};

const cents = (amount) => Math.round(Number(amount) * 100);
const total = (all) => all.reduce((a, b) => a + b, 0);
const signed = ({ debit, credit }) => cents(credit) - cents(debit);

function heldOn(rows, day) {
  const inForce = rows.filter(({ from }) => from <= day).toSorted((a, b) => (a.from < b.from ? -1 : 1));
  return [...new Map(inForce.map((row) => [row.id, row])).values()]
    .filter((row) => row.deposited_on <= day && !(row.released_on && row.released_on <= day))
    .map(({ currency = 'EUR', amount, ...row }) =>
      currency === 'BGN' && day >= '2026'
        ? { ...row, currency: 'EUR', cents: Math.round(cents(amount) / 1.95583) }
        : { ...row, currency, cents: cents(amount) },
    );
}

function edited(rows, today, chance, { accounts, more }) {
  const { below, pick } = chance;
  const [amount, day] = [((1 + below(900_000)) / 100).toFixed(2), addDays(today, 3 - below(45))];
  const one = pick(rows.filter(({ id }) => id.startsWith('X')));
  const ofOne = (change) => rows.map((row) => (row.id === one.id ? { ...row, ...change } : row));
  const isLater = one && day > one.deposited_on && !rows.some((row) => row.id === one.id && row.from === day);
  const guarantee = chance.happens(0.3) && { kind: 'guarantee', issuer: 'Bank', expires_on: '2027-12-31' };
  const fresh = () => [...rows, item(`X${below(1e9)}`, pick(accounts), amount, day, { ...more(chance), ...guarantee })];
  if (!one) return fresh();
  return pick([
    ...[fresh, fresh],
    () => (isLater ? [...rows, { ...one, from: day, amount }] : rows),
    () => (isLater ? ofOne({ released_on: day }) : rows),
    () => rows.map((row) => (row === one ? { ...row, amount } : row)),
    () => rows.filter(({ id }) => id !== one.id),
    () => ofOne({ account: pick(accounts) }),
    () => ofOne(more(chance)),
  ])();
}

async function live(market, seed) {
  const [setting, chance] = [SETTINGS[market], chanceOf(seed)];
  const { months, accounts } = setting;
  const desk = await closingDesk(market, setting.files());
  let rows = accounts.map((account) =>
    item(account, account, 50_000, '2025-06-02', setting.more({ pick: ([one]) => one })),
  );
  const [rates, events, closings] = [[{ name: 'cashInterestPct', from: '2025-01-01', value: '3.6' }], [], []];
  for (const month of months) {
    const { to } = monthRange(month);
    for (const day of [`${month}-09`, `${month}-19`, to]) {
      for (let edits = chance.below(4); edits > 0; edits--) rows = edited(rows, day, chance, setting);
      const past = addDays(day, -chance.below(40));
      if (chance.happens(0.2) && !rates.some(({ from }) => from === past))
        rates.push({ ...rates[0], from: past, value: `${chance.below(9)}` });
      if (market === 'enexclear' && events.length === 0 && chance.happens(0.25)) {
        events.push({ date: past, kind: 'transfer', account: 'A2', to_member: 'B' });
        desk.drop({ 'enexclear/events.csv': events });
      }
      if (closings.length > 0 && day.endsWith('19') && chance.happens(0.3))
        await desk.act('void', { market, from: `${closings.at(-1).month}-19`, reason: 'Wrong files' });
      desk.drop({ [`${market}/collateral/opening.csv`]: rows, [`${market}/parameters/rates.csv`]: rates });
      const { reviews } = (await desk.run(day)).markets[market];
      for (const { id } of reviews) await desk.act('approve', { review: id, reason: 'Checked' }).catch(() => undefined);
    }
    const [{ requirements }] = (await desk.run(to)).results;
    closings.push({ month, held: heldOn(rows, to), requirements, ...(await desk.close(month)) });
  }
  return { desk, rows, rates, closings };
}

const keyOf = (one) => [one.member, one.account, one.pool ?? '', one.currency].join();

function expectAgreement({ statements, journal, held, requirements, month }, before) {
  const isOf = (one) => (row) =>
    row.account === one.account && row.currency === one.currency && (row.pool === 'bilateral') === Boolean(one.pool);
  for (const one of statements) {
    const owns = requirements.some(({ account, member }) => account === one.account && member === one.member);
    const heldAs = (kind) =>
      total(held.filter((row) => owns && isOf(one)(row) && row.kind === kind).map((row) => row.cents));
    const moved = total(one.movements.map(({ amount }) => cents(amount)));
    const booked = (account) =>
      total(
        journal
          .filter((row) => row.account === account && keyOf({ ...row, account: row.clearing_account }) === keyOf(one))
          .map(signed),
      );
    expect(cents(one.opening) + moved).toBe(cents(one.closing));
    expect(cents(one.closing)).toBe(heldAs('cash'));
    expect(total(one.guarantees.map(({ closing }) => cents(closing)))).toBe(heldAs('guarantee'));
    expect([booked('Liabilities:Cash collateral'), booked('Liabilities:Interest payable')]).toEqual([
      moved,
      cents(one.interest),
    ]);
    expect(one.movements.filter(({ date }) => !date.startsWith(month))).toEqual([]);
    if (before)
      expect(one.opening).toBe(before.statements.find((other) => keyOf(other) === keyOf(one))?.closing ?? '0.00');
  }
  const cash = (some) => total(some.filter(({ kind }) => kind === 'cash').map((row) => row.cents ?? cents(row.face)));
  expect(total(statements.map(({ closing }) => cents(closing)))).toBe(cash(held));
  for (const { account, member, holdings } of month < '2026' ? [] : requirements) {
    const own = statements.filter((one) => one.account === account && one.member === member && !one.pool);
    expect(total(own.map(({ closing }) => cents(closing)))).toBe(cash(holdings));
  }
  expect(total(journal.map(signed))).toBe(0);
  expect(new Set(journal.map(({ id }) => id)).size).toBe(journal.length / 2);
}

/** In cents of a euro, by the files as they ended up. */
function interestDue({ rows, rates, closings }, account) {
  const days = eachDay({ from: `${closings[0].month}-01`, to: monthRange(closings.at(-1).month).to });
  return total(
    days.flatMap((day) => {
      const { value } = rates.toSorted((a, b) => (a.from < b.from ? -1 : 1)).findLast(({ from }) => from <= day);
      const own = heldOn(rows, day).filter((row) => row.account === account && row.kind === 'cash');
      return own.map((row) => (row.cents / (row.currency === 'BGN' ? 1.95583 : 1)) * (value / 36_000));
    }),
  );
}

const SEEDS = Array.from(
  { length: Number(process.env.CLOSING_SEEDS ?? (process.env.FULL_SWEEPS ? 20 : 3)) },
  (_, at) => at + 1,
);

test.each(Object.keys(SETTINGS).flatMap((market) => SEEDS.map((seed) => [market, seed])))(
  'statements, journal and holdings agree to the cent: %s, life %i',
  async (market, seed) => {
    const life = await live(market, seed);
    const { desk, closings } = life;
    for (const [at, closing] of closings.entries()) expectAgreement(closing, closings[at - 1]);
    for (const account of SETTINGS[market].accounts) {
      const own = closings.flatMap(({ statements }) => statements.filter((one) => one.account === account));
      const stated = total(own.map(({ interest, currency }) => cents(interest) / (currency === 'BGN' ? 1.95583 : 1)));
      // Each statement rounds its interest and its adjustment.
      expect(Math.abs(stated - interestDue(life, account))).toBeLessThanOrEqual(own.length);
    }
    const { quarter } = SETTINGS[market];
    if (quarter) expect((await desk.close(quarter)).journal).toEqual(closings.flatMap(({ journal }) => journal));
    if (lacks('hledger')) return;
    // Each file stands alone, and follows the one before with nothing more to open.
    const all = closings.map(({ ledger }) => ledger).join('\n');
    for (const journal of [closings.at(-1).ledger, all]) hledger(journal, 'check', '-s');
    expect(
      hledger(all, 'register', 'Equity', '-b', `${closings[1].month}-01`).match(/[1-9]\d*\.\d\d \w+ +-?\d/),
    ).toBeNull();
  },
);
