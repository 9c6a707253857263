import type { Call, RunDay } from '../clearing/commitments/call.ts';
import type { CallDecision } from '../clearing/commitments/decision.ts';
import { type Exposure, shortBy } from '../clearing/commitments/exposure.ts';
import type { CallEvent, Journal, Step, Told } from '../clearing/commitments/journal.ts';
import { callsIn } from '../clearing/commitments/journal.ts';
import { totalOf } from '../clearing/commitments/parts.ts';
import type { Day } from '../core/day.ts';
import { decimal, type Money, max, min, money, ZERO } from '../core/money.ts';
import type { Moment } from '../core/time.ts';
import { eventsBetween, type Help, newlyLate, returnedPayments, sideEvents } from './call-events.ts';
import { closedBy, type Now, staged } from './call-news.ts';
import { depositedSince, type Owed, partsIn } from './fold.ts';
import { madeOn } from './look-back.ts';

export interface Run extends RunDay, Now {
  /** When the run before was made. */
  readonly lastAsOf: Moment;
  /** The first day that a correction still reaches. */
  readonly horizon: Day;
  readonly decisions: readonly CallDecision[];
  /** Whether any mail goes with it. */
  readonly mayTell: boolean;
  newId(holder: Pick<Call, 'member' | 'account' | 'pool'>): string;
}

/** What a run finds of one holder. */
export interface Finding extends Pick<Call, 'account' | 'pool' | 'paymentInDoubt'>, Pick<Step, 'frozen' | 'reviews'> {
  readonly exposure: Exposure;
  /** The journal's steps, by today's files as far as those can be trusted. */
  readonly steps: readonly Step[];
  readonly held: Money;
  readonly figures?: Told['figures'];
  /** How the holder comes to be bound by its deadlines in this run, if it does. */
  readonly binds: 'mail' | 'history' | undefined;
  /** A review has thrown out a figure that its call rested on. */
  readonly isThrownOut?: boolean;
}

export const tranchesOf = ({ posted, parts }: Owed) => [...posted, ...parts.filter(({ cancelled }) => !cancelled)];

/** The call that stands for what is owed, and how it differs from the open one. Undefined if there is neither. */
export function movedOn(
  journal: Journal | undefined,
  open: Call | undefined,
  owed: Owed,
  steps: readonly Step[],
  found: Finding,
  run: Run,
): { call: Call; events: CallEvent[] } | undefined {
  const tranches = tranchesOf(owed);
  if (!open && tranches.length === owed.posted.length) return undefined;
  const { account, pool, frozen, paymentInDoubt } = found;
  const { member, currency, required, cashRequired, cash } = found.exposure;
  const resumes = open?.id ?? tranches.find(({ call }) => call)?.call;
  const same = open ?? (journal && callsIn(journal).find(({ id }) => id === resumes));
  const [amount, posted] = [totalOf(tranches), totalOf(owed.posted)];
  const inCash = decimal(cashRequired)
    .minus(cash)
    .minus(totalOf(owed.parts.filter((part) => part.cancelled)));
  const stood = frozen && open?.currency === currency ? open : undefined;
  const draft: Call = {
    id: resumes ?? run.newId({ member, account, pool }),
    ...{ member, account, pool, currency, tranches, paymentInDoubt },
    ...(stood && decimal(stood.amount).eq(amount)
      ? { required: stood.required, cashRequired: stood.cashRequired }
      : { required, cashRequired }),
    openedOn:
      same?.openedOn ?? steps.find(({ asked }) => resumes && asked?.call === resumes)?.asked?.openedOn ?? run.today,
    disputedOn: same?.disputedOn,
    stage: open?.stage ?? 'opened',
    changedOn: open?.changedOn ?? run.today,
    due: same?.due ?? run.asOf,
    amount: money(amount),
    cashAmount: money(min(max(inCash, stood?.cashAmount ?? 0), amount)),
    askedInCash: tranches.every(({ sent }) => sent) || found.binds ? undefined : (journal?.told?.cashAmount ?? '0.00'),
    posted: posted.gt(0) ? money(posted) : undefined,
  };
  if (found.exposure.inDefault) {
    const cause = "The default's claim has taken its place.";
    const closing: CallEvent = { id: draft.id, event: 'closed', amount: open?.amount, cause };
    return { call: closedBy(draft, 'default', run.today), events: [closing] };
  }
  const was = open ? partsIn(open.tranches, open.currency, currency) : [];
  const { events, cause } = eventsBetween(was, draft, helpOf(journal, open, steps, found));
  if (tranches.length === 0) {
    const closing: CallEvent = { id: draft.id, event: 'closed', cause: 'Nothing more is due.' };
    return { call: closedBy(draft, cause, run.today), events: [...events, closing] };
  }
  const all = [
    ...returnedPayments(journal?.steps.at(-1)?.exposure, found.exposure, draft),
    ...sideEvents(open, draft),
    ...events,
  ];
  const raising: CallEvent['event'][] = ['increased', 'brought forward', 'resumed', 'more in cash'];
  const call = staged(
    draft,
    open ? (all.some(({ event }) => raising.includes(event)) ? 'increased' : undefined) : 'opened',
    run,
  );
  return { call, events: [...all, ...newlyLate(open, run.lastAsOf, call, run.asOf)] };
}

/** A payment is a deposit since the call was made. A correction is a day on which it was made that now gives less. */
function helpOf(journal: Journal | undefined, open: Call | undefined, steps: readonly Step[], found: Finding): Help {
  if (!journal || !open) return { collateral: ZERO, correction: ZERO, requirement: ZERO, hasFallen: true };
  const paidBy = (some: readonly Step[], day: Day) =>
    depositedSince(
      some.filter(({ today }) => today <= day),
      open.openedOn,
    );
  const newlyPaid = (day: Day) => max(paidBy(steps, day).minus(paidBy(journal.steps, day)), 0);
  const falls = [...madeOn(open)].flatMap((day) => {
    const [then, now] = [journal.steps, found.steps].map((all) => all.findLast(({ today }) => today === day));
    return then && now ? shortBy(then.exposure).minus(shortBy(now.exposure)).minus(newlyPaid(day)) : [];
  });
  const [last = found.exposure, { required, cashRequired }] = [found.steps.at(-1)?.exposure, found.exposure];
  return {
    collateral: found.frozen ? ZERO : newlyPaid(steps.at(-1)?.today ?? '').plus(open.posted ?? 0),
    correction: found.isThrownOut ? decimal(open.amount) : max(0, ...falls),
    requirement: max(decimal(last.required).minus(required), 0),
    hasFallen: decimal(required).lt(open.required) || decimal(cashRequired).lt(open.cashRequired),
  };
}
