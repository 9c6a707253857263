import { sortBy } from '../../core/collections.ts';
import { numeric } from '../../core/document.ts';
import { decimal, grouped, LEV_PER_EURO } from '../../core/money.ts';
import { doubtOf } from '../doubt.ts';
import { signed } from '../frame.ts';
import { figuresOn, previousDay, restated } from '../history.ts';
import { type Content, html } from '../html/html.ts';
import { quiet, section } from '../html/page.ts';
import { dataTable } from '../html/table.ts';
import type { Report } from '../report.ts';
import { type Levels, trend } from '../trend.ts';
import { holderCell, holderColumn, holderNoun } from './listing.ts';

const MOST_MOVES = 10;

export function largestMoves(report: Report): Content {
  const { result } = report;
  const before = previousDay(report);
  if (!before) return undefined;
  const moves = result.requirements.flatMap((row) => {
    const then = figuresOn(before, row);
    const was = then && restated(report, before, then.required);
    const change = decimal(row.required).minus(was ?? 0);
    return change.isZero() ? [] : { row, was, change, size: Math.abs(change.toNumber()) };
  });
  const title = `Largest moves since ${before.date}`;
  if (moves.length === 0) return section(title, html`<p>No requirement has changed.</p>`);
  const rows = sortBy(moves, ({ size }) => -size)
    .slice(0, MOST_MOVES)
    .map(({ row, was, change }) => [
      holderCell(report, row),
      was ?? 'new',
      row.required,
      signed(change),
      was && decimal(was).gt(0) ? `${change.gt(0) ? '+' : ''}${grouped(change.times(100).div(was).toFixed(1))}%` : '',
    ]);
  return section(
    title,
    dataTable([holderColumn(result), ...['Required then', 'Required now', 'Change', 'In per cent'].map(numeric)], rows),
    before.currency !== result.currency && quiet(`Converted at the fixed ${LEV_PER_EURO} BGN to the euro.`),
  );
}

export function overTime(report: Report): Content {
  const chart = trend(report, `All ${holderNoun(report.result)}s together`, ({ rows }): Levels => {
    const total = (figure: keyof Levels): number =>
      rows.reduce((all, row) => all + Math.max(Number(row[figure]), 0), 0);
    return { required: total('required'), collateral: total('collateral'), shortfall: total('shortfall') };
  });
  return (
    chart &&
    section(
      'Requirement against collateral',
      chart,
      doubtOf(report.result) === 'under review' && quiet('The last day has figures that are under review.'),
    )
  );
}
