import type { Market } from '../../clearing/market.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { UserError } from '../../core/errors.ts';
import type { Moment } from '../../core/time.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { type BlobKey, getBlob } from '../../storage/records.ts';
import { dropsLog, type FileChange, filesAt, readCatalog } from './catalog.ts';
import { type Committed, commitFiles } from './commit-files.ts';
import { newSettings } from './new-settings.ts';
import { replacedFigures } from './replaced.ts';

export type FileEvent = FileChange & { readonly at: Moment; readonly catalog: BlobKey };

/** All that has happened under a file's name, earliest first. */
export async function historyOf({ table, blobs }: Store, market: string, name: string): Promise<FileEvent[]> {
  const entries = await entriesOf(table, dropsLog(market), {});
  const events = await mapLimit(entries, 32, async ({ data: { at, catalog, changes } }) =>
    (await getBlob<FileChange[]>(blobs, changes)).flatMap((change) =>
      change.file === name ? { ...change, at, catalog } : [],
    ),
  );
  return events.flat();
}

/** A version with its rows, as it was last read. Undefined if it never counted. */
export async function contentsOf(store: Store, market: string, name: string, sha256: string) {
  const event = (await historyOf(store, market, name)).findLast(
    ({ outcome, version }) => outcome === 'accepted' && version.sha256.startsWith(sha256),
  );
  const accepted = event && (await filesAt(store.blobs, event.catalog)).find((file) => file.name === name)?.accepted;
  return accepted && accepted.sha256 === event.version.sha256 ? { ...accepted, merged: undefined } : undefined;
}

/** Makes an earlier version count again, in the place among the other files that it had. */
export function restoreVersion(
  store: Store,
  market: Market,
  name: string,
  sha256: string,
  signed: { by: string; reason?: string },
): Promise<Committed> {
  return untilSettled<Committed>(store.clock, `restore ${name}`, async () => {
    const catalog = await readCatalog(store, market.name);
    const known = catalog.files.find((file) => file.name === name);
    const dataset = market.datasets.find((one) => one.name === known?.dataset);
    const version = await contentsOf(store, market.name, name, sha256);
    if (!known || !dataset || !version) throw new UserError(`${name} has had no such version that could be read.`);
    if (known.accepted?.sha256 === version.sha256) return { value: { changes: [], batches: [] } };

    // Under four eyes, whoever restores a version has brought it.
    const accepted = { ...version, by: signed.by };
    const files = catalog.files.map((file) =>
      file === known ? { ...known, accepted, errors: undefined, rejected: undefined, withdrawn: known.latest } : file,
    );
    const { notes, ...replaced } = await replacedFigures(store.blobs, dataset, name, catalog.files, files);
    const { droppedAt, original, rows } = version;
    const change: FileChange = {
      ...{ file: name, outcome: 'accepted', restored: true, rows, reason: signed.reason, ...replaced },
      version: { sha256: version.sha256, droppedAt, original, by: signed.by },
      notes: [`An earlier version of ${name} is restored${signed.reason ? `: ${signed.reason}` : '.'}`, ...notes],
      settings: await newSettings(store.blobs, market, dataset, catalog.files, files),
    };
    const committed = await commitFiles(store, market, catalog, { files, changes: [change] });
    return committed && { value: committed };
  });
}
