import { Hono } from 'hono';
import { usageWarningPct } from '../../shared/clearing/notices/warning-parameters.ts';
import { fieldError } from '../../shared/core/errors.ts';
import { decimal } from '../../shared/core/money.ts';
import { actOn } from '../../shared/jobs/operations/index.ts';
import { asNumber, heading, paragraph, say } from '../../shared/wording/draft.ts';
import { reasonField } from '../forms/field.ts';
import { show } from '../pages/page.ts';
import type { Env } from '../site.ts';
import { homeOf, ownDay } from './days.ts';
import { entering } from './entering.ts';
import { memberForm } from './form.ts';
import { pageOf, worded } from './frame.ts';
import { tokenSection } from './tokens.ts';

/** A colleague has been first. */
const ALREADY_SO = { request: 'nothing', perform: async () => undefined };

export const disputeForm = memberForm<unknown>({
  path: 'dispute',
  title: ({ voice }) => voice.text(say('page-dispute')),
  fields: ({ voice }) => [
    { name: 'call' },
    reasonField(voice.text(say('page-dispute-why')), voice.text(say('page-dispute-hint'))),
  ],
  async act(place, { call, reason }) {
    const open = (await ownDay({ var: place })).calls.find(({ id }) => id === call);
    if (!open) throw fieldError('', place.voice.text(say('page-not-your-call')));
    return open.disputedOn ? ALREADY_SO : actOn('call', { call, action: 'dispute', reason });
  },
  about: ({ voice }) => voice.blocks([paragraph(say('page-dispute-hint'))]),
  done: (_, __, { voice }) => voice.text(say('page-dispute-done')),
});

const thresholdForm = memberForm({
  path: 'threshold',
  title: ({ voice }) => voice.text(say('page-threshold-set')),
  fields: ({ voice }) => [
    {
      name: 'percent',
      kind: 'number',
      unit: '%',
      label: voice.text(say('page-threshold-label')),
      hint: voice.text(say('page-threshold-hint')),
    },
  ],
  async act(place, { percent = '' }) {
    const { voice, membership } = place;
    const value = decimal(percent);
    // Nobody wants a warning at 1% or less, so it is a fraction.
    if (value.gt(0) && value.lte(1))
      throw fieldError(
        'percent',
        voice.text(say('page-threshold-fraction', { typed: asNumber(percent), meant: asNumber(value.times(100)) })),
      );
    if (value.isZero() || value.gt(100)) throw fieldError('percent', voice.text(say('page-threshold-range')));
    if (value.eq((await ownDay({ var: place })).warningPct ?? 0)) return ALREADY_SO;
    const row = { name: usageWarningPct.name, member: membership.member, value: percent, reason: 'Set by the member' };
    return entering(place, 'parameters', `warning-${membership.member}`, ({ date }) => ({ ...row, from: date }));
  },
  done: ({ percent = '' }, _, { voice }) => voice.text(say('page-threshold-now', { percent: asNumber(percent) })),
  next: ({ membership }) => `${homeOf(membership)}/settings`,
});

export const requests = new Hono<Env>()
  .get('/settings', async (c) => {
    const percent = (await ownDay(c)).warningPct ?? usageWarningPct.values[0]?.value ?? '';
    return show(
      c,
      pageOf(c, say('page-settings')),
      worded(c, heading(say('page-threshold')), paragraph(say('page-threshold-now', { percent: asNumber(percent) }))),
      await thresholdForm.draw(c),
      await tokenSection(c),
    );
  })
  .route('/', disputeForm.routes)
  .route('/', thresholdForm.routes);
