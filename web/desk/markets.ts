import { Hono } from 'hono';
import { html } from '../../shared/reports/html/html.ts';
import { show } from '../pages/page.ts';
import { tag } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { deskPath, link } from './links.ts';

/** Every market that can be cleared here, with the way into it. */
export const marketList = ({ var: { site, inUse = [] } }: Request) =>
  html`<ul class="tasks">${site.markets.map((market) => {
    const isUsed = inUse.includes(market);
    const way = isUsed
      ? link(deskPath(market, ''), market.title)
      : link(deskPath(market, 'setup'), `Set up ${market.title}`);
    return html`<li><div>${way}<small>${market.rulebook}</small></div>${isUsed ? tag('In use', 'ok') : tag('Not in use')}</li>`;
  })}</ul>`;

export const markets = new Hono<Env>().get('/markets', (c) =>
  show(c, { kicker: 'Risk desk', title: 'Set up a market' }, marketList(c)),
);
