import { groupBy } from '../../shared/core/collections.ts';
import { sum } from '../../shared/core/money.ts';
import { asList, asMoney, asTime, say, sentences } from '../../shared/wording/draft.ts';
import type { Membership, Site } from '../site.ts';
import { shortAhead } from './ahead.ts';
import type { OwnDay } from './days.ts';
import { duesOf } from './dues.ts';
import { watchesOf } from './watches.ts';

/** How a member stands, in a line. It is good only if there is nothing to pay, nothing to watch and nothing in doubt. */
export async function summaryOf(site: Site, membership: Membership, day: OwnDay) {
  const [dues, watches] = [duesOf(day), watchesOf(day, await shortAhead(site, membership, day))];
  const owed = dues.filter(({ amount }) => amount !== '0.00');
  const [first] = owed;
  const totals = [...groupBy(owed, ({ currency }) => currency)].map(([currency, own]) =>
    asMoney(sum(own.map(({ amount }) => amount)), currency),
  );
  const isWell = dues.length + watches.length === 0 && day.isComplete && !day.isUnderReview;
  const lead = first
    ? say('page-to-pay-total', { amount: asList(totals, ' + ') })
    : say(isWell ? 'page-all-well' : 'page-nothing-called');
  const when = first?.isOverdue
    ? say('page-some-overdue')
    : first?.due && say('page-first-due', { due: asTime(first.due) });
  const watch = watches.length > 0 && say('page-watch-count', { count: watches.length });
  const doubt = !day.isComplete ? say('page-provisional') : day.isUnderReview && say('page-under-review');
  return {
    ...{ dues, watches, lead },
    tone: first ? 'alert' : isWell ? 'good' : 'caution',
    rest: sentences(when, watch),
    /** For a list of several markets, in whose zones a time would need naming. */
    brief: sentences(lead, first?.isOverdue && when, watch, doubt),
  } as const;
}
