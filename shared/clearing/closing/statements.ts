import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { type Currency, type Money, money, sum, ZERO } from '../../core/money.ts';
import { type Holder, holderOf } from '../members/holder.ts';
import {
  type Books,
  type Interest,
  type Line,
  type Pocket,
  type Position,
  placeKey,
  pocketKey,
  pocketOf,
  sizeIn,
} from './books.ts';

/** Some months as one: the first one's opening, the lines of all, and the last one's closing. */
export interface PeriodBooks extends Pick<Books, 'currency' | 'holders' | 'positions' | 'lines' | 'rates' | 'bank'> {
  readonly interest: readonly Interest[];
  readonly months: readonly Books[];
}

export function together(months: readonly Books[]): PeriodBooks {
  const [first, last] = [months[0], months.at(-1)];
  if (!first || !last) throw new Error('A period has at least one month');
  const [opened, closed] = [first, last].map(({ positions }) => new Map(positions.map((one) => [placeKey(one), one])));
  const all = new Map(months.flatMap(({ positions }) => positions.map((one) => [placeKey(one), one] as const)));
  const positions = sortBy(all, ([key]) => key).map(([key, one]) => ({
    ...one,
    opening: opened?.get(key)?.opening ?? sizeIn(one.unit, ZERO),
    closing: closed?.get(key)?.closing ?? sizeIn(one.unit, ZERO),
  }));
  const [lines, interest] = [months.flatMap((one) => one.lines), months.flatMap((one) => one.interest)];
  return { ...last, positions, lines, interest, months };
}

export interface ItemStatement extends Position {
  readonly lines: readonly Line[];
}

export interface Balance {
  readonly opening: Money;
  readonly lines: readonly Line[];
  readonly closing: Money;
}

/** One holder's cash in one pool and currency, with its other collateral beside it. */
export interface PocketStatement extends Pocket, Balance {
  /** With `interestAdjustment`. */
  readonly interest: Money;
  readonly interestAdjustment: Money;
  readonly others: readonly ItemStatement[];
}

export interface MemberStatement {
  readonly member: string;
  readonly pockets: readonly PocketStatement[];
  /** Undefined if it has held nothing in a fund. */
  readonly fund?: Balance;
}

const balanceOf = (positions: readonly Position[], lines: readonly Line[]): Balance => ({
  opening: money(sum(positions.map(({ opening }) => opening))),
  lines,
  closing: money(sum(positions.map(({ closing }) => closing))),
});

function pocketsOf(currency: Currency, own: Pick<PeriodBooks, 'holders' | 'positions' | 'lines' | 'interest'>) {
  const inMoney = (one: Pocket): Pocket => ({ ...pocketOf(one), unit: one.unit === 'MWh' ? currency : one.unit });
  const used = [...own.positions.filter(({ asset }) => asset !== 'fund'), ...own.interest].map(inMoney);
  const isIdle = (holder: Holder): boolean => !used.some((one) => !one.pool && holderOf(one) === holderOf(holder));
  const all = [...used, ...own.holders.filter(isIdle).map((holder) => ({ ...holder, pool: null, unit: currency }))];
  const pockets = sortBy(
    new Map(all.map((one) => [pocketKey(one), one])).values(),
    holderOf,
    ({ pool }) => pool ?? '',
    ({ unit }) => (unit === currency ? '' : unit),
  );
  const byPlace = groupBy(own.lines, placeKey);
  return pockets.map((pocket): PocketStatement => {
    const within = <T extends Pocket>(some: readonly T[]) =>
      some.filter((one) => pocketKey(inMoney(one)) === pocketKey(pocket));
    const [positions, interest] = [within(own.positions), within(own.interest)];
    const cash = <T extends { readonly asset: string }>(some: readonly T[]) =>
      some.filter((one) => one.asset === 'cash');
    return {
      ...{ ...pocket, ...balanceOf(cash(positions), cash(within(own.lines))) },
      interest: money(sum(interest.flatMap(({ amount, adjustment }) => [amount, adjustment]))),
      interestAdjustment: money(sum(interest.map(({ adjustment }) => adjustment))),
      others: positions
        .filter(({ asset }) => asset !== 'cash' && asset !== 'fund')
        .map((one) => ({ ...one, lines: byPlace.get(placeKey(one)) ?? [] })),
    };
  });
}

/** Those who get a statement, in order. */
export const membersIn = ({ holders, positions, interest }: PeriodBooks): string[] =>
  distinct([...holders, ...positions, ...interest].flatMap(({ member }) => member || [])).sort();

export function statementsOf(books: PeriodBooks): MemberStatement[] {
  const byMember = <T extends Holder>(all: readonly T[]) => {
    const groups = groupBy(all, ({ member }) => member);
    return (member: string): T[] => groups.get(member) ?? [];
  };
  const [holders, positions] = [byMember(books.holders), byMember(books.positions)];
  const [lines, interest] = [byMember(books.lines), byMember(books.interest)];
  return membersIn(books).map((member) => {
    const own = {
      ...{ holders: holders(member), positions: positions(member) },
      ...{ lines: lines(member), interest: interest(member) },
    };
    const isFund = ({ asset }: { readonly asset: string }): boolean => asset === 'fund';
    const inFund = own.positions.filter(isFund);
    const fund = inFund.length > 0 ? balanceOf(inFund, own.lines.filter(isFund)) : undefined;
    return { member, pockets: pocketsOf(books.currency, own), fund };
  });
}
