import { Facts } from '../core/facts.ts';
import { collateral } from './datasets.ts';
import { onAcceptedTerms } from './guarantees/amendments.ts';
import { withDemandsFreed } from './guarantees/paid-for-defaults.ts';
import { withDemandsPaid } from './guarantees/receipts.ts';
import type { Market } from './market.ts';
import { itemsOf, withBankCash } from './payments/cash.ts';
import type { CashWatch } from './payments/typed.ts';

/** The files' facts with the collateral as the rules read it. What a bank paid before its statements count is opening cash. */
export function asHeld(market: Market, facts: Facts, watch?: CashWatch): Facts {
  const typed = itemsOf(facts);
  const rows = onAcceptedTerms(typed);
  const accepted = rows === typed ? facts : new Facts(new Map([...facts.loaded, [collateral.name, { rows }]]));
  return withBankCash(market, withDemandsPaid(market, withDemandsFreed(market, accepted)), watch);
}
