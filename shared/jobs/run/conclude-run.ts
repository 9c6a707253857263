import type { Decision } from '../../clearing/commitments/decision.ts';
import { restraintsOf } from '../../clearing/commitments/review.ts';
import type { Assessment, Context, Market } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { concerns } from '../../clearing/missing/gaps.ts';
import { type Reviewed, reviewDay } from '../../controls/review-day.ts';
import { fingerprint } from '../../core/digest.ts';
import type { Override } from '../../core/parameters.ts';
import { type Concluded, concludeDay, type Mailing } from '../../ledger/conclude.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import type { RunEntry } from './book.ts';
import { hasMailed } from './book.ts';
import { type Prepared, preparePinned } from './calculate.ts';
import { doubtfulFigures } from './doubtful-figures.ts';
import { doubtfulFiles } from './doubtful-files.ts';
import { withEarlierSteps } from './earlier-steps.ts';
import { catalogOfLastRun } from './files-since.ts';
import { withOpeningCalls } from './opening-calls.ts';
import { withRejections } from './rejections.ts';
import { revise } from './revise.ts';
import { coverOn } from './trials.ts';

/** All that a stored run decides: first its reviews, then the ledger's step under them. */
export async function concludeRun(
  store: Store,
  given: Prepared,
  mailing: Mailing,
  decisions: readonly Decision[] = [],
  assessed?: Context['assessed'],
): Promise<Concluded> {
  const { movedIn, ...prepared } = withOpeningCalls(
    withRejections(await withEarlierSteps(store, given), decisions),
    mailing,
  );
  const { grounds } = prepared;
  const { market } = prepared.context;
  const first = market.assess(assessed ? { ...prepared.context, assessed } : prepared.context);
  const reviewed = grounds.restated ? undefined : await review(store, prepared, first, decisions);
  const context = reviewed ? under(prepared, reviewed) : prepared.context;
  const assessment = assessedUnder(context, prepared.context, first);
  const revision = reviewed && (await revise(store, { grounds, context }, assessment, reviewed));
  return concludeDay(context, { mailing, reviewed, movedIn, ...revision }, assessment);
}

/** Reviews that have opened or ended change the figures of their own holders, and of no others. */
function assessedUnder(context: Context, before: Context, first: Assessment): Assessment {
  if (fingerprint(context.gaps) === fingerprint(before.gaps)) return first;
  const reviews = [...before.gaps, ...context.gaps].filter(({ review }) => review);
  const others = first.requirements.filter((row) => !concerns(reviews, row));
  return context.market.assess({ ...context, assessed: new Map(others.map((row) => [holderOf(row), row])) });
}

/** The context under the reviews that the run will open, for what must be decided before it concludes. */
export async function underReviews(
  store: Store,
  given: Prepared,
  decisions: readonly Decision[] = [],
): Promise<Context> {
  const prepared = withRejections(given, decisions);
  const { context, grounds } = prepared;
  return grounds.restated
    ? context
    : under(prepared, await review(store, prepared, context.market.assess(context), decisions));
}

/** A pure step may ask for a calculation that has not been made. It is then made, and the step is taken again. */
export async function withAnswers<Question, Answer, T>(
  answer: (question: Question) => Promise<Answer>,
  step: (ask: (question: Question) => Answer | undefined) => T,
  keyOf: (question: Question) => string = JSON.stringify,
): Promise<T> {
  const known = new Map<string, Answer>();
  for (;;) {
    const asked = new Map<string, Question>();
    const outcome = step((question) => {
      const key = keyOf(question);
      if (!known.has(key)) asked.set(key, question);
      return known.get(key);
    });
    if (asked.size === 0) return outcome;
    for (const [key, question] of asked) known.set(key, await answer(question));
  }
}

async function review(
  store: Store,
  prepared: Prepared,
  assessment: Assessment,
  decisions: readonly Decision[],
): Promise<Reviewed> {
  const { context, grounds } = prepared;
  const { book, catalog } = grounds;
  const isWatched = hasMailed(book);
  const before = isWatched ? await catalogOfLastRun(store, context.market, grounds) : catalog;
  const doubts = before === catalog ? [] : await doubtfulFiles(store.blobs, context, before, catalog);
  const figures = isWatched ? await doubtfulFigures(store, prepared, assessment, before) : [];
  const versionOf = (file: string) => catalog.files.find(({ name }) => name === file)?.accepted;
  return withAnswers(
    (rows: readonly Override[]) => coverOn(store, prepared, { parameters: rows }),
    (coverWith) => reviewDay(context, assessment, { isWatched, decisions, doubts, figures, versionOf, coverWith }),
  );
}

function under({ context, grounds }: Prepared, { reviews, trusted }: Reviewed): Context {
  // A day that is in doubt must not be missed once its file has been put right.
  const isInDoubt = reviews.some(({ kind }) => kind === 'far-day' || kind === 'close-days');
  const { daysRead } = isInDoubt ? grounds.ledger : context.ledger;
  return {
    ...context,
    ledger: { ...context.ledger, reviews, trusted, daysRead },
    gaps: [...context.gaps.filter(({ review }) => !review), ...restraintsOf(reviews)],
  };
}

/** Works a stored run out again, with its decisions, and the order journal's answers as they were. */
export async function recalculate(store: Store, market: Market, { inputs, mailing }: RunEntry): Promise<Concluded> {
  const prepared = await preparePinned(store, market, inputs);
  const answers = inputs.answers ? await getBlob<unknown[]>(store.blobs, inputs.answers) : undefined;
  return concludeRun(store, { ...prepared, context: { ...prepared.context, answers } }, mailing, inputs.decisions);
}
