import type { ReviewDecision } from '../../clearing/commitments/decision.ts';
import type { Market } from '../../clearing/market.ts';
import { entryAt } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { type Catalog, type CatalogFile, catalogAt, dropsLog, type RejectedVersion, readCatalog } from './catalog.ts';
import { type Committed, commitFiles } from './commit-files.ts';
import { newSettings } from './new-settings.ts';
import { replacedFigures } from './replaced.ts';

export interface Withdrawal {
  readonly file: string;
  readonly sha256: string;
  readonly reason?: string;
  readonly by: string;
  /** What is to count again, if that is not the version just before. */
  readonly back?: Pick<CatalogFile, 'accepted'>;
  /** Set where a review has thrown it out. */
  readonly verdict?: {
    readonly rejection: ReviewDecision;
    readonly doubt: Pick<RejectedVersion, 'on' | 'line' | 'doubted'>;
  };
}

/** Takes one version of a file out, so that the version before it counts again. Nothing is done if it has been replaced. */
export function withdrawVersion(
  store: Store,
  market: Market,
  { file: name, sha256, reason, by, verdict, back }: Withdrawal,
): Promise<Committed> {
  return untilSettled<Committed>(store.clock, `withdraw ${name}`, async () => {
    const catalog = await readCatalog(store, market.name);
    const known = catalog.files.find((file) => file.name === name);
    const dataset = market.datasets.find((candidate) => candidate.name === known?.dataset);
    if (!dataset || known?.accepted?.sha256 !== sha256) return { value: { changes: [], batches: [] } };

    const accepted = back ? back.accepted : await versionBefore(store, market, catalog, known);
    const rejected = verdict && {
      ...verdict.doubt,
      review: verdict.rejection.review,
      version: { ...known.accepted, merged: undefined },
    };
    const files = catalog.files.map((file) =>
      file === known ? { ...known, accepted, withdrawn: known.latest, rejected } : file,
    );
    const { notes, ...replaced } = await replacedFigures(store.blobs, dataset, name, catalog.files, files);
    const settings = await newSettings(store.blobs, market, dataset, catalog.files, files);
    const { droppedAt, by: author, original } = known.accepted;
    const version = known.latest.sha256 === sha256 ? known.latest : { sha256, droppedAt, by: author, original };
    const outcome = accepted ? ['The version before it counts again.', ...notes] : notes;
    const changes = [
      { file: name, outcome: 'withdrawn' as const, version, notes: outcome, ...replaced, settings, reason, by },
    ];
    const committed = await commitFiles(store, market, catalog, { files, changes, rejection: verdict?.rejection });
    return committed && { value: committed };
  });
}

/** What counted under the file's name just before its present version first did. */
export async function versionBefore(store: Store, market: Market, catalog: Catalog, { name, accepted }: CatalogFile) {
  let found: CatalogFile['accepted'];
  for (let revision = catalog.revision; revision > 0; revision--) {
    const key = (await entryAt(store.table, dropsLog(market.name), revision))?.catalog ?? null;
    found = (await catalogAt(store, { revision, key })).files.find((file) => file.name === name)?.accepted;
    const isEarlier = !found || (found.sha256 !== accepted?.sha256 && found.droppedAt <= (accepted?.droppedAt ?? 0));
    if (isEarlier) return found;
  }
  return undefined;
}
