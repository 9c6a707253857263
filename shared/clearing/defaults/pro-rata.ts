import { compareText } from '../../core/collections.ts';
import { type Decimal, min, sum, ZERO } from '../../core/money.ts';

/**
 * Shares out an amount in proportion to the caps, by largest remainder and then by id. All are whole cents. No share
 * passes its cap, and the shares add up to the smaller of the amount and the caps.
 */
export function proRata(amount: Decimal, caps: ReadonlyMap<string, Decimal>): Map<string, Decimal> {
  const whole = sum(caps.values());
  if (whole.isZero()) return new Map([...caps.keys()].map((id) => [id, ZERO]));
  const wholeCents = min(amount, whole).times(100);
  const shares = [...caps].map(([id, cap]) => {
    const scaled = wholeCents.times(cap);
    return { id, cents: scaled.divToInt(whole), remainder: scaled.mod(whole) };
  });
  const spare = wholeCents.minus(sum(shares.map(({ cents }) => cents))).toNumber();
  const ranked = shares.toSorted((a, b) => b.remainder.comparedTo(a.remainder) || compareText(a.id, b.id));
  const roundedUp = new Set(ranked.slice(0, spare));
  return new Map(shares.map((share) => [share.id, share.cents.plus(roundedUp.has(share) ? 1 : 0).div(100)]));
}
