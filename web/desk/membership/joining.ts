import { Hono } from 'hono';
import type { Market } from '../../../shared/clearing/market.ts';
import type { Task } from '../../../shared/clearing/members/checklist.ts';
import { membershipOf } from '../../../shared/clearing/members/sections.ts';
import { heading, paragraph } from '../../../shared/core/document.ts';
import { type Content, type Html, html } from '../../../shared/reports/html/html.ts';
import { show } from '../../pages/page.ts';
import { buttonLink, notice, tag } from '../../pages/pieces.ts';
import type { Env } from '../../site.ts';
import { deskPath, link, memberLink, memberPath } from '../links.ts';
import { entryPath, ifIncomplete, latestResult, owedBackList, pageFor } from './standing.ts';

/** `pathOf` gives the page on which a step that is not done is dealt with. */
function checklist(
  title: Content,
  tasks: readonly Task[],
  pathOf: (step: string) => string | undefined,
  alert?: Html | false,
): Html {
  const items = tasks.map(({ step, title: name, done, detail }) => {
    const href = done ? undefined : pathOf(step);
    return html`<li><div>${href ? link(href, name) : html`<b>${name}</b>`}<small>${detail}</small></div>${done ? tag('Done', 'ok') : tag('Open', 'warn')}</li>`;
  });
  return html`<h3>${title}</h3>${alert}<ul class="tasks">${items}</ul>`;
}

const joinerPath = (market: Market, member: string) => (step: string) =>
  ({
    accounts: entryPath(market, 'accounts', { member }, 'joining'),
    fund: deskPath(market, 'fund'),
    collateral: entryPath(market, 'collateral', { member }, 'joining'),
  })[step];

export const joining = new Hono<Env>().get('/joining', async (c) => {
  const { market } = c.var;
  const result = await latestResult(c.var);
  const sections = membershipOf(result);
  const exit = market.datasets.some(({ name }) => name === 'events')
    ? link(entryPath(market, 'events', { kind: 'exit' }, 'joining'), "Record a member's exit")
    : link(entryPath(market, 'members', {}, 'joining'), "Record a member's termination");
  return show(
    c,
    {
      ...pageFor(c, 'Joining and leaving', result),
      aside: buttonLink(entryPath(market, 'members', {}, 'joining'), 'Add a member'),
    },
    ifIncomplete(result),
    heading('Joining'),
    sections.joining.length === 0 && paragraph('Nobody is joining.'),
    sections.joining.map(({ member, steps, mayStart, hasCleared }) =>
      checklist(
        memberLink(market, member),
        steps,
        joinerPath(market, member),
        hasCleared && !mayStart && notice('alert', 'It is clearing already.'),
      ),
    ),
    heading('Leaving'),
    sections.leaving.length === 0 && paragraph('Nobody is leaving.'),
    sections.leaving.map(({ member, steps }) =>
      checklist(memberLink(market, member), steps, (step) =>
        step === 'debts' || step === 'margin' ? memberPath(market, member) : undefined,
      ),
    ),
    html`<p>${exit}</p>`,
    owedBackList(market, sections.owedBack, 'joining'),
  );
});
