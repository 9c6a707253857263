import type { DayResult } from '../clearing/day-result.ts';
import type { Day, DayRange } from '../core/day.ts';
import { within } from '../core/day.ts';
import { catalogAt, readCatalog } from '../jobs/ingest/catalog.ts';
import { resultPrefix, type StoredRun } from '../jobs/run/book.ts';
import { recalculate } from '../jobs/run/conclude-run.ts';
import { RULES } from '../jobs/run/reassess.ts';
import { runsOf } from '../jobs/run/run-log.ts';
import { resultJson } from '../reports/result-json.ts';
import { type BlobKey, blobKeyOf, getBlob } from '../storage/records.ts';
import { type Difference, differences } from './differences.ts';
import { changedFiles } from './explain/provenance.ts';
import type { OpenMarket } from './stored-runs.ts';

export interface Replay {
  readonly run: number;
  readonly date: Day;
  readonly identical: boolean;
  readonly storedSha256: string;
  readonly replayedSha256: string;
  /** The files that have since been added, corrected or withdrawn. The replay reads them as they then were. */
  readonly filesChangedSince: readonly string[];
  readonly differences: readonly Difference[];
}

const hashIn = (key: BlobKey): string => key.slice(key.lastIndexOf('/') + 1, key.lastIndexOf('.json'));

/** Works a run out again from the inputs that it pinned, and compares the whole result, explanations and all. */
export async function replay({ store, market }: OpenMarket, { revision, entry }: StoredRun): Promise<Replay> {
  const stored = await getBlob<DayResult>(store.blobs, entry.result);
  const { result } = await recalculate(store, market, entry);
  const key = blobKeyOf(resultPrefix(market.name), result);
  const replayed = JSON.parse(JSON.stringify(result));
  // Under the same rules any difference counts. Others word things otherwise, and an earlier format had another ledger.
  const isSameFormat = blobKeyOf(resultPrefix(market.name), stored) === entry.result;
  const isExact = entry.rules === RULES;
  const left = isSameFormat ? WORDING : [...WORDING, ...PROMISES];
  const found =
    key === entry.result ? [] : isExact ? differences(stored, replayed) : differencesInFigures(stored, result, left);
  const identical = isExact ? key === entry.result : found.length === 0;
  return {
    run: revision,
    date: entry.inputs.date,
    identical,
    storedSha256: hashIn(entry.result),
    replayedSha256: hashIn(key),
    filesChangedSince: changedFiles(
      await catalogAt(store, entry.inputs.catalog),
      await readCatalog(store, market.name),
    ),
    differences: found,
  };
}

/** The published fields that are mostly sentences. */
const WORDING = ['reviews', 'releases', 'escalations', 'missing', 'holdings'];
/** Those that follow from what was promised, or from what is taken as missing, and not from a rule's figure. */
const PROMISES = ['calls', 'closedCalls', 'status', 'due'];

function differencesInFigures(stored: DayResult, replayed: DayResult, leftOut: string[]): Difference[] {
  const isNewEntry = ({ path }: Difference): boolean => /\]\.(id|member|account)$/.test(path);
  return differences(resultJson(stored), resultJson(replayed), leftOut).filter(
    (one) => one.before !== null || isNewEntry(one),
  );
}

/** Every run of these dates, superseded ones too, in the order in which they were made. */
export async function runsWithin({ store, market }: OpenMarket, range: DayRange): Promise<StoredRun[]> {
  return (await runsOf(store.table, market.name)).filter(({ entry }) => within(entry.inputs.date, range));
}
