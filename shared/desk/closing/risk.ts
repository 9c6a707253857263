import type { Period } from '../../clearing/closing/period.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { USUAL_STRESS } from '../../clearing/scenarios/backtest-rules.ts';
import { groupBy } from '../../core/collections.ts';
import { type Day, eachDay } from '../../core/day.ts';
import { type Currency, convert, type Decimal, decimal, max, sum } from '../../core/money.ts';
import { dayBy } from '../../jobs/close/obstacles.ts';
import { catalogAt } from '../../jobs/ingest/catalog.ts';
import { type DayFigures, runOn, type StoredRun } from '../../jobs/run/book.ts';
import { getBlob } from '../../storage/records.ts';
import { type Backtest, stressedBacktest } from '../backtest/backtest.ts';
import type { CoverTwo } from '../backtest/cover-two.ts';
import type { OpenMarket } from '../stored-runs.ts';

export type Totals = Readonly<Record<'required' | 'collateral' | 'shortfall', Decimal>>;

/** How the market stood in a period. */
export interface Risk {
  /** Without totals where the day had no run, or an incomplete one. */
  readonly days: readonly { readonly day: Day; readonly totals?: Totals }[];
  /** The last day, as it was published if it was then complete. */
  readonly end: DayResult;
  /** By their margin on that day, the largest first. */
  readonly members: readonly (Totals & { readonly member: string })[];
  /** On that day. They are in none of the figures above. */
  readonly otherPools: readonly (Totals & { readonly pool: string })[];
  readonly backtest: Backtest;
  /** The least stress, in whole per cent, that the shared resource does not bear. Null if it bears `MOST_STRESS`. */
  readonly runsOutAt?: number | null;
}

export const MOST_STRESS = 10_000;

/** One holder's credit covers nothing of another's. */
function totalsOf(rows: readonly Readonly<Record<keyof Totals, string>>[], from: Currency, to: Currency): Totals {
  const total = (name: keyof Totals) => convert(sum(rows.map((row) => max(row[name], 0))), from, to);
  return { required: total('required'), collateral: total('collateral'), shortfall: total('shortfall') };
}

function breakingPoint(stressed: (percent: Decimal) => CoverTwo): number | null {
  const holds = (percent: number): boolean => decimal(stressed(decimal(percent)).surplus).gte(0);
  if (holds(MOST_STRESS)) return null;
  let [low, high] = [-1, MOST_STRESS];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** By the files and the book of one run, so that it does not matter when this is asked. */
export async function riskOf(source: OpenMarket, run: StoredRun, period: Period): Promise<Risk> {
  const { store, market, book } = source;
  const last = await runOn(store, market.name, book, period.to);
  const end =
    last?.entry.status === 'complete'
      ? await getBlob<DayResult>(store.blobs, last.entry.result)
      : await dayBy(store, market, run, period.to);
  const days: Risk['days'][number][] = [];
  for (const day of eachDay(period)) {
    const stored = book.days.find(({ date, complete }) => date === day && complete);
    const figures = stored && (await getBlob<DayFigures>(store.blobs, stored.figures));
    days.push({ day, totals: figures && totalsOf(figures.requirements, figures.currency, end.currency) });
  }
  const members = [...groupBy(end.requirements, ({ member }) => member)]
    .map(([member, rows]) => ({
      member,
      ...totalsOf(rows, end.currency, end.currency),
    }))
    .sort((a, b) => b.required.comparedTo(a.required));
  const pooled = groupBy(market.desk.pools?.(end.sections) ?? [], ({ pool }) => pool);
  const otherPools = (market.payments?.pools ?? []).map((pool) => ({
    pool,
    ...totalsOf(pooled.get(pool) ?? [], end.currency, end.currency),
  }));
  const { backtest, stressed } = await stressedBacktest(source, {
    ...{ from: period.from, to: period.to, selection: {}, stress: USUAL_STRESS, assignments: [] },
    catalog: await catalogAt(store, run.entry.inputs.catalog),
  });
  return { days, end, members, otherPools, backtest, runsOutAt: stressed && breakingPoint(stressed) };
}
