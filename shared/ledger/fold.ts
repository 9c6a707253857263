import type { Part } from '../clearing/commitments/call.ts';
import { type Deposit, type Exposure, shortBy, withCash } from '../clearing/commitments/exposure.ts';
import type { Ruling, Step } from '../clearing/commitments/journal.ts';
import { inOrder, split, totalOf } from '../clearing/commitments/parts.ts';
import type { Day } from '../core/day.ts';
import { type Currency, convert, type Decimal, decimal, max, min, money, ZERO } from '../core/money.ts';
import { epochMs } from '../core/time.ts';
import { afterFall, asRestated, broughtForward, countedAnew, newParts, putBack, stricterIn } from './deadlines.ts';
import { afterLetter } from './fair-notice.ts';

/** What a holder owes after some steps of its journal. */
export interface Owed {
  /** Earliest first, with those that the operator has cancelled. */
  readonly parts: readonly Part[];
  /** What deposits have met since the holder was last not frozen. */
  readonly posted: readonly Part[];
  /** The parts that each deposit met, by its id. */
  readonly met: ReadonlyMap<string, readonly Part[]>;
  /** What a stricter rule asked for when the operator last decided. */
  readonly spared: Decimal;
  /** How many parts have arisen. */
  readonly count: number;
  /** The day of an opening call, whose amount allows for all that was deposited before. */
  readonly openedOn?: Day;
  /** That of the last step. */
  readonly exposure?: Exposure;
}

const NOTHING: Owed = { parts: [], posted: [], met: new Map(), spared: ZERO, count: 0 };

/** Whether nothing before a step can bear on what is owed after it. */
export const isClear = ({ exposure, frozen }: Step): boolean => !frozen && shortBy(exposure).isZero();

/** Where the fold begins: not after a payment that the bank has returned, since it must know what that had met. */
export function startOf(steps: readonly Step[]): number {
  const lastBefore = (end: number): number =>
    Math.max(
      0,
      steps.findLastIndex((step, index) => step.opening || (index < end && isClear(step))),
    );
  const reversed = steps
    .slice(lastBefore(steps.length))
    .flatMap(({ exposure }) => exposure.reversed?.map(({ id }) => id) ?? []);
  const paid = steps.findIndex(({ exposure }) => exposure.deposits?.some(({ id }) => reversed.includes(id)));
  return lastBefore(paid < 0 ? steps.length : paid);
}

/** The one fold. The laws in docs/methods/calls.md are its properties. */
export function owedAfter(steps: readonly Step[], start = startOf(steps)): Owed {
  return steps.slice(start).reduce((owed, step, index) => {
    const { deposited, openedOn = '' } = step.asked ?? {};
    const paid = deposited ? depositedSince(steps.slice(0, start + index + 1), openedOn).minus(deposited) : ZERO;
    const next = beforeLetter(owed, step);
    return { ...next, parts: afterLetter(next.parts, step, paid) };
  }, NOTHING);
}

/** The value of the deposits from a day on that some steps know of. */
export function depositedSince(steps: readonly Step[], day: Day): Decimal {
  const all = steps.flatMap(({ exposure, today }, index) =>
    today < day ? [] : [...(exposure.deposits ?? []), ...newlyCounting(steps[index - 1]?.exposure, exposure, today)],
  );
  return totalOf([...new Map(all.filter(({ on }) => on >= day).map((one) => [one.id, one])).values()]);
}

/** What a step leaves owed, before its letter binds the member to it. */
export function beforeLetter(before: Owed, step: Step): Owed {
  const exposure = step.exposure.bounced ? withCash(step.exposure, totalOf(step.exposure.bounced)) : step.exposure;
  const timetable = { ...exposure, asOf: step.asOf };
  // The claim is a commitment of its own, so it ends the parts even of a holder that is frozen.
  if (exposure.inDefault) return { ...NOTHING, count: before.count, exposure };
  if (step.opening) {
    const met = new Map(exposure.deposits?.map(({ id }) => [id, []]));
    const count = Math.max(0, ...step.opening.parts.map(({ no }) => no));
    const isDecided = step.opening.parts.some(({ extended, cancelled }) => extended || cancelled);
    const spared = isDecided ? totalOf(stricterIn(exposure.demands)) : ZERO;
    return { ...step.opening, met, count, spared, exposure, openedOn: step.isOpeningCall && step.today };
  }
  const converted = inCurrency(before, exposure.currency);
  const decided = (step.rulings ?? []).reduce(ruled, converted);
  const paid = afterDeposits(
    afterReversals({ ...decided, parts: countedAnew(decided.parts, timetable) }, exposure),
    exposure,
    step.today,
  );
  const spared = min(paid.spared, totalOf(stricterIn(exposure.demands)));
  const asking = { demands: exposure.demands, spared };
  const fall = totalOf(paid.parts).minus(shortBy(exposure));
  // While a holder is frozen, only what it has never heard of can fall: a first letter asks for that day's figure.
  const mayFall = (part: Part): boolean => !step.frozen || (!part.sent && !part.call && isReached(step));
  const kept = inOrder([
    ...paid.parts.filter((part) => !mayFall(part)),
    ...afterFall(paid.parts.filter(mayFall), fall, asking),
  ]);
  const standing = asRestated(step.frozen ? kept : putBack(kept, asking), timetable);
  const count = paid.count + Number(fall.isNeg());
  const added = newParts(standing, max(fall.neg(), 0), before.exposure?.demands ?? [], timetable).map((part) => ({
    ...{ ...part, no: count, aroseOn: step.today },
  }));
  const parts = broughtForward(countedAnew([...standing, ...added], timetable), timetable, spared);
  const posted = step.frozen ? paid.posted.filter((part) => part.sent || !isReached(step)) : [];
  return {
    ...paid,
    met: step.frozen ? paid.met : stillMet(paid.met, parts, step.exposure),
    parts,
    posted,
    spared,
    count,
    exposure,
  };
}

