import { cashValue, collateralValue, type Holding, type Requirement } from '../../../clearing/cover/requirement.ts';
import { type Explained, figure } from '../../../core/explanation.ts';
import { type Decimal, max, min, ZERO } from '../../../core/money.ts';
import { asMoney, say, type Text } from '../../../wording/draft.ts';
import { english } from '../../../wording/voice.ts';
import type { Representative } from '../representatives.ts';
import { euros } from '../wording.ts';

export interface Releasable extends Explained<Decimal> {
  /** The most of it that can be taken in guarantees, pledged cash and cash. */
  readonly cash: Decimal;
}

/** Why nothing at all is released, however much cover there is. */
export function heldBack(who: Representative, owed: Decimal): Text | undefined {
  if (owed.gt(0)) return say('release-still-owed', { amount: asMoney(owed) });
  if (who.terminated && !who.hasLeft) {
    return 'After a termination, nothing is released until the groups are deactivated and their last month is invoiced';
  }
  return undefined;
}

/** Section 5: the excess cover, as valued. `free` are the holdings less the releases that have been allowed. */
export function releasable(cover: Requirement, free: readonly Holding[], held: Text | undefined): Releasable {
  const [excess, spareCash] = [collateralValue(free).minus(cover.required), cashValue(free).minus(cover.cashRequired)];
  const value = held || spareCash.lt(0) ? ZERO : max(excess, 0);
  const cash = min(value, max(spareCash, 0));
  const note = held
    ? english(held)
    : 'The collateral less the requirement, and less the releases that have been allowed';
  const parts = value.gt(0)
    ? [figure('Of which in guarantees, pledged cash or cash, at most', cash, 'EUR', { article: 'Section 3.1' })]
    : [];
  return { ...euros('Can be released on request', value, { article: 'Section 5', note, parts }), cash };
}
