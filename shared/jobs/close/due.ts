import { monthAfter, monthBefore, monthOf, type Period, periodOf, quarterOf } from '../../clearing/closing/period.ts';
import { type Book, hasMailed } from '../run/book.ts';
import { closedIn, type Register } from './log.ts';

/** The period that has ended and is next to be closed. Before a first closing, that is the last month, if it was run whole. */
export function nextToClose(book: Book, register: Register): Period | undefined {
  const [first, latest] = [book.days[0]?.date, book.latest?.date];
  if (!first || !latest || !hasMailed(book)) return undefined;
  const last = Object.keys(register.months).sort().at(-1);
  const quarter = last && periodOf(quarterOf(last));
  if (quarter && quarter.months.at(-1) === last && first <= quarter.from && !closedIn(register, quarter.name))
    return quarter;
  const month = periodOf(last ? monthAfter(last) : monthBefore(monthOf(latest)));
  return month.to < latest && (last || first <= month.from) ? month : undefined;
}
