import { callKey, isOpen } from '../clearing/commitments/call.ts';
import type { Change, LedgerEvent } from '../clearing/commitments/commitments.ts';
import { Commitments } from '../clearing/commitments/commitments.ts';
import type { Step } from '../clearing/commitments/journal.ts';
import { callsIn } from '../clearing/commitments/journal.ts';
import { type Ledger, openCallsOf } from '../clearing/commitments/ledger.ts';
import { restraintsOf, stillWaiting } from '../clearing/commitments/review.ts';
import { isDueAssumed } from '../clearing/cover/deadlines.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import { accounts } from '../clearing/datasets.ts';
import type { DayResult } from '../clearing/day-result.ts';
import { overdueMembers } from '../clearing/defaults/arrears.ts';
import { gather } from '../clearing/findings.ts';
import type { Assessment, Context } from '../clearing/market.ts';
import { coverOf } from '../clearing/market.ts';
import { type Holder, holderOf } from '../clearing/members/holder.ts';
import { concerns, type Gap, textsOf } from '../clearing/missing/gaps.ts';
import { findGaps } from '../clearing/missing/needs.ts';
import type { Notice } from '../clearing/notices/notice.ts';
import { paymentFindings } from '../clearing/payments/report.ts';
import { withoutLapsedRequests } from '../controls/four-eyes.ts';
import { accountOnLetters, lostAccounts } from '../controls/payments.ts';
import type { Reviewed } from '../controls/review-day.ts';
import { distinct } from '../core/collections.ts';
import { addDays } from '../core/day.ts';
import { formatMoney } from '../core/money.ts';
import type { CallNews } from './call-news.ts';
import { moveCalls } from './calls.ts';

/**
 * - `send`: mail, but not the holders whose data is missing.
 * - `release`: mail those too.
 * - `defer`: a missed day that is being caught up; the last day's run tells what is still news.
 * - `skip`: a day of history that is being filled in before the first mail; its own letters are dropped.
 */
export type Mailing = 'send' | 'release' | 'defer' | 'skip';

/** What a stored run knows beside its facts. */
export interface Proceedings {
  readonly mailing: Mailing;
  /** The steps that it has worked out again by today's files, by `callKey`. */
  readonly revised?: ReadonlyMap<string, readonly Step[]>;
  /** What its reviews came to. The context's ledger holds them already. */
  readonly reviewed?: Reviewed;
  readonly warnings?: readonly string[];
  /** What there is to say of the opening calls that it has taken in. */
  readonly movedIn?: { readonly events: readonly LedgerEvent[]; readonly warnings: readonly string[] };
}

export interface Concluded {
  readonly result: DayResult;
  /** The cover of other pools than the margin, which the result does not list. */
  readonly otherCover?: Assessment['otherCover'];
  /** After the run's events, and before its mail. */
  readonly ledger: Ledger;
  /** The letters that its events give. */
  readonly letters: readonly Notice[];
  /** The market's own warnings: conditions that each run finds anew. */
  readonly notices: readonly Notice[];
  /** What members are to hear of their calls. */
  readonly news: readonly CallNews[];
  /** Whether this run's mail goes to a holder. */
  reaches(holder: Holder): boolean;
}

const UNSTORED: Proceedings = { mailing: 'send' };

// Deadlines and guarantee cut-offs look this far ahead, into a year that a holiday table may not have.
const CALENDAR_LOOKAHEAD_DAYS = 10;

/** The one step from the ledger and a day's assessment to events. A day that is restated has none. */
export function concludeDay(context: Context, run = UNSTORED, assessment = context.market.assess(context)): Concluded {
  const first = concluded(context, run, assessment);
  const { commitments } = first.ledger;
  const [was, overdue] = [
    overdueMembers(context),
    overdueMembers({ ...context, openCalls: first.result.calls, commitments: new Commitments(commitments) }),
  ];
  if (was.size === overdue.size && [...was].every(([member, what]) => overdue.get(member) === what)) return first;
  // Nothing goes back to a member that is overdue, and who that is has only now been found.
  const assessed = new Map(assessment.requirements.map((row) => [holderOf(row), row]));
  return concluded({ ...context, overdue }, run, context.market.assess({ ...context, overdue, assessed }));
}

