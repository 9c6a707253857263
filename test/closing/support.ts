import Papa from 'papaparse';
import { IBAN } from '../../examples/generate/bank.ts';
import { periodOf } from '../../shared/clearing/closing/period.ts';
import { statementsOf } from '../../shared/clearing/closing/statements.ts';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import { readRegister } from '../../shared/jobs/close/log.ts';
import { booksOf } from '../../shared/jobs/close/stored-books.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { MARKETS, marketNamed } from '../../shared/markets/index.ts';
import { journalFiles } from '../../shared/reports/closing/journal-files.ts';
import { statementsJson } from '../../shared/reports/closing/statement-json.ts';
import { camt053 } from '../bank/write.ts';
import { roster, steadyPositions } from '../clearing/house-tables.ts';
import { openDesk } from '../support/desk.ts';

export const rowsOf = (csv) => Papa.parse(csv.replace('\ufeff', ''), { header: true, skipEmptyLines: true }).data;

/** A row of `collateral` with every column. */
export const item = (id, account, amount, deposited_on, more = {}) => ({
  ...{ id, account, from: '', kind: 'cash', amount, deposited_on, released_on: '', issuer: '', expires_on: '' },
  ...more,
});

/** Accounts A1, A2 and B1 of EnExClear, each with a margin of 1,000 from February to September 2026. */
export const quietHouse = (more = {}) => ({
  'enexclear/members.csv': roster('A1', 'B1').members,
  'enexclear/accounts.csv': roster('A1', 'A2', 'B1').accounts,
  'enexclear/issuers.csv': [{ issuer: 'Bank', ecb_supervised: true }],
  'enexclear/positions.csv': ['A1', 'A2', 'B1'].flatMap((one) => steadyPositions(one, 500, '2026-10-08', 45)),
  ...more,
});

/** On 20 July, B defaults. It holds 60,000 in cash and a guarantee for 40,000. Each member has 30,000 in the fund. */
export const defaultOfB = (amount, more = {}) =>
  quietHouse({
    'enexclear/collateral.csv': [
      ...['A1', 'A2'].map((account) => item(`C-${account}`, account, 100_000, '2026-01-05')),
      item('C-B1', 'B1', 60_000, '2026-01-05'),
      item('G', 'B1', 40_000, '2026-01-05', { kind: 'guarantee', issuer: 'Bank', expires_on: '2027-12-31' }),
    ],
    'enexclear/contributions.csv': ['A', 'B'].map((member) => ({ member, amount: 30_000 })),
    'enexclear/defaults.csv': [{ id: 'D1', member: 'B', account: 'B1', amount, defaulted_on: '2026-07-20' }],
    'enexclear/unpaid.csv': [{ account: 'B1', settlement_day: '2026-07-15', amount }],
    ...more,
  });

export const BANKED = { 'enexclear/house.csv': [{ name: 'House', iban: IBAN, bank_from: '2026-07-01' }] };
export const quoting = (purpose, id) => referenceFor('enexclear', { purpose, id });

/** A booking is of the statement's day, unless it has its own. */
export const bankStatement = (day, opening, bookings) =>
  camt053({
    ...{ day, opening, closing: bookings.reduce((total, { amount }) => total + amount, opening) },
    bookings: bookings.map((one, at) => ({ day, ref: `${day}-${at}`, ...one })),
  });

/** A desk that closes periods without making their PDFs. */
export async function closingDesk(market, files) {
  const desk = await openDesk(files);
  const act = (name, input) => perform({ store: desk.store, markets: MARKETS, by: 'officer' }, name, input);
  async function close(period) {
    await act('close', { market, period });
    const books = await booksOf(desk.store, await readRegister(desk.store, market), period);
    const files = journalFiles(marketNamed(market), periodOf(period), books);
    const { statements, funds } = statementsJson(statementsOf(books));
    const [journal, ledger, balances] = files.map(({ content }) => content);
    const of = (account, member = account[0]) =>
      statements.find((one) => one.account === account && one.member === member);
    return { statements, funds, of, bank: books.bank, journal: rowsOf(journal), ledger, balances: rowsOf(balances) };
  }
  return { ...desk, act, close };
}

/** A statement's cash in a few words. */
export const course = ({ opening, movements, closing }) => [
  opening,
  ...movements.map(({ date, kind, amount, valueDate }) => [date, kind, amount, valueDate].filter(Boolean).join(' ')),
  closing,
];
