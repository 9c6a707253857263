import { Hono } from 'hono';
import { callKey } from '../../shared/clearing/commitments/call.ts';
import { viewOf } from '../../shared/clearing/commitments/call-view.ts';
import { referenceFor } from '../../shared/clearing/payments/references.ts';
import * as block from '../../shared/core/document.ts';
import { onPool } from '../../shared/ledger/letters/call-lead.ts';
import { whyOf } from '../../shared/ledger/letters/call-reasons.ts';
import { howToPay } from '../../shared/ledger/letters/for-members.ts';
import { blocksHtml, indented } from '../../shared/reports/html/blocks.ts';
import { type Html, html } from '../../shared/reports/html/html.ts';
import {
  asDay,
  asMoney,
  asTime,
  fields,
  heading,
  list,
  paragraph,
  say,
  sentences,
} from '../../shared/wording/draft.ts';
import { Voice } from '../../shared/wording/voice.ts';
import { hasFraction, toTheCent } from '../pages/cents.ts';
import { type Piece, show } from '../pages/page.ts';
import { drawn, folded, notice, tag } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { type OwnDay, ownDay } from './days.ts';
import type { Due } from './dues.ts';
import { figures } from './figures.ts';
import { cautions, inEnglish, pageOf, worded } from './frame.ts';
import { disputeForm } from './requests.ts';
import { summaryOf } from './summary.ts';
import { topUp } from './top-up.ts';
import { comingBack, coverOf, type Watch } from './watches.ts';

async function dueCard(c: Request, day: OwnDay, due: Due): Promise<Html> {
  const { market, voice, person } = c.var;
  const { call, title, terms, remark, payment, isOverdue } = due;
  const row = call && coverOf(day).find((one) => callKey(one) === callKey(call));
  const inCash = call && viewOf(call).inCash;
  const how = worded(
    c,
    call &&
      fields(
        [say('page-call-id'), call.id],
        ...(inCash && inCash !== '0.00' ? [[say('page-in-cash'), asMoney(inCash, call.currency)] as const] : []),
      ),
    ...(payment ? howToPay(market.name, day.account, payment) : []),
    remark !== undefined && paragraph(remark),
  );
  const why = call &&
    row && [html`<h4>${voice.text(say('page-why'))}</h4>`, blocksHtml(worded(c, list(whyOf(call, row))), 3)];
  const dispute = call?.disputedOn
    ? blocksHtml(worded(c, paragraph(say('page-disputed', { day: asDay(call.disputedOn) }))), 3)
    : call &&
      !person.isOperator &&
      folded(voice.text(say('page-dispute')), await disputeForm.draw(c, { call: call.id }));
  return html`
    <section class="task">
      <h3>${voice.text(title)} ${isOverdue && tag(voice.text(say('page-overdue')), 'bad')}</h3>
      ${terms.map((term) => html`<p><strong>${voice.text(term)}</strong></p>`)}
      ${blocksHtml(how, 3)}${why}${dispute}
    </section>`;
}

function watchNotice(c: Request, { text, owner }: Watch): Html {
  const quoted = owner && fields([say('pay-reference'), referenceFor(c.var.market.name, owner)]);
  return notice('caution', blocksHtml(worded(c, paragraph(text), quoted), 3));
}

function workings(c: Request, day: OwnDay): Piece {
  const { currency, requirements, calls, exhibits } = day;
  const { text, language } = c.var.voice;
  const inZone = new Voice({ language: 'en', timeZone: c.var.market.timeZone });
  const shown = (one: block.Block): Piece => {
    if (one.kind === 'working') return inEnglish([block.working(toTheCent(one.explanation))]);
    if (one.kind !== 'table') return inEnglish(inZone.blocks([one]));
    return drawn(
      one,
      one.rows.map((row) => indented(row.map(inZone.text))),
    );
  };
  const trees = [
    ...requirements.map(({ explanation }) => explanation),
    ...exhibits.flatMap(({ blocks }) => blocks.flatMap((one) => (one.kind === 'working' ? one.explanation : []))),
  ];
  const remarks = [
    language !== 'en' && say('page-working-english'),
    trees.some(hasFraction) && say('page-to-the-cent'),
  ];
  return [
    worded(c, heading(say('page-working')), remarks.some(Boolean) && paragraph(sentences(...remarks), 'quiet')),
    requirements.map((row) => [
      requirements.length > 1 && html`<h3>${text(say('page-working-of', { onAccount: onPool(row) }))}</h3>`,
      !calls.some((call) => callKey(call) === callKey(row)) &&
        worded(c, list(whyOf({ currency, amount: '0.00' }, row))),
      shown(block.working(row.explanation)),
    ]),
    exhibits.map(({ title, blocks }) => [html`<h3 lang="en">${title}</h3>`, blocks.map(shown)]),
  ];
}

export const standing = new Hono<Env>().get('/', async (c) => {
  const day = await ownDay(c);
  const { text } = c.var.voice;
  const { dues, watches, tone, lead, rest } = await summaryOf(c.var.site, c.var.membership, day);
  const back = comingBack(day);
  return show(
    c,
    { ...pageOf(c, say('page-standing-title')), lead: day.asOf && text(say('page-as-of', { time: asTime(day.asOf) })) },
    notice(tone, html`<strong>${text(lead)}</strong> ${text(rest)}`),
    cautions(c, day),
    dues.length > 0 && [
      worded(c, heading(say('page-to-pay'))),
      await Promise.all(dues.map((due) => dueCard(c, day, due))),
    ],
    watches.length > 0 && [worded(c, heading(say('page-to-watch'))), watches.map((watch) => watchNotice(c, watch))],
    back.length > 0 && worded(c, heading(say('page-coming-back')), list(back)),
    figures(c, day),
    topUp(c, day),
    workings(c, day),
  );
});
