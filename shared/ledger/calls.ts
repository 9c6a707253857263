import { type Call, callKey, isOpen } from '../clearing/commitments/call.ts';
import type { LedgerEvent } from '../clearing/commitments/commitments.ts';
import { noExposure } from '../clearing/commitments/exposure.ts';
import { horizonOf } from '../clearing/commitments/horizon.ts';
import type { Journal, Step } from '../clearing/commitments/journal.ts';
import { callsIn } from '../clearing/commitments/journal.ts';
import { doubtsCollateral, filesOf } from '../clearing/commitments/review.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import type { Context } from '../clearing/market.ts';
import { type Holder, holderOf } from '../clearing/members/holder.ts';
import { concerns, type Gap } from '../clearing/missing/gaps.ts';
import type { Movement } from '../clearing/movements/movement.ts';
import type { Reviewed } from '../controls/review-day.ts';
import { ALWAYS, type Day, laterOf } from '../core/day.ts';
import { type Currency, decimal, money, sum } from '../core/money.ts';
import type { CallNews } from './call-news.ts';
import type { Finding, Run } from './call-of.ts';
import { exposureOf } from './exposures.ts';
import { isClear, startOf } from './fold.ts';
import { nextStep } from './next-step.ts';

export interface Grounds extends Pick<Run, 'mayTell'> {
  readonly currency: Currency;
  /** The published figures, and those on which calls are made. */
  readonly cover: ReadonlyMap<string, Requirement>;
  readonly callable: ReadonlyMap<string, Requirement>;
  readonly gaps: readonly Gap[];
  readonly revised: ReadonlyMap<string, readonly Step[]> | undefined;
  readonly reviewed: Reviewed | undefined;
  binds(holder: Holder): Finding['binds'];
}

/** Whether a run has anything to add to a holder's journal. */
export const isLive = (journal: Journal | undefined, row: Requirement | undefined): boolean =>
  decimal(row?.shortfall ?? 0).gt(0) || Boolean(journal && (isOpen(journal.call) || journal.cancelled));

/** Takes every holder's journal one run further. */
export function moveCalls(context: Context, grounds: Grounds) {
  const { ledger, date, today, asOf, calendar } = context;
  const known = new Map(ledger.journals.map((journal) => [callKey(journal.call), journal]));
  const short = [...grounds.callable].flatMap(([key, row]) => (isLive(undefined, row) ? key : []));
  const run: Run = {
    ...{ date, today, asOf, lastAsOf: ledger.on?.asOf ?? asOf, mayTell: grounds.mayTell },
    isWorkingDay: calendar.isWorkingDay(today),
    horizon: horizonOf(context),
    decisions: grounds.reviewed?.onCalls ?? [],
    newId: callIds(context),
  };
  const decided = new Set(run.decisions.map(({ call }) => call));
  const [journals, events, news]: [Journal[], LedgerEvent[], CallNews[]] = [[], [], []];
  for (const key of [...new Set([...known.keys(), ...short])].sort()) {
    const [journal, row] = [known.get(key), grounds.callable.get(key)];
    const steps = grounds.revised?.get(key) ?? journal?.steps ?? [];
    const isAtRest =
      journal && !isLive(journal, row) && !journal.told && !callsIn(journal).some(({ id }) => decided.has(id));
    if (isAtRest && !journal.closed && (steps[0]?.today ?? '') >= run.horizon) {
      journals.push({ ...journal, steps });
      continue;
    }
    const found = findingOf(context, grounds, journal, steps, row);
    const next = found && nextStep(journal, found, run);
    if (!next) continue;
    if (next.journal) journals.push(next.journal);
    const holder = { member: found.exposure.member, account: found.account };
    events.push(...next.events.map(({ words: _, ...event }) => ({ kind: 'call', ...event, holder })));
    news.push(...next.letters);
  }
  return { journals, events, news };
}

function findingOf(
  context: Context,
  { currency, cover, gaps, binds, reviewed }: Grounds,
  journal: Journal | undefined,
  steps: readonly Step[],
  row: Requirement | undefined,
): Finding | undefined {
  const [holder, last] = [row ?? journal?.call, steps.at(-1)];
  if (!holder) return undefined;
  const own = gaps.filter((gap) => concerns([gap], holder));
  const reviews = own.flatMap(({ review }) => review ?? []);
  const doubts = context.ledger.reviews.filter((one) => doubtsCollateral(one) && reviews.includes(one.id));
  const isDoubted = ({ file, line }: Movement): boolean =>
    doubts.some((one) => (filesOf(one).length === 0 || filesOf(one).includes(file)) && (one.line ?? line) === line);
  const shown = holder.pool ? undefined : cover.get(callKey(holder));
  const frozen = own.length > 0 || undefined;
  const since = depositsFrom(context, frozen && journal && isOpen(journal.call) ? journal.call : undefined, steps);
  const exposure = row
    ? exposureOf(context, row, currency, since, isDoubted)
    : last && (frozen ? last.exposure : noExposure(last.exposure));
  return (
    exposure && {
      ...{ exposure, steps, frozen, account: holder.account, pool: holder.pool, binds: binds(holder) },
      reviews: reviews.length > 0 ? reviews : undefined,
      paymentInDoubt: own.some((gap) => gap.money) || undefined,
      held: row ? money(sum(row.holdings.map(({ face }) => face))) : (journal?.held ?? '0.00'),
      figures: shown && { required: shown.required, collateral: shown.collateral, contributions: shown.contributions },
      isThrownOut: reviewed?.thrownOut.some(
        ({ id, kind }) => kind === 'requirement' && journal?.steps.at(-1)?.reviews?.includes(id),
      ),
    }
  );
}

/** The first day whose deposits a new step lists. Frozen steps may not know of a payment that is dated on their day. */
function depositsFrom({ ledger, today }: Context, frozen: Call | undefined, steps: readonly Step[]): Day {
  if (frozen) return laterOf(frozen.openedOn, steps[startOf(steps)]?.today ?? ALWAYS);
  const before = steps.findLast((step) => step.today < today);
  return before && !isClear(before) ? before.today : (ledger.on?.today ?? today);
}

export function callIds({ market, today, ledger: { journals } }: Context): Run['newId'] {
  const prefix = `${market.name.toUpperCase()}-${today.replaceAll('-', '')}`;
  const used = new Set(journals.flatMap(callsIn).map(({ id }) => id));
  return (holder) => {
    const first = [prefix, holderOf(holder), holder.pool?.toUpperCase() ?? []].flat().join('-');
    let id = first;
    for (let repeat = 2; used.has(id); repeat++) id = `${first}.${repeat}`;
    used.add(id);
    return id;
  };
}
