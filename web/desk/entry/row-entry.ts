import type { Column } from '../../../shared/core/column.ts';
import { type Dataset, givenColumns } from '../../../shared/core/dataset.ts';
import { heading, table } from '../../../shared/core/document.ts';
import { fieldError } from '../../../shared/core/errors.ts';
import { decimal } from '../../../shared/core/money.ts';
import { momentAt } from '../../../shared/core/time.ts';
import { type Cells, thingColumns, thingOf } from '../../../shared/jobs/ingest/amendments.ts';
import { lastRows } from '../../../shared/jobs/operations/row-changes.ts';
import type { Place } from '../../forms/definition.ts';
import type { Field, Values } from '../../forms/field.ts';
import { inWords } from '../../forms/words.ts';
import type { Piece } from '../../pages/page.ts';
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
  aboutNew?(values: Values, onFile: readonly Cells[]): Piece;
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

/** The hidden field that holds what a column's field began with. */
const began = (column: string): string => `was ${column}`;

/** A figure comes back from the form without its separators. */
const isUntouched = ({ type }: Column, typed = '', was = ''): boolean =>
  type.kind === 'decimal' && typed && /^-?\d[\d,]*(\.\d+)?$/.test(was)
    ? decimal(was.replaceAll(',', '')).eq(typed)
    : typed === was;

/** A form with a field for each of a dataset's columns. Given the key of a row that is there, it changes that row. */
export function rowEntry(dataset: Dataset, kind: Kind = {}): Entry {
  const { name = dataset.name, noun, fixed = {}, without = [], needs = [] } = kind;
  const keys = thingColumns(dataset);
  const asked = givenColumns(dataset).filter(([column]) => !(column in fixed) && !without.includes(column));
  const changeable = noun ? asked.flatMap(([column, { key }]) => (key ? [] : column)) : [];
  const rowsIn = ({ site, market }: Place) => lastRows(site.store, market, dataset);
  const title = kind.heading ?? inWords(dataset.name);
  const named = (values: Values): string => keys.flatMap((key) => values[key] ?? []).join(noun ? ' of ' : ', ');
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
      const typed = typedRow(place, dataset, old);
      const start = Object.fromEntries(changeable.map((column) => [began(column), `=${typed[column] ?? ''}`]));
      return { ...typed, ...from, ...query, ...start, changes: 'true' };
    },
    async fields(place, { changes }) {
      const fields: Field[] = ['changes', ...(changes ? changeable.map(began) : [])].map((name) => ({
        name,
        isOptional: true,
      }));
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
      const cells = Object.entries(dataset.columns).map(([column, rules]) => {
        // A field that was left as it began follows the row, which a colleague may have changed meanwhile.
        const was = values[began(column)]?.slice(1);
        if (old && was !== undefined && isUntouched(rules, values[column], was))
          return [column, old[column]?.toString()];
        const value = values[column] ?? (without.includes(column) ? old?.[column]?.toString() : undefined);
        const isLocal = rules.type.kind === 'instant' && value?.length === 16;
        return [column, isLocal ? momentAt(value.slice(0, 10), value.slice(11), place.market.timeZone) : value];
      });
      return { ...Object.fromEntries(cells), ...fixed };
    },
    caution: async (place, values) => !values.changes && kind.aboutNew?.(values, [...(await rowsIn(place)).values()]),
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
