import { memoize } from '../../core/collections.ts';
import { lateParts } from '../commitments/parts.ts';
import { FUND_DUE, isFundOverdue } from '../funds/dues-terms.ts';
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

/** Why a member gets no release and no refund, if it does not. */
export function arrearsOf(context: Context, member: string): Arrears | undefined {
  if (isInDefault(context, member)) return 'default';
  if (unpaidOn(context, context.today).some((one) => one.member === member)) return 'unpaid';
  return overdueMembers(context).get(member);
}

/** Those that are late, each with a call or else with the fund. */
export const overdueMembers = memoize(
  (context: Context): NonNullable<Context['overdue']> =>
    context.overdue ??
    new Map([
      ...context.commitments
        .of(FUND_DUE)
        .flatMap(({ id }) => (isFundOverdue(context, id) ? [[id, 'fund'] as const] : [])),
      ...context.openCalls.flatMap((call) =>
        lateParts(call, context).length > 0 ? [[call.member, 'overdue'] as const] : [],
      ),
    ]),
);
