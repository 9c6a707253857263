import { holderOfAccount } from '../clearing/members/roster.ts';
import { sortBy } from '../core/collections.ts';
import { type DayRange, within } from '../core/day.ts';
import type { StoredRun } from '../jobs/run/book.ts';
import { movementHistory } from '../jobs/run/movement-history.ts';
import type { OpenMarket } from './stored-runs.ts';

/** The movements of some days, as a run and those before it have seen them. */
export async function movementsOf({ store, market }: OpenMarket, last: StoredRun, range: DayRange) {
  const { context, movements: all } = await movementHistory(store, market, last, range.from);
  return sortBy(
    all.filter((one) => within(one.date, range)),
    (one) => one.date,
    (one) => one.holder,
  ).map(({ date, holder, item, kind, size, unit, file, line, entry }) => ({
    date,
    ...(market.payments?.perMember
      ? { member: holder, account: null }
      : { member: holderOfAccount(context.roster, holder)?.member ?? '', account: holder }),
    ...{ item, kind },
    ...(unit === 'MWh' ? { amount: null, currency: null, quantityMwh: size } : { amount: size, currency: unit }),
    ...{ file, line, entry },
  }));
}

export type MovementRow = Awaited<ReturnType<typeof movementsOf>>[number];
