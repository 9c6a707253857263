import type { Dataset } from '../../core/dataset.ts';
import type { Day, DayRange } from '../../core/day.ts';
import type { Window } from '../../core/facts.ts';
import type { Decimal } from '../../core/money.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';
import type { Context } from '../market.ts';
import type { DataNeed } from '../missing/needs.ts';
import { valuesFrom } from '../parameter-values.ts';

/** One clearing day's margins, as calculated from the drops. */
export interface DayMargins {
  /** By account, before flooring. */
  readonly margins: ReadonlyMap<string, Decimal>;
  /** Why they rest on less history than the rulebook asks for. */
  readonly caveat?: string;
}

/** Where a fund gets its daily margins. */
export interface MarginHistory {
  readonly dataset: Dataset;
  /** The market's first day of data. */
  firstDay(context: Context): Day | undefined;
  clearingDays(context: Context, range: DayRange): Day[];
  /** What the period's margins rest on, as far as the index shows whether it is there. */
  dayNeeds(context: Context, period: DayRange): DataNeed[];
  /** What only the rows in `periodWindows` show. */
  rowNeeds?(context: Context, period: DayRange): DataNeed[];
  periodWindows(context: Context, period: DayRange): Window[];
  /** Both take the context of the clearing day. */
  windows(context: Context): Window[];
  calculate(context: Context): DayMargins;
}

export interface FundRules {
  /** The length of a calculation period. */
  readonly months: 1 | 3;
  readonly articles: FundArticles;
  readonly parameters: FundParameters;
  readonly history: MarginHistory;
  readonly initialHistory: MarginHistory;
  /** Whether the market is known to be running, before any fund shows it. */
  hasOpened?(context: Context): boolean;
  /** Who must be told what an initial fund was calculated from. */
  readonly initialReportTo?: string;
}

export interface FundArticles {
  readonly minimum: string;
  readonly period: string;
  readonly rate: string;
  readonly events: string;
  readonly initial: string;
}

export type FundParameters = Readonly<
  Record<
    'directMinimum' | 'generalMinimum' | 'rate' | 'statistic' | 'initialLeadDays' | 'dueDays' | 'shownDaily',
    Parameter
  >
>;

export function fundParameters(
  articles: FundArticles,
  from: Day,
  minimums: { readonly direct: string; readonly general: string },
): FundParameters {
  const since = valuesFrom(from);
  const minimum = { type: parameterType.amount(), article: articles.minimum, scope: 'member' } as const;
  return {
    directMinimum: {
      ...minimum,
      name: 'fundMinimumDirect',
      label: 'Minimum contribution of a direct clearing member',
      values: since(minimums.direct),
    },
    generalMinimum: {
      ...minimum,
      name: 'fundMinimumGeneral',
      label: 'Minimum contribution of a general clearing member',
      values: since(minimums.general),
    },
    rate: {
      name: 'fundContributionRatePct',
      label: 'Contribution rate',
      type: parameterType.amount('%'),
      article: articles.rate,
      values: since('100'),
      scope: 'member',
    },
    statistic: {
      name: 'fundStatistic',
      label: "Measure of a member's daily margins",
      type: parameterType.choice('mean', 'peak'),
      article: articles.period,
      assumption: 'The formula is left to a parent rulebook',
      values: since('mean'),
      scope: 'market',
    },
    initialLeadDays: {
      name: 'initialFundWorkingDays',
      label: 'Working days before the market opens on which its initial fund is set',
      type: parameterType.count(0, 60),
      article: articles.initial,
      values: since('5'),
      scope: 'market',
    },
    dueDays: {
      name: 'fundDueDays',
      label: 'Working days to pay into the default fund, from the letter that asks for it',
      type: parameterType.count(1, 60),
      assumption: 'The rulebook sets no deadline for a contribution',
      values: since('5'),
      scope: 'member',
    },
    shownDaily: {
      name: 'fundShownDaily',
      notice: 'none',
      label: 'Whether an earlier day that is run again works out a fund that no run had set by then',
      type: parameterType.flag,
      assumption: 'An earlier day shows what had been announced',
      values: since('false'),
      scope: 'market',
    },
  };
}
