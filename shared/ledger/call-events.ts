import type { Call, Cause, Part } from '../clearing/commitments/call.ts';
import type { Exposure } from '../clearing/commitments/exposure.ts';
import type { CallEvent, CallEventName } from '../clearing/commitments/journal.ts';
import { lateParts, scheduleOf, split, totalOf } from '../clearing/commitments/parts.ts';
import { groupBy } from '../core/collections.ts';
import { type Decimal, decimal, max, min, money } from '../core/money.ts';
import { epochMs, type Moment } from '../core/time.ts';
import { asMoney, asTime, say, type Text } from '../wording/draft.ts';
import { term } from '../wording/terms.ts';
import { english } from '../wording/voice.ts';

/** By how much each cause would have eased a call by itself. */
export type Help = Readonly<Record<Exclude<Cause, 'operator' | 'default'>, Decimal>> & {
  /** Whether the requirement is lower. If not, any help under that name is collateral that is valued higher. */
  readonly hasFallen: boolean;
};

/** An event's cause: in English for the record, and as facts for the next letter. */
export const because = (words: Text): Pick<CallEvent, 'cause' | 'words'> => ({ cause: english(words), words });

/** Sets the parts of two lists against each other, as far as they are alike. */
function paired(was: readonly Part[], is: readonly Part[], areAlike: (a: Part, b: Part) => boolean) {
  const pairs: [was: Part, is: Part][] = [];
  let gone = [...was];
  const come = is.flatMap((part) => {
    const alike = gone.filter((one) => areAlike(one, part));
    const [taken, rest] = split(alike, part.amount);
    gone = [...gone.filter((one) => !alike.includes(one)), ...rest];
    pairs.push(...taken.map((one): [Part, Part] => [one, { ...part, amount: one.amount }]));
    return split([part], totalOf(taken))[1];
  });
  return { pairs, come, gone: gone.sort((a, b) => epochMs(a.due) - epochMs(b.due)) };
}

const CAUSES = ['collateral', 'correction', 'requirement'] as const;

/** What has happened to a call's parts between two runs, and which cause has eased it most. */
export function eventsBetween(was: readonly Part[], call: Call, help: Help): { events: CallEvent[]; cause: Cause } {
  const { id, currency } = call;
  const same = paired(was, call.tranches, (a, b) => a.sent === b.sent && epochMs(a.due) === epochMs(b.due));
  const [paid, unpaid] = split(same.gone, help.collateral);
  const isSamePart = (a: Part, b: Part): boolean => (a.aroseOn && b.aroseOn ? a.aroseOn === b.aroseOn : a.no === b.no);
  const { pairs, come, gone } = paired(unpaid, same.come, isSamePart);
  const corrected = min(totalOf(gone), help.correction);
  const eased = { collateral: totalOf(paid), correction: corrected, requirement: totalOf(gone).minus(corrected) };
  const [withdrawn, fallen] = split(gone, corrected);
  const easing = (
    event: CallEventName,
    parts: readonly Part[],
    name: `event-${'paid' | 'corrected' | 'fallen' | 'revalued'}`,
  ): CallEvent[] =>
    [...groupBy(parts, (part) => event !== 'paid' && !part.call && !part.sent)].map(([isUnasked, some]) => ({
      ...{ id, event, amount: money(totalOf(some)) },
      ...because(say(name, { amount: asMoney(totalOf(some), currency) })),
      isUnasked: isUnasked || undefined,
    }));
  const moved = (isMoved: (was: Part, is: Part) => boolean) => pairs.flatMap(([a, b]) => (isMoved(a, b) ? b : []));
  const [resumed, added] = [come.filter((part) => part.call), come.filter((part) => !part.call)];
  const size = (cause: (typeof CAUSES)[number]): Decimal =>
    min(max(eased[cause], help[cause]), totalOf([...paid, ...gone]));
  return {
    cause: CAUSES.toSorted((a, b) => size(b).comparedTo(size(a)))[0] ?? 'requirement',
    events: [
      ...easing('paid', paid, 'event-paid'),
      ...easing('corrected', withdrawn, 'event-corrected'),
      ...easing('reduced', fallen, help.hasFallen ? 'event-fallen' : 'event-revalued'),
      ...eachDeadline(call, 'resumed', resumed, (facts, { sent, bounced }) =>
        say(`event-${bounced ? 'bounced' : 'owed'}${sent ? '-as-before' : ''}`, facts),
      ),
      ...eachDeadline(
        call,
        'rescheduled',
        moved(
          (a, b) =>
            a.sent &&
            !b.extended &&
            epochMs(b.due) > epochMs(a.due) &&
            (b.sent || b.basis !== a.basis || Boolean(b.rule)),
        ),
        (facts) => say('event-rescheduled', facts),
      ),
      ...eachDeadline(call, was.length + resumed.length > 0 ? 'increased' : 'opened', added, (facts) =>
        say('event-called', facts),
      ),
      ...eachDeadline(
        call,
        'brought forward',
        moved((a, b) => epochMs(b.due) < epochMs(a.due)),
        (facts) => say('call-part-forward', facts),
      ),
    ],
  };
}

/** One event for each deadline among some parts. */
function eachDeadline(
  { id, currency }: Call,
  event: CallEventName,
  parts: readonly Part[],
  words: (facts: Record<'amount' | 'due' | 'basis', Text>, part: Part) => Text,
): CallEvent[] {
  return scheduleOf(parts).flatMap(({ amount, due, basis }) => {
    const part = parts.find((one) => one.due === due && one.basis === basis);
    const facts = { amount: asMoney(amount, currency), due: asTime(due), basis: term(basis) };
    return part ? { id, event, amount, ...because(words(facts, part)) } : [];
  });
}

export function returnedPayments(before: Exposure | undefined, { reversed = [] }: Exposure, call: Call): CallEvent[] {
  return reversed
    .filter((one) => !before?.reversed?.some(({ id }) => id === one.id))
    .map(({ amount }) => ({
      ...{ id: call.id, event: 'payment returned', amount },
      ...because(say('event-returned', { amount: asMoney(amount, call.currency) })),
    }));
}

export function sideEvents(was: Call | undefined, call: Call): CallEvent[] {
  const { id, cashAmount, currency } = call;
  const events: CallEvent[] = [];
  if (was && was.member !== call.member)
    events.push({ id, event: 'transferred', ...because(say('event-transferred')) });
  if (was && decimal(cashAmount).gt(was.cashAmount))
    events.push({
      id,
      event: 'more in cash',
      ...because(say('event-more-in-cash', { amount: asMoney(cashAmount, currency) })),
    });
  return events;
}

export function newlyLate(was: Call | undefined, lastAsOf: Moment, call: Call, asOf: Moment): CallEvent[] {
  const known = new Set((was ? lateParts(was, { asOf: lastAsOf }) : []).map(({ due }) => due));
  const late = lateParts(call, { asOf }).filter(({ due }) => !known.has(due));
  return eachDeadline(call, 'overdue', late, (facts) => say('event-overdue', facts));
}
