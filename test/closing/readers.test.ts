import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { parameter, steadyPositions } from '../clearing/house-tables.ts';
import { ballast } from '../desk/support.ts';
import { scratchFolder } from '../support/desk.ts';
import { cash, smallMarket } from '../support/small-market.ts';
import { lacks, pdfText } from '../support/tools.ts';
import { BANKED, bankStatement, closingDesk, defaultOfB, item, quietHouse } from './support.ts';

async function papersOf(desk, period, market = 'enexclear') {
  const out = scratchFolder();
  const given = ['--market', market, '--period', period, '--out', out, '--state', desk.state, '--json'];
  const { json } = await ballast('close', ...given);
  expect(json.refused).toBeUndefined();
  const bytes = (name) => readFileSync(join(out, name));
  return { json, bytes, pdf: (name) => pdfText(bytes(name)), given };
}

const withPdfs = test.skipIf(lacks('pdftotext'));

withPdfs('days overdue are days of the calendar, whichever of them had a run', async () => {
  const members = ['A', 'B', 'C'];
  const positions = steadyPositions('A1', 500, '2026-10-08', 45);
  const desk = await closingDesk(
    'enexclear',
    quietHouse({
      'enexclear/members.csv': members.map((member) => ({ member, name: member, email: 'risk@a.example' })),
      'enexclear/accounts.csv': members.map((member) => ({ account: `${member}1`, member })),
      'enexclear/positions.csv': members.flatMap((one) => positions.map((row) => ({ ...row, account: `${one}1` }))),
      'enexclear/collateral.csv': members.map((one) => item(one, `${one}1`, 600, '2026-01-05')),
    }),
  );
  // Each is called for 400 by Friday the 10th. A never pays, B pays on the 14th, and C in time.
  await desk.run('2026-07-09');
  desk.drop({
    'enexclear/collateral/paid.csv': [item('P', 'B1', 400, '2026-07-14'), item('Q', 'C1', 400, '2026-07-10')],
  });
  await desk.run('2026-07-20');
  await desk.run('2026-08-01');
  const committee = (await papersOf(desk, '2026-07')).pdf('committee.pdf');
  expect(committee).toContain('3, with 2 late payers');
  expect(committee).toMatch(/A +1 +22 +400\.00 +400\.00/);
  expect(committee).toMatch(/B +1 +5 +400\.00 +0\.00/);
});

withPdfs(
  'the committee is told of a default, of arrears to the fund and of decisions, and members of their debts',
  async () => {
    const desk = await closingDesk('enexclear', defaultOfB(140_000, BANKED));
    await desk.run('2026-07-01');
    await desk.run('2026-07-20');
    desk.drop({
      'enexclear/recoveries.csv': [{ id: 'R', default: 'D1', received_on: '2026-07-29', amount: 4000 }],
      'enexclear/bank/1.xml': bankStatement('2026-07-31', 320_000, [
        { amount: 777, text: 'Whose?' },
        { amount: -12, text: 'Fee' },
      ]),
    });
    for (const { id: entry, amount } of (await desk.run('2026-07-31')).markets.enexclear.payments.unmatched) {
      const decision = amount === '777.00' ? { action: 'assign', to: 'A1' } : { action: 'dismiss' };
      await desk.act('payment', { market: 'enexclear', entry, ...decision, reason: 'Checked' });
    }
    const { pdf } = await papersOf(desk, '2026-07');
    const committee = pdf('committee.pdf');
    // Of 140,000, its collateral met 100,000 and its own fund balance 30,000. A bore 10,000, and has 4,000 of it back.
    for (const part of [
      /Default D1 +B, for 140,000\.00 EUR\. It still owes 6,000\.00 EUR/,
      /Used for defaults +140,000\.00 EUR\s+Given back after defaults +4,000\.00 EUR/,
      /From its own fund share +30,000\.00.*Share of A +10,000\.00.*Recovered +4,000\.00/s,
      /G +Bank +to be sent to the bank +40,000\.00 +0\.00/,
      /Late to the fund +Overdue since.*\n\s*A +2026-07-\d\d +[1-9]/,
      /Decision: default.*D1 of B, for 140,000\.00/,
      /Decision: assign +officer +the bank entry of 2026-07-31 for 777\.00/,
      /Decision: dismiss +officer +the bank entry of 2026-07-31 for -12\.00/,
    ])
      expect(committee).toMatch(part);
    expect(pdf('statements/B-2026-07.pdf')).toMatch(/For you to pay for default D1 +6,000\.00 EUR/);
    const survivor = pdf('statements/A-2026-07.pdf');
    // Its share is the least there is, 30,000, and it holds 24,000.
    expect(survivor).toMatch(/For you to pay into the default fund +6,000\.00 EUR/);
    expect(survivor).not.toContain('to pay for default');
  },
);

test('a month of a closed quarter has papers of its own, and nobody is mailed again', async () => {
  const held = (amount) => ['A1', 'A2', 'B1'].map((account) => item(account, account, amount, '2026-07-06'));
  const rates = [parameter('cashInterestPct', '2'), parameter('cashInterestPct', '2.5', { from: '2026-08-15' })];
  const desk = await closingDesk(
    'enexclear',
    quietHouse({ 'enexclear/collateral.csv': held(5000), 'enexclear/parameters.csv': rates }),
  );
  await desk.run('2026-08-03');
  desk.drop({ 'enexclear/collateral.csv': held(5001) });
  await desk.run('2026-08-20');
  await desk.run('2026-09-30');
  const quarter = await papersOf(desk, '2026-Q3');
  expect(await desk.newMail()).toHaveLength(3);
  const asked = quarter.given.map((word) => word.replace('2026-Q3', '2026-08'));
  expect((await ballast('close', ...asked, '--dry-run')).json.effect.letters).toEqual([]);
  const { json, bytes } = await papersOf(desk, '2026-08');
  expect(json).toMatchObject({ closedWith: '2026-Q3', closedAt: quarter.json.closedAt });
  expect(await desk.newMail()).toEqual([]);
  const page = bytes('statements/B-2026-08.html')
    .toString()
    .replace(/<[^>]+>/g, '')
    .replace(/\s+/g, ' ');
  expect(page).toContain('2 % (2026-08-01 to 2026-08-14), 2.5 % (2026-08-15 to 2026-08-31)');
  expect(page).toMatch(/Correction for 2026-07-06.*For interest, it counts from the day that it is for/);
  const { events } = (await ballast('audit', '--kind', 'closing', '--state', desk.state, '--json')).json;
  expect(events.map(({ outcome }) => outcome)).toEqual(['closed', 'issued', 'requested', 'issued']);
});

withPdfs("IBEX's bilateral pool stands beside the figures that leave it out", async () => {
  const pool = [{ ...cash('b', 'N-1', 4321, '2026-01-05'), pool: 'bilateral' }];
  const desk = await closingDesk('ibex', smallMarket({ 'ibex/collateral/pool.csv': pool }));
  await desk.run('2026-09-30');
  const { pdf, bytes } = await papersOf(desk, '2026-09', 'ibex');
  expect(pdf('committee.pdf')).toMatch(
    /87,777\.00 EUR, without the bilateral pool.*The bilateral pool +0\.00 EUR required, 4,321\.00 EUR held/s,
  );
  const [sheet] = Object.values(read(bytes('disclosures.xlsx')).Sheets);
  expect(utils.sheet_to_json(sheet).find((row) => row.Disclosure === '6.2')).toMatchObject({
    Value: 87_777,
    Basis: 'On 2026-09-30, without the bilateral pool. The bilateral pool has 4,321.00 EUR more',
  });
});
