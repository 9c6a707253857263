import { balancesOf } from '../../clearing/closing/balances.ts';
import { bankCheckOf } from '../../clearing/closing/bank-check.ts';
import type { Books } from '../../clearing/closing/books.ts';
import { accountCodes, cashInterestPct } from '../../clearing/closing/inputs.ts';
import { interestOf, restatedFrom } from '../../clearing/closing/interest.ts';
import { holderOn, knowledgeOf } from '../../clearing/closing/knowledge.ts';
import { monthBefore, monthOf } from '../../clearing/closing/period.ts';
import { contextFor } from '../../clearing/context.ts';
import { parameterRows } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { addDays, type DayRange, monthRange } from '../../core/day.ts';
import { currencyOn } from '../../core/lev.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { bookAt, type DayFigures, runAt, type StoredRun } from '../run/book.ts';
import { movementHistory } from '../run/movement-history.ts';
import type { Register } from './log.ts';

export async function storedRun({ table }: Store, market: string, revision: number): Promise<StoredRun> {
  const entry = await runAt(table, market, revision);
  if (!entry) throw new Error(`${market} has no run ${revision}`);
  return { revision, entry };
}

async function knownTo(store: Store, market: Market, run: StoredRun, range: DayRange) {
  const { context: latest, ...history } = await movementHistory(store, market, run, range.from);
  const context = contextFor(market, latest.facts, range.to, { ledger: latest.ledger });
  return { context, ...knowledgeOf(context, history, range) };
}

/** A month's books by the files of a run. Of closed months it reads the one before, and those that a correction reaches. */
export async function monthBooks(
  store: Store,
  market: Market,
  run: StoredRun,
  months: Register['months'],
  month: string,
): Promise<Books> {
  const { from, to } = monthRange(month);
  const stored = async (name: string) => (months[name] ? getBlob<Books>(store.blobs, months[name]) : undefined);
  const before = await stored(monthBefore(month));
  const knew =
    before &&
    (await knownTo(store, market, await storedRun(store, market.name, before.run), { from, to: addDays(from, -1) }));
  const now = await knownTo(store, market, run, { from, to });
  const { context } = now;
  const rates = context.facts.all(parameterRows).filter(({ name }) => name === cashInterestPct.name);
  const open = { month, rates, ...balancesOf(month, now, before && knew && { books: before, knew }) };

  const closed = before ? [before] : [];
  const earliest = before ? monthOf(restatedFrom(open, before)) : month;
  for (let first = before; first && first.month > earliest; ) {
    first = await stored(monthBefore(first.month));
    if (first) closed.unshift(first);
  }

  const { days } = await bookAt(store.blobs, run.entry.book);
  const day = days.findLast(({ date }) => date <= to);
  const figures = await getBlob<DayFigures>(store.blobs, (day ?? days[0])?.figures ?? '');
  const isInLev = market.payments?.perEuro !== undefined;
  return {
    ...{ ...open, run: run.revision, currency: isInLev ? currencyOn(to) : figures.currency },
    holders: day ? figures.requirements.map((row) => holderOn(context, holderOf(row), to)) : [],
    ...{ codes: context.facts.all(accountCodes), formerCodes: before?.codes },
    interest: interestOf(open, closed),
    bank: bankCheckOf(context, open.positions),
  };
}
