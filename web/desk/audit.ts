import { Hono } from 'hono';
import { chunks } from '../../shared/core/collections.ts';
import { ALWAYS, addDays, isDay } from '../../shared/core/day.ts';
import { count, numeral, paragraph, table } from '../../shared/core/document.ts';
import { utcInstant } from '../../shared/core/time.ts';
import { utcTime } from '../../shared/desk/answers/common.ts';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { type AuditEvent, EVENT_KINDS } from '../../shared/desk/trail/events.ts';
import { type Content, html } from '../../shared/reports/html/html.ts';
import { bullets } from '../../shared/reports/html/page.ts';
import { costly } from '../access/limits.ts';
import { choice, field, query } from '../pages/forms.ts';
import { hereWith, show } from '../pages/page.ts';
import { drawn, folded, paged, tag } from '../pages/pieces.ts';
import type { Env, Request } from '../site.ts';
import { link, memberLink } from './links.ts';
import { linked } from './words.ts';

const USUAL_DAYS = 7;
const CHANGES_UNFOLDED = 3;
const CHANGES_ON_PAGE = 200;
/** A cell of a spreadsheet holds 32,767 characters, and a change up to 1,000. */
const CHANGES_IN_CELL = 20;

function changesOf(c: Request, { changes = [] }: AuditEvent): Content {
  if (changes.length <= CHANGES_UNFOLDED) return changes.length > 0 && bullets(changes);
  const more = changes.length - CHANGES_ON_PAGE;
  return folded(
    count(changes.length, 'change'),
    bullets(changes.slice(0, CHANGES_ON_PAGE)),
    more > 0 &&
      html`<p>And ${numeral(more)} more. Search for one, or ${link(hereWith(c, { csv: '1' }), 'take them all as CSV')}.</p>`,
  );
}

function whatOf(c: Request, event: AuditEvent): Content {
  const market = c.var.site.markets.find(({ name }) => name === event.market);
  const member = market && event.member ? html` · ${memberLink(market, event.member)}` : undefined;
  return html`${market ? linked(market, event.summary) : event.summary}${member}${changesOf(c, event)}`;
}

export const audit = new Hono<Env>().get('/audit', costly, async (c) => {
  const { store, markets } = c.var.site;
  const { market = '', kind = '', member: typed = '', q: search = '', ...asked } = c.req.query();
  const usual = search ? '' : addDays(utcInstant(store.clock.now()).slice(0, 10), -USUAL_DAYS);
  const [from, to] = [asked.from ?? usual, asked.to ?? ''].map((day) => (isDay(day) ? day : ''));
  const member = typed.trim();
  const scope = new Map(
    markets.filter(({ name }) => !market || name === market).map((one) => [one, member || undefined]),
  );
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
    `${utcTime(event.at)} UTC`,
    markets.find(({ name }) => name === event.market)?.title ?? '',
    event.problem ? tag(title(event), 'bad') : title(event),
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
      field('Only member (its id)', 'member', { value: member, isOptional: true }),
      field('From', 'from', { type: 'date', value: from, isOptional: true }),
      field('To', 'to', { type: 'date', value: to, isOptional: true }),
    ),
    html`<p>${count(events.length, 'event')}${from && ` from ${from}`}${to && ` up to ${to}`}. ${from && link(hereWith(c, { from: '', page: '1' }), 'Look at earlier days too')}</p>`,
    events.length === 0
      ? paragraph('Nothing matches.', 'quiet')
      : [drawn(sheet, rows, ['Time', ...columns.slice(1), { title: 'What', prose: true }]), pager],
  );
});
