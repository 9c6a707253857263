import { column, key, optional } from '../../core/column.ts';
import { defineDataset, type Fact } from '../../core/dataset.ts';

/** The series of version 1. It is unnamed, as all rows were in the indexes of format 1. */
export const INITIAL = '';

export const positions = defineDataset({
  name: 'positions',
  description: 'What each account owes or is owed on a weekly clearing day. Rows of one file that share a key add up.',
  columns: {
    clearing_day: key(column.day('The day on which the position was cleared')),
    account: key(column.id('The clearing account')),
    type: {
      ...key(
        column.choice('The type of position in Annex I', [
          'ua-1',
          'losses',
          'ua-2',
          'capacity',
          'ua-3',
          'energy',
          'imbalance',
        ]),
      ),
      keepsCode: { of: ['ua-1', 'ua-2', 'ua-3'], in: 'own_type' },
    },
    version: key(column.integer('1 for the initial calculation; a later version holds the difference', { min: 1 })),
    delivery_period: key(optional(column.id('The week that is settled or corrected'))),
    amount: column.decimal('Positive if the member owes it', 'EUR'),
    own_type: key(
      optional(column.id("Leave it out. Ballast keeps the house's own type here, where `values` gives it a category")),
    ),
  },
  summed: 'amount',
  dayOf: (row) => row.clearing_day,
  seriesOf: (row) => (row.version > 1 ? 'corrections' : INITIAL),
});

export type Position = Fact<typeof positions>;
