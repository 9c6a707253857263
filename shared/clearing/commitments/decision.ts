import type { Day } from '../../core/day.ts';
import type { Moment } from '../../core/time.ts';

interface Signed {
  readonly by: string;
  readonly reason: string;
}

export type CallDecision = Signed & { readonly call: string } & (
    | { readonly action: 'extend'; readonly until: Moment }
    /** The holder's letter of this number did not reach its member. Left out: no letter did. */
    | { readonly action: 'unsent'; readonly letter?: number }
    /** `madeOn` is set where that is after the day of the run which acts on it. */
    | { readonly action: 'cancel'; readonly madeOn?: Day }
    | { readonly action: 'dispute' | 'end-dispute' | 'note' }
  );

export interface ReviewDecision extends Signed {
  readonly action: 'approve' | 'reject';
  readonly review: string;
}

export interface VoidDecision extends Signed {
  readonly action: 'void';
  readonly from: Day;
}

/** The demands whose letters are found not to have gone. */
export interface UnsentDemands extends Signed {
  readonly action: 'unsent';
  readonly topics: readonly string[] | 'all';
}

/** What a person has decided. It is an input like a file: the run that acts on it pins it, and a replay reads it. */
export type Decision = CallDecision | ReviewDecision | VoidDecision | UnsentDemands;
