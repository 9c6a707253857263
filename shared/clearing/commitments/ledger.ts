import type { Day, DayRange } from '../../core/day.ts';
import type { Override } from '../../core/parameters.ts';
import type { Moment } from '../../core/time.ts';
import type { LostLot } from '../missing/watch.ts';
import { type Call, isOpen, type RunDay } from './call.ts';
import type { Commitment, HeldLetter } from './commitments.ts';
import type { UnsentDemands } from './decision.ts';
import type { Journal } from './journal.ts';
import type { Review, Trusted } from './review.ts';

/** For each dataset and series, the days whose rows the rules rest on. */
export type DaysRead = Readonly<Record<string, readonly (readonly [series: string, days: readonly DayRange[]])[]>>;

/** A bank entry, or a share of one, that a run has counted for a holder. */
export interface CountedEntry {
  readonly id: string;
  readonly on: string;
  readonly amount: string;
  readonly holder: string;
  readonly purpose: string;
  readonly file: string;
  /** A run has missed it already, so withdrawing what replaced its file does not settle it. */
  readonly isGone?: boolean;
}

/** Stands for all the entries that a run counted. They are worked out again only once the files no longer give just those. */
export interface BankRead {
  /** The key of a catalog that gives them. */
  readonly catalog: string;
  /** The day of the latest. */
  readonly through: string;
  readonly digest: string;
}

/** `seenIn` is the key of the last catalog that a run found it in. */
export type Lost = LostLot & { readonly dataset: string; readonly seenIn: string };

/** One holder's rows of `opening-calls`, as a run has taken them into its journal. */
export interface OpeningCall {
  readonly key: string;
  readonly id: string;
  /** The day at whose start they were open. */
  readonly on: Day;
  readonly digest: string;
}

/** The rows of `parameters` as members knew them after a day's run. */
export interface Known {
  readonly rows: readonly Override[];
  readonly on: Day;
  /** Those whose notices have been held since. Left out: all others. */
  readonly members?: readonly string[];
  /** Who the members were, kept while a change is ahead: one that joins has yet to hear of it. */
  readonly told?: readonly string[];
}

/** What has been promised in one market. Facts can be corrected; this changes only by events. */
export interface Ledger {
  /** The run that left it so. */
  readonly on: (RunDay & { readonly asOf: Moment }) | null;
  /** One for each holder that has been short within the look-back. */
  readonly journals: readonly Journal[];
  readonly openingCalls?: readonly OpeningCall[];
  readonly commitments: readonly Commitment[];
  readonly held: readonly HeldLetter[];
  /** The warnings that have gone out and still hold: a fingerprint, and the member if it was one's. */
  readonly said: readonly (readonly [notice: string, member: string | null])[];
  readonly daysRead: DaysRead;
  /** The key of the catalog that the run read. */
  readonly filesRead?: string | null;
  readonly lost?: readonly Lost[];
  readonly bankRead?: BankRead;
  /** Those that cannot be worked out again from `bankRead`, since they have gone from the files. */
  readonly entriesCounted?: readonly CountedEntry[];
  /** For one run only: the topics of the demands that it has found unsent. */
  readonly unsent?: UnsentDemands['topics'];
  /** For one run only: it comes from an earlier format, and each journal has just its last step. */
  readonly isUpgraded?: true;
  readonly reviews: readonly Review[];
  readonly trusted?: Trusted;
  readonly announced?: readonly Known[];
}

export const EMPTY_LEDGER: Ledger = {
  on: null,
  journals: [],
  commitments: [],
  held: [],
  said: [],
  daysRead: {},
  reviews: [],
};

export const openCallsOf = ({ journals }: Pick<Ledger, 'journals'>): Call[] =>
  journals.map(({ call }) => call).filter(isOpen);
