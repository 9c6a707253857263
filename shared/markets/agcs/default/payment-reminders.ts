import { type LateInvoice, type ReminderWording, withReminder } from '../../../clearing/defaults/reminders.ts';
import { formatMoney, money } from '../../../core/money.ts';
import { formatMoment } from '../../../core/time.ts';
import { asDay, asMoney, asTime, fields, large, paragraph, say } from '../../../wording/draft.ts';
import { invoiceWords } from '../../../wording/invoices.ts';
import { invoiceName } from '../invoices.ts';
import { graceEnd } from '../shortfall/deadlines.ts';
import type { View } from '../view.ts';
import type { Debit } from './debts.ts';

/** The debits that are past their `due_on`, as far as no default has taken them over. */
export function lateInvoices(view: View, member: string, debits: readonly Debit[]): LateInvoice[] {
  return debits.flatMap(({ invoice: row, unclaimed }) => {
    const [invoice, dueOn, amount] = [invoiceName(row), row.due_on, money(unclaimed)];
    if (unclaimed.isZero()) return [];
    if (!dueOn) view.found.warn(`${member} has not paid the ${invoice}, and cannot be reminded until it has a due_on`);
    if (!dueOn || dueOn >= view.date) return [];
    return withReminder(view, member, { invoice, amount, dueOn }, graceEnd(view, member, view.today));
  });
}

/** Ballast does not know how invoices are paid, and would take money with a member's reference for collateral. */
export const AS_INVOICED = paragraph(say('invoice-how'));

const whatOf = ({ amount, invoice }: LateInvoice): string => `${formatMoney(amount)} for the ${invoice}`;

const reminder: ReminderWording['reminder'] = (_, late) => {
  const facts = {
    amount: asMoney(late.amount),
    invoice: invoiceWords(late.invoice),
    day: asDay(late.dueOn),
    due: asTime(late.graceEnds),
  };
  return {
    subject: say('invoice-subject', facts),
    blocks: [
      paragraph(say('invoice-lead', facts), 'alert'),
      fields(large(say('label-amount'), facts.amount), large(say('label-deadline'), facts.due)),
      AS_INVOICED,
      paragraph(say('invoice-grace', facts)),
    ],
  };
};

const graceOver: ReminderWording['graceOver'] = ({ member }, late) => ({
  kind: 'realisation-possible',
  subject: `${member} has not paid: you may realise its collateral`,
  blocks: [
    paragraph(
      `${member} still owes ${whatOf(late)}. It was reminded on ${late.remindedOn}, and its grace period ended on ${formatMoment(late.graceEnds)}. To realise its collateral (section 6), add a row to the defaults file.`,
      'alert',
    ),
  ],
});

/** Section 6. */
export const reminderWording: ReminderWording = { reminder, graceOver };
