import type { Attachment } from '../../core/attachment.ts';
import { BYTE_ORDER_MARK, toCsv } from '../../core/csv.ts';
import { numeric, table } from '../../core/document.ts';

export type Row<Column extends string> = { readonly [Name in Column]?: string | null };

/** A CSV file of rows that give their cells by name. */
export function sheet<Column extends string>(
  name: string,
  columns: readonly Column[],
  figures: readonly NoInfer<Column>[],
  rows: readonly Row<NoInfer<Column>>[],
): Attachment {
  const titles = columns.map((title) => (figures.includes(title) ? numeric(title) : title));
  const cells = rows.map((row) => columns.map((title) => row[title] ?? ''));
  return { name, contentType: 'text/csv; charset=utf-8', content: BYTE_ORDER_MARK + toCsv(table(titles, cells)) };
}
