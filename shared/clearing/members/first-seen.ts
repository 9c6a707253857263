import type { Day } from '../../core/day.ts';
import { type Change, change, type Kind } from '../commitments/commitments.ts';
import { accounts, members } from '../datasets.ts';
import type { Noted } from '../guarantees/told.ts';
import type { Context } from '../market.ts';

/** Who and what was there when a run first looked. None of it is news, so nobody is welcomed or thanked for it. */
export interface FirstSeen {
  readonly on: Day;
  /** An earlier release had made that day's run already, and to repeat a day mails nothing. */
  readonly isRepeat?: true;
  readonly members: readonly string[];
  readonly guarantees: readonly (readonly [key: string, noted: Noted])[];
}

export const FIRST_SEEN: Kind<FirstSeen> = { name: 'first-seen' };
const ID = 'members';

export const firstSeen = ({ commitments }: Pick<Context, 'commitments'>): FirstSeen | undefined =>
  commitments.get(FIRST_SEEN, ID)?.terms;

/** Whether the run repeats a day that an earlier release has run. What is new since then is told from the next day. */
export function repeatsEarlierRelease(context: Context): boolean {
  const known = firstSeen(context);
  return known ? known.isRepeat === true && known.on === context.today : context.ledger.on?.today === context.today;
}

export function seeFirst({ facts, ledger, roster, today }: Context, guarantees: FirstSeen['guarantees']) {
  const listed = new Set(facts.all(members).map(({ member }) => member));
  // The row of a member that has accounts already is late, and makes no newcomer of it.
  const unlisted = facts.all(accounts).flatMap(({ member }) => (listed.has(member) ? [] : member));
  const terms: FirstSeen = {
    on: today,
    isRepeat: ledger.on?.today === today || undefined,
    members: [...new Set([...roster.members.keys(), ...unlisted])],
    guarantees,
  };
  const cause = 'The members and guarantees on file are taken as known.';
  const recorded: Change = change(FIRST_SEEN, { id: ID, holder: null, terms, event: 'recorded', cause });
  return { terms, recorded };
}
