import { isOpen } from '../clearing/commitments/call.ts';
import type { CallDecision, Decision, ReviewDecision, VoidDecision } from '../clearing/commitments/decision.ts';
import { callsIn, type Journal } from '../clearing/commitments/journal.ts';
import type { Review } from '../clearing/commitments/review.ts';
import { REVIEW } from '../clearing/commitments/review-parameters.ts';
import type { Context } from '../clearing/market.ts';
import { type Day, daysBetween } from '../core/day.ts';
import { UserError } from '../core/errors.ts';
import { decimal, formatMoney } from '../core/money.ts';
import { samePerson } from '../core/person.ts';
import { epochMs, formatMoment, hasPassed, type Moment } from '../core/time.ts';
import { controlsOf, needsFourEyes } from './four-eyes.ts';

/** The review that a verdict is on. Throws where it is not this person's to give. */
export function reviewFor(context: Context, { action, review: id, by }: ReviewDecision): Review {
  const review = context.ledger.reviews.find((one) => one.id === id);
  if (!review) throw new UserError(`There is no open review ${id}. "ballast reviews" lists those that are.`);
  const needsAnother = action === 'approve' && (review.proposal || needsFourEyes(context));
  if (needsAnother && review.broughtBy.some((person) => samePerson(person, by))) {
    throw new UserError(`${by} brought this change, and under the four-eyes rule cannot also approve it.`);
  }
  const { proposal, amount } = review;
  const call = context.openCalls.find((one) => proposal && 'call' in proposal && one.id === proposal.call);
  if (action === 'approve' && call && amount && decimal(call.amount).gt(amount)) {
    const [was, is] = [amount, call.amount].map((sum) => formatMoney(sum, call.currency));
    throw new UserError(
      `Call ${call.id} has grown from ${was} to ${is} since this was asked for. Reject it, and ask again.`,
    );
  }
  return review;
}

/** A proposal as it takes effect, under both names. */
export const seconded = <D extends Decision>(proposal: D, { by }: ReviewDecision): D => ({
  ...proposal,
  by: `${proposal.by}, approved by ${by}`,
});

export interface Sorted {
  /** The reviews that are decided. */
  readonly verdicts: ReadonlyMap<string, ReviewDecision>;
  /** What takes effect on calls now. */
  readonly onCalls: readonly CallDecision[];
  /** What waits for a second person. */
  readonly proposals: readonly (CallDecision | VoidDecision)[];
}

/** Throws where the decision cannot be taken on these calls. */
function checkDecision(journals: readonly Journal[], decision: CallDecision, now: { today: Day; asOf: Moment }) {
  if (decision.action === 'unsent') return;
  const call = journals.flatMap(callsIn).findLast(({ id }) => id === decision.call);
  if (!call) throw new UserError(`There is no open call ${decision.call}. "ballast calls" lists those that are.`);
  if (!isOpen(call) && decision.action !== 'note')
    throw new UserError(`Call ${call.id} was closed on ${call.changedOn}.`);
  if (decision.action === 'end-dispute' && !call.disputedOn) throw new UserError(`Call ${call.id} is not disputed.`);
  if (decision.action !== 'extend') return;
  const until = formatMoment(decision.until);
  if (epochMs(decision.until) <= epochMs(call.due)) {
    throw new UserError(`Call ${call.id} is due by ${formatMoment(call.due)}, so ${until} is no extension.`);
  }
  if (hasPassed(now, decision.until)) throw new UserError(`${until} has passed: it is ${formatMoment(now.asOf)}.`);
}

/** A slip in the year would cancel the call in all but name, and an extension cannot be taken back. */
function checkExtension(context: Context, until: Moment): void {
  const most = controlsOf(context).integer(REVIEW.extensionDays).value;
  if (daysBetween(context.today, until.slice(0, 10)) > most)
    throw new UserError(
      `${formatMoment(until)} is more than ${most} days ahead, which is the longest extension that is allowed.`,
    );
}

/** A run only ever proposes to void: one that takes effect is an entry of its own in the log. */
export function sortDecisions(context: Context, decisions: readonly Decision[]): Sorted {
  const verdicts = new Map<string, ReviewDecision>();
  const onCalls: CallDecision[] = [];
  const proposals: (CallDecision | VoidDecision)[] = [];
  for (const decision of decisions) {
    if ('review' in decision) {
      const { proposal } = reviewFor(context, decision);
      verdicts.set(decision.review, decision);
      if (decision.action === 'approve' && proposal && 'call' in proposal) onCalls.push(seconded(proposal, decision));
    } else if (decision.action === 'void') proposals.push(decision);
    else if ('call' in decision) {
      checkDecision(context.ledger.journals, decision, context);
      if (decision.action === 'extend') checkExtension(context, decision.until);
      (decision.action === 'cancel' && needsFourEyes(context, decision.madeOn) ? proposals : onCalls).push(decision);
    }
  }
  return { verdicts, onCalls, proposals };
}
