import { Hono } from 'hono';
import { paragraph } from '../../shared/core/document.ts';
import { confirmedBy } from '../../shared/jobs/operations/confirm.ts';
import { html } from '../../shared/reports/html/html.ts';
import { refuse } from '../access/identify.ts';
import { effectPieces, frameOf } from '../forms/pages.ts';
import { show } from '../pages/page.ts';
import type { Env } from '../site.ts';

export const confirmations = new Hono<Env>().get('/done', async (c) => {
  const done = await confirmedBy(c.var.site.store, c.req.query('token') ?? '');
  if (!done) throw refuse(404, 'There is no record of that act.');
  return show(
    c,
    frameOf(c.var, 'What was done'),
    paragraph(done.receipt ? `${done.receipt.text} Done by ${done.receipt.by}.` : 'This has been done, once.', 'good'),
    await effectPieces(c.var, done.effect),
    html`<p><a href="/desk">Back to Today</a></p>`,
  );
});
