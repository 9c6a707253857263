import type { Margin } from '../../clearing/cover/margin-cover.ts';
import { type Unpaid, unpaidOn } from '../../clearing/defaults/unpaid.ts';
import type { Context } from '../../clearing/market.ts';
import { groupBy, sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { type Explanation, figure, sourcesOf } from '../../core/explanation.ts';
import { type Decimal, sum, ZERO } from '../../core/money.ts';
import { type Net, netsOn } from './netting.ts';
import { openTradeDays } from './trade-days.ts';

interface Settlement {
  readonly day: Day;
  readonly nets: readonly Net[];
  readonly amount: Decimal;
  /** What it adds to the margin. */
  readonly counted: Decimal;
}

/** Article 2.1(c): the margins of a date, from the trades up to `lastTradeDay`. */
export class Margins {
  readonly #context: Context;
  readonly #openDays: readonly Day[];
  readonly #unpaid: ReadonlyMap<string, readonly Unpaid[]>;
  readonly #lastClaimDays = new Map<Day, Day>();

  constructor(context: Context, lastTradeDay = context.date) {
    this.#context = context;
    this.#openDays = openTradeDays(context, lastTradeDay);
    this.#unpaid = groupBy(unpaidOn(context, context.date), (row) => row.account);
  }

  amount(account: string): Decimal {
    return sum(this.settlements(account).map(({ counted }) => counted)).plus(this.overdue(account));
  }

  explained(account: string, label: string): Margin {
    const settlements = this.settlements(account);
    const counted = settlements.map((settlement) => settlement.counted);
    const contributions = [
      { label: 'Net obligations', amount: sum(counted.filter((amount) => amount.gt(0))) },
      { label: 'Net claims', amount: sum(counted.filter((amount) => amount.lt(0))) },
      { label: 'Unpaid obligations', amount: this.overdue(account) },
    ];
    const value = sum(contributions.map(({ amount }) => amount));
    const parts = [
      ...settlements.map((settlement) => this.#explain(settlement)),
      ...(this.#unpaid.get(account) ?? []).map((row) =>
        figure(`Unpaid since ${row.settlementDay}`, row.amount, 'EUR', { sources: sourcesOf([row]) }),
      ),
    ];
    const note = parts.length > 0 ? 'The sum of what is unsettled; a claim is negative' : 'Nothing is unsettled';
    const explanation = figure(label, value, 'EUR', { article: 'Article 2.1(c)', note, parts });
    // A claim that no longer counts as cover has still been netted against its day's obligations, so a slip in it must show.
    const uncounted = sum(settlements.map(({ amount }) => amount)).minus(sum(counted));
    const unfloored = uncounted.isZero() ? undefined : value.plus(uncounted);
    return { value, unfloored, explanation, contributions, extra: {} };
  }

  overdue(account: string): Decimal {
    return sum((this.#unpaid.get(account) ?? []).map(({ amount }) => amount));
  }

  /** Earliest first. */
  settlements(account: string): Settlement[] {
    const { facts, date } = this.#context;
    const open = this.#openDays.flatMap((day) => netsOn(facts, day, account)).filter((net) => net.settlementDay > date);
    const byDay = groupBy(open, (net) => net.settlementDay);
    return sortBy(byDay, ([day]) => day).map(([day, nets]) => {
      const amount = sum(nets.map((net) => net.amount));
      return { day, nets, amount, counted: amount.lt(0) && date > this.#lastClaimDay(day) ? ZERO : amount };
    });
  }

  #lastClaimDay(settlementDay: Day): Day {
    const day = this.#lastClaimDays.get(settlementDay) ?? this.#context.calendar.addWorkingDays(settlementDay, -1);
    this.#lastClaimDays.set(settlementDay, day);
    return day;
  }

  #explain({ day, nets, amount, counted }: Settlement): Explanation {
    const claim = amount.lt(0);
    return figure(`Net ${claim ? 'claim' : 'obligation'} settling on ${day}`, counted, 'EUR', {
      article: claim ? 'Article 2.1(c)(ii)' : 'Article 2.1(c)(i)',
      note: claim ? `A claim is cover up to and including ${this.#lastClaimDay(day)}` : undefined,
      parts: nets.map(({ tradeDay, amount, sources }) =>
        figure(`Bought less sold on ${tradeDay}`, amount, 'EUR', { sources }),
      ),
    });
  }
}
