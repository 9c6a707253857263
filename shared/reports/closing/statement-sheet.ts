import { kindIn, type Line } from '../../clearing/closing/books.ts';
import type { Attachment } from '../../core/attachment.ts';
import { decimal, money } from '../../core/money.ts';
import { type Row, sheet } from './sheet.ts';
import { type OwnPeriod, withBalances } from './statement.ts';

const COLUMNS = [
  ...['period', 'member', 'account', 'pool', 'asset', 'item', 'date', 'kind', 'reference'],
  ...['value_date', 'amount', 'balance', 'unit', 'issuer', 'expires_on'],
] as const;

type Cells = Row<(typeof COLUMNS)[number]>;

export const kindOf = (line: Line): string => (line.isAdjustment ? 'adjustment' : kindIn(line));

/** The same columns in every language, for a member's own systems. */
export function statementSheet(name: string, { member, period, pockets, fund, calls }: OwnPeriod): Attachment {
  const course = (about: Cells, held: { opening: string; closing: string; lines: readonly Line[] }): Cells[] => [
    { ...about, date: period.from, kind: 'opening', balance: held.opening },
    ...withBalances(held.opening, held.lines).map(([line, balance]) => ({
      ...{ ...about, item: line.item, date: line.date, kind: kindOf(line), reference: line.reference },
      ...{ value_date: line.valueDay, amount: line.size, balance },
    })),
    { ...about, date: period.to, kind: 'closing', balance: held.closing },
  ];
  const rows = pockets.flatMap((pocket): Cells[] => {
    const { account, pool, unit, interest, interestAdjustment: adjustment } = pocket;
    const earned = { account, pool, unit, asset: 'interest', date: period.to };
    return [
      ...course({ account, pool, unit, asset: 'cash' }, pocket),
      { ...earned, kind: 'interest', amount: money(decimal(interest).minus(adjustment)) },
      ...(adjustment === '0.00' ? [] : [{ ...earned, kind: 'adjustment', amount: adjustment }]),
      ...pocket.others.flatMap((one) => course({ ...one, expires_on: one.expiresOn }, one)),
    ];
  });
  const called = calls.map(({ id, account, openedOn, outcome, highest, left, currency, endedOn }) => ({
    ...{ account, asset: 'call', item: id, date: openedOn, kind: outcome, value_date: endedOn },
    ...{ amount: highest, balance: left, unit: currency },
  }));
  const all = [...rows, ...(fund ? course({ asset: 'fund', unit: 'EUR' }, fund) : []), ...called];
  return sheet(
    name,
    COLUMNS,
    ['amount', 'balance'],
    all.map((row) => ({ ...row, period: period.name, member })),
  );
}
