import { column, key, optional } from '../../core/column.ts';
import { defineDataset, type RowProblem } from '../../core/dataset.ts';
import { decimal } from '../../core/money.ts';
import { fromColumn, notBefore } from '../datasets.ts';

const euros = (description: string) => column.decimal(description, 'EUR', { min: '0' });

export function wholeCents({ amount }: { readonly amount?: string }): RowProblem[] {
  return amount && decimal(amount).decimalPlaces() > 2
    ? [{ column: 'amount', message: `${amount} is not a whole number of cents` }]
    : [];
}

export const unpaid = defineDataset({
  name: 'unpaid',
  description: 'Settlements that were not paid on their day. A part payment is a further row, with `from`.',
  columns: {
    account: key(column.id('The clearing account')),
    settlement_day: key(column.day('The day on which it should have been paid')),
    from: fromColumn,
    amount: euros('What is still unpaid'),
    paid_on: optional(column.day('The first day on which nothing of it counts')),
  },
  check: (row) => [...notBefore(row, 'paid_on', 'settlement_day'), ...notBefore(row, 'from', 'settlement_day')],
});

export const blocks = defineDataset({
  name: 'blocks',
  description: "The operator's decisions to block a member.",
  columns: {
    member: key(column.id('The member')),
    blocked_on: key(column.day('The first day on which the block is in force')),
    lifted_on: optional(column.day('The first day on which it no longer is')),
  },
  check: (row) => notBefore(row, 'lifted_on', 'blocked_on'),
});

export const defaults = defineDataset({
  name: 'defaults',
  description: "The operator's decisions to declare a default. Each row starts a waterfall.",
  columns: {
    id: key(column.id("The default's id. Other members see it, so do not name the defaulter in it")),
    member: column.id('The member in default'),
    account: optional(column.id('The account in default. Needed if the member has several')),
    amount: euros('What it has not paid, with the further claims that are expected. 0 withdraws the default'),
    uninvoiced: optional(
      euros('The part of amount that no unpaid settlement on file shows. Needed only if the run asks for it'),
    ),
    defaulted_on: column.day('The day of default. The fund balances of that day bear the loss'),
    ended_on: optional(column.day('The first day on which the account is called, and can trade, as any other')),
    reason: optional(column.text('Why; it is shown to the defaulter and to the regulator')),
  },
  check: (row) => [...wholeCents(row), ...notBefore(row, 'ended_on', 'defaulted_on')],
});

export const proceeds = defineDataset({
  name: 'proceeds',
  description: "What an item of a defaulter's collateral fetches, where that is not what it is valued at.",
  columns: {
    default: key(column.id("The default's id")),
    collateral: key(column.id("The item's id")),
    amount: euros('What all that is left of the item fetches; 0 if it cannot be realised'),
  },
  check: wholeCents,
});

export const recoveries = defineDataset({
  name: 'recoveries',
  description: 'What a defaulter has paid since its default. It goes back to those who bore the loss.',
  columns: {
    default: key(column.id("The default's id")),
    received_on: key(column.day('The day on which it arrived')),
    id: key(optional(column.id('Its reference, where several arrive on one day'))),
    amount: euros('What was received'),
  },
  check: wholeCents,
});
