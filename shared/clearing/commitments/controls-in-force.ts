import { memoize } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { Parameters } from '../../core/parameters.ts';
import { parameterRows } from '../datasets.ts';
import type { Context } from '../market.ts';
import { REVIEW } from './review-parameters.ts';

// Who may decide, and what is doubted, are matters of the day on which a run is made, and not of its business date.

const trustedParameters = memoize(
  ({ ledger, today }: Context) => new Parameters(ledger.trusted?.parameters ?? [], today),
);

const filedOn = ({ parameters, facts, date }: Context, day: Day): Parameters =>
  day === date ? parameters : new Parameters(facts.all(parameterRows), day);

/** By the files alone. */
export const hasFourEyes = (context: Context, day = context.today): boolean =>
  filedOn(context, day).flag(REVIEW.fourEyes).value;

export const hadFourEyes = (context: Context): boolean => trustedParameters(context).flag(REVIEW.fourEyes).value;

/** Turning the rule off is itself a change that needs a second person. */
export const needsFourEyes = (context: Context, day?: Day): boolean =>
  hasFourEyes(context, day) || hadFourEyes(context);

/** The thresholds in force. Under four eyes a new one counts once it is approved, or a slip's author could lift it. */
export const controlsOf = (context: Context): Parameters =>
  hadFourEyes(context) ? trustedParameters(context) : filedOn(context, context.today);
