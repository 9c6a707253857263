import { unzipSync, zipSync } from 'fflate';
import writeExcelFile from 'write-excel-file/node';
import type { Table } from '../../core/document.ts';
import { printable } from '../text.ts';

const [NARROWEST, WIDEST] = [12, 70];

/** One sheet, in which no text is a formula and an empty figure is an empty cell. The same table gives the same bytes. */
export async function workbookOf(name: string, { columns, rows }: Table): Promise<Uint8Array> {
  const cell = (text: string, at: number) => {
    if (text === '') return null;
    const format = text.includes('.') ? '#,##0.00' : '#,##0';
    return columns[at]?.numeric
      ? { type: Number, value: Number(text), format, alignVertical: 'top' as const }
      : { type: String, value: printable(text), wrap: true, alignVertical: 'top' as const };
  };
  const widths = columns.map((_, at) =>
    rows.reduce((most, row) => Math.max(most, (row[at]?.length ?? 0) + 6), NARROWEST),
  );
  const written = await writeExcelFile(
    [columns.map(({ title }) => ({ value: title, fontWeight: 'bold' as const })), ...rows.map((row) => row.map(cell))],
    { sheet: name, stickyRowsCount: 1, columns: widths.map((width) => ({ width: Math.min(width, WIDEST) })) },
  ).toBuffer();
  // The library stamps each part with the time, and writes them in the order in which they were ready.
  const parts = Object.entries(unzipSync(written)).sort(([a], [b]) => (a < b ? -1 : 1));
  return zipSync(Object.fromEntries(parts), { mtime: new Date(2000, 0, 1) });
}
