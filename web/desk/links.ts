import type { DayResult } from '../../shared/clearing/day-result.ts';
import type { Market } from '../../shared/clearing/market.ts';
import type { Holder } from '../../shared/clearing/members/holder.ts';
import { doubtMark, doubtOf } from '../../shared/reports/doubt.ts';
import { type Content, type Html, html } from '../../shared/reports/html/html.ts';
import { pathOf } from '../pages/page.ts';

type Named = Pick<Market, 'name'>;

/** A page of a market's desk, with its query. */
export function deskPath({ name }: Named, page: string, query: Readonly<Record<string, string>> = {}): string {
  const search = `${new URLSearchParams(query)}`;
  return `${pathOf('desk', name)}${page && `/${page}`}${search && `?${search}`}`;
}

export const link = (href: string, text: Content): Html => html`<a href="${href}">${text}</a>`;

export const memberPath = ({ name }: Named, member: string): string => pathOf('desk', name, 'members', member);
export const callPath = (market: Named, id: string): string => deskPath(market, 'calls', { id });
export const reviewPath = (market: Named, id: string): string => deskPath(market, 'reviews', { id });

export const memberLink = (market: Named, id: string, text = id): Html => link(memberPath(market, id), text);
export const callLink = (market: Named, id: string, text = id): Html => link(callPath(market, id), text);
export const reviewLink = (market: Named, id: string, text = id): Html => link(reviewPath(market, id), text);

export const letterPath = ({ name }: Named, member: string, run: number, reference: string): string =>
  pathOf('desk', name, 'members', member, 'letters', `${run}`, reference);

/** A holder's member, with a mark while its figures are in doubt. */
export const markedMember = (
  market: Named,
  result: DayResult | undefined,
  { member, account = null }: Pick<Holder, 'member'> & Partial<Holder>,
): Html => html`${memberLink(market, member)}${result && doubtMark(doubtOf(result, { member, account }))}`;
