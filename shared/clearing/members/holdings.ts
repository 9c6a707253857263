import { type Currency, decimal, type Money, money } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import type { PublishedHolding } from '../cover/requirement.ts';
import { itemsOf } from '../payments/cash.ts';
import type { Item } from '../payments/typed.ts';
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

export function itemsHeld(run: Proceeding, isWanted: (row: Item) => boolean): HeldItem[] {
  const { facts, today } = run.context;
  return onDeposit(itemsOf(facts).filter(isWanted), today).flatMap((row) => {
    const holder = holderOfItem(run, row);
    if (!holder) return [];
    const holding = (run.cover.get(holder.member) ?? [])
      .flatMap((one) => (holderOf(one) === holderOf(holder) ? one.holdings : []))
      .find(({ id }) => id === row.id);
    const currency = holding ? run.currency : row.currency === 'BGN' ? 'BGN' : 'EUR';
    return { ...holder, row, holding, currency, amount: holding?.face ?? money(decimal(row.amount ?? 0)) };
  });
}
