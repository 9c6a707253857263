import { type Call, isOpen, type Stage } from '../clearing/commitments/call.ts';
import type { CallEvent, CallEventName, Told } from '../clearing/commitments/journal.ts';
import { inOrder, lateParts, scheduleOf, totalOf, unpaidParts } from '../clearing/commitments/parts.ts';
import type { Day } from '../core/day.ts';
import { decimal, type Money } from '../core/money.ts';
import { epochMs, type Moment } from '../core/time.ts';

export type News =
  | 'opened'
  | 'increased'
  | 'reduced'
  | 'rescheduled'
  | 'extended'
  | 'disputed'
  | 'dispute-ended'
  | 'reminded'
  | 'overdue'
  | 'met'
  | 'transferred';

export type Rise = 'raised' | 'renewed' | 'brought-forward' | 'more-in-cash';

/** What a letter about a call has to say. */
export interface CallNews {
  readonly news: News;
  readonly call: Call;
  /** As the member last heard of it, and what has happened since. */
  readonly told: Told | undefined;
  readonly untold: readonly CallEvent[];
  /** What is short beside it, and not called. */
  readonly cancelled?: Money;
  /** Set where the day's figures are not for this reader: they are held, or another member's. */
  readonly withoutFigures?: true;
}

export interface Now {
  readonly today: Day;
  readonly asOf: Moment;
  readonly isWorkingDay: boolean;
}

const REMINDER_MS = 24 * 3_600_000;

/** A call with the stage and the deadline that its parts give it. `news` is the stage that this run's events give. */
export function staged(call: Call, news: Stage | undefined, run: Omit<Now, 'isWorkingDay'>): Call {
  const [next] = unpaidParts(call);
  const due = (next ?? call.tranches.at(-1))?.due ?? call.due;
  const leftMs = epochMs(due) - epochMs(run.asOf);
  const isNear = next?.sent && leftMs < REMINDER_MS && (leftMs >= 0 || call.stage === 'reminded');
  const isReminded = isNear && (call.changedOn < run.today || call.stage === 'reminded');
  const resting = call.stage === 'increased' ? 'increased' : 'opened';
  const lateThrough = lateParts(call, run).at(-1)?.due;
  const stage = lateThrough ? 'overdue' : (news ?? (isReminded ? 'reminded' : resting));
  return { ...call, due, stage, lateThrough, changedOn: news || stage !== call.stage ? run.today : call.changedOn };
}

export const closedBy = (call: Call, cause: Call['closedBy'], today: Day): Call => ({
  ...call,
  ...{ stage: 'met', closedBy: cause, changedOn: today, posted: undefined, paymentInDoubt: undefined },
  ...{ amount: '0.00', cashAmount: '0.00', tranches: [] },
});

const termsOf = (call: Call): string => JSON.stringify([scheduleOf(inOrder(call.tranches)), call.cashAmount]);
const dueBy = ({ tranches }: Call, due: Moment) => totalOf(tranches.filter((one) => epochMs(one.due) <= epochMs(due)));

const isSooner = (call: Call, told: Call): boolean =>
  call.tranches.some(({ due }) => dueBy(call, due).gt(dueBy(told, due)));

/** In what way a call that has not fallen asks for more than its last letter did, if it does. */
export function riseOf({ call, told, untold }: Omit<CallNews, 'news'>): Rise | undefined {
  const has = (name: CallEventName): boolean => untold.some(({ event }) => event === name);
  if (!told || decimal(call.amount).gt(told.amount)) return 'raised';
  if (has('paid') && has('increased')) return 'renewed';
  if (isSooner(call, told)) return 'brought-forward';
  return decimal(call.cashAmount).gt(told.cashAmount) ? 'more-in-cash' : undefined;
}

/** The one comparison with the last letter. Undefined if that still says it all. */
export function newsOf({ call, told, untold }: Omit<CallNews, 'news'>, now: Now): News | undefined {
  if (!isOpen(call)) return told && 'met';
  const has = (name: CallEventName): boolean => untold.some(({ event }) => event === name);
  const late = call.paymentInDoubt ? [] : lateParts(call, now);
  if (late.length > 0 && (told?.stage !== 'overdue' || late.some(({ lateNoticeOn }) => !lateNoticeOn)))
    return 'overdue';
  if (!told || told.currency !== call.currency) return 'opened';
  // A new part binds only by a letter, even where the amount and the deadline are as they were.
  if (termsOf(call) !== termsOf(told) || unpaidParts(call).some(({ sent }) => !sent)) {
    if (decimal(call.amount).lt(told.amount))
      return isSooner(call, told) ? 'rescheduled' : has('extended') ? 'extended' : 'reduced';
    if (riseOf({ call, told, untold })) return 'increased';
    if (has('extended')) return 'extended';
    if (call.cashAmount !== told.cashAmount) return 'reduced';
    // The subject of a late call gives a day that has passed, which is no new deadline.
    return late.length > 0 ? 'overdue' : 'rescheduled';
  }
  if (has('disputed') || has('dispute ended')) return call.disputedOn ? 'disputed' : 'dispute-ended';
  if (call.stage === 'reminded' && told.stage !== 'reminded') return 'reminded';
  return late.length > 0 && told.toldOn < now.today && now.isWorkingDay ? 'overdue' : undefined;
}
