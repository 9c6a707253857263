import type { Deposit, Exposure } from '../clearing/commitments/exposure.ts';
import { standardDeadline } from '../clearing/cover/deadlines.ts';
import type { Requirement } from '../clearing/cover/requirement.ts';
import type { Context } from '../clearing/market.ts';
import { type Holder, holderOf } from '../clearing/members/holder.ts';
import { custodyOf } from '../clearing/movements/custody.ts';
import type { Movement } from '../clearing/movements/movement.ts';
import type { Day } from '../core/day.ts';
import { type Currency, convert, decimal, min, money } from '../core/money.ts';

export const usualFor = (context: Context, holder: Holder) =>
  context.market.usualDeadline?.(context, holder) ?? { due: standardDeadline(context, holder), basis: 'margin' };

export const depositId = ({ entry, item, date }: Movement): string => entry ?? `${item} ${date}`;

const unlessEmpty = <T>(list: readonly T[]): readonly T[] | undefined => (list.length > 0 ? list : undefined);

/** A holder's figures, with its movements from a day on as those figures value them. */
export function exposureOf(
  context: Context,
  row: Requirement,
  currency: Currency,
  since: Day,
  isDoubted: (movement: Movement) => boolean = () => false,
): Exposure {
  const { member, required, cashRequired, collateral, cash, demands, holdings, pool } = row;
  const { today } = context;
  const [custody, holder] = [custodyOf(context), holderOf(row)];
  const come = custody
    .movementsOf(holder)
    .filter(({ kind, size, date }) => ['deposit', 'transfer'].includes(kind) && decimal(size).gt(0) && date <= today)
    .filter((one) => !one.entry || one.pool === pool);
  const inCurrency = ({ size }: Movement) => convert(size, 'EUR', currency);
  const depositOf = (movement: Movement): Deposit[] => {
    const { item, date: on, size, entry } = movement;
    const id = depositId(movement);
    const holding = holdings.find((one) => one.id === item);
    if (entry && (!holding || movement.reversedOn))
      return [{ id, on, amount: money(inCurrency(movement)), asCash: true }];
    const left = custody.sizeOn(holder, item, today)?.minus(holding?.realised ?? 0);
    if (!holding || !left?.gt(0)) return [];
    const value = decimal(holding.value).times(size).div(left);
    const amount = money(holding.kind === 'cash' ? value : min(value, holding.value));
    return decimal(amount).gt(0) ? [{ id, on, amount, asCash: holding.asCash }] : [];
  };
  const returnedOn = (isMeant: (day: Day) => boolean) =>
    unlessEmpty(
      come.flatMap((one) =>
        one.reversedOn && isMeant(one.reversedOn) ? { id: depositId(one), amount: money(inCurrency(one)) } : [],
      ),
    );
  return {
    ...{ member, currency, required, cashRequired, collateral, cash, demands, usual: usualFor(context, row) },
    ...(row.inDefault && { inDefault: row.inDefault, demands: [] }),
    deposits: unlessEmpty(come.filter((one) => one.date >= since && !isDoubted(one)).flatMap(depositOf)),
    reversed: returnedOn((day) => day >= since && day <= today),
    bounced: returnedOn((day) => day > today),
    valued: unlessEmpty(
      holdings.flatMap(({ id, kind, value, asCash, realised }) =>
        kind === 'cash' || realised ? [] : [[id, value, asCash] as const],
      ),
    ),
  };
}
