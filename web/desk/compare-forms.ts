import { houseFigures, houseFiguresOf } from '../../shared/clearing/house-figures.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { actOn } from '../../shared/jobs/operations/index.ts';
import type { Place } from '../forms/definition.ts';
import type { Field } from '../forms/field.ts';
import { defineForm } from '../forms/form.ts';
import { deskPath } from './links.ts';

/** The file is only staged: it never becomes one of the market's. */
export const compareForm = defineForm({
  ...{ under: 'market', path: 'compare/upload', title: 'Compare', isUndoable: true },
  fields: [
    { name: 'file', label: "The house's own figures", kind: 'file', hint: 'A workbook or CSV, as you keep it.' },
    {
      name: 'date',
      label: 'The day that they are of',
      kind: 'day',
      isOptional: true,
      hint: 'Leave it empty if the file has a column of dates.',
    },
  ],
  act: (_, { file }) => ({ request: ['compare', file], perform: async () => undefined }),
  done: ({ fileName }) => `${fileName} is uploaded for comparing. It changes no figure.`,
  next: ({ market }, { file = '', fileName = '', date = '' }) =>
    deskPath(market, 'compare', { file, name: fileName, date }),
});

const LABELS: Readonly<Record<string, string>> = {
  ...{ account: 'the account', member: 'the member', date: 'the day' },
  ...{ required: 'the requirement', collateral: 'the collateral' },
};

const columnsOf = ({ market }: Place): string[] =>
  Object.keys(houseFiguresOf(market.datasets).columns).filter((name) => name in LABELS);

export const headersForm = defineForm({
  ...{ under: 'market', path: 'compare/headers', title: 'Save these headers', isUndoable: true },
  fields: (place) =>
    columnsOf(place).map((name): Field => ({ name, label: `The header of ${LABELS[name]}`, isOptional: true })),
  act(place, values) {
    const rows = columnsOf(place).flatMap((column) =>
      values[column] ? { dataset: houseFigures.name, header: values[column], column } : [],
    );
    if (rows.length === 0) throw new UsageError('Give at least one header, as your file has it.');
    return actOn('enter', { market: place.market.name, dataset: 'headers', rows });
  },
  done: () => 'The headers are kept for this file and for later ones.',
});
