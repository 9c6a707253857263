import type { Dataset } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import type { AnyFact, Facts } from '../../core/facts.ts';
import type { Money } from '../../core/money.ts';
import type { Payment } from './entries.ts';

/** Whose money a payment is, and for what. */
export interface Owner {
  /** `margin`, `fund`, or one of the market's pools. */
  readonly purpose: string;
  /** The holder; for a fund, the member. */
  readonly id: string;
}

export interface Owned extends Payment {
  readonly owner: Owner;
  /** Where the operator has divided an entry: its id, and its whole amount. */
  readonly entry?: string;
  readonly whole?: Money;
}

/** What differs between markets in how payments count. */
export interface PaymentRules {
  /** Collateral is a member's, and not an account's. */
  readonly perMember?: boolean;
  /** Each credit is an item of its own, and not part of one balance: the rulebook gives each a term. */
  readonly isItemised?: boolean;
  /** The pools beside the margin. Each has references of its own. */
  readonly pools?: readonly string[];
  /** The fixed rate of a currency that the euro has replaced by this day. */
  perEuro?(currency: string, on: Day): string | undefined;
  /** Where money goes that bears a member's fund reference. */
  readonly fund?: {
    readonly dataset: Dataset;
    /** Why a payment cannot be booked there, if it cannot. */
    objection?(facts: Facts, payment: Owned): string | undefined;
    /** The datasets that `objection` reads. */
    readonly reads?: readonly Dataset[];
    /** The dataset's rows, with these payments in place of what was typed from the day `from`. */
    rows(facts: Facts, payments: readonly Owned[], from: Day): AnyFact[];
  };
}

/** The purpose of a bank's payment under a guarantee that a default has drawn. The money is the house's. */
export const DEMAND_PURPOSE = 'demand';

/** The purpose of what the house pays out for a member's default, or recovers from it. Only the operator can give it. */
export const DEFAULT_PURPOSE = 'default';

/** Whether money for a purpose is kept by member, and is nobody's collateral. */
export const isMembers = (purpose: string | undefined): boolean =>
  purpose === 'fund' || purpose === DEMAND_PURPOSE || purpose === DEFAULT_PURPOSE;
