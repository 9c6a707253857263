import { lateParts } from '../commitments/parts.ts';
import { isFundOverdue } from '../funds/dues-terms.ts';
import type { Context } from '../market.ts';
import { isInDefault } from './standing.ts';
import { unpaidOn } from './unpaid.ts';

export type Arrears = 'default' | 'unpaid' | 'overdue';

/** Why a member gets no release and no refund, if it does not. */
export function arrearsOf(context: Context, member: string): Arrears | undefined {
  if (isInDefault(context, member)) return 'default';
  if (unpaidOn(context, context.today).some((one) => one.member === member)) return 'unpaid';
  const isLate = context.openCalls.some((call) => call.member === member && lateParts(call, context).length > 0);
  return isLate || isFundOverdue(context, member) ? 'overdue' : undefined;
}
