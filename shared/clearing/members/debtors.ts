import { sum } from '../../core/money.ts';
import { isOpen } from '../commitments/call.ts';
import type { Journal } from '../commitments/journal.ts';
import { onDeposit } from '../cover/holdings.ts';
import { collateral } from '../datasets.ts';
import { collateralLeft } from '../defaults/collateral-left.ts';
import type { Context } from '../market.ts';
import { keeping } from './roster.ts';

/** Whether the files no longer show the collateral on which a call was closed, so that it may have to resume. */
function isUndone({ facts }: Context, { call, held }: Journal): boolean {
  const own = facts.all(collateral).filter(({ account }) => account === call.account);
  return sum(onDeposit(own, call.changedOn).map(({ amount }) => amount)).lt(held);
}

function holdsAnything(context: Context, account: string): boolean {
  const own = collateralLeft(context).filter((row) => row.account === account);
  return sum(onDeposit(own, context.today).map(({ amount }) => amount)).gt(0);
}

/**
 * A deleted account keeps its requirement while it has an open call or debts, and a leaver's also while the house holds
 * its collateral. Neither has a part in trading or the fund.
 */
export function withDebtors(context: Context, owes: (account: string) => boolean = () => false): Context {
  const isCalled = (account: string): boolean =>
    context.ledger.journals.some((one) => one.call.account === account && (isOpen(one.call) || isUndone(context, one)));
  const isHeld = (account: string): boolean =>
    context.roster.runningOff.has(account) && holdsAnything(context, account);
  const roster = keeping(context.roster, ({ account }) => isCalled(account) || isHeld(account) || owes(account));
  return roster === context.roster ? context : { ...context, roster };
}
