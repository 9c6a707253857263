import { sortBy } from '../../core/collections.ts';
import { fingerprint } from '../../core/digest.ts';
import {
  type Block,
  count,
  fields,
  heading,
  list,
  numeric,
  paragraph,
  type Table,
  table,
} from '../../core/document.ts';
import { decimal, formatMoney, max, sum } from '../../core/money.ts';
import { epochMs, formatMoment } from '../../core/time.ts';
import type { Call } from '../commitments/call.ts';
import { viewOf } from '../commitments/call-view.ts';
import type { DayResult, Standing } from '../day-result.ts';
import type { Notice } from './notice.ts';

// A mail is read on a phone, and SES takes 10 MB. The pages have every row.
const MOST_ROWS = 100;

/** `2026-10-02 11:00`, where the zone is said once beside the table. */
export const shortMoment = (moment: string | null): string => moment?.slice(0, 16).replace('T', ' ') ?? '';

/** The largest shortfall first, and otherwise in the market's order. */
export const largestShortfallFirst = (rows: readonly Standing[]): Standing[] =>
  rows.toSorted((a, b) => (a.shortfall === b.shortfall ? 0 : decimal(b.shortfall).comparedTo(a.shortfall)));

export function requirementsTable(rows: readonly Standing[]): Table {
  const byAccount = rows.some(({ account }) => account !== null);
  return table(
    ['Member', ...(byAccount ? ['Account'] : []), ...['Required', 'Held', 'Shortfall'].map(numeric), 'Due'],
    rows.map((row) => [
      row.member,
      ...(byAccount ? [row.account ?? ''] : []),
      ...[row.required, row.collateral, row.shortfall],
      shortMoment(row.due),
    ]),
  );
}

export function callsTable(calls: readonly Call[]): Table {
  return table(
    ['Call', 'Member', numeric('Amount'), numeric('In cash'), 'Due', 'Stage', numeric('To pay')],
    sortBy(calls, ({ due }) => epochMs(due)).map((call) => [
      ...[call.id, call.member, call.amount, call.cashAmount],
      ...[shortMoment(call.due) + (call.dueAssumed ? ' (assumed)' : ''), call.stage, viewOf(call).toPay],
    ]),
  );
}

function section(title: string, block: Table | ReturnType<typeof list>): Block[] {
  const size = block.kind === 'table' ? block.rows.length : block.items.length;
  if (size === 0) return [];
  const shown =
    block.kind === 'table' ? { ...block, rows: block.rows.slice(0, MOST_ROWS) } : list(block.items.slice(0, MOST_ROWS));
  const more = size > MOST_ROWS ? [paragraph(`And ${size - MOST_ROWS} more, on the overview page.`, 'quiet')] : [];
  return [heading(title), shown, ...more];
}

/** The operator's mail of the day. It goes again on the same day only if a figure, a call or the status changes. */
export function summaryNotice(result: DayResult): Notice {
  const { date, currency, requirements, calls, missing, reviews = [] } = result;
  const figures = requirements.map((row) => [row.member, row.account, row.required, row.collateral, row.shortfall]);
  const overdue = calls.filter(({ stage }) => stage === 'overdue').length;
  const called = formatMoney(sum(calls.map(({ amount }) => amount)), currency);
  const state = calls.length
    ? `${count(calls.length, 'open call')} for ${called}${overdue ? `, ${overdue} overdue` : ''}`
    : 'no open calls';
  const incomplete = result.status === 'incomplete';
  return {
    kind: 'daily-summary',
    key: fingerprint(
      date,
      figures,
      missing,
      calls.map(({ id, amount, due, stage }) => [id, amount, due, stage === 'overdue']),
    ),
    to: 'operator',
    subject: `${incomplete ? 'INCOMPLETE daily' : 'Daily'} summary for ${date}: ${state}`,
    blocks: [
      incomplete
        ? paragraph(
            `Data is missing, so these figures may be too low. For the holders concerned, no call is closed or reduced, and notices wait for the data or for: ballast release-notices --market ${result.market}`,
            'alert',
          )
        : paragraph(`The run of ${date} is complete, with ${state}.`, calls.length ? undefined : 'good'),
      ...section('What is missing', list(missing)),
      ...section('Open reviews', list(reviews.map(({ id, reason }) => `${id}: ${reason}`))),
      fields(
        ['As of', formatMoment(result.asOf)],
        ['Required in all', formatMoney(sum(requirements.map(({ required }) => max(required, 0))), currency)],
        ['Collateral in all', formatMoney(sum(requirements.map(({ collateral }) => collateral)), currency)],
      ),
      ...section(`Open calls, in ${currency} and market time`, callsTable(calls)),
      ...section('Calls closed', list(result.met.map((call) => `${call.id}, of ${call.member}, by ${call.closedBy}`))),
      ...section(`Requirements, in ${currency}`, requirementsTable(largestShortfallFirst(requirements))),
      ...section('Warnings', list(result.warnings)),
    ],
  };
}
