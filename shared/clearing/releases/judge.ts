import { type Decimal, decimal, max, money, sum, ZERO } from '../../core/money.ts';
import { asDay, asMoney, say, type Text } from '../../wording/draft.ts';
import { cashPart } from '../cover/margin-cover.ts';
import { balancesOf, type CoverTest, type Held, outflow, type ReleaseTerms, stillToGo } from './commitment.ts';
import type { DayAhead } from './outlook.ts';

const worth = (held: readonly Pick<Held, 'value'>[]): Decimal => sum(held.map(({ value }) => value));

/** One day's cover once a request and those allowed before it have gone. */
function testOn(ahead: DayAhead, today: readonly Held[], earlier: readonly ReleaseTerms[], request: ReleaseTerms) {
  const { day, margin, intraday, holdings } = ahead;
  // A return may be booked ahead, and must not be taken off twice.
  let booked = outflow(balancesOf(today), balancesOf(holdings));
  const takes = [...earlier, request].map((one) => {
    if (one.guarantee !== null) {
      return { cash: ZERO, value: worth(holdings.filter(({ id, kind }) => kind !== 'cash' && id === one.guarantee)) };
    }
    const isBooked = one.returnOn <= day && booked.gte(stillToGo(one));
    if (isBooked) booked = booked.minus(stillToGo(one));
    const cash = isBooked ? ZERO : stillToGo(one);
    return { cash, value: cash };
  });
  return {
    day,
    margin: money(margin),
    intraday: money(intraday),
    collateral: money(worth(holdings)),
    earlier: money(worth(takes.slice(0, -1))),
    asked: money(worth(takes.slice(-1))),
    cashRequired: money(cashPart(ahead.cashSharePct, margin.plus(intraday))),
    cashLeft: money(worth(holdings.filter(({ kind }) => kind === 'cash')).minus(sum(takes.map(({ cash }) => cash)))),
  } satisfies CoverTest;
}

export const collateralLeft = ({ collateral, earlier, asked }: CoverTest): Decimal =>
  decimal(collateral).minus(earlier).minus(asked);

const marginShort = (test: CoverTest): Decimal => decimal(test.margin).plus(test.intraday).minus(collateralLeft(test));
const cashShort = (test: CoverTest): Decimal => decimal(test.cashRequired).minus(test.cashLeft);
const shortOf = (test: CoverTest): Decimal => max(marginShort(test), cashShort(test));

/** Tests a request on each day through its return. With no `reason`, it can be allowed. */
export function judge(
  request: ReleaseTerms,
  earlier: readonly ReleaseTerms[],
  days: readonly DayAhead[],
): { test?: CoverTest; reason?: Text } {
  const { guarantee } = request;
  const today = days[0]?.holdings ?? [];
  if (guarantee !== null && !today.some(({ id, kind }) => kind !== 'cash' && id === guarantee))
    return { test: undefined, reason: say('release-no-guarantee', { id: guarantee }) };
  if (guarantee !== null && earlier.some((one) => one.guarantee === guarantee))
    return { test: undefined, reason: 'An earlier request has been allowed for it' };
  const tests = days.map((day) => testOn(day, today, earlier, request));
  const test = tests.reduce((worst, one) => (shortOf(one).gt(shortOf(worst)) ? one : worst));
  if (shortOf(test).lte(0)) return { test, reason: undefined };
  const free = max(stillToGo(request).minus(shortOf(test)), 0);
  const margin = decimal(test.intraday).gt(0) ? 'intraday' : 'margin';
  const lacks = decimal(test.cashLeft).lt(0)
    ? 'no-cash'
    : marginShort(test).gte(cashShort(test))
      ? margin
      : 'cash-part';
  const when = test === tests[0] ? '' : say('release-on-day', { day: asDay(test.day) });
  const reason = say(`release-short-${lacks}`, { amount: asMoney(shortOf(test)), onDay: when });
  if (guarantee !== null) return { test, reason };
  const atMost = say('release-at-most', { reason, amount: asMoney(free) });
  return { test, reason: decimal(free).gt(0) ? atMost : say('release-nothing', { reason }) };
}
