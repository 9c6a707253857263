import { type BankCheck, sizeIn } from '../../clearing/closing/books.ts';
import type { Account } from '../../clearing/closing/journal.ts';
import type { Period } from '../../clearing/closing/period.ts';
import type { PeriodBooks } from '../../clearing/closing/statements.ts';
import type { Market } from '../../clearing/market.ts';
import type { Attachment } from '../../core/attachment.ts';
import { type Block, numeric, paragraph, table } from '../../core/document.ts';
import { formatMoney } from '../../core/money.ts';
import type { AccountName } from './account-names.ts';
import { codedJournal } from './coded-journal.ts';
import { ledgerFile } from './ledger-file.ts';
import { sheet } from './sheet.ts';

const NO_STATEMENT = 'No bank statement counts for this period, so the cash has not been set against the bank.';

const bankRows = ({ on, bank, journal, difference, explained }: BankCheck): [string, string][] => [
  [`The bank's closing balance of ${on}`, bank],
  ['Cash in the journal', journal],
  ['Difference', difference],
  ...explained.map(({ label, amount }): [string, string] => [`  ${label}`, amount]),
];

export function bankBlocks(check: BankCheck | null): Block[] {
  if (!check) return [paragraph(NO_STATEMENT, 'quiet')];
  const verdict =
    check.difference === '0.00'
      ? paragraph(`The journal's cash agrees with the bank's closing balance of ${check.on}.`, 'good')
      : paragraph(
          `The bank's balance of ${check.on} less the journal's cash is ${formatMoney(check.difference)}.`,
          'alert',
        );
  return [verdict, table(['What', numeric('EUR')], bankRows(check))];
}

/** What the accountant gets. */
export function journalFiles(market: Market, period: Period, books: PeriodBooks): Attachment[] {
  const journal = codedJournal(market.name, books);
  const { entries, balances, totals } = journal;
  const account = (one: Account & AccountName) => ({ account: one.code, account_name: one.name, currency: one.unit });
  const holder = (one: Pick<Account, 'member' | 'account' | 'pool'>) => ({
    member: one.member,
    clearing_account: one.account,
    pool: one.pool,
  });
  const postings = entries.flatMap(({ id, date, kind, description, about, postings: own }) =>
    own.map((one, at) => ({
      ...{
        id,
        line: `${at + 1}`,
        date,
        ...account(one),
        [one.amount.isNeg() ? 'credit' : 'debit']: sizeIn(one.unit, one.amount.abs()),
      },
      ...{
        ...holder(about),
        member: about.concerns ?? about.member,
        kind,
        description,
        item: about.item,
        reference: about.reference,
      },
      ...{ value_date: about.valueDay, source: about.source },
    })),
  );
  const closing = [...balances, ...totals].map((one) => ({
    note: one.purpose.startsWith('interest') ? "This period's interest only: its payment is not booked" : '',
    ...{ ...account(one), ...holder(one) },
    ...{ opening: sizeIn(one.unit, one.opening), closing: sizeIn(one.unit, one.closing) },
  }));
  const [accountColumns, holderColumns] = [
    ['account', 'account_name'],
    ['member', 'clearing_account', 'pool'],
  ] as const;
  const compared = books.bank ? bankRows(books.bank) : [[NO_STATEMENT]];
  return [
    sheet(
      'journal.csv',
      [
        ...(['id', 'line', 'date', ...accountColumns, 'debit', 'credit', 'currency', ...holderColumns] as const),
        ...(['kind', 'description', 'item', 'reference', 'value_date', 'source'] as const),
      ],
      ['debit', 'credit'],
      postings,
    ),
    {
      name: 'journal.ledger',
      contentType: 'text/plain; charset=utf-8',
      content: ledgerFile({ title: market.title, period }, journal),
    },
    sheet(
      'balances.csv',
      [...accountColumns, ...holderColumns, 'opening', 'closing', 'currency', 'note'],
      ['opening', 'closing'],
      closing,
    ),
    sheet(
      'bank-reconciliation.csv',
      ['what', 'amount'],
      ['amount'],
      compared.map(([what, amount]) => ({ what, amount })),
    ),
  ];
}
