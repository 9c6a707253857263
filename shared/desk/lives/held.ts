import { viewOf } from '../../clearing/commitments/call-view.ts';
import { callsIn } from '../../clearing/commitments/journal.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { isCompleteFor } from '../../clearing/day-result.ts';
import { stillHeld } from '../../clearing/notices/held.ts';
import { distinct } from '../../core/collections.ts';
import { type Money, money, sum } from '../../core/money.ts';
import { lettersFor } from '../../ledger/tell.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { latestLedger } from './result.ts';

/**
 * The members that have a letter waiting for missing data, and the amount that no letter has asked for yet. It is read
 * from the ledger, without a run, so a warning that every run finds anew is not counted.
 */
export async function heldByGaps(source: OpenMarket, result: DayResult): Promise<{ members: string[]; amount: Money }> {
  if (result.status === 'complete') return { members: [], amount: money(0) };
  const ledger = await latestLedger(source);
  const { today = result.date, asOf = result.asOf } = ledger.on ?? {};
  const frozen = ledger.journals.filter(({ call }) => !isCompleteFor(result, call));
  const ofCalls = frozen.flatMap((journal) => {
    const untold = { calls: callsIn(journal), told: journal.told, untold: journal.untold, figures: undefined };
    return lettersFor(untold, { today, asOf, isWorkingDay: false }).letters.map(({ call }) => call.member);
  });
  const others = stillHeld(ledger, today).flatMap(({ notice: { to, account = null } }) =>
    to === 'operator' || isCompleteFor(result, { member: to.member, account }) ? [] : to.member,
  );
  return {
    members: distinct([...ofCalls, ...others]),
    amount: money(sum(frozen.map(({ call }) => viewOf(call).held))),
  };
}
