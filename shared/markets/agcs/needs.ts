import { onDay } from '../../clearing/context.ts';
import type { Context, Needs } from '../../clearing/market.ts';
import { addDays, type DayRange } from '../../core/day.ts';
import type { Window } from '../../core/facts.ts';
import { allocations } from './datasets.ts';
import { gasPriceDays, priceWindows } from './exchange-prices.ts';
import { pastRuns, realisationDays } from './history.ts';
import { bids, consumptionEstimates, defaults } from './optional-datasets.ts';
import { P } from './parameters.ts';
import { allocationDays, meteringDays, recentDays, representatives, unsettledDays } from './representatives.ts';

export function needs(context: Context): Needs {
  const { facts, date, today } = context;
  const lastBid = facts.days(bids).at(-1) ?? date;
  const declared = facts.all(defaults).filter((row) => row.defaulted_on <= today);
  const windows = [
    ...requirementWindows(context, 'all'),
    { dataset: allocations, from: addDays(date, -1), to: addDays(date, -1) },
    ...(lastBid >= date ? [{ dataset: bids, from: date, to: lastBid }] : []),
    // A waterfall is worked out afresh in every run, from the facts of its own days.
    ...declared.flatMap((row) => requirementWindows(onDay(context, row.defaulted_on), 'basic')),
    ...[context, ...realisationDays(context).map((day) => onDay(context, day))].flatMap((on) =>
      priceWindows(facts, gasPriceDays(on)),
    ),
  ];
  return {
    windows: [...new Map(windows.map((window) => [window.dataset.name + window.from + window.to, window])).values()],
    pastRuns: pastRuns(context),
  };
}

function requirementWindows(context: Context, figures: 'all' | 'basic'): Window[] {
  const everyone = [...representatives(context).values()];
  const all = figures === 'all';
  const valued = distinctRanges(
    everyone.flatMap((who) => [
      allocationDays(context, who),
      all && who.active.length > 0 ? unsettledDays(context, who) : undefined,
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
