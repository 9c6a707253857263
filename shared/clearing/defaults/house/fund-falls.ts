import { distinct } from '../../../core/collections.ts';
import { addDays, type Day } from '../../../core/day.ts';
import { type Decimal, formatMoney, min, sum, ZERO } from '../../../core/money.ts';
import type { Borne } from '../layers.ts';
import type { Loss } from '../rules.ts';

type Balances = (day: Day) => ReadonlyMap<string, Decimal>;

/** A fall in a member's fund balance between a default's day and its filing. */
export interface Fall {
  readonly member: string;
  readonly day: Day;
  readonly amount: Decimal;
}

/** Each member's first. It is in the files (`gross`), and is not another default's loss that they have come to show (`net`). */
export function firstFalls(days: readonly Day[], gross: Balances, net: Balances): Fall[] {
  const falls = distinct(days)
    .sort()
    .flatMap((day) => {
      const steps = [gross, net].map((on) => [on(addDays(day, -1)), on(day)] as const);
      return [...gross(day).keys()].flatMap((member) => {
        const [stated = ZERO, left = ZERO] = steps.map(([was, is]) =>
          (was.get(member) ?? ZERO).minus(is.get(member) ?? 0),
        );
        const amount = min(stated, left);
        return amount.gt(0) ? { member, day, amount } : [];
      });
    });
  return falls.filter((fall) => falls.find(({ member }) => member === fall.member) === fall);
}

/** The falls that are the loss itself: with them put back, the waterfall takes just that much from each. */
export function fallsShowing(
  falls: readonly Fall[],
  losses: readonly Loss[],
  borneWith: (shown: readonly Fall[]) => ReadonlyMap<string, Borne>,
): readonly Fall[] {
  if (falls.length === 0) return falls;
  const borne = borneWith(falls);
  const takenFrom = (member: string): Decimal =>
    sum(
      losses.flatMap((loss) => {
        const { shares = [], layers = [] } = borne.get(loss.id) ?? {};
        const own = loss.member === member ? (new Map(layers).get('ownFundShare') ?? []) : [];
        return [own, shares.flatMap((one) => (one.member === member ? one.share : []))].flat();
      }),
    );
  const exact = falls.filter(({ member, amount }) => amount.eq(takenFrom(member)));
  return exact.length === falls.length ? falls : fallsShowing(exact, losses, borneWith);
}

export const readingOf = ({ member, day, amount }: Fall, id: string, isShown: boolean): string =>
  `The fund balance of ${member} fell by ${formatMoney(amount)} on ${day}, before default ${id} was shared out. ${
    isShown
      ? 'That is just its loss, so it is not deducted again. If it was a refund, withdraw the default, state that balance afresh in a row of today, and declare it again for today'
      : 'That money has left, and bears none of the loss. If the row was meant to show the loss, withdraw the default, remove the row and declare it again'
  }`;
