import type { Account } from '../../clearing/members/roster.ts';
import type { Notice } from '../../clearing/notices/notice.ts';
import type { Day } from '../../core/day.ts';
import { asDay, asList, paragraph, say } from '../../wording/draft.ts';
import type { Order } from './order.ts';

/** More collateral would not have helped, so it asks for none. */
export function blockedOrdersNotice({ member, account }: Account, day: Day, orders: readonly Order[]): Notice {
  const ids = orders.map(({ submission }) => submission.id);
  return {
    ...{ kind: 'order-refused', to: { member }, account },
    key: JSON.stringify([account, day, 'blocked', ids.length, ids.at(-1)]),
    subject: say('block-orders-subject', { count: ids.length, account }),
    blocks: [paragraph(say('block-orders-lead', { day: asDay(day), account, orders: asList(ids) }))],
  };
}
