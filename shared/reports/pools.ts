import { callKey } from '../clearing/commitments/call.ts';
import type { DayResult } from '../clearing/day-result.ts';
import type { CoverRow } from '../clearing/scenarios/desk-rules.ts';
import { memoize } from '../core/collections.ts';
import { MARKETS } from '../markets/index.ts';

/** The rows of collateral that is kept apart for another purpose than margin. */
export const poolRows = memoize((result: DayResult): CoverRow[] => {
  const due = new Map(result.calls.map((call) => [callKey(call), call.due]));
  const rows = MARKETS.find(({ name }) => name === result.market)?.desk.pools?.(result.sections) ?? [];
  return rows.map((row) => ({ ...row, due: due.get(callKey(row)) ?? null }));
});

/** Every row on which a call can be made. */
export const coverRows = (result: DayResult): CoverRow[] => [...result.requirements, ...poolRows(result)];
