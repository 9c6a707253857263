import { onDay } from '../../../clearing/context.ts';
import { REMINDER } from '../../../clearing/defaults/reminders.ts';
import type { Filing, Grounds } from '../../../clearing/defaults/rules.ts';
import { DEFAULT, type Default } from '../../../clearing/defaults/terms.ts';
import type { Context } from '../../../clearing/market.ts';
import { addDays } from '../../../core/day.ts';
import { latest } from '../../../core/days.ts';
import { type Decimal, decimal, max, sum, ZERO } from '../../../core/money.ts';
import { invoices } from '../datasets.ts';
import { balancesOn, isDebit } from '../invoices.ts';
import { contributions } from '../optional-datasets.ts';
import { P } from '../parameters.ts';
import { openPositions } from '../requirement/open-positions.ts';
import type { View } from '../view.ts';
import { invoicesClaimed } from './debts.ts';
import { viewOn } from './realisation.ts';

/** Sections 6 and 7 allow nothing before this day. */
function graceEndOf(context: Context, row: Default) {
  const days = onDay(context, row.defaulted_on).parameters.integer(P.graceBankingDays, row).value;
  const stated = context.calendar.addWorkingDays(row.reminded_on ?? row.defaulted_on, days);
  if (context.commitments.get(DEFAULT, row.id) || decimal(row.uninvoiced ?? 0).gte(row.amount)) return stated;
  // A grace period that the member has been given in writing stands, whatever day the row names.
  const [given = stated] = context.commitments
    .of(REMINDER)
    .filter(({ holder, terms }) => holder?.member === row.member && terms.remindedOn <= row.defaulted_on)
    .map(({ terms }) => terms.graceEnds.slice(0, 10))
    .sort();
  return latest(stated, given);
}

export const filing: Filing = { contributions: (facts) => facts.all(contributions), graceEnd: graceEndOf };

/** The most that the files show a member to owe: its invoices around the default and its gas days, or its open call. */
function debtsOf(view: View, { member, defaulted_on }: Default): Decimal {
  const who = view.representatives.get(member);
  if (!who) return ZERO;
  const balances = balancesOn(who.invoices, addDays(defaulted_on, -1));
  const invoiced = sum([...balances].flatMap(([invoice, unpaid]) => (isDebit(invoice) ? unpaid : [])));
  const unsettled = openPositions(viewOn(view, view.date), who, { debits: [], settledAhead: [] }).value;
  return max(invoiced.plus(unsettled), view.openCalls.find((call) => call.member === member)?.amount ?? 0);
}

export const groundsOf = (view: View): Grounds => ({
  debt: 'invoice',
  factor: P.defaultClaimFactor,
  areOnFile: view.facts.all(invoices).length > 0,
  debtsOf: (row) => debtsOf(view, row),
  claimedBy(rows) {
    const who = view.representatives.get(rows[0]?.member ?? '');
    return who && invoicesClaimed(who, rows);
  },
});
