import type { Market } from '../../clearing/market.ts';
import { sortBy } from '../../core/collections.ts';
import { fingerprint } from '../../core/digest.ts';
import type { Moment } from '../../core/time.ts';
import type { Conventions } from '../../drops/drop.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { type CatalogFile, compareArrivals, type FileChange, readCatalog, type Version } from './catalog.ts';
import { type Committed, commitFiles } from './commit-files.ts';
import { withFilesMerged } from './merged-files.ts';
import { misreadFiles, uncheckedFiles, underNewConventions, unrecordedFiles } from './misread.ts';
import { newSettings } from './new-settings.ts';
import { openOriginal } from './originals.ts';
import { type HashedReading, readHashed } from './read-hashed.ts';
import { replacedFigures } from './replaced.ts';
import { withRereadBy } from './reread-by.ts';
import { conventionsOf, isAboutReading } from './stated-conventions.ts';
import { type Drop, type Intake, takeIn } from './take-in.ts';
import { versionBefore } from './withdraw-version.ts';

export interface IngestOptions {
  /** Fetches a version of a file again, so that new conventions can be tried on it. Undefined if it is gone. */
  reopen?(name: string, version: Version): Promise<Drop | undefined>;
  /** The date of the operator's mail, if it is not to be the present: local mail bears the business date. */
  readonly asOf?: Moment;
  /** For a door at which `reopen` costs little. */
  readonly checksOldFiles?: boolean;
  onFile?(name: string): void;
  /** Supplies a reading that is being made elsewhere. Where it gives undefined, the file is read here. */
  readingOf?(drop: Drop, conventions: Conventions): Promise<HashedReading> | undefined;
}

/** Takes in drops of one market with one commit. It is safe to repeat, and versions of a file may come in any order. */
export function ingest(
  store: Store,
  market: Market,
  drops: readonly Drop[],
  options: IngestOptions = {},
): Promise<Committed> {
  const { blobs } = store;
  const intakes = new Map<string, Intake>();
  const reopen = async (file: CatalogFile, version: Version): Promise<Drop | undefined> =>
    (await openOriginal(blobs, market, file, version)) ?? options.reopen?.(file.name, version);
  return untilSettled<Committed>(store.clock, `take in files of ${market.name}`, async () => {
    const catalog = await readCatalog(store, market.name);
    let files = catalog.files;
    const changes: FileChange[] = [];

    const apply = async (arrived: Drop, conventions: Conventions, isReread = false): Promise<void> => {
      const { name } = arrived.file;
      const known = files.find((file) => file.name === name);
      const drop = asAnnounced(known, arrived);
      if (!isReread && !couldCount(known, drop)) return;
      options.onFile?.(name);
      const id = fingerprint(name, drop.arrival, conventions);
      const read = () => options.readingOf?.(drop, conventions) ?? readHashed(market, drop, conventions);
      const intake = intakes.get(id) ?? (await takeIn(blobs, market, drop, await read(), conventions));
      intakes.set(id, intake);
      const file =
        isReread && known
          ? reread(known, intake, intake.contents ? undefined : await versionBefore(store, market, catalog, known))
          : withVersion(known, drop, intake);
      if (fingerprint(file) === fingerprint(known)) return;
      const before = files;
      files = [...before.filter((other) => other !== known), file];
      const { version, contents, warnings } = intake;
      const errors = isReread ? file.errors : intake.errors;
      const replaced =
        contents && drop.dataset ? await replacedFigures(blobs, drop.dataset, name, before, files) : undefined;
      const settings = contents && drop.dataset && (await newSettings(blobs, market, drop.dataset, before, files));
      if (contents && drop.dataset) files = await withFilesMerged(blobs, market.name, drop.dataset, files);
      changes.push({
        file: name,
        version,
        ...(contents ? { outcome: 'accepted', rows: contents.rows, settings } : { outcome: 'rejected', errors }),
        notes: [...warnings, ...(replaced?.notes ?? [])],
        furtherNotes: replaced?.furtherNotes,
        corrects: replaced?.corrects ?? ((isReread && !contents) || undefined),
      });
    };

    const inOrder = sortBy(
      drops,
      ({ arrival }) => arrival.droppedAt,
      ({ file }) => file.name,
    );
    const statesConventions = ({ dataset }: Drop): boolean => isAboutReading(dataset?.name);
    for (const drop of inOrder.filter(statesConventions)) await apply(drop, {});
    const haveChanged = changes.length > 0;
    const retried = haveChanged ? files.filter((file) => file.errors && !isAboutReading(file.dataset)) : [];
    const conventions = await conventionsOf(blobs, files);
    for (const drop of inOrder.filter((drop) => !statesConventions(drop))) await apply(drop, conventions);
    const isUnchanged = ({ latest }: CatalogFile): boolean => files.some((file) => file.latest === latest);
    for (const file of retried.filter(isUnchanged)) {
      const drop = await reopen(file, file.latest);
      if (drop) await apply(drop, conventions);
    }
    const old = haveChanged ? unrecordedFiles(files) : options.checksOldFiles ? uncheckedFiles(files) : [];
    const misread = misreadFiles(files, conventions);
    for (const file of [...misread, ...old]) {
      const drop = await reopen(file, file.accepted);
      if (drop) await apply(drop, conventions, true);
    }
    const credited = await withRereadBy(store, market.name, catalog, files, changes, haveChanged || misread.length > 0);
    const committed =
      changes.length > 0
        ? await commitFiles(store, market, catalog, { files, changes: credited, asOf: options.asOf })
        : { changes, batches: [] };
    return committed && { value: committed };
  });
}

/** A version that is re-driven from S3's list keeps what its own event said of it. */
function asAnnounced(known: CatalogFile | undefined, drop: Drop): Drop {
  const { droppedAt, versionId, earlier } = drop.arrival;
  if (!earlier || !known?.latest.sequencer || known.latest.versionId !== versionId) return drop;
  return { ...drop, arrival: { droppedAt, sequencer: known.latest.sequencer, versionId, by: known.latest.by } };
}

/** A version that arrives late still counts if every later one was rejected: earlier data stands. */
function couldCount(known: CatalogFile | undefined, { arrival }: Drop): boolean {
  const after = (version?: Version): boolean => !version || compareArrivals(arrival, version) > 0;
  const dismissed = known && !known.errors && compareArrivals(arrival, known.latest) === 0;
  return !dismissed && after(known?.accepted) && after(known?.withdrawn);
}

function withVersion(known: CatalogFile | undefined, drop: Drop, { version, contents, errors }: Intake): CatalogFile {
  const isLatest = !known || compareArrivals(version, known.latest) >= 0;
  return {
    name: drop.file.name,
    dataset: drop.dataset?.name ?? '',
    latest: isLatest ? version : known.latest,
    accepted: contents ? { ...version, ...contents } : known?.accepted,
    errors: isLatest ? (contents ? undefined : errors) : known.errors,
    withdrawn: known?.withdrawn,
    rejected: contents ? undefined : known?.rejected,
  };
}

/** As if the version that counts had come after the conventions: if they reject it, what it replaced counts again. */
function reread(known: CatalogFile, { contents, errors }: Intake, earlier: CatalogFile['accepted']): CatalogFile {
  if (!contents || !known.accepted) return { ...known, accepted: earlier, errors: underNewConventions(errors) };
  return { ...known, accepted: { ...known.accepted, merged: undefined, ...contents } };
}
