import type { Market } from '../../shared/clearing/market.ts';
import type { Content, Html } from '../../shared/reports/html/html.ts';
import { field, form, reason } from '../pages/forms.ts';
import { pathOf } from '../pages/page.ts';

/** Where a form goes to have its effect shown before anything is done. */
export const asking = (market: Market, what: string): string => `${pathOf('desk', market.name, what)}?ask=1`;

/** The decisions on a call. `which` is the field that names it. */
export const callForm = (market: Market, which: Content): Html =>
  form(
    asking(market, 'call'),
    { note: 'Note', extend: 'Extend', dispute: 'Mark disputed', cancel: 'Cancel the call' },
    which,
    reason('Reason (the member reads it, but for a note)'),
    field('To extend: until', 'until', { type: 'datetime-local', isOptional: true }),
  );

export { callLink } from './links.ts';
