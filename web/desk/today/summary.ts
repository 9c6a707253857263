import { viewOf } from '../../../shared/clearing/commitments/call-view.ts';
import { count, heading, numeric, paragraph } from '../../../shared/core/document.ts';
import { formatMoney, sum } from '../../../shared/core/money.ts';
import { doubtMark, doubtOf } from '../../../shared/reports/doubt.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { dataTable } from '../../../shared/reports/html/table.ts';
import { allCollateral, allRequired } from '../../../shared/reports/overview/headline.ts';
import { memberNames } from '../../../shared/reports/overview/listing.ts';
import type { Piece } from '../../pages/page.ts';
import { timeIn } from '../../pages/pieces.ts';
import { callTags, earliestFirst } from '../call-tables.ts';
import { holderText } from '../cover-table.ts';
import { callLink, deskPath, link, memberLink } from '../links.ts';
import type { MarketToday } from './item.ts';

const CALLS_SHOWN = 10;

/** They need nobody yet, and are what the day's payments should meet. */
export function otherCalls(markets: readonly MarketToday[]): Piece {
  const all = markets.flatMap(({ market, result }) =>
    result ? result.calls.flatMap((call) => (call.stage === 'overdue' ? [] : { ...call, market, result })) : [],
  );
  const rows = earliestFirst(all)
    .slice(0, CALLS_SHOWN)
    .map(({ market, result, ...call }) => [
      [callLink(market, call.id, holderText(call)), doubtMark(doubtOf(result, call))],
      memberLink(market, call.member, memberNames(result).get(call.member)),
      market.title,
      html`${formatMoney(viewOf(call).toPay, call.currency)}`,
      timeIn(market, call.due),
      callTags(call),
    ]);
  return (
    all.length > 0 && [
      heading('Open calls that are not overdue'),
      html`${dataTable(['Call on', { title: 'Member', prose: true }, 'Market', numeric('To pay'), 'Due', 'State'], rows)}`,
      all.length > rows.length && paragraph(`The first ${rows.length} of ${count(all.length, 'call')}.`, 'quiet'),
    ]
  );
}

export function marketSummary(markets: readonly MarketToday[]): Piece {
  const rows = markets.map(({ market, result }) => {
    const name = link(deskPath(market, ''), market.title);
    if (!result) return [name, 'No run yet'];
    const { calls, requirements, currency } = result;
    const totals = [allRequired(requirements), allCollateral(requirements), sum(calls.map(({ amount }) => amount))];
    return [
      [name, doubtMark(doubtOf(result))],
      timeIn(market, result.asOf),
      ...totals.map((total) => html`${formatMoney(total, currency)}`),
      link(deskPath(market, 'calls'), count(calls.length, 'open call')),
    ];
  });
  const columns = ['Market', 'As of', ...['Required', 'Collateral', 'Called'].map(numeric), 'Calls'];
  return markets.length > 0 && [heading('Markets'), html`${dataTable(columns, rows)}`];
}
