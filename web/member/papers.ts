import { Hono } from 'hono';
import * as z from 'zod';
import { distinct } from '../../shared/core/collections.ts';
import { DOCX_TYPE, filledForm, particularsOf } from '../../shared/desk/forms/fill.ts';
import { suppliedForms } from '../../shared/desk/forms/supplied.ts';
import { html } from '../../shared/reports/html/html.ts';
import { type PlainMessage, paragraph, say } from '../../shared/wording/draft.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import { openMarket } from '../open-market.ts';
import { show } from '../pages/page.ts';
import type { Env, Request } from '../site.ts';
import { homeOf } from './days.ts';
import { pageOf, worded } from './frame.ts';

const wanted = z.object({
  form: z.string().regex(/^[a-z-]+$/),
  account: z.string().optional(),
  guarantee: z.string().optional(),
  amount: z
    .string()
    .regex(/^\d{1,15}(\.\d\d?)?$/)
    .optional(),
  until: z.iso.date().optional(),
});

const sourceOf = ({ var: { site, market } }: Request) => openMarket(site.store, market);

/** The house's own forms, filled in for the member. */
export const papers = new Hono<Env>()
  .get('/forms', costly, async (c) => {
    const { site, market, membership, voice } = c.var;
    const page = pageOf(c, say('papers-title'));
    const names = [...(await suppliedForms(site.store, market)).keys()];
    if (names.length === 0) return show(c, page, worded(c, paragraph(say('papers-none'))));
    const { accounts, letters } = await particularsOf(await sourceOf(c), membership.member);
    const word = (name: PlainMessage): string => voice.text(say(name));
    const choice = (label: PlainMessage, name: string, ids: readonly string[]) =>
      ids.length > 0 &&
      html`<label>${word(label)}<select name="${name}"><option value="">–</option>${ids.map((id) => html`<option value="${id}">${id}</option>`)}</select></label>`;
    return show(
      c,
      page,
      worded(c, paragraph(say('papers-lead'))),
      html`
        <form class="stacked" method="get" action="${homeOf(membership)}/forms/filled">
          <label>${word('papers-form')}<select name="form">${names.map((name) => html`<option value="${name}">${word(`papers-${name}`)}</option>`)}</select></label>
          ${choice('label-account', 'account', accounts)}
          ${choice('papers-guarantee-held', 'guarantee', distinct(letters.map(({ id }) => id)))}
          <label>${word('label-amount')}<input name="amount" type="number" min="0" step="0.01"></label>
          <label>${word('papers-until')}<input name="until" type="date"></label>
          <div class="actions"><button>${word('papers-get')}</button></div>
        </form>`,
    );
  })
  .get('/forms/filled', costly, async (c) => {
    const request = wanted.safeParse(Object.fromEntries(Object.entries(c.req.query()).filter(([, value]) => value)));
    if (!request.success) throw refuse(400, c.var.voice.text(say('papers-refused')));
    const bytes = await filledForm(await sourceOf(c), { ...request.data, member: c.var.membership.member });
    return c.body(new Uint8Array(bytes), 200, {
      'Content-Type': DOCX_TYPE,
      'Content-Disposition': `attachment; filename="${request.data.form}.docx"`,
    });
  });
