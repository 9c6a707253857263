import { sortBy } from '../../core/collections.ts';
import { numeric } from '../../core/document.ts';
import { kindText, shortfallCell } from '../frame.ts';
import { type Content, html } from '../html/html.ts';
import { quiet, section } from '../html/page.ts';
import { dataTable } from '../html/table.ts';
import { LAPSE_DAYS, type Lapse } from '../lapses.ts';
import { coverRows, poolRows } from '../pools.ts';
import type { Report } from '../report.ts';
import { usageMeter, usageRatio } from '../usage.ts';
import { allIn, cutShort, holderCell, holderColumn, MOST_LISTED } from './listing.ts';

const MOST_USED = 25;

export function useOfCollateral(report: Report): Content {
  const { result } = report;
  if (result.requirements.length === 0) return undefined;
  const ranked = sortBy(
    coverRows(result).map((row) => ({ row, ratio: usageRatio(row) })),
    ({ ratio }) => -ratio,
  );
  const rows = ranked
    .slice(0, MOST_USED)
    .map(({ row }) => [
      holderCell(report, row),
      row.required,
      row.collateral,
      shortfallCell(row.shortfall),
      usageMeter(row),
    ]);
  return section(
    'Use of collateral',
    dataTable([holderColumn(result), ...['Required', 'Collateral', 'Shortfall', 'Use'].map(numeric)], rows),
    result.requirements.some(({ required }) => required.startsWith('-')) &&
      quiet('A negative requirement covers no other, so the totals above count it as zero.'),
    poolRows(result).length > 0 &&
      quiet(
        `A row that names a pool has collateral of its own, which is not in the totals of required and collateral.`,
      ),
    cutShort(rows.length, ranked.length, allIn(report, 'requirements.csv', 'members')),
  );
}

export function aboutToLapse(report: Report, lapses: readonly Lapse[]): Content {
  const { result } = report;
  const title = 'Collateral about to lapse';
  if (lapses.length === 0) return section(title, html`<p>Nothing stops counting within ${LAPSE_DAYS} days.</p>`);
  const rows = sortBy(lapses, ({ lastDay }) => lastDay)
    .slice(0, MOST_LISTED)
    .map((lapse) => {
      const { kind, id, issuer, value } = lapse.holding;
      const holding = html`${kindText(kind)} ${id} <span class="quiet">${issuer}</span>`;
      return [holderCell(report, lapse.row), holding, lapse.lastDay, value, shortfallCell(lapse.shortfall)];
    });
  const columns = [{ title: 'Holding', prose: true }, 'Counts until', numeric('Counts for'), numeric('Shortfall then')];
  return section(
    title,
    dataTable([holderColumn(result), ...columns], rows),
    quiet("The shortfall is at today's requirement, with nothing put in the holding's place."),
    cutShort(rows.length, lapses.length, allIn(report, 'holdings.csv')),
  );
}
