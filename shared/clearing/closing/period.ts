import { addDays, addMonths, type Day, type DayRange, monthRange } from '../../core/day.ts';
import { UsageError } from '../../core/errors.ts';

/** A month, `2026-09`, or a quarter, `2026-Q3`. The books are kept by month, and a quarter is three of them. */
export interface Period extends DayRange {
  readonly name: string;
  readonly months: readonly string[];
}

export const monthOf = (day: Day): string => day.slice(0, 7);
export const monthBefore = (month: string): string => monthOf(addDays(`${month}-01`, -1));
export const monthAfter = (month: string): string => monthOf(addMonths(`${month}-01`, 1));
export const quarterOf = (month: string): string => `${month.slice(0, 4)}-Q${Math.ceil(Number(month.slice(5)) / 3)}`;

export function periodOf(written: string): Period {
  const name = written.trim().toUpperCase();
  if (/^(19|20)\d\d-(0[1-9]|1[0-2])$/.test(name)) return { name, ...monthRange(name), months: [name] };
  const [, year, quarter] = /^((?:19|20)\d\d)-Q([1-4])$/.exec(name) ?? [];
  if (!year)
    throw new UsageError(`"${written}" is not a period. Give a month such as 2026-11, or a quarter such as 2026-Q4.`);
  const from = addMonths(`${year}-01-01`, 3 * (Number(quarter) - 1));
  const months = [0, 1, 2].map((later) => monthOf(addMonths(from, later)));
  return { name, from, to: addDays(addMonths(from, 3), -1), months };
}
