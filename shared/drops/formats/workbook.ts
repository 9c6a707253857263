import { buffer } from 'node:stream/consumers';
import { type Chunks, copied, limited } from '../bytes/content.ts';
import { Zip } from '../bytes/zip.ts';
import { quoted, Refusal } from '../findings.ts';
import { inMib, LIMITS } from '../limits.ts';
import { fold } from '../near-match.ts';
import { type Book, openBook, type Sheet } from './book.ts';
import { readSheet } from './sheet.ts';
import type { Pass, Table } from './table.ts';

async function survey(book: Book, sheet: Sheet, table: Table) {
  const found = { sheet, rows: 0, named: 0, hasHeader: false };
  await readSheet(book, sheet, {
    isDone: () => found.hasHeader || found.rows > LIMITS.rowsAboveHeader,
    row(cells) {
      const { named, isComplete } = table.matchHeader(cells);
      Object.assign(found, { rows: found.rows + 1, named: Math.max(named, found.named), hasHeader: isComplete });
    },
  });
  return found;
}

/** The one sheet that has the dataset's columns or, of several, the one that bears its name. */
async function chooseSheet(
  book: Book,
  table: Table,
  { options: { dataset }, findings }: Pass,
): Promise<Sheet | undefined> {
  if (book.sheets.length < 2) return book.sheets[0];
  const filled: Awaited<ReturnType<typeof survey>>[] = [];
  for (const sheet of book.sheets) {
    const found = await survey(book, sheet, table);
    if (found.rows > 0) filled.push(found);
  }
  const names = (list: typeof filled) => list.map(({ sheet }) => quoted(sheet.name)).join(', ');
  const fitting = filled.filter(({ hasHeader }) => hasHeader);
  const named = fitting.find(({ sheet }) => fold(sheet.name) === fold(dataset.name));
  if (fitting.length > 1 && !named) {
    throw new Refusal(
      `The sheets ${names(fitting)} all have the columns of ${dataset.name}: drop each as a file of its own, or name the right one "${dataset.name}"`,
    );
  }
  const chosen = named ?? fitting[0] ?? filled.toSorted((a, b) => b.named - a.named)[0];
  const others = filled.filter((found) => found !== chosen);
  if (chosen && others.length > 0) findings.warn(`Only the sheet ${names([chosen])} was read, not ${names(others)}`);
  return chosen?.sheet;
}

export async function readWorkbook(chunks: Chunks, table: Table, pass: Pass): Promise<void> {
  const tooLarge = `The workbook is larger than the limit of ${inMib(LIMITS.workbookBytes)}: save it as CSV`;
  const book = await openBook(new Zip(await buffer(limited(copied(chunks), LIMITS.workbookBytes, tooLarge))));
  const sheet = await chooseSheet(book, table, pass);
  if (!sheet) throw new Refusal('The workbook is empty: it has no visible sheet with a header');
  await readSheet(book, sheet, {
    row(cells, line, isHidden) {
      if (isHidden) pass.findings.warn('Hidden rows were read like any other', line);
      table.row(cells, line);
    },
    merged(line) {
      if (line > table.headerLine) pass.findings.warn('A merged cell counts only for the first of its rows', line);
    },
  });
}
