import type { Default } from '../../../clearing/defaults/terms.ts';
import { stillOwing, type Waterfall } from '../../../clearing/defaults/waterfall.ts';
import { sortBy } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { type Decimal, decimal, max, min, sum, ZERO } from '../../../core/money.ts';
import type { Invoice } from '../datasets.ts';
import { balancesOn, isDebit } from '../invoices.ts';
import type { Representative } from '../representatives.ts';

/** What a member still owes, as a defaulter or as a liable member. */
export function owedBy({ member }: Representative, waterfalls: readonly Waterfall[]): Decimal {
  return sum(
    waterfalls.map((waterfall) => {
      const part = waterfall.liabilities.get(member);
      return waterfall.row.member === member ? waterfall.debt : part ? stillOwing(part) : ZERO;
    }),
  );
}

export interface Debit {
  readonly invoice: Invoice;
  /** After credit notes and payments. */
  readonly unpaid: Decimal;
  /** What a default's collateral and recoveries have not settled of that. */
  readonly open: Decimal;
  /** What is no part of any default's claim. */
  readonly unclaimed: Decimal;
}

export interface Debts {
  readonly debits: readonly Debit[];
  /** What defaults have settled of gas days before them that are not invoiced yet. */
  readonly settledAhead: readonly { readonly before: Day; readonly amount: Decimal }[];
}

/** A default's claim takes over the member's debits up to the default's month, oldest first, whenever they are invoiced. */
function takeOver(who: Representative, waterfalls: readonly Pick<Waterfall, 'row' | 'debt'>[]) {
  const own = sortBy(
    waterfalls.filter(({ row }) => row.member === who.member),
    ({ row }) => row.defaulted_on,
  );
  const debits = sortBy(who.invoices.filter(isDebit), (invoice) => invoice.issued_on);
  const taken = new Map<Invoice, Record<'owed' | 'claimed' | 'settled', Decimal>>();
  const settledAhead = own.map(({ row, debt }) => {
    const onTheEve = balancesOn(who.invoices, addDays(row.defaulted_on, -1));
    let [claim, paid] = [decimal(row.amount), decimal(row.amount).minus(debt)];
    for (const invoice of debits.filter(({ period }) => period <= row.defaulted_on.slice(0, 7))) {
      const unpaid = onTheEve.get(invoice) ?? ZERO;
      const before = taken.get(invoice) ?? { owed: unpaid, claimed: ZERO, settled: ZERO };
      const claimed = min(claim, unpaid, before.owed.minus(before.claimed));
      const settled = min(paid, claimed);
      [claim, paid] = [claim.minus(claimed), paid.minus(settled)];
      if (claimed.gt(0))
        taken.set(invoice, { ...before, claimed: claimed.plus(before.claimed), settled: settled.plus(before.settled) });
    }
    return { before: row.defaulted_on, amount: paid };
  });
  return { debits, taken, settledAhead };
}

/** How much of the member's invoices these defaults take over between them. */
export function invoicesClaimed(who: Representative, rows: readonly Default[]): Decimal {
  const { taken } = takeOver(
    who,
    rows.map((row) => ({ row, debt: ZERO })),
  );
  return sum([...taken.values()].map(({ claimed }) => claimed));
}

/** What a default has settled is taken off once, whether or not the invoices file also shows it as paid. */
export function debtsOn(day: Day, who: Representative, waterfalls: readonly Waterfall[]): Debts {
  const { debits, taken, settledAhead } = takeOver(who, waterfalls);
  const balances = balancesOn(who.invoices, day);
  return {
    settledAhead: settledAhead.filter(({ amount }) => amount.gt(0)),
    debits: debits.flatMap((invoice) => {
      const unpaid = balances.get(invoice) ?? ZERO;
      if (unpaid.isZero()) return [];
      const { owed = unpaid, claimed = ZERO, settled = ZERO } = taken.get(invoice) ?? {};
      // A payment of just what the claim left over is the member's own, and not the same money booked again.
      const from = unpaid.eq(claimed) && !owed.minus(unpaid).eq(settled) ? unpaid : owed;
      const less = (amount: Decimal): Decimal => max(min(unpaid, from.minus(amount)), 0);
      return { invoice, unpaid, open: less(settled), unclaimed: less(claimed) };
    }),
  };
}
