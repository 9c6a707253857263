import { addDays, type Day, weekday } from './day.ts';

/** A country's or a payment system's days off. */
export interface HolidayRules {
  readonly name: string;
  /** For whoever must check or extend the dates. */
  readonly source: string;
  /** The years for which the dates set by decree or by the moon are listed. Left out where rules give every date. */
  readonly tabled?: { readonly from: number; readonly to: number };
  holidays(year: number): readonly Day[];
}

/** Working days: Monday to Friday, less holidays, as the operator's `holidays` drop amends them. */
export class Calendar {
  readonly #rules: readonly HolidayRules[];
  readonly #overrides: ReadonlyMap<Day, boolean>;
  readonly #years = new Map<number, Set<Day>>();
  readonly #working = new Map<Day, boolean>();

  constructor(rules: readonly HolidayRules[], overrides: ReadonlyMap<Day, boolean> = new Map()) {
    this.#rules = rules;
    this.#overrides = overrides;
  }

  isWorkingDay(day: Day): boolean {
    const working =
      this.#working.get(day) ??
      this.#overrides.get(day) ??
      (weekday(day) <= 5 && !this.#holidays(Number(day.slice(0, 4))).has(day));
    this.#working.set(day, working);
    return working;
  }

  /** The nth working day after a day, or before it if n is negative. */
  addWorkingDays(day: Day, days: number): Day {
    let result = day;
    for (let left = Math.abs(days); left > 0; ) {
      result = addDays(result, Math.sign(days));
      if (this.isWorkingDay(result)) left--;
    }
    return result;
  }

  /** The day itself if it is a working day, or else the latest one before it. */
  workingDayOnOrBefore(day: Day): Day {
    return this.isWorkingDay(day) ? day : this.addWorkingDays(day, -1);
  }

  /** Says which holiday tables do not reach a day. */
  warningsFor(day: Day): string[] {
    const year = Number(day.slice(0, 4));
    return this.#rules.flatMap(({ name, tabled }) =>
      tabled && (year < tabled.from || year > tabled.to)
        ? `The calendar of ${name} lists the holidays set by decree or by the moon for ${tabled.from} to ${tabled.to} only. Give those of ${year} in a holidays file.`
        : [],
    );
  }

  #holidays(year: number): Set<Day> {
    const days = this.#years.get(year) ?? new Set(this.#rules.flatMap((rules) => rules.holidays(year)));
    this.#years.set(year, days);
    return days;
  }
}
