import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType, type Scope } from '../../core/parameters.ts';
import { type ClockTime, type Moment, momentAt } from '../../core/time.ts';
import type { Call } from '../commitments/call.ts';
import type { Context } from '../market.ts';
import { holderOf } from '../members/holder.ts';
import { openingCalls } from '../opening-calls.ts';

const assumption = 'The rulebook sets no deadline for a margin call';

export const callWorkingDays: Parameter = {
  name: 'callWorkingDays',
  label: 'Working days to meet a call',
  type: parameterType.count(1, 30),
  assumption,
  values: [{ from: ALWAYS, value: '1' }],
};

export const callTime: Parameter = {
  name: 'callTime',
  label: 'Market time at which a call is due',
  type: parameterType.time,
  assumption,
  values: [{ from: ALWAYS, value: '11:00' }],
};

/** When a call made today is due, in the markets whose rulebooks do not say. */
export function standardDeadline({ market, today, calendar, parameters }: Context, scope: Scope): Moment {
  const day = calendar.addWorkingDays(today, parameters.integer(callWorkingDays, scope).value);
  return momentAt(day, parameters.text(callTime, scope).value, market.timeZone);
}

/** A cell of the type `deadline` as a moment. One that is only a day takes the usual time. */
export function statedDeadline({ market }: Context, due: string, usualTime: ClockTime): Moment {
  return momentAt(due.slice(0, 10), due.slice(11, 16) || usualTime, market.timeZone);
}

/** Whether the house gave a call's next deadline itself, with its time, before it moved in. */
const isDueTakenOver = (context: Context, call: Call): boolean =>
  context.ledger.openingCalls?.some(({ id }) => id === call.id) === true &&
  context.facts
    .all(openingCalls)
    .some(
      ({ account, member, due }) =>
        (account ?? member) === holderOf(call) && due.length > 10 && statedDeadline(context, due, '00:00') === call.due,
    );

/** Whether a call's next deadline rests on our assumption, and on no rulebook, parameter or decision. */
export function isDueAssumed(context: Context, call: Call): boolean {
  const { market, parameters } = context;
  if (isDueTakenOver(context, call)) return false;
  const part = call.tranches.find(({ due }) => due === call.due);
  const isAssumed = (parameter: Parameter): boolean => !parameters.text(parameter, call).override;
  return !market.usualDeadline && !part?.rule && !part?.extended && [callWorkingDays, callTime].some(isAssumed);
}
