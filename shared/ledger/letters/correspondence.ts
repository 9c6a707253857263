import type { HeldLetter } from '../../clearing/commitments/commitments.ts';
import type { Ledger } from '../../clearing/commitments/ledger.ts';
import { releasesIn } from '../../clearing/cover/lapse.ts';
import { type DayResult, isCompleteFor } from '../../clearing/day-result.ts';
import type { Context } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { identityOf, stillHeld } from '../../clearing/notices/held.ts';
import { ADDENDUM, type Notice } from '../../clearing/notices/notice.ts';
import { statementNotices } from '../../clearing/notices/statement-notice.ts';
import { summaryNotice } from '../../clearing/notices/summary.ts';
import { lapseWarnings, usageWarning } from '../../clearing/notices/warnings.ts';
import { asDay, paragraph, say } from '../../wording/draft.ts';
import type { Concluded, Mailing } from '../conclude.ts';
import { callLetters } from './call-letters.ts';

const memberOf = ({ to }: Notice): string | null => (to === 'operator' ? null : to.member);

/** A run's mail, and the ledger once it has gone. What cannot go yet stays in the ledger, however long. */
export function correspond(
  context: Context,
  { result, ledger, letters, notices, news, reaches }: Concluded,
  mailing: Mailing,
): { outgoing: Notice[]; ledger: Ledger } {
  if (context.commitments.asTheyStood) return { outgoing: [], ledger };
  const mayGo = ({ to, account = null }: Notice): boolean =>
    to === 'operator' ? mailing === 'send' || mailing === 'release' : reaches({ member: to.member, account });

  const lastOn = new Map(letters.map((notice) => [notice.demand?.topic, notice]));
  const isOvertaken = (notice: Notice): boolean =>
    notice.demand !== undefined && (lastOn.get(notice.demand.topic) ?? notice) !== notice;
  const updated = new Set(letters.filter(({ updatesHeld }) => updatesHeld).map(identityOf));
  const fresh = letters
    .filter((notice) => !isOvertaken(notice) && (notice.updatesHeld || !updated.has(identityOf(notice))))
    .map((notice): HeldLetter => ({ date: context.today, notice }));
  const owed = [
    ...stillHeld(ledger, context.today).filter(
      ({ notice }) => !updated.has(identityOf(notice)) && !isOvertaken(notice),
    ),
    ...(mailing === 'skip'
      ? fresh.flatMap((letter) => (letter.notice.newsUntil ? { ...letter, history: true } : []))
      : fresh),
  ];
  const warnings = newWarnings(context, ledger, result, notices, mayGo);
  return {
    outgoing: [
      ...callLetters(news, result, notices),
      ...owed.filter(({ notice }) => mayGo(notice)).map((letter) => withItsDate(letter, context)),
      ...warnings.outgoing,
    ],
    ledger: { ...ledger, held: owed.filter(({ notice }) => !mayGo(notice)), said: warnings.said },
  };
}

function withItsDate({ date, notice }: HeldLetter, { today }: Context): Notice {
  const late = paragraph(say('letter-late', { day: asDay(date) }), 'quiet');
  return date === today ? notice : { ...notice, blocks: [...notice.blocks, late] };
}

/** A condition is told once, for as long as runs keep finding it. */
function newWarnings(
  context: Context,
  ledger: Ledger,
  result: DayResult,
  notices: readonly Notice[],
  mayGo: (notice: Notice) => boolean,
): { outgoing: Notice[]; said: Ledger['said'] } {
  const called = new Set([...result.calls, ...result.met].map(holderOf));
  const usage = result.requirements.flatMap((row) => usageWarning(context, row, result.currency) ?? []);
  // A call already says that use of collateral is high.
  const implied = new Set(usage.filter(({ key }) => called.has(key)));
  const found = [
    ...notices.filter(({ kind }) => kind !== ADDENDUM),
    ...usage,
    ...result.requirements.flatMap((row) => lapseWarnings(context, row, result.currency, releasesIn(result))),
    ...statementNotices(result, context),
    summaryNotice(result),
  ];
  const current = new Map(found.map((notice) => [identityOf(notice), notice]));
  // What is no longer found is forgotten, so that it is news if it returns. Missing data proves no such thing.
  const hasEnded = (member: string | null): boolean =>
    member === null ? result.status === 'complete' : isCompleteFor(result, { member, account: null });
  const said = new Map(ledger.said.filter(([id, member]) => current.has(id) || !hasEnded(member)));
  const news = [...current].filter(([id, notice]) => !said.has(id) && mayGo(notice));
  for (const [id, notice] of news) said.set(id, memberOf(notice));
  return { outgoing: news.flatMap(([, notice]) => (implied.has(notice) ? [] : notice)), said: [...said].sort() };
}
