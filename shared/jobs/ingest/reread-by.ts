import { entryAt } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { type Catalog, type CatalogFile, causedBy, dropsLog, type FileChange } from './catalog.ts';
import { isAboutReading } from './stated-conventions.ts';

async function whoChangedReading(
  { table, blobs }: Store,
  market: string,
  { revision, files }: Pick<Catalog, 'revision' | 'files'>,
  uncommitted: readonly FileChange[],
): Promise<string | undefined> {
  const names = new Set(files.flatMap(({ name, dataset }) => (isAboutReading(dataset) ? name : [])));
  const lastIn = (changes: readonly FileChange[]) =>
    changes.findLast(({ file, outcome }) => names.has(file) && outcome !== 'rejected');
  let last = lastIn(uncommitted);
  for (let earlier = revision; !last && names.size > 0 && earlier > 0; earlier--) {
    const entry = await entryAt(table, dropsLog(market), earlier);
    last = entry && lastIn(await getBlob<FileChange[]>(blobs, entry.changes));
  }
  return last && causedBy(last);
}

/**
 * Says who answers for each version that had come before and is read again: whoever last changed a mapping or the
 * conventions, and not its uploader. Where nobody has, it is Ballast's own checks that have changed.
 */
export async function withRereadBy(
  store: Store,
  market: string,
  before: Catalog,
  files: readonly CatalogFile[],
  changes: readonly FileChange[],
  hasReadingChanged: boolean,
): Promise<readonly FileChange[]> {
  const known = new Map(before.files.map((file) => [file.name, [file.latest, file.accepted]]));
  const isOld = ({ file, version }: FileChange): boolean =>
    known.get(file)?.some((one) => one?.sha256 === version.sha256 && one.droppedAt === version.droppedAt) ?? false;
  if (!changes.some(isOld)) return changes;
  const rereadBy = hasReadingChanged
    ? await whoChangedReading(store, market, { ...before, files }, changes)
    : 'Ballast';
  return changes.map((change) => (isOld(change) ? { ...change, rereadBy } : change));
}
