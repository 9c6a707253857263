import type { LedgerEvent } from '../clearing/commitments/commitments.ts';
import type { CallDecision, Decision, VoidDecision } from '../clearing/commitments/decision.ts';
import {
  type Doubt,
  type Found,
  filesOf,
  type Review,
  restrainedBy,
  stillWaiting,
  type Trusted,
} from '../clearing/commitments/review.ts';
import { REVIEW } from '../clearing/commitments/review-parameters.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import { conventions } from '../clearing/datasets.ts';
import { type Assessment, type Context, coverOf } from '../clearing/market.ts';
import { type Holder, overlap } from '../clearing/members/holder.ts';
import type { Notice } from '../clearing/notices/notice.ts';
import { distinct } from '../core/collections.ts';
import { formatMoney } from '../core/money.ts';
import type { Override } from '../core/parameters.ts';
import { epochMs, inZone, type Moment } from '../core/time.ts';
import { unapprovedDefaults, waterfallsOf } from './defaults.ts';
import { controlsOf } from './four-eyes.ts';
import { reviewNotice } from './letter.ts';
import { doubtfulParameters } from './parameter-changes.ts';
import { doubtfulAccount } from './payments.ts';
import { trustedAfter } from './trusted.ts';
import { doubtfulCash } from './typed-cash.ts';
import { sortDecisions } from './verdicts.ts';

/** What a stored run knows of its files and its people. */
export interface Scrutiny {
  /** False until the market has sent mail: there is nothing yet to hold its data against. */
  readonly isWatched: boolean;
  readonly decisions: readonly Decision[];
  /** What is doubtful about the files that came since the run before. */
  readonly doubts: readonly Doubt[];
  /** The requirements and deposits that are in doubt. */
  readonly figures: readonly Found[];
  /** The version of a file whose rows count. */
  versionOf(file: string): { readonly sha256: string; readonly by?: string } | undefined;
  coverWith(parameters: readonly Override[]): ReadonlyMap<string, Requirement> | undefined;
}

export interface Reviewed {
  readonly reviews: readonly Review[];
  readonly trusted: Trusted | undefined;
  /** The cover on which calls are made, where a doubted deposit, credit or parameter may hide a shortfall. */
  readonly hidden: readonly Requirement[];
  readonly onCalls: readonly CallDecision[];
  /** The reviews that have ended without an approval. */
  readonly thrownOut: readonly Review[];
  readonly events: readonly LedgerEvent[];
  readonly letters: readonly Notice[];
}

/** These are found anew by every run. The others last for as long as their file's version counts. */
const STANDING: readonly Doubt['kind'][] = [
  'requirement',
  'deposit',
  'parameter',
  'bank-account',
  'typed-cash',
  'lost-collateral',
  'default',
];
const RAISING: readonly Doubt['kind'][] = ['requirement', 'close-days'];
/** A market has one of each at a time, whichever file it names. */
const OF_MARKET: readonly Doubt['kind'][] = ['parameter', 'lost-collateral'];

const isSame = (a: Found, b: Review): boolean =>
  a.outliers ? a.continues === b.id : a.kind === b.kind && (OF_MARKET.includes(a.kind) || a.file === b.file);

