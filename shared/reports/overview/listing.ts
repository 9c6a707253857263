import type { DayResult } from '../../clearing/day-result.ts';
import { memoize } from '../../core/collections.ts';
import { numeral } from '../../core/document.ts';
import { statementPath } from '../frame.ts';
import { type Content, html } from '../html/html.ts';
import { quiet } from '../html/page.ts';
import type { Column } from '../html/table.ts';

/** The overview must stay readable with ten thousand accounts. */
export const MOST_LISTED = 100;

export const fileLink = (name: string): Content => html`<a href="${name}">${name}</a>`;

/** Says that a list was cut short, and where the rest is. */
export function cutShort(shown: number, all: number, rest?: Content): Content {
  return all > shown && quiet(`The first ${shown} of ${numeral(all)}.`, rest && [' ', rest]);
}

export const allIn = (file: string): Content => html`All are in ${fileLink(file)}.`;

export const memberNames = memoize(
  ({ members }: DayResult) => new Map(members.map(({ member, name }) => [member, name])),
);

export const memberLink = (result: DayResult, member: string): Content =>
  html`<a href="${statementPath(member)}.html">${memberNames(result).get(member) ?? member}</a>`;

const byAccount = memoize(({ requirements, calls }: DayResult) =>
  [...requirements, ...calls].some(({ account }) => account !== null),
);

export const holderNoun = (result: DayResult): string => (byAccount(result) ? 'account' : 'member');

/** The column that says whose a row is. */
export const holderColumn = (result: DayResult): Column => ({
  title: byAccount(result) ? 'Member and account' : 'Member',
  prose: true,
});

export const holderCell = (result: DayResult, { member, account }: { member: string; account: string | null }) =>
  html`${memberLink(result, member)} <span class="quiet">${account ?? member}</span>`;
