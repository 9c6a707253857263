import type { Calendar, HolidayRules } from '../core/calendar.ts';
import type { Dataset } from '../core/dataset.ts';
import type { Day } from '../core/day.ts';
import type { Block } from '../core/document.ts';
import type { Facts, Window } from '../core/facts.ts';
import type { Currency, Decimal, Money } from '../core/money.ts';
import type { Parameter, Parameters } from '../core/parameters.ts';
import type { ClockTime, Moment } from '../core/time.ts';
import type { Call } from './commitments/call.ts';
import { callKey } from './commitments/call.ts';
import type { Change, Commitment, Commitments } from './commitments/commitments.ts';
import type { Ledger } from './commitments/ledger.ts';
import type { BankAccount } from './commitments/review.ts';
import type { Deadline, Requirement } from './cover/requirement.ts';
import type { Holder } from './members/holder.ts';
import type { Roster } from './members/roster.ts';
import type { Gap } from './missing/gaps.ts';
import type { WatchRules } from './missing/watch.ts';
import type { CustodyRules } from './movements/movement.ts';
import type { Notice } from './notices/notice.ts';
import type { PaymentRules } from './payments/rules.ts';

/** One rulebook. Everything here is pure: facts, parameters and a date go in, figures and explanations come out. */
export interface Market<Result extends Assessment = Assessment> {
  /** The folder of its drops. */
  readonly name: string;
  readonly title: string;
  readonly rulebook: string;
  readonly timeZone: string;
  /** When the daily run is made, in market time, unless the stack is configured otherwise. */
  readonly runTime: ClockTime;
  readonly holidays: readonly HolidayRules[];
  /** The bidding zones whose prices it takes. The first is its own. */
  readonly zones: readonly string[];
  readonly datasets: readonly Dataset[];
  readonly parameters: readonly Parameter[];
  /** What `assess` will read. Its context has the datasets that are not stored by day, and the others' index. */
  needs(context: Context): Needs;
  assess(context: Context): Result;
  /** The datasets in which one holder's rows must not vanish between two runs. */
  readonly watches?: readonly WatchRules<Context>[];
  /** What follows from the calls once the run has moved them on, such as the right to block a member. */
  consequences?(context: Context, calls: readonly Call[], assessment: Result, isMailed: IsMailed): Consequences;
  /** Where the rule's window is a number of clearing days: all of them, ascending. Two close together open a review. */
  clearingDays?(context: Context): { readonly dataset: Dataset; readonly days: readonly Day[] };
  readonly payments?: PaymentRules;
  /** Fund dues, guarantees, joining and leaving. `made` is all that the run's other rules have changed. */
  followMembers?(
    context: Context,
    calls: readonly Call[],
    assessment: Assessment,
    made: readonly Change[],
    payTo: BankAccount | undefined,
    isMailed: IsMailed,
  ): Partial<Assessment>;
  custody?(context: Context): CustodyRules | undefined;
  /** When an ordinary call is due that is made today. By default, `standardDeadline`. */
  usualDeadline?(context: Context, holder: Holder): Deadline;
  /** The commitments that a state of format 1 had made, from its last run and its last complete one. */
  carryOver?(runs: { readonly last: Format1Run; readonly complete: Format1Run | undefined }): Commitment[];
}

/** Whether this run's mail goes to a holder. Only then can a grace period begin. */
export type IsMailed = (holder: Holder) => boolean;

export interface Format1Run {
  readonly date: Day;
  readonly requirements: readonly Requirement[];
  readonly sections: object;
  readonly memo: unknown;
}

export interface Needs {
  readonly windows: readonly Window[];
}

export interface Context {
  readonly market: Market;
  /** The business date, D. */
  readonly date: Day;
  /**
   * The day on which the run is made. It is after `date` when the last margin is checked again before the next one is
   * due: collateral is then what is held today, and new deadlines count from today.
   */
  readonly today: Day;
  /** The time of the run, against which deadlines are judged. */
  readonly asOf: Moment;
  readonly facts: Facts;
  readonly parameters: Parameters;
  readonly calendar: Calendar;
  readonly roster: Roster;
  /** What is wrong with the data before any rule looks at it: rejected files, unknown accounts, vanished days. */
  readonly gaps: readonly Gap[];
  /** What has been promised before this run. Rules read it through `commitments` and `openCalls`. */
  readonly ledger: Ledger;
  readonly commitments: Commitments;
  /** The calls that were open before this run. */
  readonly openCalls: readonly Call[];
  /** What the order journal holds for `date`, where the market has one and the run is stored. */
  readonly answers: readonly unknown[] | undefined;
  /** The files that this run's rejections have taken out, each with the holders of its review. Left out: everybody. */
  readonly rejected?: readonly { readonly file: string | null; readonly holders?: readonly Holder[] }[];
  /** The members that this run leaves overdue, once it has found that they are not those that it began with. */
  readonly overdue?: ReadonlyMap<string, 'overdue' | 'fund'>;
  /** Rows that are worked out already and whose margin would read nothing new, by holder. See `standingRow`. */
  readonly assessed?: ReadonlyMap<string, Requirement>;
  /** Set where the facts are one member's share: the accounts that are assessed. The roster knows others, and lists none. */
  readonly only?: ReadonlySet<string>;
}

/** The little of a requirement that charts read. */
export interface PastRequirement {
  readonly member: string;
  readonly account: string | null;
  readonly required: Money;
  readonly collateral: Money;
  readonly shortfall: Money;
  /** The market's own published fields. */
  readonly extra: Readonly<Record<string, unknown>>;
}

/** Something more to show in the terminal and on the pages. */
export interface Exhibit {
  readonly title: string;
  /** Set: on that member's statement, and nowhere else. Not set: for the operator alone. */
  readonly member?: string;
  readonly blocks: readonly Block[];
}

/** A file for other systems, written under the day's reports. */
export interface Publication {
  readonly name: string;
  readonly content: string;
}

export interface Consequences {
  /** What begins, changes or ends a commitment, with its letters. */
  readonly changes: readonly Change[];
  /** Warnings: conditions that each run finds anew. */
  readonly notices: readonly Notice[];
  readonly exhibits: readonly Exhibit[];
  /** The market's own fields of the JSON result. */
  readonly sections: object;
}

export interface DailyMargins {
  readonly day: Day;
  readonly margins: ReadonlyMap<string, Decimal>;
}

export interface Assessment extends Consequences {
  readonly currency: Currency;
  readonly requirements: readonly Requirement[];
  /** Cover that can bring a call of its own, each with its `pool`. */
  readonly otherCover?: readonly Requirement[];
  /** While a default fund is due: the margins of its period. */
  readonly pastMargins?: readonly DailyMargins[];
  /** What `findGaps` makes of the rules' needs. */
  readonly gaps: readonly Gap[];
  /** Their texts. */
  readonly missing: readonly string[];
  readonly warnings: readonly string[];
  readonly publications: readonly Publication[];
}

/** Every row that can bring a call, by `callKey`. */
export const coverOf = ({ requirements, otherCover = [] }: Assessment): Map<string, Requirement> =>
  new Map([...requirements, ...otherCover].map((row) => [callKey(row), row]));
