import { releasesIn, shortfallAfter } from '../clearing/cover/lapse.ts';
import type { PublishedHolding } from '../clearing/cover/requirement.ts';
import type { DayResult, Standing } from '../clearing/day-result.ts';
import { memoize } from '../core/collections.ts';
import { addDays, type Day } from '../core/day.ts';
import type { Money } from '../core/money.ts';

export const LAPSE_DAYS = 30;

const horizon = memoize(({ asOf }: DayResult): Day => addDays(asOf.slice(0, 10), LAPSE_DAYS));

export const lapsesSoon = (result: DayResult, { lastDay, value }: PublishedHolding): boolean =>
  lastDay !== undefined && lastDay <= horizon(result) && value !== '0.00';

export interface Lapse {
  readonly row: Standing;
  readonly holding: PublishedHolding;
  readonly lastDay: Day;
  /** What its holder is then short by. */
  readonly shortfall: Money;
}

export function lapsesOf(result: DayResult, rows = result.requirements): Lapse[] {
  return rows.flatMap((row) =>
    row.holdings.flatMap((holding) =>
      holding.lastDay && lapsesSoon(result, holding)
        ? {
            row,
            holding,
            lastDay: holding.lastDay,
            shortfall: shortfallAfter(row, holding.lastDay, releasesIn(result)),
          }
        : [],
    ),
  );
}
