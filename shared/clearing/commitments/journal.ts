import type { Day } from '../../core/day.ts';
import type { Money } from '../../core/money.ts';
import type { Text } from '../../core/text.ts';
import type { Moment } from '../../core/time.ts';
import type { Requirement } from '../cover/requirement.ts';
import type { Call, Part, RunDay } from './call.ts';
import type { Exposure } from './exposure.ts';

/** What the last letter asks for by one deadline. */
export type Line = Pick<Part, 'amount' | 'due'>;

/** Where the correspondence stood after a run that could reach the member. */
export interface Asked {
  readonly call: string;
  readonly member: string;
  readonly lines: readonly Line[];
  /** The call's first day, and what was known to have been deposited since. What turns up later has met these lines. */
  readonly openedOn: Day;
  readonly deposited?: Money;
  /** The number of the last letter. History that is filled in has none. */
  readonly letter?: number;
  /** `decision`: the notices were held, and this letter had only what the member knew. `void`: it has been withdrawn. */
  readonly only?: 'decision' | 'void';
  /** A payment was in doubt, so the letter called nothing overdue. */
  readonly paymentInDoubt?: true;
}

/** What the operator decided about the parts that then stood. */
export type Ruling =
  | { readonly action: 'extend'; readonly until: Moment }
  /** `amount` is what was shown. It falls with a review that was open then, unless that is approved. */
  | { readonly action: 'cancel'; readonly amount: Money; readonly reviews?: readonly string[] };

/** One run, as one holder's journal has it. */
export interface Step extends RunDay {
  readonly asOf: Moment;
  /** By the files as they were when it was last worked out. */
  readonly exposure: Exposure;
  /** The files have changed since. */
  readonly stale?: true;
  /** Data was missing or in doubt, so nothing is taken back. */
  readonly frozen?: true;
  /** The open reviews that concerned the holder. */
  readonly reviews?: readonly string[];
  readonly rulings?: readonly Ruling[];
  readonly asked?: Asked;
  /** What was owed after it, where the fold cannot begin earlier: the look-back ends here, or an upgrade. */
  readonly opening?: { readonly parts: readonly Part[]; readonly posted: readonly Part[] };
  /** It is no run, but the call that the house had sent before it moved in. No file but its own changes it. */
  readonly isOpeningCall?: true;
}

export type CallEventName =
  | 'opened'
  | 'increased'
  | 'resumed'
  | 'more in cash'
  | 'brought forward'
  | 'rescheduled'
  | 'transferred'
  | 'overdue'
  | 'paid'
  | 'payment returned'
  | 'corrected'
  | 'reduced'
  | 'closed'
  | 'extended'
  | 'cancelled'
  | 'disputed'
  | 'dispute ended'
  | 'noted'
  | 'not sent';

/** One event in a call's life. */
export interface CallEvent {
  /** The call's. */
  readonly id: string;
  readonly event: CallEventName;
  readonly cause: string;
  /** The cause as the member's next letter gives it. An earlier release kept only the English. */
  readonly words?: Text;
  readonly amount?: Money;
  readonly by?: string;
  /** It is about parts that no letter has asked for, and so is no news to the member. */
  readonly isUnasked?: true;
}

/** A call as its last letter had it. */
export interface Told extends Call {
  readonly toldOn: Day;
  readonly figures?: Pick<Requirement, 'required' | 'collateral' | 'contributions'>;
}

/** All that is kept of one holder's calls. Its steps are the record, and the rest is what the last run made of them. */
export interface Journal {
  /** The runs at which the holder was short, and the one after each spell. Earliest first. */
  readonly steps: readonly Step[];
  /** The latest, open or closed. */
  readonly call: Call;
  /** Earlier calls that closed on the last run's day, or whose closing the member has yet to hear of. */
  readonly closed?: readonly Call[];
  /** What is short, and is not called because the operator has cancelled it. */
  readonly cancelled?: Money;
  /** The face value of what was held at the last step. */
  readonly held: Money;
  /** How many runs have written to the member about its calls. */
  readonly letters: number;
  readonly told?: Told;
  /** The reasons that the next letter gives. */
  readonly untold: readonly CallEvent[];
}

export const callsIn = ({ closed = [], call }: Journal): Call[] => [...closed, call];
