import { isInDefault } from '../defaults/standing.ts';
import { unpaidOn } from '../defaults/unpaid.ts';
import { isFundOverdue } from '../funds/dues-terms.ts';
import type { Proceeding } from './membership.ts';

/** What a member has failed to pay, if anything. Meanwhile nothing goes back to it. */
export type Arrears = 'call' | 'fund' | 'settlement' | 'default';

export const ARREARS: Readonly<Record<Arrears, string>> = {
  call: 'a margin call is overdue',
  fund: 'a payment into the default fund is overdue',
  settlement: 'a settlement is unpaid',
  default: 'the member is in default',
};

export function arrearsOf({ context, calls }: Proceeding, member: string): Arrears | undefined {
  if (isInDefault(context, member)) return 'default';
  if (unpaidOn(context, context.today).some((one) => one.member === member)) return 'settlement';
  if (calls.get(member)?.some(({ stage }) => stage === 'overdue')) return 'call';
  return isFundOverdue(context, member) ? 'fund' : undefined;
}
