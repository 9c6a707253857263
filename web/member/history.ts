import { Hono } from 'hono';
import { mapLimit } from '../../shared/core/concurrency.ts';
import type { Chart } from '../../shared/core/document.ts';
import { sum } from '../../shared/core/money.ts';
import { changesBetween } from '../../shared/desk/explain/change.ts';
import { reportFolder } from '../../shared/jobs/run/publish.ts';
import { statementPath } from '../../shared/reports/frame.ts';
import { html } from '../../shared/reports/html/html.ts';
import { asDay, heading, paragraph, say, sentences, type Text } from '../../shared/wording/draft.ts';
import { openMarket } from '../open-market.ts';
import { show } from '../pages/page.ts';
import { storedFile } from '../pages/stored.ts';
import type { Env, Request } from '../site.ts';
import { changePieces } from './changes.ts';
import { dayOf, homeOf, type OwnDay, ownDay } from './days.ts';
import { COVER_COLUMNS, figures } from './figures.ts';
import { cautions, pageOf, worded } from './frame.ts';
import { sheet } from './sheet.ts';

const HISTORY_DAYS = 31;

function chartOf({ var: { voice } }: Request, days: readonly OwnDay[]): Chart {
  const unit = days.at(-1)?.currency ?? '';
  const series = (name: Text, field: 'required' | 'collateral') => ({
    name: voice.text(name),
    style: 'step' as const,
    points: days.map((day) =>
      day.isComplete && day.currency === unit ? sum(day.requirements.map((row) => row[field])).toNumber() : null,
    ),
  });
  return {
    ...{ kind: 'chart', title: voice.text(say('page-chart')), unit },
    labels: days.map(({ date }) => voice.text(asDay(date))),
    series: [series(say('label-required'), 'required'), series(say('page-held'), 'collateral')],
  };
}

export const history = new Hono<Env>()
  .get('/history', async (c) => {
    const { site, membership, market, voice } = c.var;
    const all = (await openMarket(site.store, market)).book.days.map(({ date }) => date);
    const dates = all.filter((date) => date < (c.req.query('before') ?? '9999')).slice(-HISTORY_DAYS);
    const days = (await mapLimit(dates, 8, (date) => dayOf(site, membership, date))).flatMap((day) => day ?? []);
    const rows = days.toReversed().flatMap((day) => day.requirements.map((row) => ({ ...row, day })));
    return show(
      c,
      pageOf(c, say('page-history')),
      days.length > 1 && chartOf(c, days),
      worded(c, paragraph(say(rows.length > 0 ? 'page-history-lead' : 'page-no-figures'))),
      sheet(c, rows, [
        {
          name: 'Day',
          title: say('page-day'),
          cell: ({ day }) => day.date,
          shown: ({ day }) =>
            html`<a class="w" href="${homeOf(membership)}/days/${day.date}">${voice.text(asDay(day.date))}</a>`,
        },
        {
          name: 'For',
          title: say('label-account'),
          cell: (row) => row.account ?? row.member,
          shown: (row) => row.account ?? '',
        },
        ...COVER_COLUMNS,
        {
          name: 'In',
          title: say('page-currency'),
          cell: ({ day }) => day.currency + (day.isComplete ? '' : ', provisional'),
          shown: ({ day }) => sentences(day.currency, !day.isComplete && say('page-mark-provisional')),
        },
      ]),
      dates[0] !== undefined &&
        dates[0] !== all[0] &&
        html`<p><a href="?before=${dates[0]}">${voice.text(say('page-earlier-days'))}</a></p>`,
    );
  })
  .get('/days/:date', async (c) => {
    const { site, membership, market } = c.var;
    const day = await ownDay(c, c.req.param('date'));
    const eve = (await openMarket(site.store, market)).book.days.findLast(({ date }) => date < day.date);
    const before = eve && (await dayOf(site, membership, eve.date));
    return show(
      c,
      pageOf(c, asDay(day.date)),
      cautions(c, day),
      before && [
        worded(c, heading(say('page-changed-since', { day: asDay(before.date) }))),
        changesBetween(before, day).map((change) => changePieces(c, change, before.date, day.date)),
      ],
      figures(c, day),
    );
  })
  .get('/days/:date/:file{statement\\.(?:html|csv)}', async (c) => {
    const { date, member } = await ownDay(c, c.req.param('date'));
    const extension = c.req.param('file').split('.')[1];
    return storedFile(c, `${reportFolder(c.var.market.name, date)}/${statementPath(member)}.${extension}`);
  });
