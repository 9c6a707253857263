import * as z from 'zod';
import type { DayResult } from '../../clearing/day-result.ts';
import { demands } from '../../clearing/guarantees/datasets.ts';
import { type BankDemand, toBecomeCash } from '../../clearing/guarantees/demand.ts';
import { type Holder, holderOf } from '../../clearing/members/holder.ts';
import { membershipOf } from '../../clearing/members/sections.ts';
import type { Day } from '../../core/day.ts';
import { fieldError, UsageError } from '../../core/errors.ts';
import { convert, decimal, formatMoney, money, sum } from '../../core/money.ts';
import { getBlob } from '../../storage/records.ts';
import { readBook, runOn } from '../run/book.ts';
import { releaseOccasion } from '../run/cycle.ts';
import { enter } from './enter.ts';
import { marketIn, operation } from './operation.ts';

const input = z.strictObject({
  market: z.string(),
  guarantee: z.string(),
  action: z.enum(['make', 'paid']),
  holder: z.string().optional(),
  on: z.iso.date().optional(),
  amount: z
    .string()
    .regex(/^(?=.*[1-9])\d{1,15}(\.\d\d?)?$/, 'must be above zero, and written like 30000.50')
    .optional(),
});

type Request = z.output<typeof input>;

/** Those of one guarantee. It may cover several accounts, and then the holder must be named. */
export function ofGuarantee<Row extends Holder & { guarantee: string }>(
  rows: readonly Row[],
  { guarantee, holder }: Pick<Request, 'guarantee' | 'holder'>,
): Row[] {
  const own = rows.filter((row) => row.guarantee === guarantee && (holder ?? holderOf(row)) === holderOf(row));
  const holders = [...new Set(own.map(holderOf))];
  if (holders.length > 1)
    throw new UsageError(`${guarantee} covers ${holders.join(' and ')}. Name one with --account.`);
  return own;
}

const rowOf = ({ member, account, guarantee }: Holder & { guarantee: string }) =>
  account ? { guarantee, account } : { guarantee, member };

function made(result: DayResult, request: Request, on: Day) {
  const { guarantees, guaranteeDemands } = membershipOf(result);
  const known = ofGuarantee(guaranteeDemands, request);
  if (known.some(({ demandedOn }) => demandedOn === on))
    throw fieldError('on', `A demand under ${request.guarantee} is on record for ${on} already.`);
  const drawn = known.find(({ demandedOn }) => demandedOn === null);
  const [letter] = ofGuarantee(guarantees, request);
  const subject = drawn ?? letter;
  if (!subject) throw new UsageError(`${result.title} holds no guarantee ${request.guarantee}.`);
  const expiry = drawn ? drawn.demandBy : letter?.expiresOn;
  if (expiry && expiry < on)
    throw fieldError('on', `${request.guarantee} expired on ${expiry}. A demand had to be made by then.`);
  const open = sum(known.map(toBecomeCash));
  const most = drawn?.amount ?? money(convert(subject.amount, letter?.currency ?? 'EUR', 'EUR').minus(open));
  const amount = request.amount ?? drawn?.amount;
  if (!amount)
    throw fieldError(
      'amount',
      `No default draws on ${request.guarantee}, so give the amount: up to ${formatMoney(most)}.`,
    );
  if (decimal(amount).gt(most) || decimal(most).lte(0))
    throw fieldError('amount', `${formatMoney(most)} is left to demand under ${request.guarantee}.`);
  return { ...rowOf(subject), demanded_on: on, amount, default: drawn?.default ?? undefined };
}

function paid(open: BankDemand | undefined, request: Request, on: Day) {
  if (!open)
    throw new UsageError(`No demand under ${request.guarantee} waits for its payment. Record the demand first.`);
  const left = decimal(open.amount).minus(open.paid);
  if (left.lt(request.amount ?? left)) throw fieldError('amount', `Only ${formatMoney(left)} is still to be paid.`);
  const terms = { demanded_on: open.demandedOn ?? on, amount: open.amount, default: open.default ?? undefined };
  if (on < terms.demanded_on) throw fieldError('on', `The demand was made on ${terms.demanded_on}, after that day.`);
  return { ...rowOf(open), ...terms, paid_on: on, paid_amount: money(decimal(open.paid).plus(request.amount ?? left)) };
}

/** Records that a bank has received a demand, or has paid it. It is a row of `demands`, taken in as a file is. */
export const demand = operation(input, async (context, request) => {
  const { store } = context;
  const market = marketIn(context, request.market);
  const { book } = await readBook(store, market.name);
  const { date, today } = releaseOccasion(store, market, book);
  const run = await runOn(store, market.name, book, date);
  if (!run) throw new UsageError(`${market.title} has no run yet.`);
  const result = await getBlob<DayResult>(store.blobs, run.entry.result);
  const on = request.on ?? today;
  const waiting = (one: BankDemand): boolean => one.stage === 'made' || one.stage === 'late';
  const row =
    request.action === 'make'
      ? made(result, request, on)
      : paid(ofGuarantee(membershipOf(result).guaranteeDemands.filter(waiting), request)[0], request, on);
  const { file } = await enter.perform(context, { market: market.name, dataset: demands.name, rows: [row] });
  return {
    market: market.name,
    guarantee: request.guarantee,
    action: request.action,
    on,
    amount: money(row.amount),
    file,
  };
});
