import type { Day } from '../../core/day.ts';
import { type Decimal, decimal, type Money, max, money } from '../../core/money.ts';
import { kupiec } from './kupiec.ts';

export interface Observation {
  readonly date: Day;
  readonly margin: Money;
  readonly outcome: Money;
}

const excessOf = ({ margin, outcome }: Observation): Decimal => decimal(outcome).minus(margin);
export const isBreach = (observation: Observation): boolean => excessOf(observation).gt(0);

export function tally(observations: readonly Observation[], confidence: Decimal) {
  const breaches = observations.filter(isBreach);
  const expected = confidence.neg().plus(100).div(100);
  const total = observations.length;
  return {
    observations: total,
    breaches: breaches.length,
    expectedBreaches: expected.times(total).toFixed(2),
    coveragePct: total > 0 ? money(decimal(100 * (total - breaches.length)).div(total)) : null,
    largestExcess: money(breaches.reduce((most, breach) => max(most, excessOf(breach)), decimal(0))),
    kupiec: kupiec(total, breaches.length, expected.toNumber()),
  };
}

export type Tally = ReturnType<typeof tally>;
