import { viewOf } from '../../clearing/commitments/call-view.ts';
import { type DayResult, isCompleteFor } from '../../clearing/day-result.ts';
import { distinct, memoize } from '../../core/collections.ts';
import { fingerprint } from '../../core/digest.ts';
import { type Money, money, sum } from '../../core/money.ts';
import { Recent } from '../../core/recent.ts';
import { readCatalog } from '../../jobs/ingest/catalog.ts';
import type { Blobs } from '../../storage/ports.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { heldNotices } from '../trail/status.ts';
import { latestLedger } from './result.ts';

const cacheOf = memoize((_: Blobs) => new Recent<string[]>(8));

/**
 * While data is missing: the members whose letters `status` lists as held, and the amount that no letter has asked for
 * yet. Finding them takes a calculation, which is made once for each run.
 */
export async function heldByGaps(source: OpenMarket, result: DayResult): Promise<{ members: string[]; amount: Money }> {
  if (result.status === 'complete') return { members: [], amount: money(0) };
  const { store, market, book } = source;
  const catalog = await readCatalog(store, market.name);
  const members = await cacheOf(store.blobs).recall(fingerprint(market.name, book, catalog.key), async () =>
    distinct((await heldNotices(source, catalog)).map(({ member }) => member)),
  );
  const frozen = (await latestLedger(source)).journals.filter(({ call }) => !isCompleteFor(result, call));
  return { members, amount: money(sum(frozen.map(({ call }) => viewOf(call).held))) };
}
