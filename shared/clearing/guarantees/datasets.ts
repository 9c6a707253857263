import { column, key, optional } from '../../core/column.ts';
import { defineDataset, type Fact, needed } from '../../core/dataset.ts';
import { notBefore } from '../datasets.ts';

export const demands = defineDataset({
  name: 'demands',
  description: 'Written demands that the house has made under guarantees, and what the banks have paid.',
  columns: {
    guarantee: key(column.id("The guarantee's id in the collateral file")),
    account: key(optional(column.id('The account that it covers'))),
    member: key(optional(column.id('In place of the account, where collateral is held per member'))),
    demanded_on: key(column.day('The day on which the bank received the demand')),
    amount: column.decimal('The amount demanded. 0 withdraws the demand', 'EUR', { min: '0' }),
    default: optional(
      column.id("The default that it is made for. If empty, what the bank pays becomes the holder's cash collateral"),
    ),
    paid_on: optional(column.day('The day on which the bank paid, where no bank statement shows it')),
    paid_amount: optional(column.decimal('What it paid, if not all', 'EUR', { min: '0' })),
  },
  check: (row) => [
    ...(row.member ? [] : needed(row, ['account'], 'unless member is given')),
    ...notBefore(row, 'paid_on', 'demanded_on'),
    ...(row.paid_amount ? needed(row, ['paid_on'], 'with paid_amount') : []),
  ],
});

/** `madeFor` is the default that it was made for, where that no longer needs it. */
export type DemandRow = Fact<typeof demands> & { readonly madeFor?: string };
