import { type Dataset, givenColumns } from '../../../shared/core/dataset.ts';
import { heading, table } from '../../../shared/core/document.ts';
import { fieldError } from '../../../shared/core/errors.ts';
import { momentAt } from '../../../shared/core/time.ts';
import { type Cells, thingColumns, thingOf } from '../../../shared/jobs/ingest/amendments.ts';
import { lastRows } from '../../../shared/jobs/operations/row-changes.ts';
import type { Place } from '../../forms/definition.ts';
import type { Field, Values } from '../../forms/field.ts';
import { inWords } from '../../forms/words.ts';
import { drawn, paged } from '../../pages/pieces.ts';
import { deskPath, link } from '../links.ts';
import { fieldOfColumn, hintOf, labelOf, shownCell, typedCell } from './columns.ts';
import { type Entry, marketDay } from './entry.ts';

export interface Kind {
  /** In the page's address. Left out, the dataset's name. */
  readonly name?: string;
  /** `a member`. With one, an id that is taken cannot be added again. */
  readonly noun?: string;
  readonly heading?: string;
  readonly about?: string;
  /** Cells that every such row has. */
  readonly fixed?: Readonly<Record<string, string>>;
  /** Columns that it does not ask for. A change keeps what they hold. */
  readonly without?: readonly string[];
  readonly needs?: readonly string[];
}

/** The query that names a row. */
export const queryOf = (dataset: Dataset, row: Cells): Record<string, string> =>
  Object.fromEntries(
    thingColumns(dataset).flatMap((name) => (row[name] === undefined ? [] : [[name, String(row[name])]])),
  );

export const typedRow = ({ market }: Place, { columns }: Dataset, row: Cells): Values =>
  Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [name, typedCell(column, row[name], market.timeZone)]),
  );

const MOST_COLUMNS = 6;

/** A form with a field for each of a dataset's columns. Given the key of a row that is there, it changes that row. */
export function rowEntry(dataset: Dataset, kind: Kind = {}): Entry {
  const { name = dataset.name, noun, fixed = {}, without = [], needs = [] } = kind;
  const keys = thingColumns(dataset);
  const asked = givenColumns(dataset).filter(([column]) => !(column in fixed) && !without.includes(column));
  const rowsIn = ({ site, market }: Place) => lastRows(site.store, market, dataset);
  const title = kind.heading ?? inWords(dataset.name);
  const named = (values: Values): string => keys.flatMap((key) => values[key] ?? []).join(', ');
  return {
    ...{ dataset, heading: title, about: kind.about ?? hintOf(dataset.description) },
    title: (values) =>
      keys.length === 0
        ? `Save the ${title.toLowerCase()}`
        : values.changes
          ? `Change ${named(values)}`
          : `Add ${noun ?? `to ${title.toLowerCase()}`}`,
    async start(place, query) {
      const old = (await rowsIn(place)).get(thingOf(dataset, query));
      if (!old) return query;
      const day = await marketDay(place);
      const from = day && day > String(old.from ?? '') ? { from: day } : {};
      return { ...typedRow(place, dataset, old), ...from, ...query, changes: 'true' };
    },
    async fields(place, { changes }) {
      const fields: Field[] = [{ name: 'changes', isOptional: true }];
      for (const [column, rules] of asked) {
        const field = await fieldOfColumn(place, dataset, column, rules);
        if (changes && keys.includes(column)) fields.push({ name: column, isOptional: rules.optional });
        // What is new has no earlier days, and a choice of one is no question.
        else if (column === 'from' && noun && !changes) continue;
        else if (rules.optional && field.choices?.length === 1 && rules.type.kind === 'choice') continue;
        else fields.push(needs.includes(column) ? { ...field, isOptional: false } : field);
      }
      return fields;
    },
    async row(place, values) {
      const old = (await rowsIn(place)).get(thingOf(dataset, values));
      if (old && noun && !values.changes)
        throw fieldError(keys[0] ?? '', 'This is on file already. Choose another, or change that one from the list.');
      const cells = Object.entries(dataset.columns).map(([column, { type }]) => {
        const value = values[column] ?? (without.includes(column) ? old?.[column]?.toString() : undefined);
        const isLocal = type.kind === 'instant' && value?.length === 16;
        return [column, isLocal ? momentAt(value.slice(0, 10), value.slice(11), place.market.timeZone) : value];
      });
      return { ...Object.fromEntries(cells), ...fixed };
    },
    done: (values) =>
      keys.length === 0
        ? `The ${title.toLowerCase()} are saved.`
        : `${named(values)} is ${values.changes ? 'changed' : 'added'}.`,
    async list(c) {
      const rows = [...(await rowsIn(c.var)).values()].filter((row) =>
        Object.entries(fixed).every(([column, value]) => row[column] === value),
      );
      if (rows.length === 0 || keys.length === 0) return undefined;
      const columns = Object.entries(dataset.columns)
        .filter(([column]) => !(column in fixed) && column !== 'from' && rows.some((row) => row[column] !== undefined))
        .slice(0, MOST_COLUMNS + 1);
      const cellsOf = (row: Cells) => columns.map(([column, rules]) => shownCell(rules, row[column]));
      const sheet = table(
        columns.map(([column, { type }]) => ({ title: labelOf(column), numeric: type.kind === 'decimal' })),
        rows.map(cellsOf),
      );
      const { shown, pager } = paged(c, rows);
      const linked = shown.map((row) => [
        ...cellsOf(row),
        link(deskPath(c.var.market, `enter/${name}`, queryOf(dataset, row)), 'Change'),
      ]);
      return [heading('On file'), drawn(sheet, linked, [...sheet.columns, 'Action']), pager];
    },
  };
}
