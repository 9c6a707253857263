import type { Kind } from '../../clearing/commitments/commitments.ts';
import type { Day, DayRange } from '../../core/day.ts';
import type { Explanation } from '../../core/explanation.ts';
import { currencyOn } from '../../core/lev.ts';
import { type Decimal, decimal, type Money } from '../../core/money.ts';
import type { Parameters } from '../../core/parameters.ts';
import { exchange } from './currency.ts';
import type { OrderEvent } from './datasets.ts';
import type { Submission } from './order-collateral.ts';

/** A place among an account's events. */
export type Place = Pick<OrderEvent, 'day' | 'seq'>;

/** The free collateral did not cover an order. The figures are those of that moment, in the currency of its day. */
export interface Rejection extends Place {
  readonly kind: 'refused' | 'deactivated';
  readonly required: Money;
  readonly collateral: Money;
  readonly concluded: Money;
  /** It was refused whatever the collateral, since its member was blocked or its account in default. */
  readonly isBlocked?: true;
  /** Found while the account's data was in doubt: it is not told, and each run judges it anew. */
  readonly provisional?: true;
}

/** One submission and what became of it. The ledger keeps it until its delivery ends. */
export interface Order {
  readonly submission: Submission;
  /** The events that took effect on it. */
  readonly events: readonly OrderEvent[];
  /** Exact, in the currency of its submission. Left out where it cannot be worked out. */
  readonly required?: string;
  readonly working?: Explanation;
  readonly state: 'active' | 'concluded' | 'refused' | 'deactivated' | 'cancelled' | 'released';
  readonly rejection?: Rejection;
}

export const ORDER: Kind<Order> = { name: 'order' };

/** A deal whose order has not come blocks an amount that nobody knows, for a time that nobody knows. */
export const UNKNOWN_DEAL: Kind<OrderEvent> = { name: 'deal-without-order' };

/** The days whose events have been taken in, so that an old day that comes late is noticed. */
export const ORDER_DAYS: Kind<readonly DayRange[]> = { name: 'order-days' };

export const isOpen = ({ state }: Order): boolean => state === 'active' || state === 'concluded';
export const isUnvalued = (order: Order): boolean => isOpen(order) && order.required === undefined;
export const isBefore = (a: Place, b: Place): boolean => a.day < b.day || (a.day === b.day && a.seq < b.seq);

/** In the currency of a day. An order that is not valued adds nothing, and is a gap of its account. */
export const amountOn = ({ required, submission }: Order, day: Day, parameters: Parameters): Decimal =>
  exchange(decimal(required ?? 0), currencyOn(submission.day), currencyOn(day), parameters);

/** What a row says, wherever it stands in whichever file. */
export const contentOf = (row: OrderEvent): string =>
  [row.day, row.action, row.screen, row.price, row.quantity_mwh, row.delivery_from, row.delivery_to].join();

export const sourceOf = ({ file, line }: OrderEvent): string => `${file}, line ${line}`;
