import type { Books } from '../../clearing/closing/books.ts';
import { periodOf } from '../../clearing/closing/period.ts';
import { type PeriodBooks, together } from '../../clearing/closing/statements.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import type { Register } from './log.ts';

/** The books of a period that is closed. */
export async function booksOf({ blobs }: Store, { months }: Register, period: string): Promise<PeriodBooks> {
  return together(
    await Promise.all(periodOf(period).months.map((month) => getBlob<Books>(blobs, months[month] ?? ''))),
  );
}
