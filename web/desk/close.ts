import { Hono } from 'hono';
import { monthBefore, monthOf, periodOf } from '../../shared/clearing/closing/period.ts';
import type { Attachment } from '../../shared/core/attachment.ts';
import { addDays } from '../../shared/core/day.ts';
import { heading, paragraph } from '../../shared/core/document.ts';
import { nextToClose } from '../../shared/jobs/close/due.ts';
import { type ClosedPeriod, closedIn, readRegister } from '../../shared/jobs/close/log.ts';
import { notWhole, outOfTurn } from '../../shared/jobs/close/obstacles.ts';
import { actOn } from '../../shared/jobs/operations/index.ts';
import { readBook, runOn } from '../../shared/jobs/run/book.ts';
import { html } from '../../shared/reports/html/html.ts';
import { bullets } from '../../shared/reports/html/page.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { getBlob } from '../../shared/storage/records.ts';
import { refuse } from '../access/identify.ts';
import { defineForm } from '../forms/form.ts';
import { download } from '../pages/download.ts';
import { pathOf, show } from '../pages/page.ts';
import { notice, timeIn } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { deskPage } from './frame.ts';

export const closeForm = defineForm({
  under: 'market',
  path: 'close',
  title: (_, { period }) => `Close ${period || 'the period'}`,
  fields: [{ name: 'period', label: 'Period', hint: 'A month such as 2026-11, or a quarter such as 2026-Q4' }],
  act: ({ market }, { period }) => actOn('close', { market: market.name, period }),
  done: (_, { period, closedWith }) =>
    closedWith
      ? `${period} was closed with ${closedWith}. Its own papers are being made, and nobody is mailed.`
      : `${period} is closed. Its papers are being made, and each member is mailed its statement.`,
});

const PAPERS: Readonly<Record<string, string>> = {
  ...{ 'journal.csv': 'Journal (CSV)', 'journal.ledger': 'Journal (ledger)', 'balances.csv': 'Balances' },
  ...{ 'bank-reconciliation.csv': 'Cash against the bank', 'committee.pdf': "Committee's report" },
  'disclosures.xlsx': "Regulator's workbook",
};

function rowOf({ var: { market } }: Request, { period, at, by, papers }: ClosedPeriod) {
  const links = papers?.map(
    ({ name }) => html`<a href="${pathOf('desk', market.name, 'close', period, name)}">${PAPERS[name] ?? name}</a>`,
  );
  return [
    period,
    timeIn(market, at),
    by ?? 'The schedule',
    links ? bullets(links) : 'Being made. Look again in a few minutes.',
  ];
}

async function page(c: Request): Promise<Response> {
  const {
    market,
    site: { store },
  } = c.var;
  const [{ book }, register] = [await readBook(store, market.name), await readRegister(store, market.name)];
  const run = await runOn(store, market.name, book, book.latest?.date);
  const lastMonth = run && periodOf(monthBefore(monthOf(addDays(run.entry.inputs.date, 1))));
  const next = nextToClose(book, register) ?? (register.periods.length === 0 ? lastMonth : undefined);
  const early = next ? outOfTurn(store, market, book, register, next) : [];
  const reasons = next && run && early.length === 0 ? await notWhole(store, market, book, run, next) : early;
  const closed = register.periods.toReversed().map((one) => rowOf(c, one));
  return show(
    c,
    {
      ...deskPage(c, 'Close a period'),
      lead: 'Statements for members, and papers for the accountant, the committee and the regulator',
    },
    next &&
      (reasons.length > 0
        ? notice('caution', html`<p>${next.name} cannot be closed yet.</p>${bullets(reasons)}`)
        : notice('good', `${next.name} is ready to be closed.`)),
    paragraph('A closed period never changes. A later correction is an adjustment in the first open month.'),
    await closeForm.draw(c, { period: next?.name ?? '' }),
    heading('Closed periods'),
    closed.length > 0
      ? html`${dataTable(['Period', 'Closed', 'By', { title: 'Papers', prose: true }], closed)}`
      : paragraph('None yet.'),
    paragraph('Each member\'s statements are on its own pages, under "Statements".', 'quiet'),
  );
}

export const closing = new Hono<Env>()
  .get('/close', page)
  .get('/close/:period/:name', async (c) => {
    const { market, site } = c.var;
    const closed = closedIn(await readRegister(site.store, market.name), c.req.param('period'));
    const paper = closed?.papers?.find(({ name }) => name === c.req.param('name'));
    if (!closed || !paper) throw refuse(404, 'There is no such paper.');
    const file = await getBlob<Attachment>(site.store.blobs, paper.key);
    return download(c, { ...file, name: `${market.name}-${closed.period}-${file.name}` });
  })
  .route('/', closeForm.routes);
