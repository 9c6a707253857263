import {
  asDay,
  asMoney,
  type Draft,
  fields,
  paragraph,
  say,
  sentences,
  type Text,
  working,
} from '../../wording/draft.ts';
import { english } from '../../wording/voice.ts';
import type { Notice } from '../notices/notice.ts';
import { type ReleaseTerms, stillToGo } from './commitment.ts';
import { answerWord, type Move } from './decide.ts';
import { goneOf, type Progress, reasonIn } from './progress.ts';
import { correction, outstandingNotice, resumedNotice, UNDONE } from './reopening.ts';
import { letterKeyOf, type Release, toGo, whatOf, wordsFor } from './report.ts';

/** What a letter tells of a request, in any market. */
export function answerIn({ event, corrects, terms }: Move<Progress>) {
  if (terms.decision === 'allowed') return corrects ? 'outstanding' : 'allowed';
  if (terms.decision === 'returned') return 'returned';
  if (answerWord(terms) === 'withdrawn') return 'withdrawn';
  return event === 'revoked' ? 'revoked' : 'refused';
}

/** The first paragraph of an answer. `what` is what is still to go, or all of it once it has left. */
export function opening(move: Move<Progress>, what: Text, gone: Text | false): Draft {
  const answer = answerIn(move);
  if (answer === 'returned') return paragraph(say('release-returned', { what }), 'good');
  if (answer === 'allowed' || answer === 'outstanding')
    return paragraph(sentences(gone, say('release-allowed', { what, day: asDay(move.terms.returnOn) })), 'good');
  const stays = say(gone ? 'release-rest-stays' : 'release-all-stays');
  const refusal = say(`release-${answer}`, { what, reason: reasonIn(move.terms) });
  return paragraph(sentences(gone, refusal, stays), answer === 'withdrawn' ? undefined : 'alert');
}

export function lettersOf(move: Move<ReleaseTerms>, release: Release): Notice[] {
  const { terms, event, corrects, told } = move;
  const { id, member, account, requestedOn, decision } = release;
  const particulars = fields(
    [say('release-label-request'), id],
    [say('label-account'), account],
    [say('release-label-requested'), asDay(requestedOn)],
  );
  const common = { key: letterKeyOf(release), newsUntil: terms.returnOn };
  const what = wordsFor(decision === 'returned' ? release : { ...terms, amount: stillToGo(terms) });
  const gone = goneOf(terms).gt(0) && say('release-part-returned', { amount: asMoney(goneOf(terms)) });
  const answer: Notice = {
    ...{ ...common, kind: `release-${decision}`, to: { member }, account },
    subject: say('release-subject', { id, account, answer: say(`release-is-${answerIn(move)}`) }),
    blocks: [
      ...(corrects ? [correction(wordsFor(release))] : []),
      opening(move, what, gone),
      particulars,
      ...(decision === 'returned' ? [] : [working(release.explanation)]),
    ],
  };
  const name = `${id} for ${account}`;
  if (corrects && decision === 'allowed')
    return [answer, outstandingNotice(common.key, name, whatOf(release), toGo(terms), terms.returnOn)];
  if (event === 'allowed again')
    return [...(told ? [answer] : []), resumedNotice(common.key, name, toGo(terms), terms.returnOn)];
  const stop = `The return of ${english(what)} was allowed, and must not go. ${corrects ? `${UNDONE} ` : ''}${release.reason}. If it has gone, record that in the collateral file now.`;
  const warning: Notice = {
    ...{ ...common, kind: 'release-revoked', to: 'operator' },
    subject: `Stop release ${name}`,
    blocks: [paragraph(stop, 'alert'), particulars],
  };
  return told ? [answer, ...(event === 'revoked' ? [warning] : [])] : [];
}
