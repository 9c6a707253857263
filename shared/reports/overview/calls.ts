import type { Call } from '../../clearing/commitments/call.ts';
import { viewOf } from '../../clearing/commitments/call-view.ts';
import { someOf } from '../../clearing/findings.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { sortBy } from '../../core/collections.ts';
import { count, numeric } from '../../core/document.ts';
import { grouped } from '../../core/money.ts';
import { epochMs, formatMoment, type Moment } from '../../core/time.ts';
import { stageTag } from '../frame.ts';
import { type Content, html } from '../html/html.ts';
import { quiet, section } from '../html/page.ts';
import { dataTable } from '../html/table.ts';
import type { Report } from '../report.ts';
import { allIn, cutShort, holderCell, holderColumn, MOST_LISTED } from './listing.ts';

function deadlines({ desk }: Report, call: Call): Content {
  const time = (due: Moment): Content => desk?.say(formatMoment(due)) ?? formatMoment(due);
  const { instalments, held } = viewOf(call);
  if (instalments.length < 2 && held === '0.00' && !call.posted) return time(call.due);
  const notes = { overdue: ', overdue', due: '', held: ', held' };
  return [
    instalments.map(
      ({ due, amount, basis, state }) =>
        html`<div>${time(due)}<small>${grouped(amount)} for ${basis}${notes[state]}</small></div>`,
    ),
    call.posted && html`<div><small>${grouped(call.posted)} has been posted</small></div>`,
  ];
}

function openCalls(report: Report): Content {
  const { result, desk } = report;
  const urgentFirst = sortBy(
    result.calls,
    ({ due }) => epochMs(due),
    ({ amount }) => -Number(amount),
  );
  const rows = urgentFirst
    .slice(0, MOST_LISTED)
    .map((call) => [
      holderCell(report, call),
      html`<b class="bad">${grouped(call.amount)}</b>`,
      call.cashAmount,
      deadlines(report, call),
      stageTag(call),
      desk ? html`<a class="w" href="${desk.call(call.id)}">Opened ${call.openedOn}</a>` : call.openedOn,
    ]);
  return [
    dataTable(
      [
        holderColumn(result),
        numeric('Called'),
        numeric('Cash shortfall'),
        { title: 'Due', prose: true },
        'Stage',
        desk ? 'Call' : 'Since',
      ],
      rows,
    ),
    cutShort(rows.length, urgentFirst.length, allIn(report, 'requirements.csv', 'calls')),
  ];
}

export function whoIsShort(report: Report): Content {
  const { calls, met, status } = report.result;
  const nobody =
    status === 'complete'
      ? html`<p class="good">Nobody is short, and no call is open.</p>`
      : html`<p>No call is open, but the missing data may hide a shortfall.</p>`;
  return section(
    'Who is short, and by when',
    calls.length > 0 ? openCalls(report) : nobody,
    met.length > 0 && closedCalls(report),
  );
}

function closedCalls({ result: { met }, desk }: Report): Content {
  if (!desk) return quiet(`${count(met.length, 'call')} met in this run: ${someOf(met.map(holderOf))}.`);
  const links = met
    .slice(0, MOST_LISTED)
    .map((call, index) => html`${index > 0 && ', '}<a href="${desk.call(call.id)}">${holderOf(call)}</a>`);
  return quiet(`${count(met.length, 'call')} closed on this day: `, links, '.');
}
