import type { Review } from '../../clearing/commitments/review.ts';
import type { Market } from '../../clearing/market.ts';
import { contentOf } from '../../controls/files.ts';
import { groupBy } from '../../core/collections.ts';
import { count } from '../../core/document.ts';
import { trialStore } from '../../storage/trial-store.ts';
import { type CatalogFile, readCatalog } from '../ingest/catalog.ts';
import { loadRows } from '../ingest/load-rows.ts';
import { versionBefore, type Withdrawal, withdrawVersion } from '../ingest/withdraw-version.ts';
import { runAgain } from '../run/enter-and-run.ts';
import { rowHistory } from '../run/row-history.ts';
import type { Changed } from './logged-changes.ts';
import type { OperationContext } from './operation.ts';

/**
 * The version that counts again when a review is rejected. It is the one before, unless the doubt would come back with
 * it: a file that was saved again with more rows has had the slip for longer.
 */
export async function versionWithoutSlip(
  { store, by }: OperationContext,
  market: Market,
  review: Review,
  withdrawal: Withdrawal,
): Promise<CatalogFile['accepted']> {
  const catalog = await readCatalog(store, market.name);
  const known = catalog.files.find(({ name }) => name === withdrawal.file);
  const previous = known && (await versionBefore(store, market, catalog, known));
  const history = await rowHistory(
    { store, context: { market }, grounds: { catalog } },
    { file: withdrawal.file, line: review.line },
  );
  if (!history || history.before?.sha256 === previous?.sha256) return previous;
  const trial = trialStore(store);
  await withdrawVersion(trial, market, withdrawal);
  const { reviews = [] } = (await runAgain(trial, market, by))?.result ?? {};
  return reviews.some(({ kind, file }) => kind === review.kind && file === review.file) ? history.before : previous;
}

/** Whose rows go out with the doubted one. */
export async function rowsGoingWith(
  { store }: OperationContext,
  market: Market,
  review: Review,
  back: CatalogFile['accepted'],
): Promise<Changed[]> {
  const file = (await readCatalog(store, market.name)).files.find(({ name }) => name === review.file);
  const dataset = market.datasets.find(({ name }) => name === file?.dataset);
  if (!file?.accepted || !dataset) return [];
  const rowsOf = async (accepted: CatalogFile['accepted']) =>
    accepted ? loadRows(store.blobs, dataset, [{ ...file, accepted: { ...accepted, merged: undefined } }]) : [];
  const staying = new Set((await rowsOf(back)).map(contentOf));
  const going = (await rowsOf(file.accepted)).filter((row) => row.line !== review.line && !staying.has(contentOf(row)));
  return [...groupBy(going, (row) => String(row.account ?? row.member ?? 'The market'))].map(([subject, rows]) => ({
    ...{ market: market.name, subject, before: 'counted', after: 'taken out with it' },
    what: `${count(rows.length, review.line === null ? 'row' : 'other row')} of ${file.name}, from line ${rows[0]?.line}`,
  }));
}
