import type { Call, RunDay } from '../clearing/commitments/call.ts';
import { type Exposure, noExposure, withFigures } from '../clearing/commitments/exposure.ts';
import type { Step } from '../clearing/commitments/journal.ts';
import { ALWAYS, type Day, laterOf } from '../core/day.ts';
import { decimal, type Money, max, min, money } from '../core/money.ts';
import type { Moment } from '../core/time.ts';
import { isClear, owedAfter } from './fold.ts';

// Law 1: a correction is no special case. The steps that it touches get other exposures, and the same fold runs over them.

/** A step that must be worked out by today's files. */
export interface Wanted extends RunDay {
  readonly asOf: Moment;
  /** The first day whose deposits it lists. */
  readonly since: Day;
  /** Left out for a day on which no run found the holder short. */
  readonly step?: Step;
}

export const staleFrom = (steps: readonly Step[], from: Day, horizon: Day): readonly Step[] =>
  steps.map((step) =>
    step.today >= from && step.today >= horizon && !step.isOpeningCall ? { ...step, stale: true } : step,
  );

/** The days on which the parts of a call arose. Whether those now give less tells a correction from a fall. */
export const madeOn = (call: Call): Set<Day> => new Set(call.tranches.map(({ aroseOn }) => aroseOn ?? call.openedOn));

/**
 * The latest step that bears on a call and is not yet by today's files. `days` are the earlier daily runs, which the
 * journal skips while nothing is short.
 */
export function nextWanted(
  call: Call,
  steps: readonly Step[],
  days: readonly Wanted[],
  horizon: Day,
): Wanted | undefined {
  const ifStale = (index: number): Wanted | undefined => {
    const step = steps[index];
    if (!step?.stale || step.today < horizon) return undefined;
    const { date, today, asOf } = step;
    const since = laterOf(steps[index - 1]?.today ?? today, days.findLast((day) => day.today < today)?.today ?? ALWAYS);
    return { date, today, asOf, step, since };
  };
  for (const [index, step] of [...steps.entries()].reverse()) {
    if (ifStale(index)) return ifStale(index);
    if (isClear(step) || step.opening?.parts.length === 0) break;
    const skipped = days.findLast(({ date }) => date > step.date && date < (steps[index + 1]?.date ?? '9'));
    if (skipped) return skipped;
    if (step.opening) break;
  }
  // What covered the holder, a payment or a correction, may lie on any day of its open call.
  const [first = '9'] = [...madeOn(call)].sort();
  return ifStale(steps.findLastIndex(({ today, stale }) => stale && today >= first));
}

/** What a holder's figures on an earlier run's days now are. Without an exposure, it was not on the books. */
export interface Hindsight {
  readonly exposure?: Exposure;
  readonly hasGaps: boolean;
}

/** Missing data lowers nothing, and no later calendar or parameter moves the deadline that a run gave. */
export function withHindsight(steps: readonly Step[], wanted: Wanted, { exposure, hasGaps }: Hindsight): Step[] {
  const { date, today, asOf, step } = wanted;
  const earlier = steps.filter((one) => one.date <= date);
  const was = step?.exposure ?? earlier.at(-1)?.exposure;
  if (!was) return [...steps];
  const found = exposure ?? (hasGaps ? was : noExposure(was));
  if (!step) {
    const frozen = hasGaps || undefined;
    return [...earlier, { date, today, asOf, exposure: found, frozen }, ...steps.slice(earlier.length)];
  }
  const higher = (name: 'required' | 'cashRequired'): Money => money(max(was[name], found[name]));
  const whole = hasGaps
    ? withFigures(found, { required: higher('required'), cashRequired: higher('cashRequired') })
    : found;
  const revised: Step = {
    ...{ ...step, stale: undefined, opening: undefined },
    exposure: { ...whole, usual: was.usual },
    frozen: hasGaps ? step.frozen : undefined,
  };
  return steps.map((one) => (one === step ? revised : one));
}

/**
 * A figure that a review has thrown out falls back to the last requirement that was beyond doubt. That cannot wait for the
 * right file: until it comes the day may be missing, which would freeze the call as it is.
 */
export function withoutFigure(steps: readonly Step[], review: string, trusted: Money | undefined): Step[] {
  const undoubted = steps[steps.findIndex(({ reviews }) => reviews?.includes(review)) - 1];
  return steps.map((step) => {
    if (!step.reviews?.includes(review)) return step;
    const { exposure } = step;
    const rulings = step.rulings?.filter((one) => one.action !== 'cancel' || !one.reviews?.includes(review));
    if (!trusted || decimal(exposure.required).lte(trusted)) return { ...step, rulings };
    const inCash = decimal(exposure.cashRequired).times(max(trusted, 0)).div(max(exposure.required, 1));
    const demands = undoubted?.exposure.demands ?? [];
    const figures = { required: trusted, cashRequired: money(min(inCash, exposure.cashRequired)) };
    return { ...step, rulings, opening: undefined, exposure: withFigures({ ...exposure, demands }, figures) };
  });
}

/** The steps since a day, and one before it that holds what was then owed. */
export function since(steps: readonly Step[], horizon: Day): readonly Step[] {
  const last = steps.findLastIndex(({ today }) => today < horizon);
  const step = steps[last];
  if (!step || (last === 0 && step.opening?.parts.length)) return steps;
  const { parts, posted } = owedAfter(steps.slice(0, last + 1));
  const opening = parts.length + posted.length > 0 ? [{ ...step, opening: { parts, posted } }] : [];
  return [...opening, ...steps.slice(last + 1)];
}
