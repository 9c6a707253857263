import { restrainedBy } from '../clearing/commitments/review.ts';
import { type DayResult, isCompleteFor } from '../clearing/day-result.ts';
import { type Holder, overlap } from '../clearing/members/holder.ts';
import { groupBy, memoize } from '../core/collections.ts';
import { type Content, html } from './html/html.ts';

export type Doubted = 'under review' | 'data missing';

type Grounds = Pick<DayResult, 'status' | 'gaps' | 'reviews'>;

const restrained = memoize(({ reviews = [] }: Grounds) =>
  groupBy(reviews.flatMap(restrainedBy), ({ member }) => member),
);

/** Why a holder's figures cannot be relied on yet. Without a holder: why the market's totals cannot. */
export function doubtOf(result: Grounds, holder?: Holder): Doubted | undefined {
  const byMember = restrained(result);
  const isReviewed = holder ? byMember.get(holder.member)?.some((one) => overlap(one, holder)) : byMember.size > 0;
  if (isReviewed) return 'under review';
  return (holder ? isCompleteFor(result, holder) : result.status === 'complete') ? undefined : 'data missing';
}

/** Goes after a figure. It is a word as well as a colour, so that it is printed and read aloud. */
export const doubtMark = (why: Doubted | undefined): Content => why && html` <span class="tag doubt">${why}</span>`;
