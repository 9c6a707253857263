import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ballast } from '../support/command.ts';
import { scratchFolder, writeFiles } from '../support/desk.ts';
import { contentsOf } from '../support/folders.ts';

// The fixture holds `state`, made from invented files of all four markets, and what its last run printed.
function unpack(fixture) {
  const folder = scratchFolder();
  execFileSync('tar', ['-xzf', `test/fixtures/${fixture}`, '-C', folder]);
  const state = join(folder, 'state');
  const json = async (...args) => {
    const { code, stderr, stdout } = await ballast(...args, '--state', state, '--json');
    expect([args, code], stderr).toEqual([args, 0]);
    return JSON.parse(stdout);
  };
  return { folder, state, json, printed: JSON.parse(readFileSync(join(folder, 'last-run.json'), 'utf8')) };
}

/** The figures that format 1 had wrong, by AGCS's section 5. */
function corrected(printed) {
  const markets = structuredClone(printed);
  const of = (rows, id) => rows.find(({ member }) => member === id);
  // KESTREL's last month is not invoiced, so 2.2(a) goes on: 2 × 612,480 + 183,744.
  const [kestrel, call, amount] = [
    of(markets.agcs.requirements, 'KESTREL'),
    of(markets.agcs.calls, 'KESTREL'),
    '1408704.00',
  ];
  Object.assign(kestrel, { required: amount, shortfall: amount, variable: '1308704.00' });
  kestrel.methods.pastSettlements = amount;
  Object.assign(call, { amount, tranches: [...call.tranches, { amount: '1224960.00' }] });
  // PANNON's allowed release of 60,000 is no longer free.
  Object.assign(of(markets.agcs.requirements, 'PANNON'), { releasable: '270200.00', releasableCash: '270200.00' });
  return markets;
}

test.each(['format-1.tar.gz'])('the state in %s opens whole, and its calls go on', async (fixture) => {
  const { folder, state, json, printed } = unpack(fixture);
  const markets = Object.keys(printed.markets);
  expect(markets).toHaveLength(4);
  const calls = await json('calls');
  for (const market of markets) expect(calls.markets[market].calls).toMatchObject(printed.markets[market].calls);
  expect(JSON.stringify(await json('audit'))).toContain('ibex/trades/unreadable.csv');
  const first = await ballast('explain', '--market', 'ibex', '--run', '1', '--state', state, '--json');
  expect(first.json().markets.ibex).toMatchObject({ date: '2026-09-30', status: 'incomplete' });

  // With no files but the stored ones, the day gives the same figures, but for those corrected, and nothing is mailed twice.
  const drops = join(folder, 'drops');
  writeFiles(drops, { 'README.md': '' });
  const before = contentsOf(join(state, 'mail'));
  expect((await json('run', drops, '--date', printed.date)).markets).toMatchObject(corrected(printed.markets));
  const mail = contentsOf(join(state, 'mail'));
  expect(mail).toMatchObject(before);
  expect(
    Object.keys(mail)
      .filter((name) => !(name in before))
      .sort(),
  ).toEqual([expect.stringMatching(/call-increased_KESTREL/), expect.stringMatching(/daily-summary_operator_AGCS/)]);

  const [{ id, account, amount }] = printed.markets.ibex.calls;
  writeFiles(drops, {
    'ibex/collateral/paid.csv': [{ id: 'paid', account, kind: 'cash', amount, deposited_on: printed.date }],
  });
  expect((await json('run', drops, '--date', printed.date)).markets.ibex.calls.map((call) => call.id)).not.toContain(
    id,
  );
  expect(
    Object.keys(contentsOf(join(state, 'mail')))
      .filter((name) => !(name in mail))
      .join(),
  ).toContain('call-met');
});

// Made by the release from `drops`: EnExClear's call is held by an unreadable file, and ALPEX has lek taken for euros.
test('a call that format 1 held gets a deadline ahead, and a file that it misread is rejected', async () => {
  const folder = scratchFolder();
  execFileSync('tar', ['-xzf', 'test/fixtures/format-1-held.tar.gz', '-C', folder]);
  const state = ['--state', join(folder, 'state')];
  await ballast('withdraw', 'enexclear/releases.csv', ...state);
  const { markets, rejected } = (
    await ballast('run', join(folder, 'drops'), '--date', '2026-10-19', '--json', ...state)
  ).json();
  expect(markets.enexclear.calls).toMatchObject([{ amount: '89000.00', due: '2026-10-20T11:00:00+03:00' }]);
  expect(rejected).toMatchObject([{ file: 'alpex/collateral.csv' }]);
  expect(markets.alpex).toMatchObject({ status: 'incomplete', requirements: [{ collateral: '0.00' }] });
});

// Made by the release up to Wednesday: Monday's 50,000 was paid on Tuesday. The drops also have Thursday's return of it.
test('a payment that format 2 counted, and that the bank then returns, brings its part back as it was', async () => {
  const folder = scratchFolder();
  execFileSync('tar', ['-xzf', 'test/fixtures/format-2-returned.tar.gz', '-C', folder]);
  const run = ['run', join(folder, 'drops'), '--date', '2026-10-08', '--at', '09:00', '--state', join(folder, 'state')];
  const [call] = (await ballast(...run, '--json')).json().markets.alpex.calls;
  expect(call).toMatchObject({ stage: 'overdue', amount: '70000.00', due: '2026-10-06T11:00:00+02:00' });
});

// The example's last three days, then a cancelled call, an extended one, and a deposit under review.
test.each([2, 3])('the state of format %i opens whole, and nothing in it is mailed again', async (format) => {
  const { folder, state, json, printed } = unpack(`format-${format}.tar.gz`);
  await json('audit', '--verify');
  const drops = join(folder, 'drops');
  writeFiles(drops, { 'README.md': '' });
  const before = contentsOf(join(state, 'mail'));
  const { markets } = (await ballast('run', drops, '--date', printed.date, '--state', state, '--json')).json();
  // A holder's one credit at the bank is now its balance there.
  expect(markets).toMatchObject(JSON.parse(JSON.stringify(printed.markets).replace('bank-2f1eda9ec3850627-1', 'bank')));
  expect(markets.ibex.reviews).toHaveLength(1);
  expect(contentsOf(join(state, 'mail'))).toEqual(before);
  await json('reject', markets.ibex.reviews[0].id, '--reason', 'A slip');
  expect((await json('reviews')).markets.ibex.reviews).toEqual([]);
});
