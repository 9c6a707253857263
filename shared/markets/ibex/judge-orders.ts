import { collateralValue } from '../../clearing/cover/requirement.ts';
import { parameterRows } from '../../clearing/datasets.ts';
import { barOn } from '../../clearing/defaults/house/blocking.ts';
import type { Context } from '../../clearing/market.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { concerns } from '../../clearing/missing/gaps.ts';
import { distinct, groupBy, memoize, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { earliest } from '../../core/days.ts';
import { EURO_DAY } from '../../core/lev.ts';
import type { Decimal } from '../../core/money.ts';
import { Parameters } from '../../core/parameters.ts';
import { poolOf } from './collateral.ts';
import type { Deposit, OrderEvent } from './datasets.ts';
import { amountOn, contentOf, isBefore, type Order } from './order.ts';
import { OrderBook, type Pool } from './order-book.ts';
import { isSubmission, orderCollateral, type Submission } from './order-collateral.ts';
import { judgedThrough } from './order-window.ts';
import { guaranteeValuePct, levPerEuro } from './parameters.ts';

export interface Dealings {
  readonly holder: Account;
  readonly events: readonly OrderEvent[];
  readonly deposits: readonly Deposit[];
  /** Its orders in the ledger, by key. */
  readonly standing: ReadonlyMap<string, Order>;
  /** Its deals in the ledger whose orders have not come. */
  readonly unknown: readonly OrderEvent[];
}

const parametersByDay = memoize((_: Context) => new Map<Day, Parameters>());

function parametersOn(context: Context, day: Day): Parameters {
  const known = parametersByDay(context);
  const parameters = known.get(day) ?? new Parameters(context.facts.all(parameterRows), day);
  known.set(day, parameters);
  return parameters;
}

const dayAfter = (day: Day | undefined): Day | undefined => day && addDays(day, 1);

const revaluationDays = memoize(({ facts }: Context) =>
  facts
    .all(parameterRows)
    .filter(({ name }) => name === guaranteeValuePct.name || name === levPerEuro.name)
    .flatMap((row) => [row.from, dayAfter(row.until)]),
);

function poolFor(context: Context, { holder, deposits }: Dealings): Pool {
  const values = new Map<Day, Decimal>();
  return {
    collateralOn(date) {
      const on = { date, parameters: parametersOn(context, date) };
      const value = values.get(date) ?? collateralValue(poolOf(deposits, 'bilateral', on, holder));
      values.set(date, value);
      return value;
    },
    amountOn: (order, day) => amountOn(order, day, parametersOn(context, day)),
    isBlockedOn: (day) => barOn(context, holder, day) !== undefined,
    inDoubt: concerns(context.gaps, holder),
  };
}

/** An id can be used again, even on one day. `seq` is no part of the key, since a corrected file may number anew. */
function keysOf(submissions: readonly Submission[]): Map<OrderEvent, string> {
  const namesakes = groupBy(submissions, ({ account, id, day }) => `${account}\n${id}\n${day}`);
  return new Map([...namesakes].flatMap(([key, rows]) => rows.map((row, n) => [row, n ? `${key}\n${n + 1}` : key])));
}

/** The order as the files now have it, and its verdict if that still stands: only a correction of the order ends it. */
function valued(context: Context, holder: Account, submission: Submission, was: Order | undefined) {
  const same = was && contentOf(was.submission) === contentOf(submission) ? was : undefined;
  const worked = orderCollateral(submission, parametersOn(context, submission.day), holder);
  const required = worked?.value.toFixed() ?? same?.required;
  const order: Order = {
    submission,
    events: [],
    required,
    working: worked?.explanation ?? same?.working,
    state: 'active',
  };
  if (!same || same.required !== required || same.rejection?.provisional) return { order, judged: undefined };
  const isToCome = same.rejection && same.rejection.day > context.date;
  return { order, judged: isToCome ? { ...same, rejection: undefined } : same };
}

/** The day of the first order to be judged. Whether its id was free can depend on a forerunner, which is judged too. */
function firstToJudge(submissions: readonly Submission[], through: Day, isJudged: (row: Submission) => boolean): Day {
  const wanted = new Map<string, Day>();
  for (const row of submissions.toReversed()) {
    if (row.delivery_to >= earliest(wanted.get(row.id) ?? through, through) && !isJudged(row))
      wanted.set(row.id, row.day);
  }
  return [...wanted.values()].reduce((a, b) => earliest(a, b), through);
}

/**
 * An account's book at the end of the date. What earlier runs have judged stands. What is new or corrected is judged
 * in its own place, by the collateral and parameters of its own day. Orders delivered before then are passed over.
 */
export function judgeOrders(context: Context, dealings: Dealings): OrderBook {
  const { holder, deposits, standing } = dealings;
  const through = judgedThrough(context);
  const events = sortBy(
    dealings.events,
    ({ day }) => day,
    ({ seq }) => seq,
  );
  const submissions = events.filter(isSubmission);
  const keys = keysOf(submissions);
  const orderOf = memoize((row: Submission) => valued(context, holder, row, standing.get(keys.get(row) ?? '')));
  const from = firstToJudge(submissions, through, (row) => orderOf(row).judged !== undefined);
  const byId = groupBy(submissions, ({ id }) => id);
  const lacksOrder = (deal: OrderEvent): boolean =>
    deal.action === 'conclude' && !byId.get(deal.id)?.some((row) => isBefore(row, deal) && deal.day <= row.delivery_to);
  const unclear = new Set([...dealings.unknown, ...events.filter(lacksOrder)].map(({ id }) => id));
  const isOver = ({ id }: OrderEvent) =>
    !unclear.has(id) && byId.get(id)?.every(({ delivery_to }) => delivery_to < from);
  const byDay = groupBy(
    events.filter((event) => !isOver(event)),
    ({ day }) => day,
  );
  const dealt = new Set([...standing.values()].flatMap((order) => order.events.map((row) => row.id + contentOf(row))));

  const [first = from] = byDay.keys();
  // An order also falls on a day without events, if the pool shrinks.
  const moves = deposits.flatMap((row) => [row.from, row.released_on, dayAfter(row.expires_on)]);
  const quiet = [...moves, ...revaluationDays(context), EURO_DAY, context.date].filter(
    (day): day is Day => day !== undefined && first <= day && day <= context.date,
  );
  const book = new OrderBook(poolFor(context, dealings));
  for (const day of distinct([...byDay.keys(), ...quiet]).sort()) {
    book.startDay(day);
    book.deactivateUncovered(day > through);
    for (const event of byDay.get(day) ?? []) {
      if (isSubmission(event)) book.submit(keys.get(event) ?? '', orderOf(event).order, orderOf(event).judged);
      else book.follow(event);
      if (event.action !== 'conclude') continue;
      const isNews =
        !dealt.has(event.id + contentOf(event)) && byId.get(event.id)?.some((row) => row.delivery_to >= through);
      book.deactivateUncovered(isNews === true || day > through);
    }
  }
  book.deactivateUncovered(true);
  return book;
}
