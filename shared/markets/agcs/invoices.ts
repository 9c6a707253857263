import { groupBy, sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { latest } from '../../core/days.ts';
import { type Decimal, decimal, max, min, sum, ZERO } from '../../core/money.ts';
import type { Invoice } from './datasets.ts';

/** One clearing of one month: the balance of its invoices and credit notes. */
export interface Settlement {
  readonly period: string;
  readonly amount: Decimal;
  /** The day of its latest invoice. */
  readonly issuedOn: Day;
  readonly rows: readonly Invoice[];
}

/** Earliest period first. */
export function settlementsOf(invoices: readonly Invoice[], clearing: Invoice['clearing']): Settlement[] {
  const byPeriod = groupBy(
    invoices.filter((row) => row.clearing === clearing),
    (row) => row.period,
  );
  return sortBy(byPeriod, ([period]) => period).map(([period, rows]) => ({
    period,
    amount: sum(rows.map((row) => row.amount)),
    issuedOn: latest(...rows.map((row) => row.issued_on)),
    rows,
  }));
}

export const isDebit = (invoice: Invoice): boolean => decimal(invoice.amount).gt(0);

/** What is still to be paid on a day, by the member or to it. Never negative. */
function unpaidOn(invoice: Invoice, day: Day): Decimal {
  const { amount, paid_on, paid_amount } = invoice;
  const paid = paid_on ? (paid_on <= day ? (paid_amount ?? amount) : 0) : (paid_amount ?? 0);
  // A credit note's payment is written with either sign.
  return max(isDebit(invoice) ? decimal(amount).minus(paid) : decimal(amount).abs().minus(decimal(paid).abs()), 0);
}

/** What is still to be paid of each invoice and credit note, once those of one clearing are set off against each other. */
export function balancesOn(invoices: readonly Invoice[], day: Day): Map<Invoice, Decimal> {
  const balances = new Map(invoices.map((invoice) => [invoice, unpaidOn(invoice, day)]));
  const open = (invoice: Invoice): Decimal => balances.get(invoice) ?? ZERO;
  for (const credit of invoices.filter((invoice) => !isDebit(invoice) && open(invoice).gt(0))) {
    const debits = invoices.filter(
      (one) => isDebit(one) && one.period === credit.period && one.clearing === credit.clearing,
    );
    // A note that cancels an invoice is for that one.
    const cancelled = (debit: Invoice): number => (decimal(debit.amount).plus(credit.amount).isZero() ? 0 : 1);
    for (const debit of sortBy(debits, cancelled, (one) => one.issued_on)) {
      const setOff = min(open(debit), open(credit));
      for (const one of [debit, credit]) balances.set(one, open(one).minus(setOff));
    }
  }
  return balances;
}

export function invoiceName({ clearing, period, id }: Pick<Invoice, 'clearing' | 'period' | 'id'>): string {
  return `${clearing} clearing of ${period}${id ? ` (${id})` : ''}`;
}
