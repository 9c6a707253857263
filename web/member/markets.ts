import { html } from '../../shared/reports/html/html.ts';
import { say } from '../../shared/wording/draft.ts';
import { show } from '../pages/page.ts';
import type { Membership, Request } from '../site.ts';
import { dayOf, homeOf } from './days.ts';
import { speakTo } from './frame.ts';
import { sheet } from './sheet.ts';
import { summaryOf } from './summary.ts';

/** For someone who acts for several members, or in several markets. */
export async function ownMarkets(c: Request, first: Membership): Promise<Response> {
  await speakTo(c, first);
  const { site, person, voice } = c.var;
  const rows = await Promise.all(
    person.memberships.map(async (membership) => {
      const day = await dayOf(site, membership);
      return { ...membership, day, summary: day && (await summaryOf(site, membership, day)) };
    }),
  );
  return show(
    c,
    { title: voice.text(say('page-markets')) },
    sheet(c, rows, [
      {
        ...{ name: 'Member', title: say('page-member') },
        cell: ({ name }) => name,
        shown: (row) => html`<a href="${homeOf(row)}">${row.name}</a>`,
      },
      { name: 'Market', title: say('page-market'), cell: ({ market }) => market.title },
      { name: 'Day', title: say('page-day'), kind: 'day', cell: ({ day }) => day?.date },
      {
        ...{ name: 'Standing', title: say('page-standing'), kind: 'prose' },
        cell: ({ summary }) => voice.text(summary?.brief ?? say('page-no-figures')),
      },
    ]),
  );
}