function concluded(context: Context, run: Proceedings, assessment: Assessment): Concluded {
  const { market, date, today, asOf, calendar, roster, ledger } = context;
  const { currency } = assessment;
  const { asTheyStood } = context.commitments;
  const cover = coverOf(assessment);
  const { callable, gaps } = callableIn(context, assessment, run.reviewed);
  const missing = gaps.filter(({ review }) => !review);
  const held = [...missing, ...restraintsOf(stillWaiting(ledger.reviews, asOf))];
  const reaches = (holder: Holder): boolean =>
    run.mailing === 'release' || (run.mailing === 'send' && !concerns(held, holder));
  const calls = asTheyStood
    ? { journals: ledger.journals, events: [], news: [] }
    : moveCalls(context, {
        ...{ currency, cover, callable, gaps, revised: run.revised, reviewed: run.reviewed },
        binds: (holder) => (run.mailing === 'skip' ? 'history' : reaches(holder) ? 'mail' : undefined),
        mayTell: run.mailing === 'send',
      });
  const open = openCallsOf(calls);
  const met = calls.journals.flatMap(callsIn).filter((call) => !isOpen(call) && call.changedOn >= today);
  const { reviews, events: lapsed } = withoutLapsedRequests(ledger.reviews, open);
  const commitments = context.commitments.after(assessment.changes);
  const own = market.consequences?.({ ...context, gaps, commitments }, [...open, ...met], assessment, reaches);
  const after = gather(
    own ?? {},
    market.followMembers?.(
      { ...context, gaps },
      open,
      assessment,
      [...assessment.changes, ...(own?.changes ?? [])],
      accountOnLetters(context),
      reaches,
    ) ?? {},
    paymentFindings({ ...context, commitments }, open, [...cover.values()]),
  );
  const changes: Change[] = asTheyStood ? [] : [...assessment.changes, ...after.changes];
  const due = new Map(open.map((call) => [callKey(call), call.due]));
  return {
    ledger: asTheyStood
      ? ledger
      : {
          ...ledger,
          on: { date, today, asOf },
          unsent: undefined,
          isUpgraded: undefined,
          journals: calls.journals,
          reviews,
          commitments: commitments.after(after.changes).all(),
        },
    reaches,
    news: calls.news,
    letters: [...(run.reviewed?.letters ?? []), ...changes.flatMap(({ letters = [] }) => letters)],
    notices: [...assessment.notices, ...after.notices],
    otherCover: assessment.otherCover,
    result: {
      ...{ market: market.name, title: market.title, rulebook: market.rulebook, date, asOf, currency },
      status: missing.length === 0 ? 'complete' : 'incomplete',
      missing: textsOf(missing),
      gaps: missing,
      reviews,
      warnings: distinct([
        ...assessment.warnings,
        ...after.warnings,
        ...(run.warnings ?? []),
        ...(run.movedIn?.warnings ?? []),
        ...calls.journals.flatMap(({ call, cancelled }) =>
          cancelled
            ? `${formatMoney(cancelled, currency)} of the shortfall of ${holderOf(call)} is not called: its call was cancelled.`
            : [],
        ),
        ...calendar.warningsFor(date),
        ...calendar.warningsFor(addDays(today, CALENDAR_LOOKAHEAD_DAYS)),
      ]),
      members: [...roster.members.values()].map(({ member, name }) => ({ member, name })),
      requirements: assessment.requirements.map((row) => ({ ...row, due: due.get(holderOf(row)) ?? null })),
      calls: open.map((call) => (isDueAssumed(context, call) ? { ...call, dueAssumed: true } : call)),
      payTo: accountOnLetters(context),
      met,
      events: [
        ...(run.reviewed?.events ?? []),
        ...(run.movedIn?.events ?? []),
        ...calls.events,
        ...(asTheyStood ? [] : lapsed),
        ...changes.map(({ terms: _, letters: __, ...event }) => event),
      ],
      sections: { ...assessment.sections, ...after.sections },
      exhibits: [...assessment.exhibits, ...after.exhibits],
      publications: assessment.publications,
    },
  };
}

/** The figures on which calls are made, and all that is missing or in doubt. What is in doubt must not hide a shortfall. */
export function callableIn(context: Context, assessment: Assessment, reviewed: Reviewed | undefined) {
  const cover = coverOf(assessment);
  const gaps = [...context.gaps, ...assessment.gaps, ...callsWithoutCover(context, cover), ...lostAccounts(context)];
  for (const row of reviewed?.hidden ?? []) cover.set(callKey(row), row);
  return { callable: cover, gaps };
}

/** A holder that drops out of the files has not paid. */
function callsWithoutCover(context: Context, cover: ReadonlyMap<string, Requirement>): Gap[] {
  const orphans = context.commitments.asTheyStood ? [] : context.openCalls.filter((call) => !cover.has(callKey(call)));
  return findGaps(
    context,
    orphans.map((call) => ({
      dataset: accounts,
      what: `record of ${holderOf(call)}`,
      days: [context.date],
      has: () => false,
      of: call,
      why: `Its call ${call.id} is open.`,
    })),
  );
}
