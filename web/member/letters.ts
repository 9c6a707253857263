import { Hono } from 'hono';
import * as block from '../../shared/core/document.ts';
import { lettersTo, letterTo } from '../../shared/desk/member-letters.ts';
import { frameOf } from '../../shared/mail/frame.ts';
import { blocksHtml } from '../../shared/reports/html/blocks.ts';
import { html } from '../../shared/reports/html/html.ts';
import { paragraph, say } from '../../shared/wording/draft.ts';
import { refuse } from '../access/identify.ts';
import { costly } from '../access/limits.ts';
import { show } from '../pages/page.ts';
import type { Env } from '../site.ts';
import { homeOf } from './days.ts';
import { inEnglish, pageOf, worded } from './frame.ts';
import { sheet } from './sheet.ts';

const LETTERS_A_PAGE = 30;

export const letters = new Hono<Env>()
  .get('/letters', costly, async (c) => {
    const { site, market, membership, voice } = c.var;
    const before = /^\d{1,9}$/.test(c.req.query('before') ?? '') ? Number(c.req.query('before')) : undefined;
    const { letters: own, earlier } = await lettersTo(site.store, market.name, membership.member, {
      size: LETTERS_A_PAGE,
      before,
    });
    return show(
      c,
      pageOf(c, say('page-letters')),
      own.length > 0
        ? sheet(c, own, [
            { name: 'Day', title: say('page-day'), kind: 'day', cell: ({ date }) => date.slice(0, 10) },
            {
              ...{ name: 'Subject', title: say('page-subject'), kind: 'prose' },
              cell: ({ subject }) => subject,
              shown: ({ revision, reference, subject }) =>
                html`<a href="${homeOf(membership)}/letters/${revision}/${reference}">${subject}</a>`,
            },
            { name: 'Reference', cell: ({ reference }) => reference },
          ])
        : worded(c, paragraph(say(before === undefined ? 'page-no-letters' : 'page-no-earlier-letters'))),
      earlier !== undefined && html`<p><a href="?before=${earlier}">${voice.text(say('page-earlier-letters'))}</a></p>`,
    );
  })
  .get('/letters/:run{\\d{1,9}}/:reference', async (c) => {
    const { site, market, membership, voice } = c.var;
    const wanted = {
      member: membership.member,
      revision: Number(c.req.param('run')),
      reference: c.req.param('reference'),
    };
    const letter = await letterTo(site.store, market.name, wanted);
    if (!letter) throw refuse(404, voice.text(say('page-no-such-letter')));
    const { language, footer } = frameOf(letter);
    const ending = [...(letter.closing ?? []), block.paragraph(footer, 'quiet')];
    return show(
      c,
      pageOf(c, letter.subject),
      // A translated table holds its figures in that language's way, and so has no CSV.
      language === 'en' ? letter.blocks : html`<div lang="${language}">${blocksHtml(letter.blocks, 2)}</div>`,
      html`<div lang="${language}">${blocksHtml(ending, 2)}</div>`,
      letter.english && inEnglish(letter.english, 2),
    );
  });
