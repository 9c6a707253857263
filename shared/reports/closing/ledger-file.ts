import { sizeIn } from '../../clearing/closing/books.ts';
import type { Period } from '../../clearing/closing/period.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import { type Decimal, decimal, sum } from '../../core/money.ts';
import { printable } from '../text.ts';
import type { CodedJournal } from './coded-journal.ts';

const OPENING = 'Equity:Opening balances';

/** In a description, a semicolon would start a comment, and a comment can hold a date. */
const plain = (text: string): string => printable(text).replace(/[;|\p{Zl}\p{Zp}]/gu, ' ');
const commodity = (unit: string): string => (/^[A-Z]+$/i.test(unit) ? unit : `"${plain(unit).replaceAll('"', ' ')}"`);
const amountOf = (size: Decimal, unit: string): string => `${sizeIn(unit, size)} ${commodity(unit)}`;

/**
 * For hledger and Ledger. It begins by setting each balance, so it stands alone and can follow the period before, and
 * it ends by asserting each.
 */
export function ledgerFile(
  { title, period }: { readonly title: string; readonly period: Period },
  { entries, balances }: CodedJournal,
): string {
  const postings = entries.flatMap((entry) => entry.postings);
  const used = [...balances, ...postings];
  // Interest has no balance here, so an account that the house also uses for interest is not asserted.
  const shared = new Set(postings.flatMap((one) => (one.purpose.startsWith('interest') ? one.path : [])));
  const stated = [...groupBy(balances, (one) => `${one.path}\n${one.unit}`).values()].flatMap((same) => {
    const [first] = same;
    const total = (side: 'opening' | 'closing') => amountOf(sum(same.map((one) => one[side])), first?.unit ?? '');
    return first ? { path: first.path, unit: first.unit, opening: total('opening'), closing: total('closing') } : [];
  });
  const opening = [
    `${period.from} * Opening balances of ${period.name}`,
    ...stated.map(({ path, opening }) => `    ${path}  = ${opening}`),
    `    ${OPENING}`,
  ];
  const closing = [
    `${period.to} * Closing balances of ${period.name}`,
    ...stated.flatMap(({ path, unit, closing }) =>
      shared.has(path) ? [] : `    ${path}  0 ${commodity(unit)} = ${closing}`,
    ),
  ];
  const sections = [
    [`; ${plain(title)}, ${period.name}`],
    distinct(used.map(({ unit }) => unit)).map((unit) => `commodity ${amountOf(decimal(1000), unit)}`),
    [OPENING, ...distinct(used.map((one) => one.path)).sort()].map((path) => `account ${path}`),
    ...(stated.length > 0 ? [opening] : []),
    ...entries.map(({ id, date, description, about, postings: own }) => [
      `${date} * (${id}) ${plain([description, about.reference].filter(Boolean).join(', '))}`,
      ...own.map((one) => `    ${one.path}  ${amountOf(one.amount, one.unit)}`),
    ]),
    ...(stated.length > 0 ? [closing] : []),
  ];
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}