const isReached = ({ asked }: Step): boolean => asked !== undefined && !asked.only;

/** A payment that will be returned ends no debt, but a fall does: what was covered without it does not come back. */
function stillMet(met: Owed['met'], parts: readonly Part[], exposure: Exposure): Owed['met'] {
  let room = shortBy(exposure).minus(totalOf(parts));
  const kept = (exposure.bounced ?? []).map(({ id }) => {
    const [owed] = split(met.get(id) ?? [], room);
    room = room.minus(totalOf(owed));
    return [id, owed] as const;
  });
  return kept.length > 0 ? new Map([...met, ...kept]) : met;
}

/** Law 5: a decision holds for the parts that stand, and for no later one. */
function ruled(owed: Owed, ruling: Ruling): Owed {
  const spared = totalOf(stricterIn(owed.exposure?.demands ?? []));
  const [called, cancelled] = [
    owed.parts.filter((part) => !part.cancelled),
    owed.parts.filter((part) => part.cancelled),
  ];
  const decided = ({ no, amount, aroseOn, call, due, basis, sent }: Part) => ({
    no,
    amount,
    aroseOn,
    call,
    due,
    basis,
    sent,
  });
  if (ruling.action === 'extend') {
    const { until } = ruling;
    const extended = called.map(
      (part): Part => (epochMs(part.due) < epochMs(until) ? { ...decided(part), due: until, extended: true } : part),
    );
    return { ...owed, spared, parts: inOrder([...extended, ...cancelled]) };
  }
  const [shown, rest] = split(called, ruling.amount);
  const ended = shown.map((part): Part => ({ ...decided(part), call: undefined, sent: false, cancelled: true }));
  return { ...owed, spared, posted: [], parts: inOrder([...ended, ...rest, ...cancelled]) };
}

/** Law 2: a part whose payment the bank has returned comes back as it was. */
function afterReversals(owed: Owed, { reversed = [] }: Exposure): Owed {
  if (reversed.length === 0) return owed;
  const back = reversed.flatMap(({ id }) => owed.met.get(id) ?? []);
  return {
    ...owed,
    parts: inOrder([...owed.parts, ...back.map((part): Part => ({ ...part, bounced: true }))]),
    posted: owed.posted.filter((part) => !back.includes(part)),
    met: new Map([...owed.met, ...reversed.map(({ id }) => [id, []] as const)]),
  };
}

/** A guarantee that has been extended or accepted is as good as a new one. */
function newlyCounting(before: Exposure | undefined, { valued = [] }: Exposure, on: Day): Deposit[] {
  const idle = new Set(before?.valued?.flatMap(([item, value]) => (decimal(value).isZero() ? item : [])));
  return valued.flatMap(([item, amount, asCash]) =>
    idle.has(item) && decimal(amount).gt(0) ? { id: `${item} counts from ${on}`, on, amount, asCash } : [],
  );
}

/** Law 3: each deposit meets the earliest part in full. Only cash meets what must be in cash. */
function afterDeposits(owed: Owed, exposure: Exposure, today: Day): Owed {
  const fresh = (exposure.deposits ?? []).filter(({ id, on }) => !owed.met.has(id) && on >= (owed.openedOn ?? on));
  const deposits = [...fresh, ...newlyCounting(owed.exposure, exposure, today)];
  if (deposits.length === 0) return owed;
  const [met, posted] = [new Map(owed.met), [...owed.posted]];
  // A member pays what it has been asked for.
  const rank = (part: Part): number => (part.sent || part.otherwise?.sent ? 0 : part.cancelled ? 1 : 2);
  let parts = owed.parts.toSorted((a, b) => rank(a) - rank(b));
  const { cashRequired = 0, cash = 0, currency = exposure.currency } = owed.exposure ?? {};
  let inCash = convert(decimal(cashRequired).minus(cash), currency, exposure.currency);
  for (const { id, amount, asCash } of deposits.toSorted((a, b) => Number(b.asCash) - Number(a.asCash))) {
    const [meets, rest] = split(parts, asCash ? amount : min(amount, totalOf(parts).minus(max(inCash, 0))));
    if (asCash) inCash = inCash.minus(amount);
    parts = rest;
    met.set(id, meets);
    posted.push(...meets.filter(({ cancelled }) => !cancelled));
  }
  return { ...owed, parts: inOrder(parts), posted, met };
}

export const partsIn = (parts: readonly Part[], from: Currency, to: Currency): readonly Part[] =>
  from === to ? parts : parts.map((part) => ({ ...part, amount: money(convert(part.amount, from, to)) }));

/** What is owed in lev when the market changes to the euro. */
function inCurrency(owed: Owed, to: Currency): Owed {
  const from = owed.exposure?.currency ?? to;
  if (from === to) return owed;
  const met = new Map([...owed.met].map(([id, parts]) => [id, partsIn(parts, from, to)]));
  return { ...owed, met, parts: partsIn(owed.parts, from, to), posted: partsIn(owed.posted, from, to) };
}
