import { lateParts } from '../commitments/parts.ts';
import { isFundOverdue } from '../funds/dues-terms.ts';
import type { Context } from '../market.ts';
import { isInDefault } from './standing.ts';
import { unpaidOn } from './unpaid.ts';

export type Arrears = 'default' | 'unpaid' | 'overdue' | 'fund';

export const ARREARS: Readonly<Record<Arrears, string>> = {
  default: 'the member is in default',
  unpaid: 'a settlement is unpaid',
  overdue: 'a margin call is overdue',
  fund: 'a payment into the default fund is overdue',
};

const isLate = (context: Context, member: string): boolean =>
  context.openCalls.some((call) => call.member === member && lateParts(call, context).length > 0);

/** Why a member gets no release and no refund, if it does not. */
export function arrearsOf(
  context: Context,
  member: string,
  hasLateCall = isLate(context, member),
): Arrears | undefined {
  if (isInDefault(context, member)) return 'default';
  if (unpaidOn(context, context.today).some((one) => one.member === member)) return 'unpaid';
  if (hasLateCall) return 'overdue';
  return isFundOverdue(context, member) ? 'fund' : undefined;
}
