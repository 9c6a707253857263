import type { DayResult } from '../../../shared/clearing/day-result.ts';
import type { Currency, Money } from '../../../shared/core/money.ts';
import type { OpenMarket } from '../../../shared/desk/stored-runs.ts';
import type { Doubted } from '../../../shared/reports/doubt.ts';
import type { Content, Html } from '../../../shared/reports/html/html.ts';
import type { Values } from '../../forms/field.ts';
import type { Form } from '../../forms/form.ts';

/**
 * - `first`: the figures cannot be relied on until it is dealt with.
 * - `now`: money is overdue, or a member has not been told.
 * - `today`: before the day ends.
 * - `soon`: it can wait.
 */
export type Urgency = 'first' | 'now' | 'today' | 'soon';

/** Something that needs a person. */
export interface Item {
  readonly urgency: Urgency;
  /** What sort of thing it is, in a word or two: `Overdue call`. */
  readonly kind: string;
  readonly title: string;
  /** The page on which it is dealt with. The title links to it. */
  readonly href?: string;
  readonly member?: string;
  /** What is at stake. It orders the items of one urgency. */
  readonly amount?: Money;
  /** Left out: the market's. */
  readonly currency?: Currency;
  readonly doubt?: Doubted;
  /** A sentence or two. */
  readonly detail?: Content;
  /** The forms, where it is dealt with in place. */
  readonly action?: Content;
}

export interface MarketToday extends OpenMarket {
  /** Of the latest run, if there is one. */
  readonly result: DayResult | undefined;
  /** One of this market's forms, for an item's `action`. */
  draw(form: Form, given?: Values): Promise<Html>;
}

export type ItemSource = (market: MarketToday) => readonly Item[] | Promise<readonly Item[]>;
