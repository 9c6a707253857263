import type { Day } from '../../core/day.ts';
import type { Currency } from '../../core/money.ts';
import type { Call } from '../commitments/call.ts';
import type { BankAccount } from '../commitments/review.ts';
import type { Requirement } from '../cover/requirement.ts';
import type { Findings } from '../findings.ts';
import type { FundRules } from '../funds/rules.ts';
import type { GuaranteeTerms } from '../guarantees/terms.ts';
import type { Context, IsMailed } from '../market.ts';
import type { Notice } from '../notices/notice.ts';

/** What differs between markets in how a member joins, keeps its guarantees and its fund share up, and leaves. */
export interface MembershipRules {
  readonly guarantees: GuaranteeTerms;
  /** Where there is one, a member may start once its first contribution is held. */
  readonly fund?: FundRules;
  /** Set where a member may start only once its collateral is held. */
  readonly admissionArticle?: string;
  /** What members have broken of the market's own terms. */
  breaches?(context: Context): Findings;
  /** By default, whether one of its accounts has a margin. */
  hasCleared?(context: Context, member: string): boolean;
  /** Where a contract ends by a termination that the market announces itself, and collateral goes only on request. */
  terminations?(context: Context): ReadonlyMap<string, Day>;
}

/** A run once its calls have moved on. */
export interface Proceeding {
  readonly context: Context;
  readonly rules: MembershipRules;
  readonly currency: Currency;
  /** Every row that can bring a call, by member. */
  readonly cover: ReadonlyMap<string, readonly Requirement[]>;
  /** The open ones, by member. */
  readonly calls: ReadonlyMap<string, readonly Call[]>;
  readonly isMailed: IsMailed;
  /** It repeats a day that an earlier release had run, and so must bring no new mail. */
  readonly isRepeat: boolean;
  readonly payTo: BankAccount | undefined;
  /** The letters that the run's other rules have written. */
  readonly letters: readonly Notice[];
}
