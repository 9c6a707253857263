import type { DayResult } from '../../clearing/day-result.ts';
import type { Holder } from '../../clearing/members/holder.ts';
import { memoize } from '../../core/collections.ts';
import { numeral } from '../../core/document.ts';
import { doubtMark, doubtOf } from '../doubt.ts';
import { statementPath } from '../frame.ts';
import { type Content, html } from '../html/html.ts';
import { quiet } from '../html/page.ts';
import type { Column } from '../html/table.ts';
import type { DeskLinks, Report } from '../report.ts';

/** The overview must stay readable with ten thousand accounts. */
export const MOST_LISTED = 100;

export const fileLink = ({ desk }: Report, name: string): Content =>
  html`<a href="${desk?.file(name) ?? name}">${name}</a>`;

/** Says that a list was cut short, and where the rest is. */
export function cutShort(shown: number, all: number, rest?: Content): Content {
  return all > shown && quiet(`The first ${shown} of ${numeral(all)}.`, rest && [' ', rest]);
}

export function allIn(report: Report, file: string, list?: keyof DeskLinks['lists']): Content {
  const page = list && report.desk?.lists[list];
  return page ? html`<a href="${page}">See them all</a>` : html`All are in ${fileLink(report, file)}.`;
}

export const memberNames = memoize(
  ({ members }: DayResult) => new Map(members.map(({ member, name }) => [member, name])),
);

export const memberLink = ({ result, desk }: Report, member: string): Content =>
  html`<a href="${desk?.member(member) ?? `${statementPath(member)}.html`}">${memberNames(result).get(member) ?? member}</a>`;

const byAccount = memoize(({ requirements, calls }: DayResult) =>
  [...requirements, ...calls].some(({ account }) => account !== null),
);

export const holderNoun = (result: DayResult): string => (byAccount(result) ? 'account' : 'member');

/** The column that says whose a row is. */
export const holderColumn = (result: DayResult): Column => ({
  title: byAccount(result) ? 'Member and account' : 'Member',
  prose: true,
});

/** Whose a row is, and whether its figures are in doubt. */
export function holderCell(report: Report, row: Holder & { readonly pool?: string }): Content {
  const { member, account, pool } = row;
  return html`${memberLink(report, member)} <span class="quiet">${account ?? member}${pool && `, ${pool}`}</span>${doubtMark(doubtOf(report.result, row))}`;
}
