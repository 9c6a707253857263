import { memoize } from '../../core/collections.ts';
import { type Currency, type Money, money } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import type { PublishedHolding } from '../cover/requirement.ts';
import { collateralLeft } from '../defaults/collateral-left.ts';
import { itemsOf } from '../payments/cash.ts';
import { type Item, ownerOf } from '../payments/typed.ts';
import { type Holder, holderOf } from './holder.ts';
import type { Proceeding } from './membership.ts';
import { holderOfAccount } from './roster.ts';

/** An item that the house holds, whether or not its account is still margined. */
export interface HeldItem extends Holder {
  readonly row: Item;
  /** As the run valued it. Undefined on an account that is closed. */
  readonly holding: PublishedHolding | undefined;
  /** What is left of it, at face value. */
  readonly amount: Money;
  readonly currency: Currency;
}

export function holderOfItem({ context }: Proceeding, { account, member }: Item): Holder | undefined {
  return account ? holderOfAccount(context.roster, account) : member ? { member, account: null } : undefined;
}

const holdingsIn = memoize(
  (cover: Proceeding['cover']) =>
    new Map(
      [...cover.values()]
        .flat()
        .flatMap((row) => row.holdings.map((one) => [`${holderOf(row)}\n${one.id}`, one] as const)),
    ),
);

export function itemsHeld(run: Proceeding, isWanted: (row: Item) => boolean): HeldItem[] {
  const { context, cover } = run;
  return onDeposit(itemsOf(context.facts).filter(isWanted), context.today).flatMap((row): HeldItem[] => {
    const holder = holderOfItem(run, row);
    if (!holder) return [];
    const holding = holdingsIn(cover).get(`${ownerOf(row)}\n${row.id}`);
    if (holding) return [{ ...holder, row, holding, currency: run.currency, amount: holding.face }];
    const rows = collateralLeft(context).filter(({ id, account }) => id === row.id && account === row.account);
    const amount = money(onDeposit(rows, context.today)[0]?.amount ?? 0);
    return [{ ...holder, row, holding, currency: row.currency === 'BGN' ? 'BGN' : 'EUR', amount }];
  });
}
