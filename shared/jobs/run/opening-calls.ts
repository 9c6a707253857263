import { openCallsOf } from '../../clearing/commitments/ledger.ts';
import type { Mailing } from '../../ledger/conclude.ts';
import { type MovedIn, moveIn } from '../../ledger/opening-calls.ts';
import type { Prepared } from './calculate.ts';

/** A run whose journals begin with the calls that the house had sent itself, and what there is to say of them. */
export function withOpeningCalls(prepared: Prepared, mailing: Mailing): Prepared & { readonly movedIn?: MovedIn } {
  const { context, grounds } = prepared;
  const liveFrom = grounds.book.days.find(({ mailed }) => mailed)?.date;
  const movedIn = grounds.restated ? undefined : moveIn(context, { liveFrom, isHistory: mailing === 'skip' });
  if (!movedIn) return prepared;
  const taken = { journals: movedIn.journals, openingCalls: movedIn.openingCalls };
  return {
    ...prepared,
    movedIn,
    grounds: { ...grounds, ledger: { ...grounds.ledger, ...taken } },
    context: { ...context, ledger: { ...context.ledger, ...taken }, openCalls: openCallsOf(taken) },
  };
}
