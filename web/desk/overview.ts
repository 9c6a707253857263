import { Hono } from 'hono';
import { callsTable, requirementsTable } from '../../shared/clearing/notices/summary.ts';
import { compareText } from '../../shared/core/collections.ts';
import { count, heading, paragraph, type Table } from '../../shared/core/document.ts';
import { decimal } from '../../shared/core/money.ts';
import { formatMoment } from '../../shared/core/time.ts';
import { titled } from '../../shared/desk/answers/common.ts';
import { openRun } from '../../shared/desk/stored-runs.ts';
import { reportFolder } from '../../shared/jobs/run/publish.ts';
import { html } from '../../shared/reports/html/html.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { refuse } from '../access/identify.ts';
import { openMarket } from '../open-market.ts';
import { choice, field, form, hidden, query, reason, requiredChoice } from '../pages/forms.ts';
import { navigation, pathOf, show } from '../pages/page.ts';
import { storedFile } from '../pages/stored.ts';
import type { Env } from '../site.ts';
import { asking, callForm, callLink } from './call-form.ts';
import { deskPage } from './frame.ts';

const MOST_ROWS = 200;

export { deskPage };

/** Amounts go from the largest down, and text from A. */
function sortedBy({ columns, rows }: Table, title: string): Table['rows'] {
  const at = columns.findIndex((column) => column.title === title);
  const compare = (a = '', b = ''): number =>
    columns[at]?.numeric ? decimal(b).comparedTo(a) : Number(!a) - Number(!b) || compareText(a, b);
  return at < 0 ? rows : rows.toSorted((a, b) => compare(a[at], b[at]));
}

export const overview = new Hono<Env>()
  .get('/', async (c) => {
    const { site, market } = c.var;
    const source = await openMarket(site.store, market);
    if (!source.book.latest) return show(c, deskPage(c, 'Overview'), paragraph('This market has no run yet.'));
    const { date: asked, search = '', sort = 'Shortfall' } = c.req.query();
    const { result, entry } = await openRun(source, { date: asked || undefined });
    const { date, calls, currency } = result;
    const dates = source.book.days.map((day) => day.date);
    const [earlier, later] = [dates.findLast((day) => day < date), dates.find((day) => day > date)];
    const names = new Map(result.members.map(({ member, name }) => [member, name]));
    const matches = (row: { member: string; account: string | null }): boolean =>
      [row.member, row.account, names.get(row.member)].join('\n').toLowerCase().includes(search.trim().toLowerCase());
    const whole = requirementsTable(result.requirements.filter(matches));
    const sheet = { ...whole, rows: sortedBy(whole, sort) };
    const byAccount = whole.columns.some(({ title }) => title === 'Account');
    const home = pathOf('desk', market.name);
    const linked = sheet.rows
      .slice(0, MOST_ROWS)
      .map(([member = '', ...cells]) => [
        html`<a href="${pathOf('markets', market.name, 'members', member)}">${member}</a>`,
        ...cells,
        html`<a href="${home}/explain?${`${new URLSearchParams({ date, holder: (byAccount && cells[0]) || member })}`}">Explain</a>`,
      ]);
    const open = calls.filter(matches);
    const linkedCalls = (some: typeof calls) => {
      const listed = callsTable(some);
      const rows = listed.rows.map(([id = '', ...cells]) => [callLink(market, id), ...cells]);
      return { kind: 'drawn' as const, table: listed, markup: dataTable(listed.columns, rows) };
    };
    return show(
      c,
      deskPage(c, `Overview of ${date}`),
      entry.restated &&
        paragraph(
          'Restated: these figures were worked out again after the day. The calls are those that stood on it.',
          'alert',
        ),
      navigation(c, 'Days', [
        ...(earlier ? [[`← ${earlier}`, `?date=${earlier}`] as const] : []),
        ...(later ? [[`${later} →`, `?date=${later}`] as const] : []),
        ['The full report, with charts', `${home}/pages/${date}/overview.html`],
      ]),
      titled('Data is missing, so these figures may be too low:', result.missing),
      query(
        'Show',
        field('Day', 'date', { type: 'date', value: date }),
        field('Member, name or account', 'search', { type: 'search', value: search, isOptional: true }),
        choice(
          'Sorted by',
          'sort',
          whole.columns.map(({ title }) => title),
          sort,
        ),
      ),
      heading(`Requirements, in ${currency}`),
      paragraph(
        `As of ${formatMoment(result.asOf)}: ${count(sheet.rows.length, 'row')}${sheet.rows.length > MOST_ROWS ? `, of which ${MOST_ROWS} are shown` : ''}.`,
        'quiet',
      ),
      { kind: 'drawn', table: sheet, markup: dataTable([...sheet.columns, 'Working'], linked) },
      open.length > 0 && [heading('Open calls'), linkedCalls(open)],
      result.met.length > 0 &&
        html`<p>Closed on this day: ${result.met.slice(0, MOST_ROWS).map(({ id }) => [callLink(market, id), ' '])}</p>`,
      !later &&
        open.length > 0 &&
        callForm(
          market,
          requiredChoice(
            'Call',
            'call',
            open.slice(0, MOST_ROWS).map(({ id }) => id),
          ),
        ),
      titled('Warnings', result.warnings),
      heading('Take runs back'),
      paragraph(`Every run from ${date} on becomes void, and the members who were mailed are told.`),
      form(asking(market, 'void'), `Void the runs from ${date}`, hidden({ from: date }), reason()),
    );
  })
  .get('/pages/:date{\\d{4}-\\d\\d-\\d\\d}/:file{.+}', (c) => {
    const { date, file } = c.req.param();
    if (!/^(members\/)?[^/\\]+$/.test(file) || file.includes('..')) throw refuse(404, 'There is no such page.');
    return storedFile(c, `${reportFolder(c.var.market.name, date)}/${file}`);
  });
