import Papa from 'papaparse';
import { periodOf } from '../../shared/clearing/closing/period.ts';
import { statementsOf } from '../../shared/clearing/closing/statements.ts';
import { readRegister } from '../../shared/jobs/close/log.ts';
import { booksOf } from '../../shared/jobs/close/stored-books.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { MARKETS, marketNamed } from '../../shared/markets/index.ts';
import { accountNames } from '../../shared/reports/closing/account-names.ts';
import { journalFiles } from '../../shared/reports/closing/journal-files.ts';
import { statementsJson } from '../../shared/reports/closing/statement-json.ts';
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

/** A desk that closes periods without making their PDFs. */
export async function closingDesk(market, files) {
  const desk = await openDesk(files);
  const act = (name, input) => perform({ store: desk.store, markets: MARKETS, by: 'officer' }, name, input);
  async function close(period) {
    await act('close', { market, period });
    const books = await booksOf(desk.store, await readRegister(desk.store, market), period);
    const files = journalFiles(marketNamed(market), periodOf(period), books, accountNames([]));
    const { statements, funds } = statementsJson(statementsOf(books));
    const [journal, ledger] = files.map(({ content }) => content);
    const of = (account, member = account[0]) =>
      statements.find((one) => one.account === account && one.member === member);
    return { statements, funds, of, bank: books.bank, journal: rowsOf(journal), ledger };
  }
  return { ...desk, act, close };
}

/** A statement's cash in a few words. */
export const course = ({ opening, movements, closing }) => [
  opening,
  ...movements.map(({ date, kind, amount, valueDate }) => [date, kind, amount, valueDate].filter(Boolean).join(' ')),
  closing,
];
