import type { Requirement } from '../../../clearing/cover/requirement.ts';
import type { Context } from '../../../clearing/market.ts';
import type { Pending } from '../../../clearing/releases/commitment.ts';
import { decimal, sum, ZERO } from '../../../core/money.ts';
import { allowedFor, freeOf } from './release-terms.ts';

/** What has been allowed out of a member's items and is still among them, as valued. */
export function leaving({ commitments }: Context, { member, holdings }: Requirement): Pending {
  const allowed = allowedFor(commitments, member);
  const parts = holdings.map(({ id, kind, face, units = '0', value, asCash }) => {
    const size = decimal(kind === 'gas' ? units : face);
    return {
      asCash,
      value: size.isZero()
        ? ZERO
        : size
            .minus(freeOf(id, size, allowed))
            .times(value)
            .div(size),
    };
  });
  return {
    total: sum(parts.map(({ value }) => value)),
    cash: sum(parts.flatMap((one) => (one.asCash ? one.value : []))),
  };
}
