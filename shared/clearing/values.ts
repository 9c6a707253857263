import { type Column, column, key } from '../core/column.ts';
import { type Dataset, defineDataset } from '../core/dataset.ts';

/** What a code in a column can stand for. Empty where the column takes no codes. */
export const meaningsOf = ({ type }: Column): readonly string[] =>
  type.kind === 'choice' ? type.choices : type.kind === 'boolean' ? ['yes', 'no'] : [];

/** The `values` dataset of a market that has these datasets. */
export function valuesOf(datasets: readonly Dataset[]) {
  return defineDataset({
    name: 'values',
    description: "What the house's own codes mean, such as B for buy, so that no export need be edited.",
    columns: {
      dataset: key(
        column.choice(
          'The dataset whose files have this code',
          datasets.map(({ name }) => name),
        ),
      ),
      column: key(column.id("The column, by Ballast's name for it")),
      value: key(column.text('The code as the file has it, in any case')),
      means: column.text("What it stands for: one of that column's own values"),
    },
    check(row) {
      const columns = Object.entries(datasets.find(({ name }) => name === row.dataset)?.columns ?? {});
      const coded = new Map(
        columns.map(([name, one]) => [name, meaningsOf(one)] as const).filter(([, all]) => all.length > 0),
      );
      const meanings = coded.get(row.column);
      if (!meanings)
        return [
          {
            column: 'column',
            message: `is not one that takes codes: ${[...coded.keys()].join(', ') || `${row.dataset} has none`}`,
          },
        ];
      if (!meanings.includes(row.means)) return [{ column: 'means', message: `is not one of ${meanings.join(', ')}` }];
      const own = meanings.find((one) => one.toLowerCase() === row.value.toLowerCase());
      return own && own !== row.means
        ? [{ column: 'value', message: `is Ballast's own word, and cannot mean ${row.means}` }]
        : [];
    },
  });
}

/** For reading the rows, which are the same in every market. */
export const values = valuesOf([]);
