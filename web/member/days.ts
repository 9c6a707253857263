import { readMemberDay } from '../../shared/jobs/run/member-days.ts';
import { withoutHeld } from '../../shared/reports/statement/statement.ts';
import { say } from '../../shared/wording/draft.ts';
import { refuse } from '../access/identify.ts';
import { openMarket } from '../open-market.ts';
import { pathOf } from '../pages/page.ts';
import type { Membership, Request, Site } from '../site.ts';

export const homeOf = ({ market, member }: Membership): string => pathOf('markets', market.name, 'members', member);

/** A member's part of a day's run, or of the latest. Undefined if there is none. */
export async function dayOf({ store }: Site, { market, member }: Membership, date?: string) {
  const { book } = await openMarket(store, market);
  const day = book.days.find((one) => one.date === (date ?? book.latest?.date));
  const found = day && (await readMemberDay(store, market.name, day, member));
  return found && withoutHeld(found);
}

export type OwnDay = NonNullable<Awaited<ReturnType<typeof dayOf>>>;

export async function ownDay({ var: place }: Pick<Request, 'var'>, date?: string): Promise<OwnDay> {
  const day = await dayOf(place.site, place.membership, date);
  if (!day) throw refuse(404, place.voice.text(say(date ? 'page-no-such-day' : 'page-no-figures')));
  return day;
}
