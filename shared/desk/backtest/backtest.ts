import { contextFor } from '../../clearing/context.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { withSettings } from '../../clearing/scenarios/amend.ts';
import { groupBy, sortBy } from '../../core/collections.ts';
import { addDays, addMonths, type Day, formatDays } from '../../core/day.ts';
import { UsageError } from '../../core/errors.ts';
import type { Facts, Window } from '../../core/facts.ts';
import { type Decimal, decimal, max, ZERO } from '../../core/money.ts';
import type { Override } from '../../core/parameters.ts';
import { type Catalog, readCatalog } from '../../jobs/ingest/catalog.ts';
import { conclude, prepare } from '../../jobs/run/calculate.ts';
import { loadOutline } from '../../jobs/run/load-facts.ts';
import { scheduledOccasion } from '../../jobs/run/occasions.ts';
import { isSelected, type Selection } from '../selection.ts';
import { type Assignment, readSettings } from '../settings.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { coverTwo } from './cover-two.ts';
import { observe, type Series } from './observe.ts';
import { isBreach, tally } from './tally.ts';

export interface BacktestRequest {
  readonly from?: Day;
  readonly to: Day;
  readonly selection: Selection;
  /** In per cent. */
  readonly confidence?: string;
  readonly stress: string;
  readonly recalculate?: boolean;
  readonly assignments: readonly Assignment[];
  /** The files to go by, if not today's. */
  readonly catalog?: Catalog;
  onDay?(day: Day): void;
}

/** Where a rulebook names no confidence level. */
const ASSUMED_CONFIDENCE = '99';

export const backtest = async (source: OpenMarket, request: BacktestRequest) =>
  (await stressedBacktest(source, request)).backtest;

/** With the test of the two largest members as a function, to try other stresses on. */
export async function stressedBacktest(source: OpenMarket, request: BacktestRequest) {
  const { store, market } = source;
  const { to, selection } = request;
  const rules = market.desk.backtest;
  const catalog = request.catalog ?? (await readCatalog(store, market.name));
  const outline = await loadOutline(store.blobs, market, catalog);
  const last = contextFor(market, outline.facts, to);
  const from = request.from ?? defaultStart(to, rules.firstDay(last));
  if (from > to) throw new UsageError(`--from ${from} is after ${to}, the last day to test.`);
  const settings = await readSettings(market, request.assignments, from, {});
  const currency = rules.currencyOn?.(to) ?? 'EUR';
  const load = async (windows: readonly Window[]) => withSettings(await outline.with(windows), settings);
  const recalculate = request.recalculate === true || settings.length > 0;
  const experiment = { rules, range: { from, to }, currency, recalculate, load, onDay: request.onDay };
  const { margins, indicator, missing } = await observe(source, experiment);

  const stated = request.confidence ?? rules.confidence?.(contextFor(market, await load([]), to));
  const confidence = decimal(stated ?? ASSUMED_CONFIDENCE);
  const everyone = groupBy(
    margins.observed.flatMap(({ holders }) => holders),
    holderOf,
  );
  const accounts = sortBy(everyone, ([id]) => id).flatMap(([, all]) => {
    const own = all.filter((row) => isSelected(selection, row));
    const holder = own.at(-1);
    const days = own.map(({ date, margin, outcome }) => ({ date, margin, outcome }));
    return holder ? { member: holder.member, account: holder.account, ...tally(days, confidence), days } : [];
  });
  const worst = new Map([...everyone].map(([id, all]) => [id, all.reduce((most, o) => max(most, o.outcome), ZERO)]));
  const { resource } = rules;
  const standing = resource && (await standingOn(source, catalog, to, settings));
  const stressed = standing && ((percent: Decimal) => coverTwo(standing, resource, worst, percent));
  const backtest = {
    ...{ title: market.title, from, to, currency },
    confidencePct: confidence.toFixed(),
    confidenceAssumed: stated === undefined,
    settings: settings.map(({ name, value }) => ({ name, value })),
    rejectedFiles: catalog.files.flatMap(({ name, errors }) => (errors ? name : [])),
    /** The rows of unknown accounts, whose risk is in no figure. */
    missing,
    margin: {
      method: rules.method,
      daysTested: margins.observed.length,
      daysPublished: margins.observed.filter(({ published }) => published).length,
      ...leftOut(margins),
      ...tally(
        accounts.flatMap(({ days }) => days),
        confidence,
      ),
      accounts,
    },
    indicator: rules.indicator && {
      ...{ title: rules.indicator.title, method: rules.indicator.method, unit: rules.indicator.unit },
      ...leftOut(indicator),
      ...tally(indicator.observed, confidence),
      days: indicator.observed.map((day) => ({
        date: day.date,
        limit: day.margin,
        price: day.outcome,
        breach: isBreach(day),
      })),
    },
    coverTwo: stressed?.(decimal(request.stress)) ?? null,
  };
  return { backtest, stressed };
}

export type Backtest = Awaited<ReturnType<typeof backtest>>;

/** A year, or as much of it as has data. */
function defaultStart(to: Day, firstDay: Day = to): Day {
  const yearAgo = addDays(addMonths(to, -12), 1);
  return firstDay > to ? to : firstDay > yearAgo ? firstDay : yearAgo;
}

function leftOut({ leftOut: days }: Series<unknown>) {
  return {
    daysLeftOut: days.length,
    leftOut: [...groupBy(days, ({ unknown }) => unknown)].map(([reason, own]) => ({
      reason,
      days: own.length,
      dates: formatDays(own.map(({ date }) => date)),
    })),
  };
}

/** The day's figures from the files as they are now, with the fund even if the operator has it hidden. */
async function standingOn(
  { store, market, book }: OpenMarket,
  catalog: Catalog,
  date: Day,
  settings: readonly Override[],
) {
  const fundShown = { name: 'fundShownDaily', from: date, value: 'true', file: 'backtest', line: 1 };
  const amend = (facts: Facts): Facts => withSettings(facts, [...settings, fundShown]);
  return conclude(await prepare(store, market, { catalog, book }, scheduledOccasion(market, date), amend)).result;
}
