import { Hono } from 'hono';
import type { DayResult } from '../../shared/clearing/day-result.ts';
import type { Holder } from '../../shared/clearing/members/holder.ts';
import type { CoverRow } from '../../shared/clearing/scenarios/desk-rules.ts';
import { sortBy } from '../../shared/core/collections.ts';
import { heading, paragraph } from '../../shared/core/document.ts';
import { resultOf } from '../../shared/desk/lives/result.ts';
import { findRun } from '../../shared/desk/stored-runs.ts';
import { directoryOf } from '../../shared/jobs/access/directory.ts';
import { doubtMark, doubtOf } from '../../shared/reports/doubt.ts';
import { html } from '../../shared/reports/html/html.ts';
import { memberNames } from '../../shared/reports/overview/listing.ts';
import { coverRows } from '../../shared/reports/pools.ts';
import { usageRatio } from '../../shared/reports/usage.ts';
import { openMarket } from '../open-market.ts';
import { choice, field, query } from '../pages/forms.ts';
import { type Piece, show } from '../pages/page.ts';
import { buttonLink, drawn, paged, timeIn } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { coverCells, coverColumns, coverSheet, holderText } from './cover-table.ts';
import { deskPage } from './frame.ts';
import { deskPath, memberLink } from './links.ts';

/** Amounts go from the largest down, and text from A. */
const ORDERS = new Map<string, (row: CoverRow) => string | number>([
  ['Shortfall', (row) => -Number(row.shortfall)],
  ['Use', (row) => -usageRatio(row)],
  ['Required', (row) => -Number(row.required)],
  ['Held', (row) => -Number(row.collateral)],
  ['Due', (row) => row.due ?? 'none'],
  ['Member', (row) => row.member],
  ['Account', (row) => row.account ?? ''],
]);

const isSought = (c: Request, ...texts: (string | null | undefined)[]): boolean =>
  texts
    .join('\n')
    .toLowerCase()
    .includes((c.req.query('search') ?? '').trim().toLowerCase());

/** The rows that the query searches for, in its order. */
export function foundRows<Row extends CoverRow>(c: Request, result: DayResult, all: readonly Row[]) {
  const isFound = ({ member, account }: Holder) => isSought(c, member, account, memberNames(result).get(member));
  const order = ORDERS.get(c.req.query('sort') ?? 'Shortfall');
  return { rows: sortBy(all.filter(isFound), order ?? (() => 0)), isFound };
}

function figures(c: Request, result: DayResult): Piece {
  const { market } = c.var;
  const { search = '', sort = 'Shortfall' } = c.req.query();
  const { rows } = foundRows(c, result, coverRows(result));
  const { shown, pager } = paged(c, rows);
  const cells = shown.map((row) => [
    html`${memberLink(market, row.member, memberNames(result).get(row.member))}${doubtMark(doubtOf(result, row))}<small>${holderText(row)}</small>`,
    ...coverCells(market, row, result.date),
  ]);
  const whose = { title: market.payments?.perMember ? 'Member' : 'Member and account', prose: true };
  return [
    query(
      'Show',
      field('Member, name or account', 'search', { type: 'search', value: search, isOptional: true }),
      choice('Sorted by', 'sort', [...ORDERS.keys()], sort),
      field('Day', 'date', { type: 'date', value: result.date }),
    ),
    rows.length > 0
      ? drawn(
          coverSheet(rows, (row) => doubtOf(result, row)),
          cells,
          [whose, ...coverColumns(market)],
        )
      : paragraph(search ? 'No figures match that search.' : 'Nobody has figures on this day.'),
    pager,
  ];
}

export const members = new Hono<Env>().get('/members', async (c) => {
  const { site, market } = c.var;
  const source = await openMarket(site.store, market);
  const date = c.req.query('date') || undefined;
  const result = source.book.latest ? await resultOf(source, await findRun(source, { date })) : undefined;
  const figured = new Set(result?.requirements.map(({ member }) => member));
  const { names } = await directoryOf(site.store, market);
  const others = paged(
    c,
    [...names].filter(([id, name]) => !figured.has(id) && isSought(c, id, name)),
    'others',
  );
  return show(
    c,
    {
      ...deskPage(c, 'Members'),
      lead: result && `As of ${timeIn(market, result.asOf)}. Amounts are in ${result.currency}.`,
      aside: buttonLink(deskPath(market, 'enter/members'), 'Add a member'),
    },
    result ? figures(c, result) : names.size === 0 && paragraph('This market has no member yet.'),
    others.shown.length > 0 && [
      heading('Members without figures'),
      html`<ul class="links">${others.shown.map(([id, name]) => html`<li>${memberLink(market, id, name)} <span class="quiet">${id}</span></li>`)}</ul>`,
      others.pager,
    ],
  );
});
