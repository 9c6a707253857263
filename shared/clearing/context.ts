import { Calendar, type HolidayRules } from '../core/calendar.ts';
import type { Day } from '../core/day.ts';
import type { Facts } from '../core/facts.ts';
import { Parameters } from '../core/parameters.ts';
import { momentAt } from '../core/time.ts';
import { Commitments } from './commitments/commitments.ts';
import { EMPTY_LEDGER, openCallsOf } from './commitments/ledger.ts';
import { restraintsOf } from './commitments/review.ts';
import { holidays, parameterRows } from './datasets.ts';
import { payoutsInDoubt } from './guarantees/receipts.ts';
import type { Context, Market } from './market.ts';
import { rosterOn } from './members/roster.ts';

export type Circumstances = Partial<Pick<Context, 'today' | 'asOf' | 'gaps' | 'ledger' | 'answers' | 'only'>> & {
  /** An earlier day that is run again shows its commitments as they stood. */
  readonly restated?: boolean;
};

/** What a market's rules see on a date. By default, that of its scheduled run with nothing stored before it. */
export function contextFor(market: Market, facts: Facts, date: Day, given: Circumstances = {}): Context {
  const { today = date, ledger = EMPTY_LEDGER, only } = given;
  const roster = rosterOn(facts, date);
  const openCalls = openCallsOf(ledger);
  const doubts = payoutsInDoubt(facts, roster, today).filter(
    ({ text }) => !given.gaps?.some((gap) => gap.text === text),
  );
  return {
    market,
    date,
    today,
    asOf: given.asOf ?? momentAt(today, market.runTime, market.timeZone),
    facts,
    parameters: new Parameters(facts.all(parameterRows), date),
    calendar: calendarOf(market, facts, market.holidays),
    roster: only ? { ...roster, accounts: roster.accounts.filter(({ account }) => only.has(account)) } : roster,
    gaps: [...(given.gaps ?? []), ...doubts, ...restraintsOf(ledger.reviews)],
    ledger,
    commitments: new Commitments(ledger.commitments, given.restated),
    openCalls,
    answers: given.answers,
    only,
  };
}

/** The same facts as they stood on another day. */
export function onDay(context: Context, day: Day): Context {
  const { market, facts, gaps, calendar, commitments, only } = context;
  return { ...contextFor(market, facts, day, { gaps, only }), calendar, commitments };
}

/** A zone's calendar with the operator's overrides. A row that names no zone is for the market's own. */
export function calendarOf(market: Market, facts: Facts, rules: readonly HolidayRules[], zone = market.zones[0]) {
  const rows = facts.all(holidays).filter((row) => (row.zone?.toUpperCase() ?? market.zones[0]) === zone);
  return new Calendar(rules, new Map(rows.map((row) => [row.date, row.working])));
}
