import { parameterRows } from '../../shared/clearing/datasets.ts';
import { distinct, memoize } from '../../shared/core/collections.ts';
import { addDays, type Day } from '../../shared/core/day.ts';
import { Recent } from '../../shared/core/recent.ts';
import { isOwnToday, openShare, vantageOf } from '../../shared/desk/open-share.ts';
import type { OpenMarket } from '../../shared/desk/stored-runs.ts';
import { foresee } from '../../shared/jobs/run/later-day.ts';
import type { Foreseen } from '../../shared/ledger/announcements/foreseen.ts';
import { MOST_DAYS_TRIED } from '../../shared/ledger/announcements/schedule.ts';
import { LAPSE_DAYS } from '../../shared/reports/lapses.ts';
import type { Blobs } from '../../shared/storage/ports.ts';
import { openMarket } from '../open-market.ts';
import type { Membership, Site } from '../site.ts';
import type { OwnDay } from './days.ts';

export interface ShortAhead {
  readonly on: Day;
  readonly row: Foreseen;
}

const CACHED_MEMBERS = 200;
const cacheOf = memoize((_: Blobs) => new Recent<ShortAhead[]>(CACHED_MEMBERS));

/** The days of the changes, and those on which collateral lapses under the new values. */
function daysToTry({ date, requirements }: OwnDay, changesOn: readonly Day[]): Day[] {
  const lapses = requirements
    .flatMap(({ holdings }) => holdings.flatMap(({ lastDay }) => (lastDay ? addDays(lastDay, 1) : [])))
    .filter((day) => changesOn.some((change) => change < day) && day <= addDays(date, LAPSE_DAYS + 1));
  return distinct([changesOn, distinct(lapses).sort()].flatMap((days) => days.slice(0, MOST_DAYS_TRIED))).sort();
}

async function workOut(source: OpenMarket, member: string, days: readonly Day[]): Promise<ShortAhead[]> {
  const vantage = await vantageOf(await openShare(source, member));
  const short: ShortAhead[] = [];
  for (const on of days) {
    const rows = await foresee(vantage, on, vantage.today.facts.all(parameterRows));
    const own = rows.filter((row) => row.member === member && isOwnToday(vantage.today, row));
    short.push(...own.flatMap((row) => (row.shortfall === '0.00' ? [] : { on, row })));
  }
  return short;
}

/** Where a member would be short once its parameters have changed, by day. Without a change, nothing is worked out. */
export async function shortAhead({ store }: Site, { market, member }: Membership, day: OwnDay): Promise<ShortAhead[]> {
  if (!day.changesOn) return [];
  const source = await openMarket(store, market);
  const days = daysToTry(day, day.changesOn);
  const key = JSON.stringify([market.name, source.book.days.at(-1)?.revision, member, days]);
  return cacheOf(store.blobs).recall(key, () => workOut(source, member, days));
}
