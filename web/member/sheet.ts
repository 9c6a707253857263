import type { Content, Html } from '../../shared/reports/html/html.ts';
import { asDay, asNumber, type Text } from '../../shared/wording/draft.ts';
import type { Drawn } from '../pages/page.ts';
import { drawn } from '../pages/pieces.ts';
import type { Request } from '../site.ts';

export interface SheetColumn<Row> {
  /** In the CSV, which programs read: it is the same in every language. */
  readonly name: string;
  /** On the page. Without it, the column is in the CSV alone. */
  readonly title?: Text | false;
  readonly kind?: 'figure' | 'day' | 'prose';
  cell(row: Row): string | null | undefined;
  /** What the page has in place of the cell. */
  shown?(row: Row): Text | Html | undefined;
}

const isMarkup = (value: Text | Html): value is Html =>
  typeof value === 'object' && Object.getPrototypeOf(value) !== Object.prototype;

/** A table in the reader's language and notation, whose CSV is plain. The page leaves out a column that is empty. */
export function sheet<Row>(c: Request, rows: readonly Row[], columns: readonly SheetColumn<NoInfer<Row>>[]): Drawn {
  const { text } = c.var.voice;
  const contentOf = ({ kind, cell, shown }: SheetColumn<Row>, row: Row): Content => {
    const plain = cell(row) ?? '';
    const value =
      shown?.(row) ?? (plain && kind === 'figure' ? asNumber(plain) : kind === 'day' ? asDay(plain) : plain);
    return isMarkup(value) ? value : text(value);
  };
  const visible = columns.filter((column) => column.title && rows.some((row) => contentOf(column, row) !== ''));
  return drawn(
    {
      kind: 'table',
      columns: columns.map(({ name, kind }) => ({ title: name, numeric: kind === 'figure' })),
      rows: rows.map((row) => columns.map(({ cell }) => cell(row) ?? '')),
    },
    rows.map((row) => visible.map((column) => contentOf(column, row))),
    visible.map(({ title, kind }) => ({
      title: text(title || ''),
      numeric: kind === 'figure',
      prose: kind === 'prose',
    })),
  );
}

/** A column of the amount that a row has under a key. */
export const amounts = <Key extends string>(
  name: string,
  title: Text | undefined,
  key: Key,
): SheetColumn<Readonly<Record<Key, string>>> => ({ name, title, kind: 'figure', cell: (row) => row[key] });
