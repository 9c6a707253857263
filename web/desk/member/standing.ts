import { callKey } from '../../../shared/clearing/commitments/call.ts';
import { restrainedBy } from '../../../shared/clearing/commitments/review.ts';
import type { Market } from '../../../shared/clearing/market.ts';
import { type Holder, holderOf, overlap } from '../../../shared/clearing/members/holder.ts';
import { openReviews } from '../../../shared/desk/lives/result.ts';
import type { OpenMarket } from '../../../shared/desk/stored-runs.ts';
import { readMemberDay } from '../../../shared/jobs/run/member-days.ts';
import type { Doubted } from '../../../shared/reports/doubt.ts';
import type { Piece } from '../../pages/page.ts';
import { notice } from '../../pages/pieces.ts';
import { link, reviewLink } from '../links.ts';

/** A member in the latest run, without the market's whole result. Its calls are whole: the desk sees what is held too. */
export async function standingOf(source: OpenMarket, member: string) {
  const { store, market, book } = source;
  const stored = book.days.find(({ date }) => date === book.latest?.date);
  const day = stored && (await readMemberDay(store, market.name, stored, member));
  const reviews = await openReviews(source);
  const calls = book.calls.filter((call) => call.member === member);
  const due = new Map(calls.map((call) => [callKey(call), call.due]));
  const reviewsOf = (holder: Holder) => reviews.filter((one) => restrainedBy(one).some((of) => overlap(of, holder)));
  const lacksData = (holder: Holder): boolean =>
    day?.incomplete && holder.account ? day.incomplete.includes(holderOf(holder)) : day?.isComplete === false;
  return {
    ...{ day, reviews, reviewsOf, lacksData },
    rows: [...(day?.requirements ?? []), ...(day?.affairs?.pools ?? [])].map((row) => ({
      ...row,
      due: due.get(callKey(row)) ?? null,
    })),
    calls,
    doubtOf: (holder: Holder): Doubted | undefined =>
      reviewsOf(holder).length > 0 ? 'under review' : lacksData(holder) ? 'data missing' : undefined,
  };
}

export type MemberStanding = Awaited<ReturnType<typeof standingOf>>;

export const doubtNotices = (market: Market, standing: MemberStanding, holder: Holder): Piece => [
  standing.lacksData(holder) &&
    notice('alert', 'Data is missing, so these figures may be too low. ', link('/desk', 'See what is missing')),
  standing
    .reviewsOf(holder)
    .map(({ id }) =>
      notice(
        'caution',
        'These figures are under review, and no call is closed or reduced on them: ',
        reviewLink(market, id),
      ),
    ),
];
