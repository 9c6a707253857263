import type { Day } from '../../core/day.ts';
import type { Window } from '../../core/facts.ts';
import type { Currency, Decimal } from '../../core/money.ts';
import type { Context } from '../market.ts';
import type { Holder } from '../members/holder.ts';

/** Why a day cannot be tested, in words that are the same for every such day. */
export interface Unknown {
  readonly unknown: string;
}

/** By account, or by member where a market works per member. In the currency of the day that is tested. */
export type Amounts = ReadonlyMap<string, Decimal>;

/** A price that the rulebook says should seldom be passed. */
export interface IndicatorRules {
  readonly title: string;
  readonly method: string;
  readonly unit: string;
  observe(context: Context): { readonly limit: Decimal; readonly outcome: Decimal } | Unknown;
}

/** How a market's margin is held against what followed. Each function takes the context of the day that is tested. */
export interface BacktestRules {
  /** What "followed" means here. */
  readonly method: string;
  /** The share of days, in per cent, that the rulebook means to cover. Left out where it names none. */
  confidence?(context: Context): Decimal;
  currencyOn?(day: Day): Currency;
  /** The first day of any data that can be tested. */
  firstDay(context: Context): Day | undefined;
  /** Who is tested on the day: no one, if the market sets no new margin on it. */
  holders(context: Context): readonly Holder[];
  /** All that the functions below will read. */
  windows(context: Context): readonly Window[];
  margins(context: Context): Amounts | Unknown;
  /** Nothing after `lastDay` has happened yet. */
  outcomes(context: Context, lastDay: Day): Amounts | Unknown;
  readonly indicator?: IndicatorRules;
  /** What the other members stand behind a default with. Left out where there is nothing. */
  readonly resource?: 'default-fund' | 'basic-collateral';
}

export const NOT_YET: Unknown = { unknown: 'What followed is not known yet' };

/** How much worse than their worst day the two largest members fare, in per cent, unless another stress is asked for. */
export const USUAL_STRESS = '50';
