import { change } from '../../../clearing/commitments/commitments.ts';
import type { Findings } from '../../../clearing/findings.ts';
import type { Exhibit } from '../../../clearing/market.ts';
import { concerns, type Gap } from '../../../clearing/missing/gaps.ts';
import type { Notice } from '../../../clearing/notices/notice.ts';
import type { Move } from '../../../clearing/releases/decide.ts';
import { answerWord } from '../../../clearing/releases/decide.ts';
import { answerIn, opening } from '../../../clearing/releases/letters.ts';
import { goneOf, isLive } from '../../../clearing/releases/progress.ts';
import {
  correction,
  heldNotice,
  inPlaceOfHeld,
  outstandingNotice,
  resumedNotice,
  UNDONE,
} from '../../../clearing/releases/reopening.ts';
import { groupBy } from '../../../core/collections.ts';
import { numeric, table } from '../../../core/document.ts';
import { paragraph, say, working } from '../../../wording/draft.ts';
import { english } from '../../../wording/voice.ts';
import { whole } from '../notes.ts';
import type { View } from '../view.ts';
import { moveReleases } from './release-moves.ts';
import { type ReleaseSize, sizeOfRelease, stillOwed, whatOf } from './release-size.ts';
import { ALLOWED_BEFORE, RELEASE, type Release, releaseId } from './release-terms.ts';
import type { Grounds } from './release-test.ts';
import type { Vault } from './vault.ts';

/** Section 5: answers each request, and follows an allowed one until it has left. */
export function releases(view: View, vault: Vault, members: readonly Grounds[], gaps: readonly Gap[]): Findings {
  const { commitments, today } = view;
  const changes = (commitments.asTheyStood ? [] : members).flatMap((grounds) => {
    const holder = whole(grounds.cover.who.member);
    return moveReleases(grounds, concerns(gaps, holder)).map((move) => {
      const { terms, event } = move;
      const cause = `${move.cause} It was asked for in ${terms.request.file}, line ${terms.request.line}.`;
      const size = sizeOfRelease(terms, vault);
      const letters = inPlaceOfHeld(move, lettersOf(move, size));
      const amount = size.amount ?? undefined;
      return change(RELEASE, { id: releaseId(terms.request), holder, terms, event, cause, amount, letters });
    });
  });
  const cause = 'It was allowed before the upgrade.';
  const carried = commitments
    .of(ALLOWED_BEFORE)
    .map(({ id, holder }) => change(ALLOWED_BEFORE, { id, holder, terms: undefined, event: 'carried over', cause }));
  const shown = commitments
    .after(changes)
    .of(RELEASE)
    .filter(({ terms }) => isLive(terms) || (terms.decision !== 'history' && terms.on >= today))
    .map(({ terms }) => ({ terms, size: sizeOfRelease(terms, vault) }));
  const answers = shown.map(({ terms, size }) => answerOf(terms, size));
  return {
    changes: [...carried, ...changes],
    sections: { releases: answers },
    exhibits: exhibitsOf(answers),
    notices: shown.flatMap(({ terms, size }) => {
      const { request, decision, allowed } = terms;
      const name = `${request.id} for ${request.member}`;
      return decision === 'waiting' && allowed
        ? heldNotice(releaseId(request), name, english(stillOwed(terms, size)))
        : [];
    }),
    warnings: shown
      .filter(({ terms }) => terms.decision === 'allowed' && terms.returnOn < today)
      .map(
        ({ terms, size }) =>
          `Release ${terms.request.id} of ${terms.request.member}, ${english(stillOwed(terms, size))}, was due on ${terms.returnOn}, and the collateral does not show that it has left. It is not free until that is recorded, or the request has a closed_on.`,
      ),
  };
}

function reasonOf({ decision, reason }: Release): string {
  if (decision === 'allowed') return 'The requirement stays covered.';
  return decision === 'returned' ? 'The collateral shows that it has left.' : `${reason ?? ''}`.replace(/\.?$/, '.');
}

function answerOf(release: Release, size: ReleaseSize) {
  const { request, decision, explanation, returnOn } = release;
  return {
    ...{ id: request.id, member: request.member, collateral: request.collateral, decision },
    ...{ reason: reasonOf(release), explanation, returnOn: decision === 'allowed' ? returnOn : null },
    allowedOn: decision === 'waiting' ? release.allowed?.on : undefined,
    ...size,
  };
}

type Answer = ReturnType<typeof answerOf>;

const SIZES = [
  ['Amount (EUR)', 'amount'],
  ['To return (EUR)', 'amountToReturn'],
  ['Gas (MWh)', 'quantityMwh'],
  ['To return (MWh)', 'quantityToReturnMwh'],
] as const;

function exhibitsOf(answers: readonly Answer[]): Exhibit[] {
  const exhibit = (rows: readonly Answer[], member?: string): Exhibit => {
    const sizes = SIZES.filter(([, name]) => rows.some((row) => row[name] !== null));
    const columns = ['Member', 'Request', 'Item', 'Answer', 'Why', ...sizes.map(([title]) => numeric(title))];
    const cells = rows.map((row) => [
      row.member,
      row.id,
      row.collateral,
      answerWord(row),
      row.reason,
      ...sizes.map(([, name]) => row[name] ?? ''),
    ]);
    // A statement's CSV names a row by its first cell, which there must be the request.
    const from = member === undefined ? 0 : 1;
    return {
      title: 'Release requests',
      member,
      blocks: [
        table(
          columns.slice(from),
          cells.map((row) => row.slice(from)),
        ),
      ],
    };
  };
  const own = [...groupBy(answers, ({ member }) => member)].map(([member, rows]) => exhibit(rows, member));
  return answers.length > 0 ? [exhibit(answers), ...own] : [];
}

function lettersOf(move: Move<Release>, size: ReleaseSize): Notice[] {
  const { terms: release, event, corrects, told } = move;
  const [asked, owed] = [whatOf(release, size), stillOwed(release, size)];
  const { request, decision, explanation, returnOn } = release;
  const { id, member } = request;
  const [reason, toGo] = [reasonOf(release), english(owed)];
  const answer: Notice = {
    kind: `release-${decision}`,
    key: id,
    to: { member },
    newsUntil: returnOn,
    subject: say('release-item-subject', { id, answer: say(`release-is-${answerIn(move)}`) }),
    blocks: [
      ...(corrects ? [correction(asked)] : []),
      opening(move, owed, goneOf(release).gt(0) && say('release-part-met')),
      paragraph(say(decision === 'allowed' ? 'release-under-review' : 'release-section'), 'quiet'),
      ...(explanation && decision !== 'returned' ? [working(explanation)] : []),
    ],
  };
  if (event === 'allowed again')
    return [...(told ? [answer] : []), resumedNotice(releaseId(request), `${id} for ${member}`, toGo, returnOn)];
  if (!told) return [];
  if (corrects && decision === 'allowed')
    return [answer, outstandingNotice(releaseId(request), `${id} for ${member}`, english(asked), toGo, returnOn)];
  const stop = `The release of ${toGo} was allowed, and must not go. ${corrects ? `${UNDONE} ` : ''}${reason} If it has gone, record that in the collateral file now.`;
  const warning: Notice = {
    ...{ kind: 'release-revoked', key: releaseId(request), to: 'operator', newsUntil: returnOn },
    subject: `Stop release ${id} for ${member}`,
    blocks: [paragraph(stop, 'alert')],
  };
  return event === 'revoked' ? [answer, warning] : [answer];
}
