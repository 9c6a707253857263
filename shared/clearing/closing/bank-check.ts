import { laterOf } from '../../core/day.ts';
import { decimal, money, sum } from '../../core/money.ts';
import type { Context } from '../market.ts';
import { attribute } from '../payments/attribute.ts';
import { bankRows, houseOn, isBankedOn } from '../payments/house.ts';
import { compacted } from '../payments/iban.ts';
import { reconcile } from '../payments/reconcile.ts';
import { isMembers } from '../payments/rules.ts';
import { type BankCheck, IN_BANK, type Position } from './books.ts';
import { hasFund } from './fund-lines.ts';

/** Why the cash of the context's day cannot be known yet, if the bank's statements stop before its last working day. */
export function statementsLacking({ facts, calendar, today }: Context): string | undefined {
  const needed = calendar.workingDayOnOrBefore(today);
  if (!isBankedOn(facts, needed)) return undefined;
  const { iban } = houseOn(facts, needed) ?? {};
  const last = bankRows(facts).reduce(
    (day, row) => (!iban || row.iban === compacted(iban) ? laterOf(day, row.closing_on ?? '') : day),
    '',
  );
  if (last >= needed) return undefined;
  const found = last ? `The bank's statements stop on ${last}` : 'There is no bank statement';
  return `${found}, so a payment may be missing. Drop the statements through ${needed}.`;
}

/** The journal holds more than the cash collateral that a run sets against the bank, so less is left to explain. */
export function bankCheckOf(context: Context, positions: readonly Position[]): BankCheck | null {
  const { market, facts, today } = context;
  const attributed = attribute(market, facts);
  const found = isBankedOn(facts, today) && reconcile(context, attributed, []);
  if (!found) return null;
  const held = (...assets: readonly string[]) =>
    sum(positions.flatMap(({ asset, unit, closing }) => (unit === 'EUR' && assets.includes(asset) ? closing : [])));
  const left = new Map(found.explained.map(({ label, amount }) => [label, decimal(amount)]));
  const take = (start: string) => {
    const [label = '', amount = decimal(0)] = [...left].find(([one]) => one.startsWith(start)) ?? [];
    left.delete(label);
    return amount;
  };
  // The journal has an entry until the day of its reversal.
  const undone = sum(
    attributed.reversed.flatMap(({ owner: { purpose }, bookedOn, amount }) =>
      bookedOn <= today && isMembers(purpose) && (purpose !== 'fund' || hasFund(context)) ? amount : [],
    ),
  );
  const paid = take('Paid towards the fund').plus(undone).minus(held('demanded', 'settled'));
  const typedFund = hasFund(context) ? held('fund', 'fund-used').minus(paid) : 0;
  const own = [
    ['Paid towards a default', hasFund(context) ? decimal(0) : paid],
    ['Unmatched entries that only one of the two has', take('Unmatched entries').minus(held('unallocated'))],
    [
      'On the account before its statements counted, less the cash and fund balances that were typed in',
      take('On the account before').minus(typedFund),
    ],
    [
      'Corrections and reversals that are booked in a later month',
      take('Reversed since').minus(undone).plus(found.cashHeld).minus(held('cash', 'realised')),
    ],
  ] as const;
  const journal = held(...IN_BANK);
  return {
    ...{ on: found.on, bank: found.bankBalance, journal: money(journal) },
    difference: money(decimal(found.bankBalance).minus(journal)),
    explained: [...left, ...own].flatMap(([label, amount]) =>
      amount.isZero() ? [] : { label, amount: money(amount) },
    ),
  };
}
