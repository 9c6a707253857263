import type { Day } from '../../core/day.ts';
import { type Decimal, decimal, max, sum } from '../../core/money.ts';
import type { Text } from '../../core/text.ts';
import { term } from '../../wording/terms.ts';

/** The kinds of commitment whose terms are a `Progress`. */
export const RELEASE_KINDS: readonly string[] = ['release', 'item-release'];

/** The size of each item, by its id. */
export type Sizes = readonly (readonly [id: string, size: string])[];

/** A return, or a share of one, that has been set against a release. */
export interface Returned {
  readonly date: Day;
  readonly size: string;
  /** Of a dated row: its item, and what that left of it. */
  readonly item?: string;
  readonly left?: string;
  /** An amount that was typed down. No row or date shows it, so nothing undoes it. */
  readonly isTyped?: boolean;
}

/** How far a release request has come, in any market. Sizes are in the unit of what is asked for. */
export interface Progress {
  /** `history`: it was over before the market's first run. */
  readonly decision: 'waiting' | 'allowed' | 'refused' | 'returned' | 'history';
  readonly reason?: string;
  /** The reason for a refusal as facts, where it has any. */
  readonly words?: Text;
  /** The day of its latest event. */
  readonly on: Day;
  /** The day of the return, or the one that it would have had. */
  readonly returnOn: Day;
  /** Set from the day on which it was first allowed. `besides` had left before, for other reasons. */
  readonly allowed?: { readonly size: string; readonly on: Day; readonly besides?: readonly Returned[] };
  readonly returns?: readonly Returned[];
  /** While it has yet to leave: the typed amounts that a run last saw. */
  readonly seen?: { readonly on: Day; readonly sizes: Sizes };
}

export const goneOf = ({ returns = [] }: Progress): Decimal => sum(returns.map(({ size }) => size));

export const toGoOf = (release: Progress): Decimal =>
  max(decimal(release.allowed?.size ?? 0).minus(goneOf(release)), 0);

export const isLive = ({ decision }: Progress): boolean => decision === 'allowed' || decision === 'waiting';

/** Once allowed it is not free for anything else, even while it waits. */
export const isReserved = (release: Progress): boolean => isLive(release) && release.allowed !== undefined;

/** Why it waits or is refused, for its member. */
export const reasonIn = ({ words, reason = '' }: Pick<Progress, 'words' | 'reason'>): Text => words ?? term(reason);
