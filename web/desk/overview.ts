import { Hono } from 'hono';
import { callsTable, requirementsTable } from '../../shared/clearing/notices/summary.ts';
import { heading, paragraph } from '../../shared/core/document.ts';
import { resultOf } from '../../shared/desk/lives/result.ts';
import { findRun } from '../../shared/desk/stored-runs.ts';
import { reportFolder, reportOf } from '../../shared/jobs/run/publish.ts';
import { doubtOf } from '../../shared/reports/doubt.ts';
import { html } from '../../shared/reports/html/html.ts';
import { marketExhibits, overviewSections, sheetLinks } from '../../shared/reports/overview/page.ts';
import type { DeskLinks } from '../../shared/reports/report.ts';
import { refuse } from '../access/identify.ts';
import { openMarket } from '../open-market.ts';
import { field, query } from '../pages/forms.ts';
import { show } from '../pages/page.ts';
import { buttonLink, folded, notice, timeIn } from '../pages/pieces.ts';
import { storedFile } from '../pages/stored.ts';
import type { Env, Request } from '../site.ts';
import { voidForm } from './actions.ts';
import { exhibitsHtml } from './exhibits.ts';
import { deskPage } from './frame.ts';
import { callPath, deskPath, link, memberPath, reviewPath } from './links.ts';
import { foundRows } from './members.ts';
import { say } from './words.ts';

const linksOf = ({ var: { market } }: Request, date: string): DeskLinks => ({
  member: (id) => memberPath(market, id),
  call: (id) => callPath(market, id),
  review: (id) => reviewPath(market, id),
  file: (name) => deskPath(market, `pages/${date}/${name}`),
  lists: { calls: deskPath(market, 'calls'), members: deskPath(market, 'members', { date }) },
  say: (text) => say(market, text),
});

function otherDays(dates: readonly string[], date: string) {
  const [earlier, later] = [dates.findLast((day) => day < date), dates.find((day) => day > date)];
  return html`
    <div class="days">
      ${earlier && link(`?date=${earlier}`, `← ${earlier}`)}${later && link(`?date=${later}`, `${later} →`)}
      ${dates.length > 2 && query('Show', field('Day', 'date', { type: 'date', value: date }))}
    </div>`;
}

export const overview = new Hono<Env>()
  .get('/', async (c) => {
    const { site, market } = c.var;
    const source = await openMarket(site.store, market);
    if (!source.book.latest) {
      const setUp = html`<p>${buttonLink(deskPath(market, 'setup'), 'Set it up')}</p>`;
      return show(c, deskPage(c, 'Overview'), paragraph('This market has no run yet.'), setUp);
    }
    const { date: asked, csv, search, sort } = c.req.query();
    // The list of all holders was once this page, and its addresses still work.
    if (!csv && (search || sort)) return c.redirect(deskPath(market, 'members', c.req.query()), 303);
    const run = await findRun(source, { date: asked || undefined });
    const result = await resultOf(source, run);
    const { date, currency, asOf } = result;
    const frame = deskPage(c, `Overview of ${date}`);
    if (csv) {
      const { rows, isFound } = foundRows(c, result, result.requirements);
      return show(c, frame, requirementsTable(rows), callsTable(result.calls.filter(isFound)));
    }
    const report = { ...(await reportOf(site.store.blobs, result, run.revision, source.book)), desk: linksOf(c, date) };
    const exhibits = marketExhibits(result);
    const dates = source.book.days.map((day) => day.date);
    return show(
      c,
      { ...frame, lead: `As of ${timeIn(market, asOf)}. Amounts are in ${currency}.`, aside: otherDays(dates, date) },
      date < source.book.latest.date &&
        notice('info', 'This is an earlier day, as it then stood. ', link(deskPath(market, ''), 'Go to the latest')),
      run.entry.restated &&
        notice(
          'caution',
          'Restated: these figures were worked out again after the day. The calls are those that stood on it.',
        ),
      html`${overviewSections(report)}`,
      exhibits.length > 0 && heading('More on this day'),
      exhibitsHtml(market, exhibits, { holders: result.requirements, doubtOf: (holder) => doubtOf(result, holder) }),
      heading('Download'),
      html`${sheetLinks(report)}`,
      heading('If this day was run on the wrong files'),
      folded(
        'Take runs back',
        html`<p>Every run from ${date} on becomes void, and the members who were mailed are told.</p>`,
        await voidForm.draw(c, { from: date }),
      ),
    );
  })
  .get('/pages/:date{\\d{4}-\\d\\d-\\d\\d}/:file{.+}', (c) => {
    const { date, file } = c.req.param();
    if (!/^(members\/)?[^/\\]+$/.test(file) || file.includes('..')) throw refuse(404, 'There is no such page.');
    return storedFile(c, `${reportFolder(c.var.market.name, date)}/${file}`);
  });
