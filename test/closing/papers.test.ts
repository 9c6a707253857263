import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read, utils } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { issueDue } from '../../shared/desk/closing/issue.ts';
import { marketNamed } from '../../shared/markets/index.ts';
import { parameter } from '../clearing/house-tables.ts';
import { ballast } from '../desk/support.ts';
import { scratchFolder } from '../support/desk.ts';
import { contentsOf } from '../support/folders.ts';
import { hledger, lacks, pdfText } from '../support/tools.ts';
import { siteOf } from '../web/support.ts';
import { closingDesk, item, quietHouse, rowsOf } from './support.ts';

const ODD = '=1+1; (x)  <b>y:z';

/** A1 is called for 400 on the 9th, is late, and pays on the 14th. */
async function july() {
  const held = [
    item('C', 'A1', 600, '2026-01-05'),
    item('D', 'A2', 3000, '2026-01-05'),
    item('E', 'B1', 3000, '2026-01-05'),
  ];
  const letter = item('G', 'B1', 900, '2026-07-03', { kind: 'guarantee', issuer: 'Bank', expires_on: '2027-03-31' });
  const desk = await closingDesk(
    'enexclear',
    quietHouse({
      'enexclear/members.csv': [
        { member: 'A', name: `Alpha ${ODD}`, email: 'risk@a.example', language: 'en' },
        { member: 'B', name: 'Βήτα Ενέργεια', email: 'risk@b.example', language: 'el' },
      ],
      'enexclear/collateral.csv': [
        ...held,
        letter,
        { ...letter, id: 'H', account: 'A2', amount: 70, expires_on: '2026-07-20' },
        item(ODD, 'A1', 5000, '2026-07-14'),
      ],
      'enexclear/parameters.csv': [
        parameter('cashInterestPct', '3.6', { from: '2026-07-01', reason: 'Board of June' }),
      ],
      'enexclear/account-codes.csv': [
        { purpose: 'bank', member: '', code: '38.03', name: 'Sight deposits' },
        { purpose: 'cash', member: 'A', code: '(53); 01', name: '' },
      ],
    }),
  );
  for (const day of ['09', '13', '14', '31']) await desk.run(`2026-07-${day}`);
  const command = (...args) => ballast(...args, '--state', desk.state, '--json');
  return {
    ...desk,
    command,
    close: (...more) => command('close', '--market', 'enexclear', '--period', '2026-07', ...more),
  };
}

test('the command shows its effect, closes once, mails each member, and gives the same bytes again', async () => {
  const desk = await july();
  const { effect } = (await desk.close('--dry-run')).json;
  expect(effect.letters.map(({ kind, member }) => `${kind} ${member}`)).toEqual([
    'period-statement A',
    'period-statement B',
  ]);
  expect(await desk.newMail()).toEqual([]);
  const [out, again] = [scratchFolder(), scratchFolder()];
  expect((await desk.close('--confirm', '1-abc')).code).toBe(2);
  const { code, json } = await desk.close('--confirm', effect.token, '--out', out, '--by', 'Dana');
  expect(code).toBe(0);
  // 600 for 31 days and 5,000 for 18, at a ten-thousandth a day.
  expect(json.statements[0]).toMatchObject({ account: 'A1', opening: '600.00', closing: '5600.00', interest: '10.86' });
  expect(json.statements[2].guarantees).toMatchObject([{ id: 'G', expiresOn: '2027-03-31', closing: '900.00' }]);
  expect(json.files).toContain(join(out, 'journal.csv'));
  const mail = await desk.newMail();
  expect(mail.map(({ kind }) => kind).sort()).toEqual(['period-closed', 'period-statement', 'period-statement']);
  const { attachments } = mail.find(({ to }) => to[0] === 'risk@a.example');
  expect(attachments[0].content.equals(readFileSync(join(out, 'statements/A-2026-07.pdf')))).toBe(true);

  desk.drop({ 'enexclear/collateral/late.csv': [item('L', 'A1', 1, '2026-07-02')] });
  await desk.run('2026-08-01');
  expect((await desk.close('--out', again)).json.statements).toEqual(json.statements);
  expect(contentsOf(again, 'base64')).toEqual(contentsOf(out, 'base64'));
  expect(await desk.newMail()).toEqual([]);
  const { events } = (await desk.command('audit', '--kind', 'closing')).json;
  expect(events).toMatchObject([{ outcome: 'closed', by: 'Dana', period: '2026-07' }, { outcome: 'issued' }]);
  expect((await desk.command('audit', '--verify')).code).toBe(0);
  const refused = await desk.command('close', '--market', 'enexclear', '--period', '2026-08');
  expect([refused.code, refused.json.refused]).toEqual([
    1,
    expect.stringContaining('Run the market through 2026-08-31'),
  ]);
});

