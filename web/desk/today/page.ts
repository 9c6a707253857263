import { Hono } from 'hono';
import type { ListedMarket } from '../../../shared/clearing/scenarios/desk-rules.ts';
import { groupBy, sortBy } from '../../../shared/core/collections.ts';
import { count, heading, paragraph } from '../../../shared/core/document.ts';
import { convert, formatMoney } from '../../../shared/core/money.ts';
import { resultOf } from '../../../shared/desk/lives/result.ts';
import { findRun } from '../../../shared/desk/stored-runs.ts';
import { doubtMark } from '../../../shared/reports/doubt.ts';
import { type Html, html } from '../../../shared/reports/html/html.ts';
import { memberNames } from '../../../shared/reports/overview/listing.ts';
import { faultsOfSite } from '../../health.ts';
import { openMarket } from '../../open-market.ts';
import { show } from '../../pages/page.ts';
import { paged } from '../../pages/pieces.ts';
import type { Env, Request } from '../../site.ts';
import { deskPath, link, memberLink } from '../links.ts';
import { marketList } from '../markets.ts';
import { plain } from '../words.ts';
import type { Item, MarketToday, Urgency } from './item.ts';
import { SOURCES } from './sources.ts';
import { marketSummary, otherCalls } from './summary.ts';

const HEADINGS: Readonly<Record<Urgency, string>> = {
  first: 'First, since the figures rest on it',
  now: 'Now',
  today: 'Before the day ends',
  soon: 'Coming up',
};
const URGENCIES = Object.keys(HEADINGS);
const ITEMS_A_PAGE = 20;

interface Placed extends Item {
  readonly in: MarketToday;
}

async function openToday(c: Request, market: ListedMarket): Promise<MarketToday> {
  const source = await openMarket(c.var.site.store, market);
  return {
    ...source,
    result: source.book.latest ? await resultOf(source, await findRun(source, {})) : undefined,
    draw: (form, given) => form.draw(c, given, { market }),
  };
}

const currencyOf = (item: Placed) => item.currency ?? item.in.result?.currency ?? 'EUR';

/** For ordering only. What has no amount comes last. */
const stakeOf = (item: Placed): number =>
  item.amount ? convert(item.amount, currencyOf(item), 'EUR').abs().toNumber() : -1;

function card(item: Placed): Html {
  const { urgency, kind, title, href, member, amount, doubt, detail, action } = item;
  const { market, result } = item.in;
  const whose = member && memberLink(market, member, result && memberNames(result).get(member));
  return html`
    <li class="item ${urgency}">
      <div>
        <small>${kind} · ${link(deskPath(market, ''), market.title)}${whose && [' · ', whose]}</small>
        <h3>${href ? link(href, title) : title}</h3>
      </div>
      ${amount && html`<p class="stake"><b>${formatMoney(amount, currencyOf(item))}</b>${doubtMark(doubt)}</p>`}
      ${(detail || action) && html`<div class="more">${detail}${action}</div>`}
    </li>`;
}

export const today = new Hono<Env>().get('/', async (c) => {
  const { site, inUse = site.markets } = c.var;
  const [markets, items]: [MarketToday[], Placed[]] = [[], []];
  for (const market of inUse) {
    const one = await openToday(c, market);
    markets.push(one);
    for (const source of SOURCES) for (const item of await source(one)) items.push({ ...item, in: one });
  }
  const faults = await faultsOfSite(site);
  const ordered = sortBy(
    items,
    ({ urgency }) => URGENCIES.indexOf(urgency),
    (item) => -stakeOf(item),
  );
  const things = items.length + faults.length;
  return show(
    c,
    {
      kicker: 'Risk desk',
      title: 'What needs a person today',
      lead: things > 0 && `${count(things, 'thing')} to deal with.`,
    },
    faults.length > 0 && [
      heading('Ballast is not working as it should'),
      faults.map(({ text }) => paragraph(plain(text), 'alert')),
    ],
    markets.length === 0
      ? [paragraph('No market is in use yet. Choose the one that you clear.'), marketList(c)]
      : things === 0 && paragraph('Nothing needs a person.', 'good'),
    // Each urgency is paged by itself, so that many of one never hide the next.
    [...groupBy(ordered, ({ urgency }) => urgency)].map(([urgency, all]) => {
      const { shown, pager } = paged(c, all, urgency, ITEMS_A_PAGE);
      return [heading(HEADINGS[urgency]), html`<ul class="items">${shown.map(card)}</ul>`, pager];
    }),
    otherCalls(markets),
    marketSummary(markets),
  );
});
