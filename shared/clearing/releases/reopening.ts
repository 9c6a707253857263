import { groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Draft, paragraph, say, type Text } from '../../wording/draft.ts';
import type { Context } from '../market.ts';
import { stillHeld } from '../notices/held.ts';
import type { Notice } from '../notices/notice.ts';

export const REOPENED = 'outstanding again';
export const UNDONE = 'What showed that it had left has been reversed, corrected or withdrawn.';

export type ReleaseEvent =
  | 'waiting'
  | 'taken as history'
  | 'refused'
  | 'allowed'
  | 'held'
  | 'allowed again'
  | 'dated anew'
  | 'revoked'
  | 'still to leave'
  | 'partly returned'
  | 'part not returned'
  | 'returned'
  | 'shown otherwise'
  | typeof REOPENED;

export interface Told {
  readonly event: ReleaseEvent;
  /** Whether the member is told. */
  readonly told?: boolean;
  /** Its letter is the first since the release was shown as returned. */
  readonly corrects?: boolean;
  /** Its letters take the place of those that have yet to go. */
  readonly updatesHeld?: boolean;
}

/** How to tell of a release anew, if the letter that allowed it has yet to go. A correction stays one. */
export function retelling({ ledger, today }: Context, member: string, key: string, operatorKey = key) {
  const held = stillHeld(ledger, today).map(({ notice }) => notice);
  const isUntold = held.some(
    (one) => one.kind === 'release-allowed' && one.key === key && one.to !== 'operator' && one.to.member === member,
  );
  const corrects = held.some((one) => one.kind === 'release-outstanding' && one.key === operatorKey);
  return isUntold ? { told: true, updatesHeld: true, corrects } : undefined;
}

export const inPlaceOfHeld = ({ updatesHeld }: Told, letters: Notice[]): Notice[] =>
  updatesHeld ? letters.map((letter) => ({ ...letter, updatesHeld })) : letters;

/** A release that is outstanding again gets one letter, of where the run leaves it. If it has left after all, none. */
export function withCorrections<Move extends Told>(moves: readonly Move[], idOf: (move: Move) => string): Move[] {
  const byId = groupBy(moves, idOf);
  return moves.map((move) => {
    const own = byId.get(idOf(move)) ?? [];
    if (own[0]?.event !== REOPENED) return move;
    const end = own.find(({ event }) => event === 'returned' || event === 'revoked') ?? own.at(-1);
    if (move !== end) return move;
    const told = move.event !== 'returned';
    return { ...move, told, corrects: told };
  });
}

export const correction = (what: Text): Draft => paragraph(say('release-not-returned', { what }), 'alert');

export const outstandingNotice = (key: string, name: string, what: string, toGo: string, returnOn: Day): Notice => ({
  ...{ kind: 'release-outstanding', key, to: 'operator', newsUntil: returnOn },
  subject: `Release ${name} is outstanding again`,
  blocks: [
    paragraph(`The release of ${what} was shown as returned. ${UNDONE} Now ${toGo} is to go on ${returnOn}.`, 'alert'),
    paragraph(
      'Make sure that it has not gone before you send it again. If it has, restore the statement or the row that showed it, and give any new deposit a row of its own.',
    ),
  ],
});

/** A condition, so that it is never sent once it has passed. */
export const heldNotice = (key: string, name: string, what: string): Notice => ({
  ...{ kind: 'release-held', key, to: 'operator' },
  subject: `Do not pay release ${name} yet`,
  blocks: [
    paragraph(
      `The release of ${what} was allowed. Data that it rests on is now missing or under review, so it must wait.`,
      'alert',
    ),
    paragraph('You will hear when it can go. If it has gone, record that in the collateral file now.'),
  ],
});

export const resumedNotice = (key: string, name: string, what: string, returnOn: Day): Notice => ({
  ...{ kind: 'release-resumed', key, to: 'operator', newsUntil: returnOn },
  subject: `Release ${name} can go`,
  blocks: [
    paragraph(`The data is whole again, and cover holds. The release of ${what} is to go on ${returnOn}.`, 'good'),
  ],
});
