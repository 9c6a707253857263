import { column, key, optional } from '../../core/column.ts';
import { defineDataset, type Fact } from '../../core/dataset.ts';
import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

export const cashInterestPct: Parameter = {
  name: 'cashInterestPct',
  label: 'Yearly interest on cash collateral',
  type: { kind: 'decimal', unit: '%', min: '-10', max: '100' },
  assumption: 'No rulebook gives a rate. It is daily, actual/360',
  values: [{ from: ALWAYS, value: '0' }],
};

export const closeBySchedule: Parameter = {
  name: 'closeBySchedule',
  label: 'Whether the schedule closes each month and quarter',
  type: parameterType.flag,
  assumption: 'No rulebook says who closes a period',
  values: [{ from: ALWAYS, value: 'true' }],
  scope: 'market',
  notice: 'none',
};

export const closeWorkingDays: Parameter = {
  name: 'closeWorkingDays',
  label: 'Working days after a period before the schedule closes it',
  type: parameterType.count(1, 20),
  assumption: 'Time for the last files to come',
  values: [{ from: ALWAYS, value: '5' }],
  scope: 'market',
  notice: 'none',
};

export const closingParameters = [cashInterestPct, closeBySchedule, closeWorkingDays];

/** The accounts of the journal, each with its name where the house has given no code. */
export const PURPOSES = {
  bank: 'Assets:Bank',
  cash: 'Liabilities:Cash collateral',
  fund: 'Liabilities:Default fund',
  unallocated: 'Liabilities:Unallocated',
  realised: 'Liabilities:Realised in defaults',
  transfers: 'Liabilities:Transfers',
  'interest-expense': 'Expenses:Interest',
  'interest-payable': 'Liabilities:Interest payable',
  'guarantees-held': 'Memo:Guarantees held',
  guarantees: 'Memo:Guarantees',
  'pledges-held': 'Memo:Pledges held',
  pledges: 'Memo:Pledges',
} as const;

export type Purpose = keyof typeof PURPOSES;

export const accountCodes = defineDataset({
  name: 'account-codes',
  description: "The house's own codes for the accounts of the journal.",
  columns: {
    purpose: key(column.choice('What the account holds', Object.keys(PURPOSES) as Purpose[])),
    member: key(optional(column.id('Only for this member'))),
    code: column.id("Its code in the house's books"),
    name: optional(column.text('Its name there')),
  },
});

export type AccountCode = Fact<typeof accountCodes>;
