import type { Day } from '../../core/day.ts';
import { decimal, type Money } from '../../core/money.ts';
import { hasPassed, type Moment } from '../../core/time.ts';
import { change, type Kind } from '../commitments/commitments.ts';
import type { Findings } from '../findings.ts';
import type { Context, IsMailed } from '../market.ts';
import { type Holder, overlap } from '../members/holder.ts';
import { concerns } from '../missing/gaps.ts';
import { isUnsent } from '../notices/held.ts';
import type { Notice } from '../notices/notice.ts';

/** A debt that is past its day: an invoice, or a settlement. */
export interface LateInvoice {
  readonly invoice: string;
  readonly amount: Money;
  readonly dueOn: Day;
  /** The day on which the member was mailed. Until it is, each run counts from its own day. */
  readonly remindedOn: Day;
  readonly graceEnds: Moment;
}

export const REMINDER: Kind<LateInvoice> = { name: 'payment-reminder' };

export const reminderId = (member: string, { invoice, dueOn }: Pick<LateInvoice, 'invoice' | 'dueOn'>): string =>
  `${member} ${invoice} ${dueOn}`;

const topicOf = (id: string): string => `payment reminder ${id}`;

const sentReminder = (context: Context, id: string): LateInvoice | undefined =>
  isUnsent(context, topicOf(id)) ? undefined : context.commitments.get(REMINDER, id)?.terms;

/** A late debt with its reminder: the one that has gone, or else one of today, whose grace would end at `graceEnds`. */
export function withReminder(
  context: Context,
  member: string,
  debt: Pick<LateInvoice, 'invoice' | 'amount' | 'dueOn'>,
  graceEnds: Moment,
): LateInvoice {
  const sent = sentReminder(context, reminderId(member, debt));
  // More than was asked for needs a reminder of its own.
  if (sent && decimal(debt.amount).lte(sent.amount)) return { ...sent, amount: debt.amount };
  return { ...debt, remindedOn: context.today, graceEnds };
}

export interface ReminderWording {
  reminder(holder: Holder, late: LateInvoice): Pick<Notice, 'subject' | 'blocks' | 'account'>;
  /** For the operator, once the grace period has ended. */
  graceOver(holder: Holder, late: LateInvoice): Pick<Notice, 'kind' | 'subject' | 'blocks'>;
}

const NOT_SENT = 'The reminder had not gone, so no grace period has begun.';

/** A reminder and a grace period come before a default. */
export function paymentReminders(
  context: Context,
  holder: Holder,
  late: readonly LateInvoice[],
  isMailed: IsMailed,
  wording: ReminderWording,
): Findings {
  const { commitments } = context;
  const { member } = holder;
  const own = commitments.of(REMINDER).filter((one) => one.holder && overlap(one.holder, holder));
  // The payment may be in the very file that is missing.
  const isComplete = !concerns(context.gaps, holder);
  const current = new Map(late.map((one) => [reminderId(member, one), one]));
  const unsent = own
    .filter(({ id }) => current.has(id) && !sentReminder(context, id))
    .map(({ id }) => change(REMINDER, { id, holder, terms: undefined, event: 'not sent', cause: NOT_SENT }));
  const sent = [...current].flatMap(([id, terms]) => {
    if (sentReminder(context, id)?.remindedOn === terms.remindedOn || !isMailed(holder)) return [];
    const cause = `It was due on ${terms.dueOn}.`;
    const letters = [
      {
        kind: 'payment-reminder',
        key: `${terms.invoice} ${terms.dueOn}`,
        to: { member },
        demand: { topic: topicOf(id), due: terms.graceEnds },
        ...wording.reminder(holder, terms),
      },
    ];
    return change(REMINDER, { id, holder, terms, event: 'reminded', cause, amount: terms.amount, letters });
  });
  const cause = 'It is no longer late: it was paid, credited, corrected or taken over by a default.';
  const ended = own
    .filter((one) => isComplete && !current.has(one.id))
    .map(({ id }) => change(REMINDER, { id, holder, terms: undefined, event: 'ended', cause }));
  const expired = late.filter(({ graceEnds }) => isComplete && hasPassed(context, graceEnds));
  return {
    changes: [...unsent, ...sent, ...ended],
    notices: expired.map((one) => ({
      key: reminderId(member, one),
      to: 'operator',
      ...wording.graceOver(holder, one),
    })),
  };
}
