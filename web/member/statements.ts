import { Hono } from 'hono';
import type { Attachment } from '../../shared/core/attachment.ts';
import { mapLimit } from '../../shared/core/concurrency.ts';
import { paragraph } from '../../shared/core/document.ts';
import { closedIn, readRegister } from '../../shared/jobs/close/log.ts';
import { statementKey } from '../../shared/jobs/close/papers.ts';
import { html } from '../../shared/reports/html/html.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { getBlob } from '../../shared/storage/records.ts';
import { say } from '../../shared/wording/draft.ts';
import { refuse } from '../access/identify.ts';
import { download } from '../pages/download.ts';
import { show } from '../pages/page.ts';
import { paged } from '../pages/pieces.ts';
import type { Env } from '../site.ts';
import { homeOf } from './days.ts';
import { pageOf } from './frame.ts';

/** The statements of closed periods, as they were mailed. */
export const statements = new Hono<Env>()
  .get('/statements', async (c) => {
    const { site, market, membership, voice } = c.var;
    const { text } = voice;
    const { periods } = await readRegister(site.store, market.name);
    const { shown, pager } = paged(c, periods.filter(({ closedWith }) => !closedWith).toReversed());
    const rows = await mapLimit(shown, 16, async (closed) => {
      if (!(await statementKey(site.store.blobs, closed, membership.member))) return [];
      const link = (type: string, label: string) =>
        html`<a href="${homeOf(membership)}/statements/${closed.period}/${type}">${label}</a>`;
      return [
        [link('html', text(say('statement-title', { period: closed.period }))), link('pdf', 'PDF'), link('csv', 'CSV')],
      ];
    });
    const list = rows.flat();
    return show(
      c,
      pageOf(c, say('statement-page')),
      list.length > 0
        ? html`${dataTable([text(say('statement-period')), 'PDF', 'CSV'], list)}`
        : paragraph(text(say('statement-page-none'))),
      pager,
    );
  })
  .get('/statements/:period/:type{html|pdf|csv}', async (c) => {
    const { site, market, membership } = c.var;
    const closed = closedIn(await readRegister(site.store, market.name), c.req.param('period'));
    const key = closed && (await statementKey(site.store.blobs, closed, membership.member));
    const files = key ? await getBlob<Attachment[]>(site.store.blobs, key) : [];
    const file = files.find(({ name }) => name.endsWith(`.${c.req.param('type')}`));
    if (!file) throw refuse(404, c.var.voice.text(say('page-no-such-statement')));
    return download(c, file);
  });
