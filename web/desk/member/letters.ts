import { Hono } from 'hono';
import { mapLimit } from '../../../shared/core/concurrency.ts';
import { heading, paragraph } from '../../../shared/core/document.ts';
import { fateOf, headingsOf } from '../../../shared/desk/lives/letters.ts';
import { postedBy, READS_AT_ONCE, recipientOf } from '../../../shared/desk/trail/letters.ts';
import { isRun, runsLog } from '../../../shared/jobs/run/book.ts';
import { blocksHtml } from '../../../shared/reports/html/blocks.ts';
import { html } from '../../../shared/reports/html/html.ts';
import { dataTable } from '../../../shared/reports/html/table.ts';
import { entriesOf, entryAt } from '../../../shared/storage/log.ts';
import { refuse } from '../../access/identify.ts';
import { costly } from '../../access/limits.ts';
import { pathOf } from '../../pages/page.ts';
import { facts, timeIn } from '../../pages/pieces.ts';
import type { Env } from '../../site.ts';
import { resendForm } from '../actions.ts';
import { fateTag } from '../history.ts';
import { callLink, letterPath, link } from '../links.ts';
import { openMember } from './frame.ts';

const RUNS_A_PAGE = 60;

export const letters = new Hono<Env>()
  .get('/letters', costly, async (c) => {
    const { show, member } = await openMember(c);
    const { site, market } = c.var;
    const after = /^\d{1,9}$/.test(c.req.query('before') ?? '') ? Number(c.req.query('before')) : undefined;
    const entries = await entriesOf(site.store.table, runsLog(market.name), {
      descending: true,
      after,
      limit: RUNS_A_PAGE,
    });
    const own = [];
    for (const { revision, data } of entries) {
      const all = isRun(data) && data.rehearsal ? [] : await headingsOf(site.store, data);
      own.push(...all.flatMap((letter) => (letter.member === member ? { ...letter, revision } : [])));
    }
    const rows = await mapLimit(own, READS_AT_ONCE, async ({ revision, reference, subject, date }) => [
      link(letterPath(market, member, revision, reference), subject),
      date.slice(0, 10),
      fateTag(await fateOf(site.store, reference)),
    ]);
    const earliest = entries.at(-1)?.revision ?? 1;
    return show(
      rows.length > 0
        ? html`${dataTable([{ title: 'Subject', prose: true }, 'Day', 'Delivery'], rows)}`
        : paragraph('No letter went to it in this time.'),
      earliest > 1 && html`<p class="pager">${link(`?before=${earliest}`, 'Earlier letters')}</p>`,
      html`<p>${link(pathOf('markets', market.name, 'members', member, 'statements'), 'Its statements of closed periods')}</p>`,
    );
  })
  .get('/letters/:run{\\d{1,9}}/:reference', async (c) => {
    const { show, member } = await openMember(c);
    const { site, market } = c.var;
    const { run, reference } = c.req.param();
    const entry = await entryAt(site.store.table, runsLog(market.name), Number(run));
    const [posted] = entry
      ? await postedBy(site.store, entry, (one) => one.reference === reference && recipientOf(one) === member)
      : [];
    if (!posted) throw refuse(404, 'There is no such letter.');
    const { letter, delivery, feedback } = posted;
    const fate = await fateOf(site.store, reference);
    const why = (feedback.findLast(({ outcome }) => outcome !== 'delivered') ?? delivery?.attempts.at(-1))?.detail;
    return show(
      heading(letter.subject),
      facts(
        ['To', letter.to !== 'operator' && letter.to.addresses.join(', ')],
        ['Delivery', [fateTag(fate), ' ', 'at' in fate ? timeIn(market, fate.at) : why]],
        ['Call', letter.call && callLink(market, letter.call)],
        ['Reference', reference],
      ),
      fate.state === 'undelivered' && (await resendForm.draw(c, { reference })),
      html`<article class="letter">${blocksHtml([...letter.blocks, ...(letter.closing ?? [])], 3)}</article>`,
    );
  });
