import type { Day } from '../../core/day.ts';
import { type Block, numeric, table } from '../../core/document.ts';
import type { Currency, Money } from '../../core/money.ts';
import type { Holder } from './holder.ts';
import type { HeldItem } from './holdings.ts';

/** Something that the house must give back. It stays listed until the files show that it has left. */
export interface OwedBack extends Holder {
  /** `cash`, `guarantee` or `fund`; where a market takes other collateral, its kind. */
  readonly what: string;
  readonly item: string | null;
  readonly amount: Money;
  readonly currency: Currency;
  readonly why: 'exit' | 'expired' | 'account-closed';
  /** Null where it goes only once the member asks for it. */
  readonly returnOn: Day | null;
  /** Why it must not be paid for now. */
  readonly waits?: string;
}

export const owedOf = (
  { member, account, row, amount, currency }: HeldItem,
  why: OwedBack['why'],
  returnOn: Day | null,
): OwedBack => ({ member, account, what: row.kind, item: row.id, amount, currency, why, returnOn });

export const returnWords = ({ returnOn, waits }: OwedBack): string =>
  waits ? `Waits. ${waits}` : (returnOn ?? 'On request');

export function owedBackTable(rows: readonly OwedBack[]): Block {
  return table(
    ['Member', 'Account', 'What', numeric('Amount'), 'Currency', 'To be returned'],
    rows.map((row) => [
      ...[row.member, row.account ?? '', row.item ? `${row.what} ${row.item}` : 'fund balance'],
      ...[row.amount, row.currency, returnWords(row)],
    ]),
  );
}