/** Opens, decides and ends reviews. */
export function reviewDay(context: Context, assessment: Assessment, scrutiny: Scrutiny): Reviewed {
  const { ledger, market, today, asOf } = context;
  const { verdicts, onCalls, proposals } = sortDecisions(context, scrutiny.decisions);
  const baselines = new Map(ledger.trusted?.holders);
  const { currency } = assessment;
  const cover = coverOf(assessment);
  const requirements = [...cover.values()];
  const doubted: Found[] =
    scrutiny.isWatched && ledger.trusted
      ? [
          ...scrutiny.figures,
          ...doubtfulParameters(context, cover, currency, scrutiny.coverWith),
          ...doubtfulAccount(context),
          ...doubtfulCash(context),
        ]
      : [];
  const found = [...doubted, ...unapprovedDefaults(context, assessment)];
  const withFile = ({ continues: _, hides: __, ...doubt }: Found, known?: Review) => {
    const version = doubt.file === null ? undefined : scrutiny.versionOf(doubt.file);
    const broughtBy = distinct([known?.broughtBy, doubt.broughtBy, version?.by].flatMap((people) => people ?? []));
    return { ...doubt, version: version?.sha256 ?? null, broughtBy };
  };

  const waitMs = controlsOf(context).integer(REVIEW.waitMinutes).value * 60_000;
  const waitFor = ({ kind, mayCall }: Doubt) =>
    mayCall || RAISING.includes(kind) ? inZone(epochMs(asOf) + waitMs, market.timeZone) : undefined;
  // The wait is the operator's time to look, so it begins with the run that mails the review.
  const held = new Set(ledger.held.flatMap(({ notice }) => (notice.kind === 'review-opened' ? notice.key : [])));
  const isUntold = ({ id }: Review): boolean => held.has(id);
  const standing = ledger.reviews.map((review) =>
    isUntold(review) ? { ...review, waitsUntil: waitFor(review) } : review,
  );
  const approved = ledger.reviews.filter(({ id }) => verdicts.get(id)?.action === 'approve');
  const kept = standing.flatMap((review): Review[] => {
    const verdict = verdicts.get(review.id);
    const again = found.find((doubt) => isSame(doubt, review));
    if (!STANDING.includes(review.kind)) return !verdict && lasts(context, review, scrutiny) ? [review] : [];
    if (!again || verdict) return [];
    const now = withFile(again, review);
    const waitsAnew = again.mayCall && now.version !== review.version;
    const cleared = clearedFor(review, approved);
    return [{ ...review, ...now, cleared, waitsUntil: waitsAnew ? waitFor(again) : review.waitsUntil }];
  });
  // An approval is of the version that was shown, and a rejection has taken that version out.
  const isApproved = (doubt: Found): boolean =>
    approved.some((review) => review.version === withFile(doubt).version && isSame(doubt, review));
  const isSettled = (doubt: Found): boolean => isApproved(doubt) || kept.some((review) => isSame(doubt, review));
  const count = ledger.trusted?.reviewsOpened ?? 0;
  const opened = [
    ...[...found.filter((doubt) => !isSettled(doubt)), ...(scrutiny.isWatched ? scrutiny.doubts : [])].map((doubt) =>
      withFile(doubt),
    ),
    ...proposals.map((proposal) => proposed(context, proposal)),
  ].map(
    (doubt, index): Review => ({
      ...doubt,
      id: `${market.name.toUpperCase()}-REVIEW-${today.replaceAll('-', '')}-${count + index + 1}`,
      openedAt: asOf,
      waitsUntil: waitFor(doubt) && (waitBegun(context, standing, doubt) ?? waitFor(doubt)),
    }),
  );

  const reviews = [...kept, ...opened];
  const ended = ledger.reviews.filter(({ id }) => !kept.some((review) => review.id === id));
  const eventOf = ({ id, holders }: Review) => ({
    kind: 'review',
    id,
    holder: holders.length === 1 ? (holders[0] ?? null) : null,
  });
  const unapproved = found.filter((doubt) => !isApproved(doubt));
  const deposits = unapproved.filter(({ kind }) => kind === 'deposit').flatMap(({ hides = [] }) => hides);
  // Leaving a whole sale out overstates what is owed, so the operator has the wait to bring the true one.
  const waiting = stillWaiting(reviews, asOf).flatMap((one) => (one.kind === 'requirement' ? filesOf(one) : []));
  const hiding = unapproved.filter(({ kind, file }) => kind !== 'requirement' || !waiting.includes(file ?? ''));
  return {
    reviews,
    hidden: [...hiding.flatMap(({ hides = [] }) => hides), ...deposits],
    onCalls,
    thrownOut: ended.filter((review) => !approved.includes(review)),
    trusted: trustedAfter(context, assessment, reviews, count + opened.length, approved),
    letters: [
      ...kept.filter(isUntold).map((review) => ({
        ...reviewNotice(review, requirements, baselines, waterfallsOf(review, context, assessment)),
        updatesHeld: true,
      })),
      ...opened.map((review) =>
        reviewNotice(review, requirements, baselines, waterfallsOf(review, context, assessment)),
      ),
    ],
    events: [
      ...ended.map((review) => {
        const verdict = verdicts.get(review.id);
        return verdict
          ? {
              ...eventOf(review),
              event: verdict.action === 'approve' ? 'approved' : 'rejected',
              cause: verdict.reason,
              by: verdict.by,
            }
          : { ...eventOf(review), event: 'ended', cause: 'What was in doubt no longer holds.' };
      }),
      ...opened.map((review) => ({ ...eventOf(review), event: 'opened', cause: review.reason })),
    ],
  };
}

/** A call waits once: a further review of holders whose calls are still waiting does not begin the wait again. */
function waitBegun({ openCalls }: Context, earlier: readonly Review[], doubt: Doubt): Moment | undefined {
  const waiting = openCalls.filter(({ tranches }) => tranches.some(({ sent }) => !sent));
  const holders = restrainedBy(doubt);
  const isAmong = (others: readonly Holder[]): boolean =>
    holders.length > 0 && holders.every((holder) => others.some((other) => overlap(holder, other)));
  return isAmong(waiting)
    ? earlier.findLast((one) => one.waitsUntil && isAmong(restrainedBy(one)))?.waitsUntil
    : undefined;
}

function clearedFor({ kind, outliers = [], cleared = [] }: Review, approved: readonly Review[]): string[] | undefined {
  const files = approved
    .filter((one) => one.kind === kind && one.outliers?.some(({ key }) => outliers.some((own) => own.key === key)))
    .flatMap(filesOf);
  return cleared.length + files.length > 0 ? distinct([...cleared, ...files]) : undefined;
}

function lasts({ facts, openCalls }: Context, { kind, file, version, proposal }: Review, scrutiny: Scrutiny): boolean {
  if (proposal) return proposal.action === 'void' || openCalls.some(({ id }) => id === proposal.call);
  if (kind === 'omitted-holdings' && facts.all(conventions).at(-1)?.collateral) return false;
  return scrutiny.versionOf(file ?? '')?.sha256 === version;
}

function proposed({ openCalls }: Context, proposal: CallDecision | VoidDecision) {
  const call = openCalls.find(({ id }) => 'call' in proposal && id === proposal.call);
  const what = 'from' in proposal ? `void the runs from ${proposal.from}` : `cancel call ${proposal.call}`;
  const amount = call ? ` of ${formatMoney(call.amount, call.currency)}` : '';
  const reason = `${proposal.by} asks to ${what}${amount}: ${proposal.reason}`;
  return {
    kind: 'decision' as const,
    reason,
    file: null,
    line: null,
    holders: [],
    version: null,
    broughtBy: [proposal.by],
    proposal,
    amount: call?.amount,
  };
}
