import type { Call, Part } from '../clearing/commitments/call.ts';
import type { CallDecision } from '../clearing/commitments/decision.ts';
import type { CallEvent, Ruling, Step } from '../clearing/commitments/journal.ts';
import { totalOf, unpaidParts } from '../clearing/commitments/parts.ts';
import type { Day } from '../core/day.ts';
import { money } from '../core/money.ts';
import { asList, asTime, say } from '../wording/draft.ts';
import { term } from '../wording/terms.ts';
import { because } from './call-events.ts';

/** The decisions that move parts, as the journal keeps them. */
export function rulingsOf(call: Call, decisions: readonly CallDecision[], reviews?: readonly string[]): Ruling[] {
  return decisions.flatMap((decision): Ruling[] => {
    if (decision.action === 'extend') return [{ action: 'extend', until: decision.until }];
    return decision.action === 'cancel'
      ? [{ action: 'cancel', amount: money(totalOf(unpaidParts(call))), reviews }]
      : [];
  });
}

/** A call with the last word on its dispute. */
export function withDispute(call: Call, decisions: readonly CallDecision[], today: Day): Call {
  const last = decisions.findLast((one) => one.call === call.id && ['dispute', 'end-dispute'].includes(one.action));
  return last ? { ...call, disputedOn: last.action === 'dispute' ? today : undefined } : call;
}

export function eventOf(call: Call, decision: CallDecision): CallEvent {
  const reason = /[.!?]$/.test(decision.reason) ? decision.reason : `${decision.reason}.`;
  const signed = { id: decision.call, by: decision.by };
  switch (decision.action) {
    case 'note':
      return { ...signed, event: 'noted', cause: reason };
    case 'unsent':
      return { ...signed, event: 'not sent', ...because(asList([term(reason.slice(0, -1)), reason.slice(-1)], '')) };
    case 'dispute':
      return { ...signed, event: 'disputed', ...because(say('event-disputed', { reason })) };
    case 'end-dispute':
      return { ...signed, event: 'dispute ended', ...because(say('event-dispute-ended', { reason })) };
    case 'cancel':
      return { ...signed, event: 'cancelled', ...because(say('event-cancelled', { reason })), amount: call.amount };
    case 'extend':
      return {
        ...signed,
        event: 'extended',
        ...because(say('event-extended', { due: asTime(decision.until), reason })),
      };
  }
}

/** Law 2: a letter that did not reach its member asked for nothing. Without a number, none did. */
export function withoutLetter(steps: readonly Step[], letter: number | undefined): Step[] {
  const unsent = (part: Part): Part => ({
    ...{ ...part, sent: false, lateNoticeOn: undefined },
    otherwise: part.otherwise && { ...part.otherwise, sent: false },
  });
  return steps.map((step, index) => {
    if (letter !== undefined && step.asked?.letter !== letter) return step;
    const opening = index === 0 || letter === undefined ? step.opening : undefined;
    return { ...step, asked: undefined, opening: opening && { ...opening, parts: opening.parts.map(unsent) } };
  });
}
