import { Hono } from 'hono';
import type { Call } from '../../shared/clearing/commitments/call.ts';
import { viewOf } from '../../shared/clearing/commitments/call-view.ts';
import { requirementsTable } from '../../shared/clearing/notices/summary.ts';
import { ownerFor } from '../../shared/clearing/payments/references.ts';
import { mapLimit } from '../../shared/core/concurrency.ts';
import {
  type Block,
  type Chart,
  fields,
  heading,
  mapText,
  numeric,
  paragraph,
  table,
  working,
} from '../../shared/core/document.ts';
import { formatMoney, sum } from '../../shared/core/money.ts';
import { formatMoment, inZoneWords } from '../../shared/core/time.ts';
import { changeBlocks } from '../../shared/desk/answers/explain.ts';
import { changesBetween } from '../../shared/desk/explain/change.ts';
import { reportFolder } from '../../shared/jobs/run/publish.ts';
import { poolPhrase } from '../../shared/ledger/letters/call-notice.ts';
import { howToPay } from '../../shared/ledger/letters/for-members.ts';
import { statementPath } from '../../shared/reports/frame.ts';
import { html } from '../../shared/reports/html/html.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { ENGLISH } from '../../shared/wording/voice.ts';
import { openMarket } from '../open-market.ts';
import { form, hidden, reason } from '../pages/forms.ts';
import { navigation, type Piece, show } from '../pages/page.ts';
import { storedFile } from '../pages/stored.ts';
import type { Env, Request } from '../site.ts';
import { dayOf, homeOf, type OwnDay, ownDay, pageOf } from './days.ts';

const HISTORY_DAYS = 31;

export function cautions({ isComplete, isUnderReview }: OwnDay): Piece {
  return [
    !isComplete &&
      paragraph('Some data has not arrived, so these figures are provisional and may be too low.', 'alert'),
    isUnderReview && paragraph('The clearing house is checking some of these figures.', 'alert'),
  ];
}

function callPieces(c: Request, day: OwnDay, call: Call): Piece {
  const { market, membership } = c.var;
  const { id, currency, stage, disputedOn } = call;
  const { toPay: amount, inCash, instalments } = viewOf(call);
  const blocks: Block[] = [
    heading(`${stage === 'overdue' ? 'Overdue margin call' : 'Margin call'}${poolPhrase(call)}`),
    ...instalments.map((part) =>
      paragraph(
        `${formatMoney(part.amount, currency)} ${part.state === 'overdue' ? 'overdue since' : 'by'} ${formatMoment(part.due)}, for ${part.basis}.`,
        'alert',
      ),
    ),
    ...(call.posted
      ? [
          paragraph(
            `You have posted ${formatMoney(call.posted, currency)} towards it, which is taken off once the figures are confirmed.`,
          ),
        ]
      : []),
    fields(['Call', id], ['Of which in cash', formatMoney(inCash, currency)]),
    ...ENGLISH.blocks(howToPay(market.name, day.account, { owner: ownerFor(call), sum: { amount, currency } })),
  ];
  return [
    blocks.map((block) => mapText(block, (text) => inZoneWords(text, market.timeZone))),
    disputedOn
      ? paragraph(`Your dispute of ${disputedOn} is on record. The deadline stands.`)
      : form(
          `${homeOf(membership)}/dispute`,
          'Dispute this call',
          hidden({ call: id }),
          reason('Why you dispute it (the deadline stands)'),
        ),
  ];
}

function figures(c: Request, day: OwnDay): Piece {
  const { date, currency, requirements } = day;
  const statement = `${homeOf(c.var.membership)}/days/${date}/statement`;
  const holdings = requirements.flatMap(({ account, member, holdings: own }) =>
    own.map(({ id, kind, face, value, lastDay = '' }) => [id, account ?? member, kind, face, value, lastDay]),
  );
  return [
    heading(`Requirement and collateral on ${date}, in ${currency}`),
    requirementsTable(requirements),
    html`<p>The statement of the day: <a href="${statement}.html">as a page</a>, <a href="${statement}.csv">as CSV</a>.</p>`,
    holdings.length > 0 && [
      heading('What you hold'),
      table(['Item', 'For', 'Kind', numeric('Face'), numeric('Counts for'), 'Last day'], holdings),
    ],
  ];
}

