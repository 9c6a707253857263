import { groupBy, sortBy } from '../../core/collections.ts';
import { type Day, laterOf } from '../../core/day.ts';
import type { Decimal } from '../../core/money.ts';
import type { Text } from '../../core/text.ts';
import { english } from '../../wording/voice.ts';
import { goneOf, isLive, isReserved, type Progress, toGoOf } from './progress.ts';
import { REOPENED, type Told, UNDONE, withCorrections } from './reopening.ts';
import { leftAlready, unclaimed, withReturns } from './returns.ts';
import type { Stock } from './stock.ts';

/** What a request asks for. */
export interface Asking {
  readonly id: string;
  /** The first day on which a return can be its own. */
  readonly from: Day;
  /** Null for cash of any item. */
  readonly item: string | null;
  /** Left out for all of the item. */
  readonly size: Decimal | undefined;
}

/** A release's new terms, and why. */
export interface Move<R> extends Told {
  readonly terms: R;
  readonly cause: string;
}

/** All that one holder's requests are decided by. The market supplies the requests and the test. */
export interface Case<R extends Progress> {
  readonly today: Day;
  /** The first day whose returns are still watched. */
  readonly horizon: Day;
  readonly isFirstRun: boolean;
  /** Whether a review or a gap concerns the holder. */
  readonly isInDoubt: boolean;
  readonly standing: readonly R[];
  /** The requests on file, earliest first, each as it would begin. */
  readonly requests: readonly { readonly terms: R; readonly isWithdrawn: boolean; readonly isOld: boolean }[];
  askingOf(release: R): Asking;
  isSameRequest(a: R, b: R): boolean;
  stockOf(item: string | null): Stock;
  /** The return day of a release that is allowed today. */
  readonly nextReturnOn: Day;
  /** Set while the letter that allowed it has yet to go. */
  retelling(release: R): Omit<Told, 'event'> | undefined;
  /** Why a request can no longer be decided, whatever the data. */
  lapsed?(release: R): Text | undefined;
  /** Tests it on each day through its return, after those before it. `found` goes into its terms. */
  test(release: R, earlier: readonly R[]): { objection?: Text; size?: Decimal; found?: Partial<R> };
}

export const WITHDRAWN = 'The request has been withdrawn';

/** For people. In the ledger and in JSON, a request that was called off is one that is refused. */
export const answerWord = ({ decision, reason }: { readonly decision: string; readonly reason?: string }): string =>
  reason?.startsWith(WITHDRAWN) ? 'withdrawn' : decision;

const LEFT = 'The collateral shows that it has left.';
const IN_DOUBT = 'Data that it rests on is missing or under review';

/** Moves one holder's releases on: what has left, what was withdrawn, what no longer holds, and then what is asked. */
export function decideReleases<R extends Progress>(given: Case<R>): Move<R>[] {
  const { today, isInDoubt, requests, askingOf } = given;
  const idOf = (release: R): string => askingOf(release).id;
  const current = new Map(given.standing.map((terms) => [idOf(terms), terms]));
  const moves: Move<R>[] = [];
  const make = (move: Move<R> | undefined): void => {
    if (!move) return;
    current.set(idOf(move.terms), move.terms);
    moves.push(move);
  };
  const all = (): R[] => [...current.values()];
  if (!isInDoubt) followReturns(given).forEach(make);
  for (const terms of all().filter(isLive)) {
    const request = requests.find((one) => idOf(one.terms) === idOf(terms));
    const isChanged = request && !given.isSameRequest(request.terms, terms);
    if (request?.isWithdrawn) make(refused(terms, WITHDRAWN, today));
    else if (isInDoubt) continue;
    else if (!request && !terms.allowed) make(refused(terms, 'The request is no longer on file', today));
    // After its return day it may have been paid out, so a new row does not take its place.
    else if (isChanged && terms.allowed && terms.returnOn >= today && goneOf(terms).isZero())
      make(refused(terms, 'The request has been changed, and is decided anew', today));
  }
  const kept: R[] = [];
  for (const terms of all().filter(isReserved)) {
    const move = retested(terms, kept, given);
    make(move);
    if (isReserved(move?.terms ?? terms)) kept.push(move?.terms ?? terms);
  }
  // What has left before any run saw its request is set first against a request of just that size.
  const isJustLeft = ({ terms }: (typeof requests)[number]): boolean => {
    const { item, size, from } = askingOf(terms);
    return (
      !current.has(idOf(terms)) && given.stockOf(item).returns.some((one) => one.date >= from && size?.eq(one.size))
    );
  };
  for (const { terms, isWithdrawn, isOld } of sortBy(requests, (one) => Number(!isJustLeft(one)))) {
    const known = current.get(idOf(terms));
    const isNew = !known || !given.isSameRequest(terms, known);
    if (isWithdrawn || (known && isReserved(known)) || (!isNew && !isLive(known))) continue;
    const others = all().filter((other) => other !== known);
    make(answered(terms, { isOld, isNew }, others, given));
  }
  return withCorrections(moves, ({ terms }) => idOf(terms));
}

function refused<R extends Progress>(terms: R, why: Text, on: Day, found?: Partial<R>): Move<R> {
  const [reason, words] = typeof why === 'string' ? [why] : [english(why), why];
  return {
    terms: { ...terms, ...found, decision: 'refused', reason, words, on, seen: undefined },
    ...{ event: terms.allowed ? 'revoked' : 'refused', cause: `${reason}.`, told: true },
  };
}

