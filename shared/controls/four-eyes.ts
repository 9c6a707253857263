import type { Call } from '../clearing/commitments/call.ts';
import type { LedgerEvent } from '../clearing/commitments/commitments.ts';
import type { Review } from '../clearing/commitments/review.ts';

export { controlsOf, hadFourEyes, hasFourEyes, needsFourEyes } from '../clearing/commitments/controls-in-force.ts';

/** The call that a request for a second person is about. */
export const callRequested = ({ proposal }: Review): string | undefined =>
  proposal && 'call' in proposal ? proposal.call : undefined;

/** A request ends in the run that closes its call, so that nobody approves the cancelling of a call that has been paid. */
export function withoutLapsedRequests(reviews: readonly Review[], open: readonly Call[]) {
  const lapsed = reviews.filter((one) => callRequested(one) && !open.some(({ id }) => id === callRequested(one)));
  const events = lapsed.map(
    (one): LedgerEvent => ({
      ...{ kind: 'review', id: one.id, holder: null, event: 'ended' },
      cause: `Call ${callRequested(one)} has closed, so there is nothing left to approve.`,
    }),
  );
  return { reviews: reviews.filter((one) => !lapsed.includes(one)), events };
}
