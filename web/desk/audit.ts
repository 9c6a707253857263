import { Hono } from 'hono';
import { addDays, isDay } from '../../shared/core/day.ts';
import { paragraph, table } from '../../shared/core/document.ts';
import { utcInstant } from '../../shared/core/time.ts';
import { utcTime } from '../../shared/desk/answers/common.ts';
import { auditTrail } from '../../shared/desk/trail/audit.ts';
import { EVENT_KINDS } from '../../shared/desk/trail/events.ts';
import { dataTable } from '../../shared/reports/html/table.ts';
import { costly } from '../access/limits.ts';
import { choice, field, query } from '../pages/forms.ts';
import { show } from '../pages/page.ts';
import type { Env } from '../site.ts';

const MOST_EVENTS = 500;

export const audit = new Hono<Env>().get('/audit', costly, async (c) => {
  const { store, markets } = c.var.site;
  const { market = '', kind = '', member = '', from: asked = '' } = c.req.query();
  const from = isDay(asked) ? asked : addDays(utcInstant(store.clock.now()).slice(0, 10), -7);
  const scope = new Map(
    markets.filter(({ name }) => !market || name === market).map((one) => [one, member || undefined]),
  );
  const events = (
    await auditTrail(store, scope, { range: { from, to: '9999-12-31' }, kinds: kind ? [kind] : undefined })
  ).reverse();
  const sheet = table(
    ['Time (UTC)', 'Market', 'Event', 'By', 'What'],
    events.map((event) => [
      utcTime(event.at),
      event.market ?? '',
      `${event.kind} ${event.outcome}`,
      event.by ?? '',
      [event.summary, ...(event.changes ?? []).slice(0, 20)].join(' '),
    ]),
  );
  return show(
    c,
    { kicker: 'Risk desk', title: 'Audit trail' },
    query(
      'Show',
      choice('Only market', 'market', ['', ...markets.map(({ name }) => name)], market),
      choice('Only kind', 'kind', ['', ...EVENT_KINDS], kind),
      field('Only member', 'member', { value: member, isOptional: true }),
      field('From', 'from', { type: 'date', value: from }),
    ),
    events.length > MOST_EVENTS &&
      paragraph(`The latest ${MOST_EVENTS} of ${events.length}. The CSV has them all.`, 'quiet'),
    { kind: 'drawn', table: sheet, markup: dataTable(sheet.columns, sheet.rows.slice(0, MOST_EVENTS)) },
  );
});
