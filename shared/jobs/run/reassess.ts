import { restraintsOf } from '../../clearing/commitments/review.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import { collateral } from '../../clearing/datasets.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { concerns } from '../../clearing/missing/gaps.ts';
import { assignments, bank } from '../../clearing/payments/datasets.ts';
import { crossingsOf } from '../../clearing/scenarios/desk-rules.ts';
import { ALWAYS } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { acceptedFiles, type Catalog, catalogAt, filesFingerprint } from '../ingest/catalog.ts';
import { type BookHead, type Inputs, runAt } from './book.ts';
import type { Prepared } from './calculate.ts';
import { touchedBetween } from './touched.ts';

declare const BUILT_RULES: string | undefined;

/** A digest of the rules' code, which the build sets. One version never takes over another's figures. */
export const RULES = typeof BUILT_RULES === 'string' ? BUILT_RULES : 'source';

/** The bank's entries reach a holder's figures only as holdings, and the rules compare those themselves. */
const isBanking = (dataset: string | undefined): boolean => dataset === bank.name || dataset === assignments.name;

/** The rows of the run before, by holder, for those whose margin would read nothing new. */
export async function alreadyAssessed(
  store: Store,
  { context, grounds }: Prepared,
  { head, inputs }: { head: BookHead; inputs: Inputs },
): Promise<Map<string, Requirement> | undefined> {
  const { market } = context;
  const last =
    head.book.latest?.date === inputs.date ? await runAt(store.table, market.name, head.revision) : undefined;
  if (last?.rules !== RULES || last.book !== head.key || last.restated || last.inputs.today !== inputs.today)
    return undefined;
  const catalogs = [await catalogAt(store, last.inputs.catalog), grounds.catalog] as const;
  const shared = market.datasets.filter(({ name }) => name !== collateral.name && !isBanking(name));
  const digestOf = ({ files }: Catalog): string =>
    fingerprint(shared.map(({ name }) => filesFingerprint(acceptedFiles(files, name))));
  if (digestOf(catalogs[0]) !== digestOf(catalogs[1])) return undefined;

  const typed = (catalog: Catalog): Catalog => ({
    ...catalog,
    files: catalog.files.filter(({ dataset }) => !isBanking(dataset)),
  });
  const [both, range] = [[typed(catalogs[0]), typed(catalogs[1])] as const, { from: ALWAYS, to: inputs.today }];
  const touched = await touchedBetween(store.blobs, context, both, range, crossingsOf(market));
  const { requirements, reviews = [], events = [] } = await getBlob<DayResult>(store.blobs, last.result);
  const promised = new Set(events.filter(({ kind }) => kind !== 'call').map(({ holder }) => holder?.member));
  const doubts = restraintsOf([...reviews, ...context.ledger.reviews]);
  if (promised.has(undefined)) return undefined;
  const same = requirements.filter((row) => !touched(row) && !promised.has(row.member) && !concerns(doubts, row));
  return new Map(same.map((row) => [holderOf(row), row]));
}
