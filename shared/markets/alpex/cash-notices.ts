import { onDeposit } from '../../clearing/cover/holdings.ts';
import type { Findings } from '../../clearing/findings.ts';
import type { Context } from '../../clearing/market.ts';
import { column, key, optional } from '../../core/column.ts';
import { defineDataset, type Fact } from '../../core/dataset.ts';
import { addDays, type Day } from '../../core/day.ts';
import { type Explained, figure, sourcesOf } from '../../core/explanation.ts';
import { type Decimal, formatMoney, min, sum } from '../../core/money.ts';
import { collateral } from './datasets.ts';
import { cashCopyTime, cashNotificationTime } from './parameters.ts';

export const cashNotices = defineDataset({
  name: 'cash-notices',
  description:
    'How a member told ALPEX of more cash, by the three ways of Annex III. Times are market time on that day.',
  columns: {
    account: key(column.id('The clearing account')),
    day: key(column.day('The day on which the cash was added')),
    id: key(optional(column.id('Tells two of one day apart'))),
    amount: column.decimal('The increase', 'EUR', { min: '0.01' }),
    emailed_at: optional(column.time('When the mail with the sealed account statement came')),
    phoned_at: optional(column.time('When the recorded call was made')),
    posted_at: optional(column.time('When the original went by courier')),
    caller: optional(column.text("The certified clearer's name and code")),
  },
});

type CashNotice = Fact<typeof cashNotices>;

const WAYS = [
  ['emailed_at', 'the mail', cashNotificationTime],
  ['phoned_at', 'the call', cashNotificationTime],
  ['posted_at', 'the posted original', cashCopyTime],
] as const;

/** What keeps an increase out of the date's credit limit: a way that is not on record, or one that was late that day. */
function faultOf({ parameters, roster, date }: Context, notice: CashNotice): string | undefined {
  const { account, day } = notice;
  if (day > date) return undefined;
  const absent = WAYS.flatMap(([cell, name]) => (notice[cell] ? [] : name));
  if (absent.length > 0) return `there is no record of ${absent.join(' or ')}`;
  const scope = { member: roster.memberOf(account), account };
  const late = WAYS.find(([cell, , latest]) => (notice[cell] ?? '') > parameters.text(latest, scope).value);
  return late && day === date ? `${late[1]} came at ${notice[late[0]]}` : undefined;
}

export type LeftOut = Explained<Decimal> & { readonly account: string };

/** Annex III: the limit rises only once all three ways are done. `late` is what is left out already, and is not taken twice. */
export function unnotifiedCash(context: Context, late: readonly LeftOut[]): LeftOut[] {
  const { facts, date } = context;
  const found: LeftOut[] = [];
  for (const notice of facts.all(cashNotices)) {
    const { account, day, amount } = notice;
    const fault = faultOf(context, notice);
    if (!fault) continue;
    const rows = facts.all(collateral).filter((row) => row.kind === 'cash' && row.account === account);
    const cashOn = (on: Day): Decimal => sum(onDeposit(rows, on).map((row) => row.amount));
    const taken = sum([...late, ...found].flatMap((one) => (one.account === account ? one.value : [])));
    // Cash that has yet to arrive, or has left again, is in no limit.
    const value = min(
      amount,
      cashOn(date)
        .minus(cashOn(addDays(day, -1)))
        .minus(taken),
    );
    const explanation = figure(`Left out: cash of ${day}, since ${fault}`, value, 'EUR', {
      article: 'Annex III',
      sources: sourcesOf([notice]),
    });
    if (value.gt(0)) found.push({ account, value, explanation });
  }
  return found;
}

export const incompleteNotices = (context: Context): Findings => ({
  warnings: context.facts.all(cashNotices).flatMap((notice) => {
    const fault = faultOf(context, notice);
    const what = `The cash increase of ${formatMoney(notice.amount)} on ${notice.account}, of ${notice.day},`;
    return fault ? `${what} does not raise the credit limit of ${context.date}: ${fault} (Annex III).` : [];
  }),
});
