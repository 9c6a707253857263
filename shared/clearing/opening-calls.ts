import { type Column, column, key, optional } from '../core/column.ts';
import { type Columns, type Dataset, defineDataset } from '../core/dataset.ts';
import { collateral } from './datasets.ts';

const terms = {
  due: key(column.deadline('The deadline that the member was given. A day alone takes the usual time of a call')),
  amount: column.decimal('What is still to be paid by then', 'EUR', { min: '0' }),
};

/** For reading the rows of any market. */
export const openingCalls = defineDataset({
  name: 'opening-calls',
  description: 'The calls that the house had sent, and that were still open, when it moved to Ballast.',
  columns: {
    account: key(optional(column.id('The account that was called'))),
    member: key(optional(column.id('The member that was called'))),
    pool: key(optional(column.choice('The collateral that is short; spot if empty', ['spot', 'bilateral']))),
    ...terms,
    currency: optional(column.choice('Of the amount; euros if empty', ['EUR', 'BGN'])),
  },
});

/** A market's own names a holder as its collateral does. */
export function openingCallsOf(datasets: readonly Dataset[]): Dataset {
  const held = datasets.find(({ name }) => name === collateral.name)?.columns ?? collateral.columns;
  const { account, member, pool, currency } = openingCalls.columns;
  const needed = (one: Column): Column => ({ ...one, optional: false });
  const holder: Columns = 'account' in held ? { account: needed(account) } : { member: needed(member) };
  // Only the market with two pools has had two currencies.
  const more: Columns = 'pool' in held ? { pool, currency } : { currency: collateral.columns.currency };
  return { ...openingCalls, columns: { ...holder, ...terms, ...more } };
}
