import { alias, column, key, optional } from '../core/column.ts';
import { type Columns, type Dataset, defineDataset } from '../core/dataset.ts';
import { holderColumnsOf } from './opening-calls.ts';

const figures = {
  date: key(optional(alias(column.day('The business date, if the file has several'), 'day', 'business date'))),
  required: alias(
    column.decimal('The margin', 'EUR'),
    'requirement',
    'margin',
    'required margin',
    'margin requirement',
  ),
  collateral: optional(column.decimal('What is held, as valued', 'EUR')),
};

/** What `ballast compare` reads. It is never dropped, and only `headers` knows its name. */
export const houseFigures = defineDataset({
  name: 'compare',
  description: "The house's own figures, to set beside ours.",
  columns: figures,
});

export function houseFiguresOf(datasets: readonly Dataset[]): Dataset {
  const { holder, currency } = holderColumnsOf(datasets);
  const columns: Columns = { ...holder, ...figures, currency };
  return { ...houseFigures, columns };
}
