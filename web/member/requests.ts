import { Hono } from 'hono';
import { usageWarningPct } from '../../shared/clearing/notices/warning-parameters.ts';
import { heading, paragraph } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { enterAndRun } from '../../shared/jobs/run/enter-and-run.ts';
import { costly } from '../access/limits.ts';
import { field, form, posted } from '../pages/forms.ts';
import { show } from '../pages/page.ts';
import type { Env } from '../site.ts';
import { homeOf, ownDay, pageOf } from './days.ts';
import { tokenSection } from './tokens.ts';

export const requests = new Hono<Env>()
  .post('/dispute', costly, async (c) => {
    const { site, person, membership } = c.var;
    const { call = '', reason = '' } = await posted(c);
    await site.change(async () => {
      const open = (await ownDay(c)).calls.find(({ id }) => id === call);
      if (!open) throw new UsageError('That is not an open call of yours.');
      // A second click finds the dispute on record.
      if (!open.disputedOn) await perform({ ...site, by: person.by }, 'call', { call, action: 'dispute', reason });
    });
    return c.redirect(homeOf(membership), 303);
  })
  .get('/settings', async (c) => {
    const home = homeOf(c.var.membership);
    return show(
      c,
      pageOf(c, 'Settings'),
      heading('Your warning threshold'),
      paragraph(
        `We write to you when a requirement passes ${(await ownDay(c)).warningPct ?? usageWarningPct.values[0]?.value}% of its collateral.`,
      ),
      form(`${home}/threshold`, 'Set it', field('Warn above, in per cent', 'percent')),
      await tokenSection(c),
    );
  })
  .post('/threshold', costly, async (c) => {
    const { site, market, person, membership } = c.var;
    const { percent: value } = await posted(c);
    const row = { name: usageWarningPct.name, member: membership.member, value, reason: 'Set by the member' };
    await site.change(() =>
      enterAndRun(
        site.store,
        market,
        'parameters',
        `warning-${membership.member}`,
        ({ date }) => ({ ...row, from: date }),
        person.by,
      ),
    );
    return c.redirect(`${homeOf(membership)}/settings`, 303);
  });
