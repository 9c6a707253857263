import type { Market } from '../../shared/clearing/market.ts';
import { holderOf } from '../../shared/clearing/members/holder.ts';
import { shortMoment } from '../../shared/clearing/notices/summary.ts';
import type { CoverRow } from '../../shared/clearing/scenarios/desk-rules.ts';
import type { Day } from '../../shared/core/day.ts';
import { numeric, type Table, table } from '../../shared/core/document.ts';
import { shortfallCell } from '../../shared/reports/frame.ts';
import type { Content } from '../../shared/reports/html/html.ts';
import { usageMeter } from '../../shared/reports/usage.ts';
import { zoneName } from '../forms/words.ts';
import { tag } from '../pages/pieces.ts';
import { deskPath, link } from './links.ts';

type Whose = Pick<CoverRow, 'member' | 'account' | 'pool'>;

export const holderText = (row: Whose): string => `${holderOf(row)}${row.pool ? `, ${row.pool}` : ''}`;

export const workingPath = (market: Market, row: Whose, date?: Day): string =>
  deskPath(market, 'explain', {
    ...(date && { date }),
    ...{ member: row.member, holder: holderOf(row) },
    ...(row.pool && { pool: row.pool }),
  });

const AMOUNTS = ['Required', 'Held', 'Shortfall'].map(numeric);

export const dueColumn = ({ timeZone }: Market): string => `Due, ${zoneName(timeZone)}`;

export const coverColumns = (market: Market) => [...AMOUNTS, numeric('Use'), dueColumn(market), 'Working'];

export const coverCells = (market: Market, row: CoverRow, date: Day): Content[] => [
  ...[
    row.required,
    row.collateral,
    shortfallCell(row.shortfall),
    usageMeter(row),
    row.inDefault ? tag('in default', 'bad') : shortMoment(row.due),
  ],
  link(workingPath(market, row, date), 'Explain'),
];

export const coverSheet = (rows: readonly CoverRow[], doubtOf: (row: CoverRow) => string | undefined): Table =>
  table(
    ['Member', 'Account', 'Pool', ...AMOUNTS, 'Due', 'Doubt'],
    rows.map((row) => [
      ...[row.member, row.account ?? '', row.pool ?? '', row.required, row.collateral, row.shortfall],
      ...[row.due ?? '', doubtOf(row) ?? ''],
    ]),
  );
