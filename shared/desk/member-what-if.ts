import type { Requirement } from '../clearing/cover/requirement.ts';
import type { Context } from '../clearing/market.ts';
import type { Holder } from '../clearing/members/holder.ts';
import type { Layer } from '../clearing/scenarios/amend.ts';
import type { ListedMarket } from '../clearing/scenarios/desk-rules.ts';
import { distinct } from '../core/collections.ts';
import { addDays, type Day, laterOf } from '../core/day.ts';
import type { AnyFact } from '../core/facts.ts';
import { type Currency, decimal, type Money, money } from '../core/money.ts';
import { epochMs, localTime } from '../core/time.ts';
import { laterDay, lessReleases } from '../jobs/run/later-day.ts';
import { LIVE_MS } from '../jobs/run/occasions.ts';
import { type Change, changesBetween } from './explain/change.ts';
import { isOwnToday, type OpenShare, vantageOf } from './open-share.ts';
import { cashRow } from './what-if.ts';

/** What a member thinks of doing. */
export interface Plan {
  /** Trades, positions or imbalances, on top of those on file. */
  readonly business?: Layer;
  /** It is all that its account does on its day, so nothing stands in beside it. */
  readonly isAlone?: boolean;
  /** Paid in at once, or taken out if negative. */
  readonly cash?: { readonly holder: Holder; readonly amount: string };
}

export interface Prospect {
  /** As the day's run would find it, if nothing that has been allowed out had left. */
  readonly row: Requirement;
  /** What has been allowed out, as valued. */
  readonly leaving: Money;
  /** Once that has left. */
  readonly collateral: Money;
  readonly shortfall: Money;
}

export interface Outcome {
  readonly date: Day;
  readonly currency: Currency;
  /** Rows stand in for data that has yet to come. */
  readonly isAssumed: boolean;
  /** Each of the member's accounts, and each other pool that is short. */
  readonly prospects: readonly Prospect[];
  /** Since the latest run. */
  readonly changes: readonly Change[];
}

/** The date of the next daily run. A market that is played on past dates goes on from its latest. */
export function nextRunDate({ market, inputs }: OpenShare, now: number): Day {
  const following = addDays(inputs.date, 1);
  return now - epochMs(inputs.asOf) < LIVE_MS ? laterOf(following, localTime(now, market.timeZone).day) : following;
}

/** The days that show what a plan does. Cash is also set against the latest margin, as it would be at once. */
export function daysOf({ market, day }: OpenShare, { business, cash }: Plan, next: Day): Day[] {
  const counting = business?.rows.map((row) => laterOf(market.desk.trial?.countsOn(row) ?? day.date, day.date));
  return distinct([...(cash ? [day.date] : []), ...(counting ?? [next])]).sort();
}

/** One member's figures on the day of the latest run or a later one, from its share of that run. */
export async function memberWhatIf(share: OpenShare, plan: Plan, date: Day): Promise<Outcome> {
  const { market, day, inputs, before } = share;
  const vantage = await vantageOf(share);
  const { today } = vantage;
  const cash = plan.cash && cashRow(market, plan.cash.holder, plan.cash.amount, day);
  const layers = [plan.business ?? [], cash ?? []].flat();
  async function atOnce() {
    const context = await before.contextOn(inputs, layers);
    const assessment = market.assess(context);
    return { assessment, isAssumed: false, left: lessReleases(context, vantage.ledger, assessment.changes) };
  }
  const { assessment, isAssumed, left } = await (date > day.date
    ? laterDay(vantage, date, layers, standInsFor(market, today, plan, date))
    : atOnce());
  const { currency, requirements, otherCover = [] } = assessment;
  const isOwn = (row: Holder): boolean => row.member === day.member && isOwnToday(today, row);
  const own = requirements.filter(isOwn);
  const pools = otherCover.filter((row) => isOwn(row) && decimal(row.shortfall).gt(0));
  // An account that has passed to another by then is not shown as emptied.
  const kept = day.requirements.filter(({ account }) => own.some((row) => row.account === account));
  return {
    ...{ date, currency, isAssumed },
    prospects: [...own, ...pools].map((row) => prospectOf(row, left(row))),
    changes: changesBetween({ currency: day.currency, requirements: kept }, { currency, requirements: own }),
  };
}

function standInsFor({ desk }: ListedMarket, today: Context, { business, isAlone }: Plan, date: Day): Layer[] {
  const placeOf = ({ dataset }: Layer, row: AnyFact): string =>
    JSON.stringify([dataset.name, row.account, dataset.dayOf?.(row), dataset.seriesOf?.(row)]);
  const taken = new Set(isAlone ? business?.rows.map((row) => placeOf(business, row)) : []);
  return ((desk.trial?.standIns ?? desk.outlook.standIns)?.(today, date) ?? [])
    .map((layer) => ({ ...layer, rows: layer.rows.filter((row) => !taken.has(placeOf(layer, row))) }))
    .filter(({ rows }) => rows.length > 0);
}

const prospectOf = (row: Requirement, { collateral, shortfall }: Requirement): Prospect => ({
  ...{ row, collateral, shortfall },
  leaving: money(decimal(row.collateral).minus(collateral)),
});
