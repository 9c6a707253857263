import { onDay } from '../../clearing/context.ts';
import { openDefaults } from '../../clearing/defaults/files.ts';
import { dayOf, realisedOn } from '../../clearing/defaults/terms.ts';
import type { Context, Needs } from '../../clearing/market.ts';
import { addDays, type Day, type DayRange, eachDay } from '../../core/day.ts';
import type { Window } from '../../core/facts.ts';
import { breachWindows } from './balanced-accounts.ts';
import { lastReturnDay } from './collateral/release-terms.ts';
import { allocations } from './datasets.ts';
import { filing } from './default/grounds.ts';
import { gasPriceDays, priceWindows } from './exchange-prices.ts';
import { bids, consumptionEstimates } from './optional-datasets.ts';
import { P } from './parameters.ts';
import { allocationDays, meteringDays, recentDays, representatives } from './representatives.ts';
import { unsettledDays, watchedDays } from './unsettled.ts';

export function needs(context: Context): Needs {
  const { facts, date } = context;
  const lastBid = facts.days(bids).at(-1) ?? date;
  const gasPrices = (day: Day): Window[] => priceWindows(facts, gasPriceDays(onDay(context, day)));
  // A default that is in the ledger asks for nothing.
  const forDefaults = openDefaults(context, filing).flatMap(({ row, known, isToRealise, entries }) => [
    ...(isToRealise || !known?.shares
      ? [
          ...requirementWindows(onDay(context, row.defaulted_on), 'basic'),
          ...[row.defaulted_on, realisedOn(row)].flatMap(gasPrices),
        ]
      : []),
    ...entries.flatMap((entry) =>
      'draws' in entry && entry.contribution.source === 'collateral' ? gasPrices(dayOf(entry)) : [],
    ),
  ]);
  const forReleases = eachDay({ from: addDays(date, 1), to: lastReturnDay(context) ?? date }).flatMap((day) => [
    ...requirementWindows(onDay(context, day), 'all'),
    ...gasPrices(day),
  ]);
  const windows = [
    ...[...forReleases, ...forDefaults].map((window) => ({ ...window, optional: true })),
    ...breachWindows(context),
    ...requirementWindows(context, 'all'),
    ...watchedDays(context).map((range) => ({ dataset: allocations, ...range })),
    ...(lastBid >= date ? [{ dataset: bids, from: date, to: lastBid }] : []),
    ...gasPrices(date),
  ];
  return {
    windows: [...new Map(windows.map((window) => [window.dataset.name + window.from + window.to, window])).values()],
  };
}

function requirementWindows(context: Context, figures: 'all' | 'basic'): Window[] {
  const everyone = [...representatives(context).values()];
  const all = figures === 'all';
  const valued = distinctRanges(
    everyone.flatMap((who) => [
      allocationDays(context, who),
      ...(all && who.active.length > 0 ? unsettledDays(context, who) : []),
    ]),
  );
  const searched = distinctRanges(
    everyone.map((who) => (all || who.active.length < who.groups.length ? meteringDays(context, who) : undefined)),
  );
  const recent = distinctRanges(everyone.map((who) => recentDays(context, who.member)));
  const reference = context.parameters.integer(P.referenceDays).value;
  return [
    ...valued.map(({ from, to }) => ({ dataset: allocations, from: addDays(from, -reference), to })),
    ...valued.map((range) => ({ dataset: consumptionEstimates, ...range })),
    ...searched.map((range) => ({ dataset: allocations, ...range })),
    ...[...valued, ...recent].flatMap((range) => priceWindows(context.facts, range)),
  ];
}

function distinctRanges(ranges: readonly (DayRange | undefined)[]): DayRange[] {
  const given = ranges.flatMap((range) => (range && range.from <= range.to ? range : []));
  return [...new Map(given.map((range) => [range.from + range.to, range])).values()];
}
