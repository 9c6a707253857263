import { type LateInvoice, type ReminderWording, withReminder } from '../../../clearing/defaults/reminders.ts';
import { fields, paragraph } from '../../../core/document.ts';
import { formatMoney, money } from '../../../core/money.ts';
import { formatMoment } from '../../../core/time.ts';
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
export const AS_INVOICED = paragraph(
  'Please pay as the invoice says. Do not use your reference for collateral: money that bears it pays no invoice.',
);

const whatOf = ({ amount, invoice }: LateInvoice): string => `${formatMoney(amount)} for the ${invoice}`;

const reminder: ReminderWording['reminder'] = (_, late) => ({
  subject: `Payment reminder: ${whatOf(late)}`,
  blocks: [
    paragraph(`${whatOf(late)} was due on ${late.dueOn} and has not arrived.`, 'alert'),
    fields(['Amount', formatMoney(late.amount)], ['Deadline', formatMoment(late.graceEnds)]),
    AS_INVOICED,
    paragraph(
      `You have a grace period until ${formatMoment(late.graceEnds)}. If it passes unused, you are in default and AGCS may realise your collateral (section 6).`,
    ),
  ],
});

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
