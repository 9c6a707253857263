import type { DayResult } from '../../../shared/clearing/day-result.ts';
import type { Market } from '../../../shared/clearing/market.ts';
import { type OwedBack, owedBackTable, returnWords } from '../../../shared/clearing/members/owed.ts';
import { heading, type Table } from '../../../shared/core/document.ts';
import { grouped } from '../../../shared/core/money.ts';
import { resultOf } from '../../../shared/desk/lives/result.ts';
import { findRun } from '../../../shared/desk/stored-runs.ts';
import type { Place } from '../../forms/definition.ts';
import { openMarket } from '../../open-market.ts';
import type { Page, Piece } from '../../pages/page.ts';
import { drawn, notice, timeIn } from '../../pages/pieces.ts';
import type { Request } from '../../site.ts';
import { deskPage } from '../frame.ts';
import { deskPath, link, memberLink } from '../links.ts';

// What the pages of guarantees, of the fund and of joining and leaving share.

export async function latestResult({ site, market }: Pick<Place, 'site' | 'market'>): Promise<DayResult | undefined> {
  const source = await openMarket(site.store, market);
  return source.book.latest ? resultOf(source, await findRun(source, {})) : undefined;
}

export const pageFor = (c: Request, title: string, result: DayResult | undefined): Page => ({
  ...deskPage(c, title),
  lead: result ? `As of ${timeIn(c.var.market, result.asOf)}` : 'There is no run yet.',
});

export const ifIncomplete = (result: DayResult | undefined): Piece =>
  result?.status === 'incomplete' &&
  notice('caution', 'Data is missing, so what is shown may not be all. Today says what.');

/** An entry form with some of its fields given, which leads back to a page of the market. */
export const entryPath = (
  market: Market,
  what: string,
  given: Readonly<Record<string, string>>,
  back: string,
): string => deskPath(market, `enter/${what}`, { ...given, back: deskPath(market, back) });

export function returnPath(market: Market, { member, account, item }: OwedBack, back: string): string {
  if (!item) return entryPath(market, 'contributions', { member, amount: '0' }, back);
  return entryPath(market, 'return', { id: item, ...(account ? { account } : { member }) }, back);
}

export function owedBackList(market: Market, rows: readonly OwedBack[], back: string): Piece {
  const table = owedBackTable(rows) as Table;
  const cells = rows.map((row, at) => [
    ...[memberLink(market, row.member), row.account ?? '', table.rows[at]?.[2], grouped(row.amount), row.currency],
    ...[returnWords(row), !row.waits && link(returnPath(market, row, back), 'Record the return')],
  ]);
  return rows.length > 0 && [heading('Owed back'), drawn(table, cells, [...table.columns, 'Next'])];
}
