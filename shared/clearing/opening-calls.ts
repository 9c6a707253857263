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

/** A market's files name a holder and a currency as its collateral does. Only the market with two pools has had lev. */
export function holderColumnsOf(datasets: readonly Dataset[]): { holder: Columns; pool: Columns; currency: Column } {
  const held = datasets.find(({ name }) => name === collateral.name)?.columns ?? collateral.columns;
  const { pool, currency } = openingCalls.columns;
  const name = 'account' in held ? 'account' : 'member';
  return {
    holder: { [name]: key(column.id(`The ${name}'s id`)) },
    ...('pool' in held ? { pool: { pool }, currency } : { pool: {}, currency: collateral.columns.currency }),
  };
}

export function openingCallsOf(datasets: readonly Dataset[]): Dataset {
  const { holder, pool, currency } = holderColumnsOf(datasets);
  return { ...openingCalls, columns: { ...holder, ...terms, ...pool, currency } };
}
