import { expect, test } from 'vitest';
import { sum } from '../../shared/core/money.ts';
import { agcsFiles, alpexFiles, enexclearFiles, ibexFiles } from '../desk/support.ts';
import { openDesk } from '../support/desk.ts';
import { cash, north } from '../support/small-market.ts';
import { marginOf, openControls } from './controls-support.ts';

// N-1 holds 10,000. Thursday 1 October is the day of the move, and a call made then is due on Friday at 11:00.
const FILE = 'ibex/opening-calls.csv';
const opening = (...lines) => ({ [FILE]: `account,due,amount\n${lines.map((line) => `N-1,${line}\n`).join('')}` });
const margin = (euros, from = '2026-09-26') => ({ 'ibex/trades/north.csv': marginOf(euros, from, '2026-10-12') });
const paid = (amount, day) => ({ [`ibex/collateral/${day}.csv`]: [cash(day, 'N-1', amount, day)] });
const partsOf = ({ results }) =>
  results[0].calls.flatMap(({ tranches }) => tranches.map(({ amount, due }) => `${amount} ${due.slice(5, 16)}`));
const callOf = ({ markets }) => markets.ibex.calls[0];

async function movedIn(files, options) {
  const desk = await openControls({ ...margin(25_000), ...files });
  return { desk, first: await desk.run('2026-10-01', options) };
}

test('a call that agrees with the files keeps its deadline, is not sent again, and is met by a payment', async () => {
  const { desk, first } = await movedIn(opening('2026-10-06 14:00,15000'));
  expect([partsOf(first), first.toNorth]).toEqual([['15000.00 10-06T14:00'], []]);
  expect(first.warnings.join()).not.toContain('opening call');
  expect(callOf(first).dueAssumed).toBeUndefined();
  expect(partsOf(await desk.run('2026-10-02'))).toEqual(['15000.00 10-06T14:00']);
  desk.drop(paid(15_000, '2026-10-03'));
  const met = await desk.run('2026-10-03');
  expect([met.markets.ibex.closedCalls, met.toNorth]).toMatchObject([
    [{ id: callOf(first).id, closedBy: 'collateral' }],
    ['call-met'],
  ]);
  expect(await desk.replaysAll()).toBe(true);
});

test('one whose deadline has passed is overdue at the first run', async () => {
  const { first } = await movedIn(opening('2026-09-30,15000'));
  expect([partsOf(first), callOf(first).stage, first.toNorth]).toEqual([
    ['15000.00 09-30T11:00'],
    'overdue',
    ['call-overdue'],
  ]);
});

test('what is short beyond it is a new part with a fair deadline, and both sides are told', async () => {
  const { first } = await movedIn(opening('2026-09-30,9000'));
  expect(partsOf(first)).toEqual(['9000.00 09-30T11:00', '6000.00 10-02T11:00']);
  expect(first.toNorth).toHaveLength(1);
  // Its row gives no time of day.
  expect(callOf(first).dueAssumed).toBe(true);
  expect(first.warnings.join()).toContain('The other 6,000.00 EUR is a new part');
});

test('what the files do not bear out is taken off its latest part, or closes it', async () => {
  const { first } = await movedIn(opening('2026-10-05,12000', '2026-10-07,8000'));
  expect([partsOf(first), first.toNorth]).toEqual([['12000.00 10-05T11:00', '3000.00 10-07T11:00'], ['call-reduced']]);
  expect(first.warnings.join()).toContain('5,000.00 EUR is taken off');
  const covered = (await movedIn({ ...opening('2026-09-30,8000'), ...margin(1000) })).first;
  expect([covered.markets.ibex.closedCalls, covered.toNorth]).toMatchObject([
    [{ closedBy: 'requirement' }],
    ['call-met'],
  ]);
});