test.skipIf(lacks('hledger') || lacks('pdftotext'))('each paper says what happened, and text stays text', async () => {
  const out = scratchFolder();
  await (await july()).close('--out', out);
  const [bytes, text] = [(name) => readFileSync(join(out, name)), (name) => readFileSync(join(out, name), 'utf8')];

  const statement = pdfText(bytes('statements/A-2026-07.pdf'));
  expect(statement).toMatch(/2026-07-14 +Deposit +=1\+1; \(x\) +<b>y:z +5,000\.00 +5,600\.00/);
  expect(statement).toMatch(/2026-07-09 +400\.00 +400\.00 +EUR +Met on 2026-07-14\. A deadline/);
  expect(statement).toMatch(/2026-07-20, expired.*For us to give back +70\.00 EUR · guarantee H/s);
  expect(pdfText(bytes('statements/B-2026-07.pdf'))).toMatch(/Βήτα Ενέργεια.*31\/03\/2027.*Closing balance/s);
  expect(text('statements/A-2026-07.html')).not.toMatch(/<b>y|Βήτα|account B1/);
  expect(rowsOf(text('statements/A-2026-07.csv'))[1]).toMatchObject({ item: `'${ODD}`, amount: '5000.00' });

  expect(
    rowsOf(text('journal.csv')).filter(({ kind, item }) => kind === 'deposit' && !['G', 'H'].includes(item)),
  ).toMatchObject([
    { account: '38.03', account_name: 'Sight deposits', debit: '5000.00', reference: `'${ODD}` },
    { account: '(53); 01', credit: '5000.00' },
  ]);
  hledger(text('journal.ledger'), 'check', '-s');
  expect(hledger(text('journal.ledger'), 'balance', '38.03')).toContain('11600.00 EUR');
  expect(() => hledger(text('journal.ledger').replaceAll('5000.00', '5000.01'), 'check', '-s')).toThrow();

  const committee = pdfText(bytes('committee.pdf'));
  for (const part of [
    /1, with 1 late payer/,
    /A +2,000\.00 +66\.67/,
    /Bank +900\.00 +100\.00/,
    /0% +3\.6% +Board of June/,
    /runs? out/,
  ])
    expect(committee).toMatch(part);

  const [sheet] = Object.values(read(bytes('disclosures.xlsx')).Sheets);
  const values = Object.fromEntries(utils.sheet_to_json(sheet).map((row) => [row.Disclosure, row.Value]));
  expect(values).toMatchObject({ '6.1.1': 3000, '6.8.1': 400, '16.1.1': 11_600, 18.1: 2, '18.3.1': 100 });
  // The house has given no fund balances.
  expect(['4.1.5', '16.1.2', '18.3.3', '7'].map((one) => [one in values, values[one]])).toEqual(
    Array(4).fill([true, undefined]),
  );
});

test('the desk closes a month, and each member finds only its own statement', async () => {
  const desk = await july();
  await desk.run('2026-08-01');
  const site = siteOf(desk);
  const [officer, member] = [
    await site.signIn({ operator: 'Dana' }),
    await site.signIn({ market: 'enexclear', member: 'A' }),
  ];
  const home = '/markets/enexclear/members';
  expect(await officer.text('/desk/enexclear/close')).toContain('2026-07 is ready to be closed');
  expect(await (await officer.post('/desk/enexclear/close', { period: '2026-08' })).text()).toContain(
    'Run the market through',
  );
  expect((await officer.post('/desk/enexclear/close', { period: '2026-07' })).status).toBe(303);
  expect(await officer.text('/desk/enexclear/close')).toContain('Being made');
  expect((await member.get(`${home}/A/statements/2026-07/pdf`)).status).toBe(404);
  await issueDue(desk.store, marketNamed('enexclear'));
  expect(await officer.text('/desk/enexclear/close/2026-07/journal.ledger')).toContain('account 38.03');
  expect(await member.text(`${home}/A/statements`)).toContain(`${home}/A/statements/2026-07/pdf`);
  expect(await member.text(`${home}/A/statements/2026-07/pdf`)).toMatch(/^%PDF/);
  expect(await member.text(`${home}/A/statements/2026-07/html`)).toContain('5,600.00');
  for (const path of [`${home}/B/statements/2026-07/pdf`, '/desk/enexclear/close/2026-07/journal.csv'])
    expect((await member.get(path)).ok).toBe(false);
  expect(site.faults).toEqual([]);
});
