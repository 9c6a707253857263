import * as shared from '../../clearing/datasets.ts';
import { column, key, optional } from '../../core/column.ts';
import { defineDataset, type Fact, needed } from '../../core/dataset.ts';

const { countryProblems, fromColumn, notBefore } = shared;
export const energyColumn = (description: string) => column.decimal(description, 'MWh', { min: '0' });
export const eurosColumn = (description: string) => column.decimal(description, 'EUR', { min: '0' });

export const members = defineDataset({
  name: 'members',
  description: 'The balance group representatives, and where their notices go.',
  columns: {
    ...shared.members.columns,
    credit_rating: optional(column.integer('Its credit category, from 1 (best) to 5', { min: 1, max: 5 })),
    own_funds: optional(column.decimal('Its own funds, on which the allowance is granted', 'EUR')),
    country: optional(column.text('The two-letter ISO code of the country where it is domiciled')),
    terminated_on: optional(column.day('The first day on which its contract is no longer in force')),
  },
  check: (row) => countryProblems(row.country),
});

export const accounts = defineDataset({
  name: 'accounts',
  description: 'The balance groups, and who represents them.',
  columns: {
    ...shared.accounts.columns,
    from: fromColumn,
    member: column.id('Its balance group representative'),
    balanced_daily: optional(column.boolean('AGCS has accepted its commitment to a balanced daily account')),
    metered: optional(column.boolean('Whether it has ever had metered withdrawals; if empty, the allocations say')),
    deactivated_on: optional(column.day('The first day on which it is no longer active')),
    finally_settled_on: optional(column.day('The day of its final settlement, where the invoices do not show it')),
  },
  check: (row) => [
    ...notBefore(row, 'deactivated_on', 'opened_on'),
    ...notBefore(row, 'finally_settled_on', 'deactivated_on'),
    ...(row.finally_settled_on ? needed(row, ['deactivated_on'], 'for a group that is finally settled') : []),
  ],
});

/** In the order in which they are realised: the quickest to turn into money first. */
export const KINDS = ['cash', 'pledged-cash', 'guarantee', 'security', 'gas'] as const;

const NEEDED = {
  cash: ['amount'],
  'pledged-cash': ['amount'],
  guarantee: ['amount', 'issuer', 'expires_on'],
  security: ['amount', 'expires_on'],
  gas: ['quantity_mwh'],
} as const;

export const collateral = defineDataset({
  name: 'collateral',
  description: 'What each member has deposited. Ballast itself deducts what a default realises: leave those rows be.',
  columns: {
    id: key(column.id("The item's id")),
    member: key(column.id('The member that it covers')),
    from: fromColumn,
    kind: column.choice('What it is; `cash` is a deposit on the margin-call account', KINDS),
    amount: optional(eurosColumn("Its face value, or a security's market value")),
    quantity_mwh: optional(energyColumn('The quantity of stored gas')),
    nominal: optional(
      column.decimal("A security's nominal amount. Only a rise in it is a deposit", 'EUR', { min: '0.01' }),
    ),
    currency: optional(column.text('Its three-letter currency code; EUR if empty. Only euros count')),
    deposited_on: column.day('The first day on which it counts'),
    issuer: optional(column.id('The bank behind a guarantee, or that holds pledged cash')),
    expires_on: optional(column.day('The day on which a guarantee expires or a security matures')),
    released_on: optional(column.day('The first day on which it no longer counts')),
    liquidity_class: optional(column.text("A security's ECB liquidity class, such as L1A")),
    own_issue: optional(column.boolean('The security was issued by the member or an affiliate')),
    operator_custody: optional(
      column.boolean("No if a security of a member outside the EU is not in AGCS's custody account"),
    ),
    cross_holding_pct: optional(
      column.decimal('The larger stake that bank and member hold in each other', '%', { min: '0', max: '100' }),
    ),
    pending: optional(column.boolean('It awaits its check, and counts for nothing meanwhile')),
    refused: optional(column.boolean('AGCS has refused it')),
    approved: optional(
      column.boolean('No while a security awaits approval. Yes to accept a pledge from a member outside the EU'),
    ),
  },
  check: (row) => [
    ...needed(row, NEEDED[row.kind], `for the kind ${row.kind}`),
    ...notBefore(row, 'released_on', 'deposited_on'),
    ...(/^([a-z]{3}|€)$/i.test(row.currency ?? 'EUR')
      ? []
      : [{ column: 'currency', message: `"${row.currency}" is not a three-letter currency code, such as EUR` }]),
  ],
});

export const allocations = defineDataset({
  name: 'allocations',
  description: "Each balance group's quantities for each gas day.",
  columns: {
    gas_day: key(column.day('The gas day, which starts at 06:00')),
    account: key(column.id('The balance group')),
    metered_mwh: energyColumn('Metered withdrawals'),
    exit_nominated_mwh: energyColumn('Exit nominations'),
    imbalance_mwh: column.decimal('Positive if the group took more than it put in', 'MWh'),
    settlement_price: optional(column.decimal('The price of the imbalance; the exchange price if empty', 'EUR/MWh')),
    metering_late: optional(
      column.boolean('Metering is incomplete: metered_mwh and imbalance_mwh hold only what has been metered so far'),
    ),
  },
  dayOf: (row) => row.gas_day,
});

export const invoices = defineDataset({
  name: 'invoices',
  description: 'The invoices and credit notes of first and final clearings.',
  columns: {
    member: key(column.id('The member')),
    period: key(column.month('The month that is settled')),
    clearing: key(column.choice('Which clearing of that month', ['first', 'final'], { second: 'final' })),
    id: key(optional(column.id('Its number, where a clearing has several'))),
    amount: column.decimal('With fees and taxes; positive if the member owes it', 'EUR'),
    issued_on: column.day('The day of issue'),
    due_on: optional(column.day('The last day for payment; after it, an unpaid debit brings a reminder')),
    paid_on: optional(column.day('The day on which it was paid')),
    paid_amount: optional(column.decimal('What was paid, if not all of it', 'EUR')),
  },
  check: (row) => [
    ...notBefore(row, 'due_on', 'issued_on'),
    ...(row.issued_on < `${row.period}-01`
      ? [{ column: 'issued_on', message: `${row.issued_on} is before the period that it settles, ${row.period}` }]
      : []),
  ],
});

export type Item = Fact<typeof collateral>;
export type Allocation = Fact<typeof allocations>;
export type Invoice = Fact<typeof invoices>;
