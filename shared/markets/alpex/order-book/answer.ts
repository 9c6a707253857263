import type { Day } from '../../../core/day.ts';
import type { Explanation } from '../../../core/explanation.ts';
import type { Money } from '../../../core/money.ts';
import type { OrderEvent } from './event.ts';
import type { Change, Executed } from './order-book.ts';

/** Why an event was refused, for a program to act on. */
export type Cause =
  | 'credit-limit'
  | 'exchange-member-limit'
  | 'combination-not-allowed'
  | 'not-combined'
  | 'duplicate-order'
  | 'unknown-order'
  | 'unknown-zone'
  | 'closed-account'
  | 'blocked'
  | 'unknown-account'
  | 'no-credit-limit'
  | 'no-reference-price';

export interface Answer {
  readonly day: Day;
  readonly account: string;
  readonly seq: number;
  readonly action: OrderEvent['action'];
  readonly accepted: boolean;
  readonly cause?: Cause;
  /** Why the event was refused, why orders were `rejected`, or that an execution names no known order. */
  readonly reason?: string;
  /** By how much a limit would have been passed, rounded up to the cent. */
  readonly excess?: Money;
  /** Active orders that no longer fit once their combination ended. They must leave the order book. */
  readonly rejected?: readonly string[];
  /** The account's intraday risk afterwards. */
  readonly risk: Money;
  readonly creditLimit: Money;
  readonly exchangeMember?: string;
  readonly exchangeMemberRisk?: Money;
  readonly exchangeMemberLimit?: Money;
}

export interface Decision {
  readonly answer: Answer;
  /** What the event added to the risk and took from it; for a refusal, what it would have added. */
  readonly steps: readonly Explanation[];
  /** The risk before it, where that need not be what the event before it left. */
  readonly before?: Money;
  /** Left out when the book stays as it was. */
  readonly change?: Change;
}

export interface Wait {
  readonly reason: string;
  /** Whether the market is incomplete without the data. */
  readonly needed: boolean;
}

/** An answer as a run pins it. */
export interface PinnedAnswer extends Pick<Decision, 'answer' | 'steps' | 'before'> {
  /** Not stored: it, or an earlier event of its account, waits for data, and will be judged again. */
  readonly provisional?: Wait;
  /** A file now holds another event under this number. */
  readonly differs?: true;
}

/** Where an account stands after the day's events, provisional ones included. An account may have one and no event. */
export interface Position {
  readonly account: string;
  /** The risk of its active orders. */
  readonly active: string;
  /** Of earlier days and of this one. */
  readonly executed: readonly Executed[];
  /** The value of the day's executions that are in the journal. */
  readonly recorded?: string;
}

/** What a run pins of the order journal. */
export type Pinned = PinnedAnswer | Position;

export const answersIn = (pinned: readonly Pinned[]): PinnedAnswer[] => pinned.filter((one) => 'answer' in one);
export const positionsIn = (pinned: readonly Pinned[]): Position[] => pinned.filter((one) => 'active' in one);
