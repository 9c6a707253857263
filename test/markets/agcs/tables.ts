import { eachDay } from '../../../shared/core/day.ts';
import { agcs } from '../../../shared/markets/agcs/index.ts';
import { assess } from '../../support/facts.ts';

/** A Thursday. August is the last settled month, so September is open. */
export const D = '2026-10-01';

export const member = (id, more = {}) => ({
  member: id,
  name: `${id} Gas`,
  email: `${id.toLowerCase()}@gas.example`,
  country: 'AT',
  ...more,
});
export const group = (account, id, more = {}) => ({ account, member: id, ...more });
export const price = (date, value) => ({ date, price: value, zone: 'AT', segment: 'day-ahead' });
export const item = (id, kind, more = {}) => ({ id, member: 'A', kind, deposited_on: '2026-09-01', ...more });
export const pledged = (id, owner, amount, more = {}) => item(id, 'pledged-cash', { member: owner, amount, ...more });
export const parameter = (name, value, more = {}) => ({ name, value, from: '2026-01-01', ...more });

export const invoice = (period, amount, issued_on, more = {}) => ({
  member: 'A',
  period,
  clearing: 'first',
  amount,
  issued_on,
  paid_on: issued_on,
  ...more,
});

/** A row for each day. `on` has what differs, by day. */
export const flows = (account, usual = {}, on = {}, from = '2026-08-01', to = '2026-10-31') =>
  eachDay({ from, to }).map((gas_day) => ({
    gas_day,
    account,
    metered_mwh: '0',
    exit_nominated_mwh: '0',
    imbalance_mwh: '0',
    ...usual,
    ...on[gas_day],
  }));

export const flatPrices = (value = '40') =>
  eachDay({ from: '2026-07-01', to: '2026-10-31' }).map((day) => price(day, value));

/** Member A with one idle group, gas at 40 EUR/MWh, and no collateral. */
export const tables = (changes = {}) => ({
  members: [member('A')],
  accounts: [group('A1', 'A')],
  issuers: [{ issuer: 'Bank', country: 'AT', rating: 'A' }],
  prices: flatPrices(),
  allocations: flows('A1'),
  invoices: [invoice('2026-08', '0', '2026-09-08')],
  ...changes,
});

/** The assessment, with the first member's requirement and its own fields on top. */
export function run(changes = {}, date = D, circumstances = {}) {
  const result = assess(agcs, tables(changes), date, circumstances);
  return { ...result, ...result.requirements[0], ...result.requirements[0]?.extra };
}
