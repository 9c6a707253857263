import type { Ledger } from '../../clearing/commitments/ledger.ts';
import type { Review } from '../../clearing/commitments/review.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { memoize } from '../../core/collections.ts';
import { Recent } from '../../core/recent.ts';
import type { StoredRun } from '../../jobs/run/book.ts';
import { ledgerOn } from '../../jobs/run/read-ledger.ts';
import type { Blobs } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import type { OpenMarket } from '../stored-runs.ts';

// A stored result never changes, and the desk goes from page to page of the same one.
const ROWS_KEPT = 25_000;
const LEAST_ROWS = 1000;
const cacheOf = memoize(
  (_: Blobs) => new Recent<DayResult>(ROWS_KEPT, ({ requirements }) => Math.max(requirements.length, LEAST_ROWS)),
);

export const resultOf = ({ store: { blobs } }: OpenMarket, { entry }: StoredRun): Promise<DayResult> =>
  cacheOf(blobs).recall(entry.result, () => getBlob<DayResult>(blobs, entry.result));

export const latestLedger = ({ store, market, book }: OpenMarket): Promise<Ledger> =>
  ledgerOn(store, market, book, book.latest?.date ?? '');

/** For a page that must not read the whole result. */
export const openReviews = async (source: OpenMarket): Promise<readonly Review[]> =>
  source.book.reviews?.open ? (await latestLedger(source)).reviews : [];
