import { fromColumn, notBefore } from '../../clearing/datasets.ts';
import { wholeCents } from '../../clearing/defaults/datasets.ts';
import { column, key, optional } from '../../core/column.ts';
import { defineDataset, needed } from '../../core/dataset.ts';
import { energyColumn, eurosColumn } from './datasets.ts';

export const startingEstimates = defineDataset({
  name: 'starting-estimates',
  description: "What stands in for a new balance group's allocations until it has a settled month.",
  columns: {
    account: key(column.id('The balance group')),
    from: fromColumn,
    metered_mwh: optional(energyColumn('Expected metered withdrawals a day')),
    exit_nominated_mwh: optional(energyColumn('Expected exit nominations a day')),
    amount: optional(eurosColumn('A starting collateral amount, in place of the two quantities')),
  },
  check: (row) =>
    row.amount === undefined
      ? needed(row, ['exit_nominated_mwh'], 'unless amount is given')
      : (row.metered_mwh ?? row.exit_nominated_mwh) === undefined
        ? []
        : [{ column: 'amount', message: 'give either an amount or the daily quantities' }],
});

/** In the order in which 2.3 prefers them. */
export const ESTIMATORS = ['member', 'madam', 'operator'] as const;

export const consumptionEstimates = defineDataset({
  name: 'consumption-estimates',
  description: 'Estimated consumption, for gas days whose allocation is marked `metering_late`.',
  columns: {
    gas_day: key(column.day('The gas day')),
    account: key(column.id('The balance group')),
    source: key(column.choice('Who estimated it; `madam` is the market and distribution area manager', ESTIMATORS)),
    consumption_mwh: energyColumn("The whole day's consumption"),
  },
  dayOf: (row) => row.gas_day,
});

export const bids = defineDataset({
  name: 'bids',
  description: 'Bids of imbalance energy on the merit order list. They count where `bidCollateral` is set.',
  columns: {
    gas_day: key(column.day('The gas day that the bid is for, and the last on which it counts')),
    id: key(column.id("The bid's id")),
    member: key(column.id('The bidder')),
    quantity_mwh: energyColumn('The quantity offered'),
    price: column.decimal('The price asked or offered', 'EUR/MWh'),
    submitted_on: column.day('The first day on which it counts'),
    withdrawn_on: optional(column.day('The first day on which it no longer counts')),
  },
  check: (row) => [...notBefore(row, 'gas_day', 'submitted_on'), ...notBefore(row, 'withdrawn_on', 'submitted_on')],
  dayOf: (row) => row.gas_day,
});

export const releaseRequests = defineDataset({
  name: 'releases',
  description: "Members' requests to have collateral back.",
  columns: {
    id: key(column.id("The request's id")),
    member: key(column.id('The member')),
    requested_on: column.day('The day of the request'),
    collateral: column.id('The id of the item that it wants back'),
    amount: optional(eurosColumn('The part of its face or market value; all of it if empty')),
    quantity_mwh: optional(energyColumn('For stored gas, the part of its quantity; all of it if empty')),
    closed_on: optional(column.day('The day on which the request was withdrawn or turned down')),
  },
  check: (row) => notBefore(row, 'closed_on', 'requested_on'),
});

export const defaults = defineDataset({
  name: 'defaults',
  description: "The operator's decisions to realise collateral for a payment default. Each row starts a waterfall.",
  columns: {
    id: key(
      column.id("The default's id. Liable members quote it on their transfers, so do not name the defaulter in it"),
    ),
    member: column.id('The member in default'),
    amount: eurosColumn('What it has not paid, with the further claims that are expected'),
    uninvoiced: optional(
      eurosColumn('The part of amount that no invoice on file shows. Needed only if the run asks for it'),
    ),
    reminded_on: column.day('The day on which the reminder was sent'),
    defaulted_on: column.day('The day of default, once the grace period has run out. It fixes the liability shares'),
    realised_on: optional(column.day('The day on which its collateral is realised; the day of default if empty')),
    contributions_due: optional(column.deadline('The deadline for the other members to transfer their shares')),
    reason: optional(column.text('Why, for the audit trail')),
  },
  check: (row) => [
    ...wholeCents(row),
    ...notBefore(row, 'defaulted_on', 'reminded_on'),
    ...notBefore(row, 'realised_on', 'defaulted_on'),
    ...notBefore(
      { ...row, contributions_due: row.contributions_due?.slice(0, 10) },
      'contributions_due',
      row.realised_on ? 'realised_on' : 'defaulted_on',
    ),
  ],
});

export const contributions = defineDataset({
  name: 'contributions',
  description: 'How the liable members have met their shares of a default.',
  columns: {
    default: key(column.id("The default's id")),
    member: key(column.id('The liable member')),
    date: key(column.day('The day of the transfer or the realisation')),
    source: key(column.choice('It transferred the money, or AGCS realises its collateral', ['transfer', 'collateral'])),
    amount: optional(eurosColumn('How much. For `collateral`, all that it still owes if empty')),
  },
  check: (row) => [...wholeCents(row), ...(row.source === 'transfer' ? needed(row, ['amount'], 'for a transfer') : [])],
});
