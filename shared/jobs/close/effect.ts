import { membersIn, statementsOf } from '../../clearing/closing/statements.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { fingerprint } from '../../core/digest.ts';
import { grouped } from '../../core/money.ts';
import type { Store } from '../../storage/ports.ts';
import { closedIn, readRegister } from './log.ts';
import { booksOf } from './stored-books.ts';

export const STATEMENT_LETTER = 'period-statement';

/** What the periods that one state has closed, and the other has not, commit the house to. Their letters follow the commit. */
export async function closingEffect(before: Store, after: Store, market: string) {
  const [was, is] = [await readRegister(before, market), await readRegister(after, market)];
  const [changes, letters] = [[], []] as [
    Record<'market' | 'subject' | 'what' | 'before' | 'after', string>[],
    Record<'kind' | 'member' | 'subject', string>[],
  ];
  for (const { period, closedWith } of is.periods.filter((one) => !closedIn(was, one.period))) {
    const note = (subject: string, what: string, from: string, to: string) =>
      changes.push({ market, subject, what, before: from, after: to });
    if (closedWith) {
      note(period, `its own papers, as closed with ${closedWith}`, 'not made', 'made, and not mailed');
      continue;
    }
    const books = await booksOf(after, is, period);
    const { positions, lines, interest, bank } = books;
    note(period, `books ${fingerprint(positions, lines, interest)}`, 'open', 'closed');
    for (const { month } of books.months)
      if (month !== period && !was.months[month]) note(month, 'books', 'open', 'closed');
    if (bank) note(period, `bank of ${bank.on} less journal`, 'not stated', `${grouped(bank.difference)} EUR`);
    for (const pocket of statementsOf(books).flatMap(({ pockets }) => pockets)) {
      const subject = [holderOf(pocket), pocket.pool].filter(Boolean).join(', ');
      const shown = (amount: string): string => `${grouped(amount)} ${pocket.unit}`;
      if (pocket.lines.length > 0)
        note(subject, 'cash, opening to closing', shown(pocket.opening), shown(pocket.closing));
      if (pocket.interest !== '0.00') note(subject, 'interest', 'not stated', shown(pocket.interest));
    }
    for (const member of membersIn(books))
      letters.push({ kind: STATEMENT_LETTER, member, subject: `Your statement for ${period}` });
  }
  return { changes, letters };
}
