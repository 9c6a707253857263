import { type Detail, type Explanation, figure } from '../../core/explanation.ts';
import { type Decimal, ZERO } from '../../core/money.ts';
import type { Recovery } from './waterfall.ts';

export const ROUNDING = 'The shares are rounded to the cent by largest remainder, so that they add up';

export function returnOf({ returns }: Recovery, member: string): Record<'borne' | 'setOff' | 'repaid', Decimal> {
  return returns.get(member) ?? { borne: ZERO, setOff: ZERO, repaid: ZERO };
}

/** A liable member's part of a recovery. `origin` is its article, or that it is assumed. */
export function explainReturn(recovery: Recovery, member: string, origin: Detail): Explanation {
  const { borne, setOff, repaid } = returnOf(recovery, member);
  return figure('Your part of the recovery', setOff.plus(repaid), 'EUR', {
    ...origin,
    note: `The amount returned × what you still bore ÷ what all still bore. ${ROUNDING}`,
    parts: [
      figure('Amount returned to the liable members', recovery.toLayers.get('members') ?? 0, 'EUR'),
      figure('What you still bore', borne, 'EUR', { note: 'Your share less earlier recoveries' }),
      figure('What all liable members still bore', recovery.borne, 'EUR'),
    ],
  });
}
