import { type Books, pocketKey, pocketOf } from '../../clearing/closing/books.ts';
import {
  type Account,
  type AccountBalance,
  accountBalances,
  type Entry,
  entriesOf,
  entryId,
  type Posting,
} from '../../clearing/closing/journal.ts';
import type { PeriodBooks } from '../../clearing/closing/statements.ts';
import { groupBy } from '../../core/collections.ts';
import { sum, ZERO } from '../../core/money.ts';
import { type AccountName, accountNames } from './account-names.ts';

export interface CodedEntry extends Omit<Entry, 'postings'> {
  readonly postings: readonly (Posting & AccountName)[];
}

export type CodedBalance = AccountBalance & AccountName;

/** A period's journal under the house's codes. Each month keeps those that it was closed with. */
export interface CodedJournal {
  readonly entries: readonly CodedEntry[];
  readonly balances: readonly CodedBalance[];
  /** Of the accounts that Ballast does not carry forward: they open at nothing. */
  readonly totals: readonly CodedBalance[];
}

const keyOf = (one: Account & AccountName): string => [one.purpose, pocketKey(one), one.code].join('\n');
const formerNames = (month?: Books) => accountNames(month?.formerCodes ?? month?.codes);

/** A balance whose code has changed since the month before passes to the new one on the first day. */
function recodingsOf(market: string, books: Books): CodedEntry[] {
  const [was, is] = [formerNames(books), accountNames(books.codes)];
  return accountBalances(books).flatMap((one) => {
    const [from, to, { opening, purpose }] = [was(one), is(one), one];
    if (opening.isZero() || from.code === to.code) return [];
    const [about, date] = [pocketOf(one), `${books.month}-01`];
    return {
      ...{ id: entryId(market, books.month, 'recoding', purpose, pocketKey(one)), date, about, kind: 'recoding' },
      description: `Account ${from.code} becomes ${to.code}`,
      postings: [
        { ...about, purpose, ...to, amount: opening },
        { ...about, purpose, ...from, amount: opening.neg() },
      ],
    };
  });
}

const added = (all: readonly CodedBalance[]): CodedBalance[] =>
  [...groupBy(all, keyOf).values()].flatMap((same) => {
    const [last, total] = [same.at(-1), (side: 'opening' | 'closing') => sum(same.map((one) => one[side]))];
    return last ? { ...last, opening: total('opening'), closing: total('closing') } : [];
  });

export function codedJournal(market: string, books: PeriodBooks): CodedJournal {
  const entries = books.months.flatMap((month) => {
    const names = accountNames(month.codes);
    const own = entriesOf(market, month).map((entry) => ({
      ...entry,
      postings: entry.postings.map((one) => ({ ...one, ...names(one) })),
    }));
    return [...recodingsOf(market, month), ...own];
  });
  const [first, last] = [formerNames(books.months[0]), accountNames(books.months.at(-1)?.codes)];
  const balances = added(
    accountBalances(books).flatMap((one) => [
      { ...one, ...first(one), closing: ZERO },
      { ...one, ...last(one), opening: ZERO },
    ]),
  );
  const carried = new Set(balances.map(keyOf));
  const others = entries.flatMap(({ postings }) => postings.filter((one) => !carried.has(keyOf(one))));
  return { entries, balances, totals: added(others.map((one) => ({ ...one, opening: ZERO, closing: one.amount }))) };
}
