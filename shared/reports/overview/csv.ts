import { callKey } from '../../clearing/commitments/call.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { usagePct } from '../../clearing/notices/warnings.ts';
import { distinct } from '../../core/collections.ts';
import { numeric, type Table, table } from '../../core/document.ts';
import { extraFields } from '../extra-fields.ts';
import { statementPath } from '../frame.ts';
import { figuresOn, previousDay, restated } from '../history.ts';
import type { Report } from '../report.ts';
import { memberNames } from './listing.ts';

// Every row says whether its run was complete, because rows get copied away from their file.
const RUN_COLUMNS = ['date', 'market', 'status', 'currency'];
const runCells = ({ date, market, status, currency }: DayResult): string[] => [date, market, status, currency];

/** A row for each requirement, and for each call that has none: it is of another pool, or its account has gone. */
export function requirementsSheet(report: Report): Table {
  const { result } = report;
  const before = previousDay(report);
  const calls = new Map(result.calls.map((call) => [callKey(call), call]));
  const standing = new Map(result.requirements.map((row) => [holderOf(row), row]));
  const extras = new Map([...standing].map(([holder, { extra }]) => [holder, new Map(extraFields(extra))]));
  const extraNames = distinct([...extras.values()].flatMap((fields) => [...fields.keys()]));
  const holders = [...result.requirements, ...result.calls.filter((call) => !standing.has(callKey(call)))];
  const rows = holders.map(({ member, account, pool }) => {
    const holder = callKey({ member, account, pool });
    const [row, call] = [standing.get(holder), calls.get(holder)];
    const then = row && figuresOn(before, row);
    return [
      ...runCells(result),
      ...[member, memberNames(result).get(member), account],
      ...[row?.required, row?.collateral, row?.shortfall, row?.cashRequired, row?.cash, row?.cashShortfall],
      row && usagePct(row),
      ...[call?.id, call?.amount, call?.cashAmount, call?.stage, call?.due],
      ...(before && then ? [before.date, restated(report, before, then.required)] : ['', '']),
      `${statementPath(member)}.html`,
      ...extraNames.map((name) => extras.get(holder)?.get(name)),
      pool,
    ].map((cell) => cell ?? '');
  });
  return table(
    [
      ...[...RUN_COLUMNS, 'member', 'name', 'account'],
      ...['required', 'collateral', 'shortfall', 'cash_required', 'cash', 'cash_shortfall', 'use_pct'].map(numeric),
      ...['call', numeric('call_amount'), numeric('call_cash_amount'), 'call_stage', 'due'],
      ...['previous_date', numeric('previous_required'), 'statement'],
      ...extraNames.map(numeric),
      'pool',
    ],
    rows,
  );
}

export function holdingsSheet(result: DayResult): Table {
  return table(
    [
      ...RUN_COLUMNS,
      'member',
      'account',
      'id',
      'kind',
      'issuer',
      numeric('face'),
      numeric('value'),
      'as_cash',
      'last_day',
      'note',
    ],
    result.requirements.flatMap(({ member, account, holdings }) =>
      holdings.map(({ id, kind, issuer = '', face, value, asCash, lastDay = '', note = '' }) => [
        ...runCells(result),
        ...[member, account ?? '', id, kind, issuer, face, value, asCash ? 'yes' : 'no', lastDay, note],
      ]),
    ),
  );
}
