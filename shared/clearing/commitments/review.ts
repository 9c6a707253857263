import type { Day } from '../../core/day.ts';
import { decimal, type Money, max } from '../../core/money.ts';
import type { Override } from '../../core/parameters.ts';
import { epochMs, type Moment } from '../../core/time.ts';
import type { Requirement } from '../cover/requirement.ts';
import { type Holder, overlap } from '../members/holder.ts';
import type { Gap } from '../missing/gaps.ts';
import type { Agreed, CashChange } from '../payments/typed.ts';
import { type Call, callKey, type RunDay } from './call.ts';
import type { CallDecision, VoidDecision } from './decision.ts';

/** A figure that was out of proportion: whose, on which run's days, and what it was held against. */
export type Outlier = RunDay & { readonly key: string; readonly pool?: string; readonly amount?: Money } & (
    | { readonly kind: 'requirement'; readonly from: Day; readonly peak: Money; readonly largest: Money }
    | { readonly kind: 'deposit'; readonly held: Money }
  );

/** Something that came in and looks like a mistake. */
export interface Doubt {
  readonly kind:
    | 'requirement'
    | 'deposit'
    | 'parameter'
    | 'omitted-holdings'
    | 'moved-holding'
    | 'lost-collateral'
    | 'far-day'
    | 'close-days'
    | 'bank-account'
    | 'typed-cash'
    | 'default'
    | 'decision';
  readonly reason: string;
  readonly file: string | null;
  readonly line: number | null;
  readonly holders: readonly Holder[];
  /** Of typed cash: what an approval agrees to. */
  readonly cash?: readonly CashChange[];
  /** Of typed cash: the falls that only record a payout, which the bank books. */
  readonly payouts?: readonly CashChange[];
  /** Of defaults: those that are not carried out until it is approved. */
  readonly defaults?: readonly string[];
  /** Of lost collateral: the catalog that still had it. */
  readonly since?: { readonly revision: number; readonly key: string | null };
  /** Whether a call may rest on it: on a fall in an opening balance, or on a change that does not count yet. */
  readonly mayCall?: boolean;
  /** Of figures: the doubt lasts for as long as the files still give one of these. */
  readonly outliers?: readonly Outlier[];
  /** The holders whose figures of today rest on it. Left out: `holders`. */
  readonly restrains?: readonly Holder[];
  /** Where no single file is the cause: those that may be. */
  readonly suspects?: readonly string[];
  /** Files that were approved for its holders while it kept their baseline from taking them in. */
  readonly cleared?: readonly string[];
}

/** A doubt as a run finds it. */
export interface Found extends Doubt {
  /** Of figures: the open review that it belongs to. */
  readonly continues?: string;
  /** The cover, without it, of the holders that it may favour. */
  readonly hides?: readonly Requirement[];
  /** Who brought it, beside whoever brought the latest version of its file. */
  readonly broughtBy?: readonly string[];
}

/** A doubt that waits for a person. */
export interface Review extends Doubt {
  readonly id: string;
  readonly openedAt: Moment;
  /** The SHA-256 of the file's version. */
  readonly version: string | null;
  /** Who brought the change. With `fourEyes`, none of them can approve it. */
  readonly broughtBy: readonly string[];
  /** Set where a call may rest on it: until then, its holders' notices wait. */
  readonly waitsUntil?: Moment;
  /** What a first person has asked for, and a second must approve. */
  readonly proposal?: CallDecision | VoidDecision;
  /** The call's amount when that was asked for. */
  readonly amount?: Money;
}

/** A holder's figures when they were last beyond doubt. */
export interface Baseline {
  readonly required: Money;
  readonly collateral: Money;
  /** Where the market publishes one: the last from before any missing data, and the lowest since before any open review. */
  readonly creditLimit?: Money;
  /** Each requirement that no later one has reached, earliest first. */
  readonly peaks: readonly (readonly [day: Day, required: Money])[];
  /** The same of its credits, before any floor at zero. */
  readonly credits?: Baseline['peaks'];
}

export interface BankAccount {
  readonly name: string;
  readonly iban: string;
  readonly bic?: string;
}

/** What new data is held against. It stands still for as long as a review of it is open. */
export interface Trusted {
  readonly holders: readonly (readonly [holder: string, baseline: Baseline])[];
  /** The rows that had come into force. */
  readonly parameters: readonly Override[];
  readonly account?: BankAccount;
  /** Every IBAN that the house has had while its cash came from the bank. */
  readonly paidInto?: readonly string[];
  /** Kept once `bank_from` is set. */
  readonly cash?: Agreed;
  /** The changes to it that were approved as records of a payout. They are not deducted a second time. */
  readonly payouts?: readonly CashChange[];
  /** The day from which `credits` has those that a floor at zero hides. */
  readonly creditsSince?: Day;
  readonly reviewsOpened: number;
}

export const filesOf = ({ file, suspects = [] }: Pick<Doubt, 'file' | 'suspects'>): readonly string[] =>
  file ? [file] : suspects;

/** A call may rest on the rows that leave a doubt out, where they are shorter than both today's cover and the open call. */
export function hiding(
  calls: readonly Call[],
  cover: ReadonlyMap<string, Requirement>,
  hides: readonly Requirement[],
): Pick<Found, 'hides' | 'mayCall'> {
  const called = new Map(calls.map((call) => [callKey(call), call.amount]));
  const isShorter = (row: Requirement): boolean =>
    decimal(row.shortfall).gt(max(cover.get(callKey(row))?.shortfall ?? 0, called.get(callKey(row)) ?? 0));
  return { hides, mayCall: hides.some(isShorter) || undefined };
}

export const restrainedBy = ({ holders, restrains }: Doubt): readonly Holder[] => restrains ?? holders;

export const concernedBy = ({ holders, restrains = [] }: Doubt): Holder[] => [
  ...holders,
  ...restrains.filter((one) => !holders.some((holder) => overlap(one, holder))),
];

/** An open review restrains its holders as missing data does: nothing is closed, reduced or released for them. */
export const restraintsOf = (reviews: readonly Review[]): Gap[] =>
  reviews.map((one) => ({
    text: `Review ${one.id} is open.`,
    holders: restrainedBy(one),
    review: one.id,
    money: doubtsCollateral(one) || one.kind === 'typed-cash' || undefined,
  }));

export const doubtsCollateral = ({ kind }: Doubt): boolean =>
  ['deposit', 'omitted-holdings', 'moved-holding', 'lost-collateral'].includes(kind);

/** The reviews whose holders are not yet to hear of their figures. A missed call is worse than a mistaken one. */
export const stillWaiting = (reviews: readonly Review[], asOf: Moment): Review[] =>
  reviews.filter(({ waitsUntil }) => waitsUntil && epochMs(asOf) < epochMs(waitsUntil));
