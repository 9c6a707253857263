import * as z from 'zod';
import type { CallDecision, Decision, ReviewDecision } from '../../clearing/commitments/decision.ts';
import type { Review } from '../../clearing/commitments/review.ts';
import { contextFor } from '../../clearing/context.ts';
import type { Market } from '../../clearing/market.ts';
import { needsFourEyes } from '../../controls/four-eyes.ts';
import { reviewFor, seconded } from '../../controls/verdicts.ts';
import { isDay } from '../../core/day.ts';
import { UsageError, UserError } from '../../core/errors.ts';
import { inZone, type Moment, momentAt } from '../../core/time.ts';
import { callJson, reviewJson } from '../../reports/result-json.ts';
import { type RejectedVersion, readCatalog } from '../ingest/catalog.ts';
import { withdrawVersion } from '../ingest/withdraw-version.ts';
import { readBook } from '../run/book.ts';
import { latestOccasion, releaseOccasion } from '../run/cycle.ts';
import { loadOutline } from '../run/load-facts.ts';
import { dayMade } from '../run/posting.ts';
import { ledgerOn } from '../run/read-ledger.ts';
import { runMarket } from '../run/run.ts';
import { runsToVoid, voidRuns } from '../run/void-runs.ts';
import { marketIn, type OperationContext, operation, reason } from './operation.ts';
import { rowsGoingWith, versionWithoutSlip } from './rejection.ts';

/** The id of a call or a review begins with its market. */
function marketOf({ markets }: OperationContext, id: string, kind: 'call' | 'review'): Market {
  const market = markets.find(({ name }) => id.startsWith(`${name.toUpperCase()}-`));
  if (!market) throw new UserError(`There is no open ${kind} ${id}. "ballast ${kind}s" lists those that are.`);
  return market;
}

/** The market's ledger and settings as they stand, with no day's rows. */
async function standing({ store }: OperationContext, market: Market) {
  const { book } = await readBook(store, market.name);
  const { date, ...when } = releaseOccasion(store, market, book);
  const { facts } = await loadOutline(store.blobs, market, await readCatalog(store, market.name));
  return contextFor(market, facts, date, { ...when, ledger: await ledgerOn(store, market, book, date) });
}

/** A verdict can set held notices free, so it is given now. Other decisions move nobody else's clock. */
async function decide({ store, by }: OperationContext, market: Market, decision: Decision, decisions = [decision]) {
  const run = await runMarket(
    store,
    market,
    (book) => ('review' in decision ? releaseOccasion(store, market, book) : latestOccasion(market, book)),
    'send',
    { by, decisions },
  );
  const { calls = [], met = [], reviews = [], events = [], missing = [] } = run?.result ?? {};
  const awaits = reviews.find(({ id, proposal }) => proposal && events.some((event) => event.id === id));
  return {
    ...{ market: market.name, action: decision.action, by, run: run?.revision ?? null },
    /** Set where nothing has happened yet: the review that a second person must approve. */
    awaits: awaits?.id ?? null,
    calls: calls.map(callJson),
    closedCalls: met.map(callJson),
    reviews: reviews.map(reviewJson),
    missing,
  };
}

const DOUBTED: Partial<Record<Review['kind'], RejectedVersion['doubted']>> = {
  'far-day': 'day',
  'close-days': 'day',
  'lost-collateral': 'changes',
};

/** What rejecting a review of a file takes out. */
async function withdrawalOf(context: OperationContext, market: Market, review: Review, decision: ReviewDecision) {
  const { file, version, id, kind, line, openedAt } = review;
  if (!file || !version)
    throw new UserError(
      `Review ${id} names no single file, so there is none to take out. Drop the corrected file, withdraw the wrong one, or approve it.`,
    );
  const withdrawal = {
    file,
    sha256: version,
    reason: `Review ${id}: ${decision.reason}`,
    by: decision.by,
    verdict: { rejection: decision, doubt: { on: openedAt.slice(0, 10), line, doubted: DOUBTED[kind] ?? 'line' } },
  };
  return { ...withdrawal, back: { accepted: await versionWithoutSlip(context, market, review, withdrawal) } };
}

