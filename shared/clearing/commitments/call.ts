import type { Day } from '../../core/day.ts';
import type { Currency, Money } from '../../core/money.ts';
import type { Moment } from '../../core/time.ts';
import type { Deadline } from '../cover/requirement.ts';
import { type Holder, holderOf } from '../members/holder.ts';

export type Stage = 'opened' | 'increased' | 'reminded' | 'overdue' | 'met';

/** Why less is due. Only `collateral` is a payment. */
export type Cause = 'collateral' | 'requirement' | 'correction' | 'operator' | 'default';

export interface Term extends Deadline {
  /** Whether a letter that reached the member asks for it by then. Until one does, each run counts it anew. */
  readonly sent: boolean;
  /** The day on which the member was told that it had passed. A grace period counts from then. */
  readonly lateNoticeOn?: Day;
  readonly extended?: true;
  /** The holder is still short of it, and the operator has decided not to call it. */
  readonly cancelled?: true;
}

/** An amount with a rule and a deadline of its own. */
export interface Part extends Term {
  /** Counts a holder's parts in the order in which they arose. The pieces of a part share it. */
  readonly no: number;
  readonly amount: Money;
  readonly aroseOn?: Day;
  /** The call under which a letter first asked for it. */
  readonly call?: string;
  /** What it goes back to when the stricter rule no longer holds it. */
  readonly otherwise?: Term;
  /** The bank has returned its payment, so no letter that thanked for it has taken it off. */
  readonly bounced?: true;
}

/** A demand for more collateral, from the run that finds a shortfall to the event that closes it. */
export interface Call extends Holder {
  readonly id: string;
  /** Set where a holder has collateral for more than one purpose, and so can have a call for each. */
  readonly pool?: string;
  readonly currency: Currency;
  readonly openedOn: Day;
  readonly stage: Stage;
  readonly amount: Money;
  /** The part of `amount` that only cash can cover. */
  readonly cashAmount: Money;
  /** While some of it is held: what the last letter asked for in cash. */
  readonly askedInCash?: Money;
  /** The earliest open deadline; once closed, the last that it had. */
  readonly due: Moment;
  /** The last deadline that it has missed. */
  readonly lateThrough?: Moment;
  /** What is due when: what has been posted, and then the earliest first. They add up to `amount`. */
  readonly tranches: readonly Part[];
  /** Posted while the call is frozen. It is not yet taken off `amount`, but keeps the earliest parts from being late. */
  readonly posted?: Money;
  /** A payment may lie in a file that is missing, rejected or under review. */
  readonly paymentInDoubt?: true;
  readonly required: Money;
  readonly cashRequired: Money;
  /** The day of its latest change of stage. */
  readonly changedOn: Day;
  readonly closedBy?: Cause;
  /** In a run's result, where `due` rests on an assumption. */
  readonly dueAssumed?: true;
  /** A dispute moves no deadline. */
  readonly disputedOn?: Day;
}

/** The business date of a run, and the day whose collateral it counted. */
export interface RunDay {
  readonly date: Day;
  readonly today: Day;
}

export const isSameRunDay = (a: RunDay, b: RunDay): boolean => a.date === b.date && a.today === b.today;

/** There is at most one open call for each key. */
export const callKey = (row: Holder & { readonly pool?: string }): string =>
  row.pool ? `${holderOf(row)}\n${row.pool}` : holderOf(row);

export const isOpen = ({ stage }: Call): boolean => stage !== 'met';
