import type { Context } from '../../clearing/market.ts';
import { addDays, addMonths, type Day, type DayRange, daysBetween } from '../../core/day.ts';
import { count, numeral } from '../../core/document.ts';
import { type Explanation, figure, finding, sourcesOf } from '../../core/explanation.ts';
import { type Money, money, percentOf } from '../../core/money.ts';
import { type DropOut, type Fit, rankFits } from '../../statistics/fit.ts';
import { ascending, empiricalQuantile } from '../../statistics/sample.ts';
import { type BasePrices, dailyBasePrices } from './base-prices.ts';
import { fitConfidencePct, fitCoveragePct, fitLookbackYears, fitMinimumDays } from './parameters.ts';

export interface History extends DayRange {
  /** The days that have a base price, of `expectedDays`. */
  readonly days: number;
  readonly expectedDays: number;
  readonly incompleteDays: readonly Day[];
  /** Whether there are enough of them for a fit to be applied. */
  readonly sufficient: boolean;
}

export interface Candidate {
  readonly fit: Fit;
  readonly quantile: Money;
}

export interface Fitting {
  readonly history: History;
  readonly base: BasePrices;
  /** The base prices, ascending. */
  readonly sample: readonly number[];
  /** The closest first. */
  readonly candidates: readonly Candidate[];
  readonly excluded: readonly { readonly distribution: string; readonly reason: string }[];
  readonly closest?: Candidate & { readonly empirical: Money; readonly explanation: Explanation };
  /** Why there is no fit, or why it is not to be relied on. */
  readonly caveat?: string;
}

export function lookback({ date, parameters }: Context): DayRange {
  return { from: addDays(addMonths(date, -12 * parameters.integer(fitLookbackYears).value), 1), to: date };
}

/** A statistic leaves binary arithmetic here, rounded to the cent, and only the rounded price is ever applied. */
const published = (price: number): Money => money(price.toFixed(8));

/** Article 6(1): the price that the closest distribution of the base prices exceeds only beyond the confidence level. */
export function fitIndicator(context: Context): Fitting {
  const { facts, parameters } = context;
  const range = lookback(context);
  const base = dailyBasePrices(facts, range);
  const sample = ascending(base.days.map(({ price }) => price.toNumber()));
  const [days, expectedDays] = [sample.length, daysBetween(range.from, range.to) + 1];
  const least = parameters.integer(fitMinimumDays).value;
  const sufficient = days >= least && percentOf(parameters.decimal(fitCoveragePct).value, expectedDays).lte(days);
  const history = { ...range, days, expectedDays, incompleteDays: base.incomplete, sufficient };
  const extent = `base prices for ${numeral(days)} of the ${count(expectedDays, 'day')} from ${range.from} to ${range.to}`;
  if (days < least) {
    const caveat = `Too little history to fit the risk indicator: there are ${extent}, and a fit needs ${least}.`;
    return { history, base, sample, candidates: [], excluded: [], caveat };
  }
  const level = parameters.decimal(fitConfidencePct).value.div(100).toNumber();
  const { fits, dropOuts } = rankFits(sample);
  const bounded = fits.filter((fit) => Number.isFinite(fit.quantile(level)));
  const unbounded = fits.filter((fit) => !bounded.includes(fit));
  const candidates = bounded.map((fit) => ({ fit, quantile: published(fit.quantile(level)) }));
  const excluded = [
    ...dropOuts.map(({ name, cause }) => ({ distribution: name, reason: reasonFor(cause, base) })),
    ...unbounded.map(({ name }) => ({ distribution: name, reason: 'Its quantile is too large to calculate' })),
  ];
  const found = { history, base, sample, candidates, excluded };
  const [first] = candidates;
  if (!first) return { ...found, caveat: `The risk indicator cannot be fitted. ${excluded[0]?.reason}.` };
  return {
    ...found,
    closest: {
      ...first,
      empirical: published(empiricalQuantile(sample, level)),
      explanation: explain(context, first, base),
    },
    caveat: sufficient ? undefined : `The fitted risk indicator rests on too little history to be applied: ${extent}.`,
  };
}

function reasonFor(cause: DropOut['cause'], base: BasePrices): string {
  if (cause === 'constant') return 'All base prices are the same';
  if (cause === 'no-maximum') return 'Its likelihood has no maximum on these prices';
  const days = base.days.filter(({ price }) => price.lte(0));
  return `It takes only positive prices, and the base price is zero or negative on ${count(days.length, 'day')}, first on ${days[0]?.day}`;
}

// Prices may come in a file a day.
const FILES_NAMED = 12;

function explain({ parameters }: Context, { fit, quantile }: Candidate, { days }: BasePrices): Explanation {
  const sources = sourcesOf(days.flatMap(({ rows }) => rows));
  const named =
    sources.length > FILES_NAMED ? `, in ${count(sources.length, 'file')}, of which the latest are named` : '';
  return figure('Fitted risk indicator', quantile, 'EUR/MWh', {
    article: 'Article 6(1)',
    note: 'The quantile of the closest distribution at the confidence level',
    parts: [
      finding('Closest distribution', fit.name, {
        assumed: true,
        note: `Fitted by maximum likelihood. Its Kolmogorov–Smirnov distance, ${fit.ks.toFixed(4)}, is the smallest`,
        parts: Object.entries(fit.parameters).map(([name, value]) => figure(name, value.toPrecision(5), '')),
      }),
      parameters.decimal(fitConfidencePct).explanation,
      figure('Daily base prices', days.length, 'days', {
        note: `From ${days[0]?.day} to ${days.at(-1)?.day}${named}`,
        sources: sources.slice(-FILES_NAMED),
        parts: [parameters.integer(fitLookbackYears).explanation],
      }),
    ],
  });
}
