import type { Call } from '../../shared/clearing/commitments/call.ts';
import { viewOf } from '../../shared/clearing/commitments/call-view.ts';
import type { Market } from '../../shared/clearing/market.ts';
import type { Holder } from '../../shared/clearing/members/holder.ts';
import { callsTable, shortMoment } from '../../shared/clearing/notices/summary.ts';
import { sortBy } from '../../shared/core/collections.ts';
import { addDays, type Day, isDay } from '../../shared/core/day.ts';
import { heading, numeric, paragraph, table } from '../../shared/core/document.ts';
import { epochMs } from '../../shared/core/time.ts';
import { callsClosedSince } from '../../shared/desk/lives/call.ts';
import type { OpenMarket } from '../../shared/desk/stored-runs.ts';
import { type Doubted, doubtMark } from '../../shared/reports/doubt.ts';
import type { Content } from '../../shared/reports/html/html.ts';
import { field, query } from '../pages/forms.ts';
import type { Piece } from '../pages/page.ts';
import { drawn, paged, tag } from '../pages/pieces.ts';
import type { Request } from '../site.ts';
import { dueColumn } from './cover-table.ts';
import { callLink, memberLink } from './links.ts';

export const callTags = (call: Call): Content => [
  call.stage === 'overdue' ? tag('overdue', 'bad') : viewOf(call).held === '0.00' && tag('open'),
  viewOf(call).held !== '0.00' && [' ', tag('letter held', 'warn')],
  call.paymentInDoubt && [' ', tag('payment in doubt', 'warn')],
  call.disputedOn && [' ', tag('disputed', 'warn')],
];

export const earliestFirst = <T extends Call>(calls: readonly T[]): T[] =>
  sortBy(
    calls,
    ({ due }) => epochMs(due),
    ({ amount }) => -Number(amount),
  );

export function openCalls(c: Request, calls: readonly Call[], doubtOf: (holder: Holder) => Doubted | undefined): Piece {
  const { market } = c.var;
  const { shown, pager } = paged(c, earliestFirst(calls));
  const rows = shown.map((call) => [
    [callLink(market, call.id), doubtMark(doubtOf(call))],
    memberLink(market, call.member),
    ...[viewOf(call).toPay, viewOf(call).inCash, shortMoment(call.due), callTags(call)],
  ]);
  const columns = [
    'Call',
    'Member',
    numeric(`To pay, ${shown[0]?.currency}`),
    numeric('In cash'),
    dueColumn(market),
    'State',
  ];
  return [
    heading('Open calls'),
    calls.length > 0 ? drawn(callsTable(calls), rows, columns) : paragraph('No call is open.'),
    pager,
  ];
}

const LOOK_BACK_DAYS = 31;

/** The first day of a list of what is past: the one in the query, or a month before the latest run. */
export function firstDay(c: Request, { book }: OpenMarket): Day {
  const from = c.req.query('from') ?? '';
  return isDay(from) || !book.latest ? from : addDays(book.latest.today, -LOOK_BACK_DAYS);
}

export const sinceQuery = (from: Day) => query('Show', field('Since', 'from', { type: 'date', value: from }));

export async function closedCalls(c: Request, source: OpenMarket, member?: string): Promise<Piece> {
  const market: Market = c.var.market;
  const from = firstDay(c, source);
  const all = (await callsClosedSince(source, from)).filter((call) => !member || call.member === member);
  const sheet = table(
    ['Call', 'Member', 'Opened', 'Closed', 'How'],
    all.map((call) => [call.id, call.member, call.openedOn, call.closedOn, call.how]),
  );
  const { shown, pager } = paged(c, sheet.rows, 'closed');
  const rows = shown.map(([id = '', of = '', ...cells]) => [callLink(market, id), memberLink(market, of), ...cells]);
  return [
    heading('Closed calls'),
    sinceQuery(from),
    all.length > 0 ? drawn(sheet, rows) : paragraph('None in this time.'),
    pager,
  ];
}