function verdict(action: ReviewDecision['action']) {
  async function read(context: OperationContext, input: { review: string; reason: string }) {
    const market = marketOf(context, input.review, 'review');
    const decision = { action, ...input, by: context.by };
    const review = reviewFor(await standing(context, market), decision);
    const withdrawal =
      action === 'reject' && !review.proposal && (await withdrawalOf(context, market, review, decision));
    return { market, decision, review, withdrawal };
  }
  return operation(
    z.strictObject({ review: z.string(), reason }),
    async (context, input) => {
      const { market, decision, review, withdrawal } = await read(context, input);
      const { proposal, file, id } = review;
      if (action === 'approve' && proposal?.action === 'void') {
        return {
          market: market.name,
          review: id,
          voided: await voidRuns(context.store, market, seconded(proposal, decision)),
        };
      }
      // The withdrawal carries the verdict, so another run may have acted on it already.
      if (withdrawal && (await withdrawVersion(context.store, market, withdrawal)).changes.length > 0)
        return { ...(await decide(context, market, decision, [])), review: id, withdrawn: file };
      return { ...(await decide(context, market, decision)), review: id, withdrawn: action === 'reject' ? file : null };
    },
    async (context, input) => {
      const { market, review, withdrawal } = await read(context, input);
      return withdrawal ? rowsGoingWith(context, market, review, withdrawal.back.accepted) : [];
    },
  );
}

export const approve = verdict('approve');
export const reject = verdict('reject');

const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]((?:[01]\d|2[0-3]):[0-5]\d)(?::[0-5]\d(?:\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** In market time unless it has an offset. A day alone keeps the call's time of day. */
function deadlineFrom(written: string, { timeZone }: Market, usualTime: string): Moment {
  const [, day = '', time = usualTime, offset] = TIME.exec(written) ?? [];
  if (!isDay(day))
    throw new UsageError(`"${written}" is not a time. Write YYYY-MM-DD or YYYY-MM-DDTHH:MM, in market time.`);
  return offset ? inZone(Date.parse(`${day}T${time}${offset}`), timeZone) : momentAt(day, time, timeZone);
}

export const call = operation(
  z.strictObject({
    call: z.string(),
    action: z.enum(['extend', 'cancel', 'dispute', 'end-dispute', 'note']),
    until: z.string().optional(),
    reason,
  }),
  async (context, { action, until, ...input }) => {
    if ((action === 'extend') !== (until !== undefined))
      throw new UsageError('--until goes with extend, and only with it.');
    const market = marketOf(context, input.call, 'call');
    const signed = { ...input, by: context.by };
    const { calls, latest } = (await readBook(context.store, market.name)).book;
    const { due } = calls.find(({ id }) => id === input.call) ?? {};
    const madeOn = latest ? dayMade(context.store, market, latest) : undefined;
    const decision: CallDecision =
      action === 'extend'
        ? { action, ...signed, until: deadlineFrom(until ?? '', market, due?.slice(11, 16) ?? market.runTime) }
        : { action, ...signed, ...(action === 'cancel' && madeOn !== latest?.today && { madeOn }) };
    return { ...(await decide(context, market, decision)), call: input.call };
  },
);

export const voiding = operation(
  z.strictObject({ market: z.string(), from: z.string().refine(isDay, 'is not a day'), reason }),
  async (context, { from, ...input }) => {
    const market = marketIn(context, input.market);
    const decision = { action: 'void' as const, from, reason: input.reason, by: context.by };
    const runs = await runsToVoid(context.store, market, from);
    const needsAnother = runs.some(({ entry }) => !entry.rehearsal) && needsFourEyes(await standing(context, market));
    return needsAnother
      ? { market: market.name, awaits: (await decide(context, market, decision)).awaits, voided: null }
      : { market: market.name, awaits: null, voided: await voidRuns(context.store, market, decision) };
  },
);
