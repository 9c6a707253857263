import { column, key } from '../core/column.ts';
import { defineDataset } from '../core/dataset.ts';

export const setup = defineDataset({
  name: 'setup',
  description: "When a market was begun on the desk's pages, and when it went live. Only Ballast writes it.",
  columns: {
    step: key(column.choice('What happened', ['begun', 'live'])),
    on: column.day('The day on which it did'),
  },
});
