import { followDebts } from '../../clearing/defaults/unpaid-debts.ts';
import type { Findings } from '../../clearing/findings.ts';
import { money } from '../../core/money.ts';
import { invoices } from './datasets.ts';
import { balancesOn, invoiceName, isDebit } from './invoices.ts';
import { whole } from './notes.ts';
import type { View } from './view.ts';

export function followInvoices(view: View): Findings {
  const balances = new Map(
    [...view.representatives.values()].flatMap((who) => [...balancesOn(who.invoices, view.date)]),
  );
  const filed = view.facts.all(invoices).map((row) => {
    const { member, issued_on: day, file, line } = row;
    const [invoice, unpaid] = [invoiceName(row), money((isDebit(row) && balances.get(row)) || 0)];
    const name = `invoice to ${member} for the ${invoice}`;
    return { id: `${member} ${invoice}`, holder: whole(member), name, day, unpaid, file, line };
  });
  return followDebts(view, invoices, filed);
}