function chartOf(days: readonly OwnDay[]): Chart {
  const series = (name: string, field: 'required' | 'collateral') => ({
    name,
    style: 'step' as const,
    points: days.map((day) =>
      day.isComplete && day.currency === days.at(-1)?.currency
        ? sum(day.requirements.map((row) => row[field])).toNumber()
        : null,
    ),
  });
  const [labels, unit] = [days.map(({ date }) => date), days.at(-1)?.currency ?? ''];
  return {
    kind: 'chart',
    title: 'Required and held',
    unit,
    labels,
    series: [series('Required', 'required'), series('Held', 'collateral')],
  };
}

export const standing = new Hono<Env>()
  .get('/', async (c) => {
    const day = await ownDay(c);
    const isCovered =
      day.calls.length === 0 && day.isComplete && day.requirements.every(({ shortfall }) => shortfall === '0.00');
    return show(
      c,
      pageOf(c, 'Your standing'),
      cautions(day),
      isCovered && paragraph('Your collateral meets the requirement. No margin call is open.', 'good'),
      day.calls.map((call) => callPieces(c, day, call)),
      figures(c, day),
      heading('How it was worked out'),
      day.requirements.map((row) => [
        day.requirements.length > 1 && html`<h3>Account ${row.account ?? ''}</h3>`,
        working(row.explanation),
      ]),
      day.exhibits.map(({ title, blocks }) => [heading(title), blocks]),
    );
  })
  .get('/history', async (c) => {
    const { site, membership, market } = c.var;
    const all = (await openMarket(site.store, market)).book.days.map(({ date }) => date);
    const dates = all.filter((date) => date < (c.req.query('before') ?? '9999')).slice(-HISTORY_DAYS);
    const days = (await mapLimit(dates, 8, (date) => dayOf(site, membership, date))).flatMap((day) => day ?? []);
    const rows = days
      .toReversed()
      .flatMap(({ date, currency, isComplete, requirements }) =>
        requirements.map((row) => [
          date,
          row.account ?? row.member,
          row.required,
          row.collateral,
          row.shortfall,
          currency + (isComplete ? '' : ', provisional'),
        ]),
      );
    const sheet = table(['Day', 'For', ...['Required', 'Held', 'Shortfall'].map(numeric), 'In'], rows);
    const linked = rows.map(([date = '', ...cells]) => [
      html`<a class="w" href="${homeOf(membership)}/days/${date}">${date}</a>`,
      ...cells,
    ]);
    return show(
      c,
      pageOf(c, 'History by day'),
      days.length > 1 && chartOf(days),
      paragraph('Choose a day to see why its figures changed.'),
      { kind: 'drawn', table: sheet, markup: dataTable(sheet.columns, linked) },
      dates[0] !== all[0] && navigation(c, 'Pages', [['Earlier days', `?before=${dates[0]}`]]),
    );
  })
  .get('/days/:date', async (c) => {
    const { site, membership, market } = c.var;
    const day = await ownDay(c, c.req.param('date'));
    const eve = (await openMarket(site.store, market)).book.days.findLast(({ date }) => date < day.date);
    const before = eve && (await dayOf(site, membership, eve.date));
    return show(
      c,
      pageOf(c, day.date),
      cautions(day),
      before && [
        heading(`Why it changed since ${before.date}`),
        changesBetween(before, day).map((change) => changeBlocks(change, before.date, day.date)),
      ],
      figures(c, day),
    );
  })
  .get('/days/:date/:file{statement\\.(?:html|csv)}', async (c) => {
    const { date, member } = await ownDay(c, c.req.param('date'));
    const extension = c.req.param('file').split('.')[1];
    return storedFile(c, `${reportFolder(c.var.market.name, date)}/${statementPath(member)}.${extension}`);
  });