test('a payment on the day of the move meets it in full, and a rise beside that is not late', async () => {
  const { first } = await movedIn({ ...opening('2026-10-01,15000'), ...margin(40_000), ...paid(15_000, '2026-10-01') });
  expect([partsOf(first), callOf(first).stage]).toEqual([['15000.00 10-02T11:00'], 'increased']);
});

test('a payment from before the move is in its amount already', async () => {
  const desk = await openControls({ ...margin(25_000), ...paid(5000, '2026-09-30') });
  desk.drop(opening('2026-10-06,10000'));
  expect(partsOf(await desk.run('2026-10-01', { from: '2026-09-28' }))).toEqual(['10000.00 10-06T11:00']);
});

test('history that is filled in neither closes it early nor lends it a deadline', async () => {
  const { first } = await movedIn(
    { ...opening('2026-10-06,15000'), ...margin(25_000, '2026-09-29') },
    { from: '2026-09-27' },
  );
  expect([partsOf(first), first.toNorth]).toEqual([['15000.00 10-06T11:00'], []]);
});

test('a corrected file gives what the right file would have given', async () => {
  const { desk, first } = await movedIn(opening('2026-10-09,15000'));
  await desk.run('2026-10-02');
  desk.drop(opening('2026-10-02,15000'));
  const right = await desk.run('2026-10-03');
  expect([partsOf(right), callOf(right).id, right.toNorth]).toEqual([
    ['15000.00 10-02T11:00'],
    callOf(first).id,
    ['call-overdue'],
  ]);
  expect(await desk.replaysAll()).toBe(true);
});

test('a call that was never sent, and is taken out, leaves the shortfall to be called with fair notice', async () => {
  for (const wrong of ['2026-09-30,15000', '2026-10-09,15000']) {
    const { desk } = await movedIn(opening(wrong));
    desk.drop(opening());
    const right = await desk.run('2026-10-02');
    expect([partsOf(right), right.toNorth.length]).toEqual([['15000.00 10-05T11:00'], 1]);
    expect(callOf(right).stage).not.toBe('overdue');
  }
});

test('a file that comes late gives its later deadline to the call that we had made', async () => {
  const { desk, first } = await movedIn({});
  desk.drop(opening('2026-10-07,15000'));
  const right = await desk.run('2026-10-02');
  expect([partsOf(right), callOf(right).id, right.toNorth]).toEqual([
    ['15000.00 10-07T11:00'],
    callOf(first).id,
    ['call-rescheduled'],
  ]);
});

test('one that comes late does not revive a debt that has been paid since', async () => {
  const { desk } = await movedIn({ ...margin(1000), 'ibex/trades/rise.csv': marginOf(25_000, '2026-10-05') });
  await desk.run('2026-10-04', { from: '2026-10-02' });
  desk.drop(opening('2026-10-01,15000'));
  expect(partsOf(await desk.run('2026-10-05'))).toEqual(['15000.00 10-06T11:00']);
});

test('a correction of other files leaves it its own deadline and amount, and it can be extended', async () => {
  const { desk, first } = await movedIn(opening('2026-10-06,15000'));
  desk.drop(margin(28_000));
  expect(partsOf(await desk.run('2026-10-02'))).toEqual(['3000.00 10-05T11:00', '15000.00 10-06T11:00']);
  await desk.act('call', { call: callOf(first).id, action: 'extend', until: '2026-10-08T11:00' });
  const later = await desk.run('2026-10-07', { from: '2026-10-03' });
  expect(callOf(later)).toMatchObject({ amount: '18000.00', due: '2026-10-08T11:00:00+03:00' });
});

test('missing data takes nothing off it, and an unknown account is not passed over', async () => {
  const { first } = await movedIn({ [FILE]: 'account,due,amount\nN-1,2026-10-06,20000\nX-9,2026-10-06,1\n' });
  expect([partsOf(first), first.toNorth, first.markets.ibex.status]).toEqual([
    ['20000.00 10-06T11:00'],
    [],
    'incomplete',
  ]);
  expect(first.markets.ibex.missing.join()).toContain('unknown account X-9');
});

