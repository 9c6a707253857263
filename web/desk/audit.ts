import { Hono } from 'hono';
import type { Market } from '../../shared/clearing/market.ts';
import { chunks } from '../../shared/core/collections.ts';
import { ALWAYS, addDays, isDay } from '../../shared/core/day.ts';
import { count, numeral, paragraph, table } from '../../shared/core/document.ts';
import { utcInstant } from '../../shared/core/time.ts';
import { utcTime } from '../../shared/desk/answers/common.ts';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { type AuditEvent, EVENT_KINDS } from '../../shared/desk/trail/events.ts';
import { directoryOf } from '../../shared/jobs/access/directory.ts';
import { type Content, html } from '../../shared/reports/html/html.ts';
import { bullets } from '../../shared/reports/html/page.ts';
import { costly } from '../access/limits.ts';
import { inDeskWords, inWords } from '../forms/words.ts';
import { choice, field, query } from '../pages/forms.ts';
import { hereWith, show } from '../pages/page.ts';
import { drawn, folded, paged, tag } from '../pages/pieces.ts';
import type { Env, Request, Site } from '../site.ts';
import { link, memberLink } from './links.ts';
import { deskTime, linked } from './words.ts';

const USUAL_DAYS = 7;
const CHANGES_UNFOLDED = 3;
const CHANGES_ON_PAGE = 200;
/** A cell of a spreadsheet holds 32,767 characters, and a change up to 1,000. */
const CHANGES_IN_CELL = 20;

/** Hashes, token ids and revisions are for whoever asks: the CSV has them, and the search finds them. */
const withoutIds = (summary: string): string =>
  summary
    .replace(/ \([\da-f]{12}\)|, on revision \d+ of the files/g, '')
    .replace(/\b([Tt])oken [\da-f]{12}\b/g, (_, first) => (first === 'T' ? 'A token' : 'a token'));

/** A member is asked for by its id in any case, or by its name. */
async function memberIn(site: Site, market: Market, typed: string): Promise<string | undefined> {
  if (!typed) return undefined;
  const { names } = await directoryOf(site.store, market);
  const isMeant = (text: string): boolean => text.toLowerCase() === typed.toLowerCase();
  return names.has(typed) ? typed : ([...names].find((pair) => pair.some(isMeant))?.[0] ?? typed);
}

function changesOf(c: Request, market: Market | undefined, event: AuditEvent): Content {
  const { changes = [] } = event;
  const shown = () => bullets(changes.slice(0, CHANGES_ON_PAGE).map((text) => inDeskWords(text, market)));
  if (changes.length <= CHANGES_UNFOLDED) return changes.length > 0 && shown();
  const more = changes.length - CHANGES_ON_PAGE;
  return folded(
    count(changes.length, 'change'),
    shown(),
    more > 0 &&
      html`<p>And ${numeral(more)} more. Search for one, or ${link(hereWith(c, { csv: '1' }), 'take them all as CSV')}.</p>`,
  );
}

function whatOf(c: Request, event: AuditEvent): Content {
  const market = c.var.site.markets.find(({ name }) => name === event.market);
  const member = market && event.member ? html` · ${memberLink(market, event.member)}` : undefined;
  const summary = inDeskWords(withoutIds(event.summary), market);
  return html`${market ? linked(market, summary) : summary}${member}${changesOf(c, market, event)}`;
}

export const audit = new Hono<Env>().get('/audit', costly, async (c) => {
  const { store, markets } = c.var.site;
  const { market = '', kind = '', member: typed = '', q: search = '', ...asked } = c.req.query();
  const usual = search ? '' : addDays(utcInstant(store.clock.now()).slice(0, 10), -USUAL_DAYS);
  const [from, to] = [asked.from ?? usual, asked.to ?? ''].map((day) => (isDay(day) ? day : ''));
  const member = typed.trim();
  const scope = new Map<Market, string | undefined>();
  for (const one of markets.filter(({ name }) => !market || name === market))
    scope.set(one, await memberIn(c.var.site, one, member));
  const range = { from: from || ALWAYS, to: to || '9999-12-31' };
  const events = (await auditTrail(store, scope, { range, kinds: kind ? [kind] : undefined, search })).reverse();

  const columns = ['Time (UTC)', 'Market', 'Event', 'By'];
  const title = ({ kind, outcome }: AuditEvent): string => `${kind} ${outcome}`;
  const sheet = table(
    [...columns, 'What'],
    events.flatMap((event) => {
      const [first = [], ...rest] = chunks(event.changes ?? [], CHANGES_IN_CELL);
      const lead = [utcTime(event.at), event.market ?? '', title(event), event.by ?? ''];
      return [[event.summary, ...first], ...rest].map((texts) => [...lead, texts.join(' ')]);
    }),
  );
  const { shown, pager } = paged(c, events);
  const rows = shown.map((event) => [
    deskTime(c, event.at, event.market, 'to the second'),
    markets.find(({ name }) => name === event.market)?.title ?? '',
    event.problem ? tag(inWords(title(event)), 'bad') : inWords(title(event)),
    event.by ?? '',
    whatOf(c, event),
  ]);
  return show(
    c,
    { kicker: 'Risk desk', title: 'Audit trail', lead: 'Who did what, and when. The latest is first.' },
    query(
      'Show',
      field('Search for words, a name or an amount', 'q', { type: 'search', value: search, isOptional: true }),
      choice('Only market', 'market', ['', ...markets.map(({ name }) => name)], market),
      choice('Only kind', 'kind', ['', ...EVENT_KINDS], kind),
      field('Only member (its id or name)', 'member', { value: member, isOptional: true }),
      field('From', 'from', { type: 'date', value: from, isOptional: true }),
      field('To', 'to', { type: 'date', value: to, isOptional: true }),
    ),
    html`<p>${count(events.length, 'event')}${from && ` from ${from}`}${to && ` up to ${to}`}. ${from && link(hereWith(c, { from: '', page: '1' }), 'Look at earlier days too')}</p>`,
    events.length === 0
      ? paragraph('Nothing matches.', 'quiet')
      : [drawn(sheet, rows, ['Time', ...columns.slice(1), { title: 'What', prose: true }]), pager],
  );
});
