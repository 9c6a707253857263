import type { Call } from '../clearing/commitments/call.ts';
import type { LedgerEvent } from '../clearing/commitments/commitments.ts';
import type { Review } from '../clearing/commitments/review.ts';
import { REVIEW } from '../clearing/commitments/review-parameters.ts';
import { parameterRows } from '../clearing/datasets.ts';
import type { Context } from '../clearing/market.ts';
import { memoize } from '../core/collections.ts';
import type { Day } from '../core/day.ts';
import { Parameters } from '../core/parameters.ts';

// Who may decide, and what is doubted, are matters of the day on which a run is made, and not of its business date.

const trustedParameters = memoize(
  ({ ledger, today }: Context) => new Parameters(ledger.trusted?.parameters ?? [], today),
);

const filedOn = ({ parameters, facts, date }: Context, day: Day): Parameters =>
  day === date ? parameters : new Parameters(facts.all(parameterRows), day);

/** By the files alone. */
export const hasFourEyes = (context: Context, day = context.today): boolean =>
  filedOn(context, day).flag(REVIEW.fourEyes).value;

export const hadFourEyes = (context: Context): boolean => trustedParameters(context).flag(REVIEW.fourEyes).value;

/** Turning the rule off is itself a change that needs a second person. */
export const needsFourEyes = (context: Context, day?: Day): boolean =>
  hasFourEyes(context, day) || hadFourEyes(context);

/** The thresholds in force. Under four eyes a new one counts once it is approved, or a slip's author could lift it. */
export const controlsOf = (context: Context): Parameters =>
  hadFourEyes(context) ? trustedParameters(context) : filedOn(context, context.today);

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