const SHORT = {
  enexclear: [enexclearFiles(), 'account', 'A1', '2026-10-06', '11:00:00+03:00'],
  alpex: [alpexFiles(), 'account', 'A1', '2026-10-15', '11:00:00+02:00'],
  ibex: [ibexFiles('2026-09-25', 30), 'account', 'A1', '2026-10-06', '11:00:00+03:00'],
  agcs: [agcsFiles([0, 0, 0, 0]), 'member', 'M1', '2026-10-07', '15:00:00+02:00'],
};

test.each(Object.keys(SHORT))('at %s it comes in unmailed, and a payment meets it', async (market) => {
  const [given, column, holder, day, time] = SHORT[market];
  const cashOf = (id, amount, on) => `id,${column},kind,amount,deposited_on\n${id},${holder},cash,${amount},${on}\n`;
  const files = { ...given, [`${market}/collateral.csv`]: cashOf('C1', 1000, '2026-01-05') };
  const own = ({ markets }, list) => markets[market][list].filter((row) => row[column] === holder);
  const [{ shortfall }] = own(await (await openDesk(files)).run(day), 'requirements');
  const desk = await openDesk({
    ...files,
    [`${market}/opening-calls.csv`]: `${column},due,amount\n${holder},2026-10-23,${shortfall}\n`,
  });
  const first = await desk.run(day);
  expect(own(first, 'calls')).toMatchObject([{ amount: shortfall, due: `2026-10-23T${time}` }]);
  expect(first.mail.filter(({ kind, to }) => /call/.test(kind) && /^(one|m1)@/.test(to[0]))).toEqual([]);
  desk.drop({ [`${market}/collateral/paid.csv`]: cashOf('C2', shortfall, day) });
  expect(own(await desk.run(day), 'closedCalls')).toMatchObject([{ closedBy: 'collateral' }]);
});

const SEEDS = Array.from({ length: process.env.FULL_SWEEPS ? 40 : 3 }, (_, seed) => seed + 1);

test.each(SEEDS)(
  'life %i: a wrong or late file ends with the same debt as the right one, and never an earlier deadline',
  async (seed) => {
    let state = seed * 7919;
    const pick = (...options) => {
      state = (state * 48_271) % 2_147_483_647;
      return options[state % options.length];
    };
    const days = ['2026-10-01', '2026-10-02', '2026-10-03', '2026-10-04', '2026-10-05', '2026-10-06'];
    const row = () => `${pick('2026-09-30', '2026-10-02', '2026-10-05', '2026-10-08')},${pick(4000, 15_000, 30_000)}`;
    const [right, wrong, mendedOn] = [
      opening(row()),
      pick(opening(row()), opening(row()), opening()),
      pick(...days.slice(1, 5)),
    ];
    const trades = {
      'ibex/trades/north.csv': days.flatMap((day) => marginOf(pick(9000, 25_000, 25_000, 32_000, 40_000), day)),
    };
    const payments = days.map((day) => pick({}, {}, paid(pick(3000, 15_000), day)));
    async function owedAfter(first) {
      const desk = await openControls({ ...trades, ...first });
      const runs = [];
      for (const [index, day] of days.entries()) {
        desk.drop({ ...payments[index], ...(day === mendedOn && right) });
        const run = await desk.run(day);
        runs.push(run);
        expect(callOf(run)?.amount ?? '0.00').toBe(north(run).shortfall);
      }
      const parts = runs.at(-1).results[0].calls.flatMap(({ tranches }) => tranches);
      return ['06', '07', '08', '09'].map((day) =>
        Number(sum(parts.flatMap(({ due, amount }) => (due < `2026-10-${day}T12` ? amount : [])))),
      );
    }
    const [fair, mended] = [await owedAfter(right), await owedAfter(wrong)];
    expect(mended.map((amount, index) => amount <= fair[index])).toEqual([true, true, true, true]);
    expect(mended.at(-1)).toBe(fair.at(-1));
  },
);