function returned<R extends Progress>(terms: R, on: Day, told: boolean): Move<R> {
  return {
    terms: { ...terms, decision: 'returned', reason: undefined, on, seen: undefined },
    event: 'returned',
    cause: LEFT,
    told,
  };
}

/** What the movements now show of the releases that have been allowed. */
export function followReturns<R extends Progress>(
  given: Pick<Case<R>, 'today' | 'horizon' | 'standing' | 'askingOf' | 'stockOf' | 'nextReturnOn'>,
): Move<R>[] {
  const { today, horizon, standing, askingOf } = given;
  return [...groupBy(standing, (one) => askingOf(one).item)].flatMap(([item, own]) => {
    if (!own.some((one) => isReserved(one) || (one.allowed && one.on >= horizon))) return [];
    const stock = given.stockOf(item);
    const dated = own.map((was) => ({ ...was, was, from: askingOf(was).from }));
    return withReturns(dated, stock, today, horizon).flatMap(({ was, returns }): Move<R> | [] => {
      const terms = { ...was, returns };
      const seen = { on: today, sizes: stock.typedOn(today) };
      const change = goneOf(terms).comparedTo(goneOf(was));
      if (!was.allowed) return [];
      if (toGoOf(terms).isZero() && was.decision !== 'returned') return returned(terms, today, true);
      if (was.decision === 'returned' && toGoOf(terms).gt(0)) {
        const again = { ...terms, decision: 'allowed', returnOn: given.nextReturnOn, on: today, seen } as const;
        return { terms: again, event: REOPENED, cause: UNDONE };
      }
      const hasMoved = isReserved(was) && JSON.stringify(was.seen?.sizes) !== JSON.stringify(seen.sizes);
      if (!hasMoved && JSON.stringify(returns) === JSON.stringify(was.returns)) return [];
      const next = isReserved(was) ? { ...terms, seen, on: today } : terms;
      if (change < 0) return { terms: next, event: 'part not returned', cause: UNDONE };
      const cause = `The collateral has changed, and ${toGoOf(terms).toFixed(2)} has yet to leave.`;
      return {
        terms: next,
        event: change > 0 ? 'partly returned' : isReserved(was) ? 'still to leave' : 'shown otherwise',
        cause,
      };
    });
  });
}

/** Until a return shows that it has left, every run tests it again. */
function retested<R extends Progress>(terms: R, earlier: readonly R[], given: Case<R>): Move<R> | undefined {
  const { today } = given;
  const isWaiting = terms.decision === 'waiting';
  if (given.isInDoubt) {
    const waiting: R = { ...terms, decision: 'waiting', reason: IN_DOUBT, on: today };
    return isWaiting ? undefined : { terms: waiting, event: 'held', cause: `${IN_DOUBT}.` };
  }
  const isLate = terms.returnOn < today;
  // A letter that was held, as while runs catch up, must not promise a day that has passed.
  const retold = isLate ? given.retelling(terms) : undefined;
  const returnOn = retold ? given.nextReturnOn : laterOf(terms.returnOn, today);
  const { objection, found } = given.test({ ...terms, returnOn }, earlier);
  if (objection) return refused(terms, objection, today, found);
  if (!isWaiting && !retold) return undefined;
  const again: R = { ...terms, ...found, decision: 'allowed', reason: undefined, on: today, returnOn };
  return {
    terms: again,
    event: isWaiting ? 'allowed again' : 'dated anew',
    cause: `Cover holds through ${returnOn}.`,
    told: isLate,
    ...retold,
  };
}

function answered<R extends Progress>(
  asked: R,
  { isOld, isNew }: Record<'isOld' | 'isNew', boolean>,
  others: readonly R[],
  given: Case<R>,
): Move<R> | undefined {
  const { today } = given;
  const { from, item, size } = given.askingOf(asked);
  const stock = given.stockOf(item);
  const same = others.filter((other) => given.askingOf(other).item === item);
  const returns = leftAlready(from, size, same, stock);
  if (returns) {
    const allowed = { size: goneOf({ ...asked, returns }).toFixed(), on: today };
    return returned({ ...asked, allowed, returns }, today, !isOld || !isNew);
  }
  if (isOld && given.isFirstRun) {
    const cause = "It was over before the market's first run.";
    return { terms: { ...asked, decision: 'history' }, event: 'taken as history', cause };
  }
  const lapsed = given.lapsed?.(asked);
  if (lapsed) return refused(asked, lapsed, today);
  if (given.isInDoubt)
    return isNew ? { terms: { ...asked, reason: IN_DOUBT }, event: 'waiting', cause: `${IN_DOUBT}.` } : undefined;
  const terms = asked.returnOn < today ? { ...asked, returnOn: given.nextReturnOn } : asked;
  const verdict = given.test(terms, others.filter(isReserved));
  if (verdict.objection) return refused(terms, verdict.objection, today, verdict.found);
  const before = unclaimed(
    stock.returns,
    same.flatMap((one) => one.returns ?? []),
  ).filter(({ date }) => date >= from);
  const besides = before.map((one) => ({ date: one.date, size: one.size.toFixed() }));
  const allowed = { size: (verdict.size ?? size)?.toFixed() ?? '0', on: today, besides };
  return {
    terms: {
      ...terms,
      ...verdict.found,
      decision: 'allowed',
      allowed,
      seen: { on: today, sizes: stock.typedOn(today) },
    },
    ...{ event: 'allowed', cause: `Cover holds on each day through ${terms.returnOn}.`, told: true },
  };
}
