import { groupBy } from '../../core/collections.ts';
import { type Day, type DayRange, eachDay, laterOf, monthRange } from '../../core/day.ts';
import { currencyOn } from '../../core/lev.ts';
import { convert, type Decimal, money, sum, ZERO } from '../../core/money.ts';
import { type Override, Parameters } from '../../core/parameters.ts';
import { type Books, type Interest, type Line, type Pocket, pocketKey, pocketOf, totalOf } from './books.ts';
import { cashInterestPct } from './inputs.ts';

type Month = Pick<Books, 'month' | 'positions' | 'lines' | 'rates'>;
type Earned = Pocket & { readonly earned: Decimal };

const valueDayOf = ({ valueDay, date }: Line): Day => valueDay ?? date;
const isCash = ({ asset }: { readonly asset: string }): boolean => asset === 'cash';

/** Actual/360 on each day's closing cash, going back from the last of some months. Not rounded. */
function earnedIn(range: DayRange, months: readonly Month[]): Earned[] {
  const { positions = [], rates = [] } = months.at(-1) ?? {};
  if (rates.length === 0) return [];
  const days = eachDay(range).map((day) => ({ day, parameters: new Parameters(rates, day) }));
  const cash = months.flatMap(({ lines }) => lines.filter(isCash));
  const [closing, moved] = [groupBy(positions.filter(isCash), pocketKey), groupBy(cash, pocketKey)];
  const pockets = new Map([...cash, ...positions.filter(isCash)].map((one) => [pocketKey(one), pocketOf(one)]));
  return [...pockets].map(([key, pocket]) => {
    const last = sum((closing.get(key) ?? []).map((one) => one.closing));
    const daily = days.map(({ day, parameters }) => {
      const since = (moved.get(key) ?? []).filter((line) => valueDayOf(line) > day);
      return last.minus(totalOf(since)).times(parameters.text(cashInterestPct, pocket).value);
    });
    return { ...pocket, earned: sum(daily).div(36_000) };
  });
}

/** The earliest day on which a month's lines or rates differ from what the month before it knew. */
export function restatedFrom({ month, lines, rates }: Month, previous: Month): Day {
  if (rates.length + previous.rates.length === 0) return `${month}-01`;
  const termsOf = ({ from, until, member, account, value }: Override) =>
    JSON.stringify([from, until, member, account, value]);
  const only = (some: readonly Override[], others: readonly Override[]) =>
    some.filter((row) => !others.some((other) => termsOf(other) === termsOf(row)));
  const changed = [...only(rates, previous.rates), ...only(previous.rates, rates)];
  const days = [...lines.filter(isCash).map(valueDayOf), ...changed.map(({ from }) => from)];
  return days.reduce((first, day) => (day < first ? day : first), `${month}-01`);
}

/** A month's interest, and what its corrections change of the interest of the closed months, which are earliest first. */
export function interestOf(open: Month, closed: readonly Month[]): Interest[] {
  const range = monthRange(open.month);
  const [first, previous] = [closed[0], closed.at(-1)];
  const past = first &&
    previous && { from: laterOf(restatedFrom(open, previous), `${first.month}-01`), to: monthRange(previous.month).to };
  const asStated = past ? earnedIn(past, closed).map((one) => ({ ...one, earned: one.earned.neg() })) : [];
  const isEuro = currencyOn(range.to) === 'EUR';
  const restated = [...(past ? earnedIn(past, [...closed, open]) : []), ...asStated].map((one) =>
    isEuro && one.unit === 'BGN' ? { ...one, unit: 'EUR', earned: convert(one.earned, 'BGN', 'EUR') } : one,
  );
  const own = earnedIn(range, [open]);
  const [amounts, adjustments] = [groupBy(own, pocketKey), groupBy(restated, pocketKey)];
  const total = (some: readonly Earned[] = []) => money(ZERO.plus(money(sum(some.map(({ earned }) => earned)))));
  return [...new Map([...own, ...restated].map((one) => [pocketKey(one), pocketOf(one)]))]
    .map(([key, pocket]) => ({ ...pocket, amount: total(amounts.get(key)), adjustment: total(adjustments.get(key)) }))
    .filter(({ amount, adjustment }) => amount !== '0.00' || adjustment !== '0.00');
}
