import { closeSync, openSync, statSync } from 'node:fs';
import type { Catalog, Version } from '../../shared/jobs/ingest/catalog.ts';
import { placeDrop } from '../../shared/jobs/ingest/drop-path.ts';
import type { Unreadable } from '../../shared/jobs/ingest/note-unreadable.ts';
import { hashing } from '../../shared/jobs/ingest/read-hashed.ts';
import type { Drop } from '../../shared/jobs/ingest/take-in.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import type { Blobs, Store } from '../../shared/storage/ports.ts';
import { decodeRecord, encodeRecord } from '../../shared/storage/records.ts';
import { localFile } from './local-file.ts';
import type { PlacedFile } from './place-files.ts';
import { cannotBeRead, type FolderFile } from './scan-folder.ts';
import { STAMPS } from './state-layout.ts';

export interface LocalDrop extends Drop {
  readonly path: string;
  readonly stamp: string;
}

// Which content each stamp stood for, so that an untouched file is not read again. Losing it costs only time.
const stampsKey = (market: string): string => `${STAMPS}/${market}.json`;

/** By each file's full path, with its stamp after it. */
export async function readStamps(blobs: Blobs, market: string): Promise<Map<string, string>> {
  const bytes = await blobs.get(stampsKey(market));
  try {
    return new Map(bytes && decodeRecord<[string, string][]>(Buffer.from(bytes).toString()));
  } catch {
    // They are not flushed, so a power cut can leave anything here.
    return new Map();
  }
}

/**
 * The files whose content is new, as drops that arrive together and after all earlier ones. A file that stands rejected
 * is read again, as the version that it was: an upgrade or new conventions may now accept it.
 */
export async function changedFiles(
  store: Store,
  market: string,
  catalog: Catalog,
  files: readonly PlacedFile[],
  by?: string,
): Promise<{ drops: LocalDrop[]; unreadable: Map<string, Unreadable> }> {
  const stamps = await readStamps(store.blobs, market);
  const known = new Map(catalog.files.map((file) => [file.name, file]));
  const now = catalog.files.reduce((time, { latest }) => Math.max(time, latest.droppedAt + 1), store.clock.now());
  const [drops, unreadable] = [[] as LocalDrop[], new Map<string, Unreadable>()];
  for (const { name, path, size, stamp, dataset, problem } of files) {
    const refuse = (message: string) => unreadable.set(name, { dataset: dataset?.name ?? '', message });
    const file = localFile(path, name, size);
    const { latest, errors, unreadable: wasUnreadable } = known.get(name) ?? {};
    const stamped = stamps.get(path + stamp);
    if (problem && !stamped) {
      refuse(problem);
      continue;
    }
    try {
      // To find it out in the ingest would start that again for each such file.
      if (!latest) closeSync(openSync(path, 'r'));
      const same = latest && latest.sha256 === (stamped ?? (await hashing(file).digest()));
      const arrival = same ? { droppedAt: latest.droppedAt, by: latest.by } : { droppedAt: now, by };
      if (!same || (errors && !wasUnreadable)) drops.push({ file, path, stamp, dataset, arrival });
    } catch (error) {
      refuse(cannotBeRead(error));
    }
  }
  return { drops, unreadable };
}

/** A version that was taken in before, if the folder still has it. */
export async function reopened(
  files: readonly Pick<FolderFile, 'name' | 'path' | 'size'>[],
  name: string,
  version: Version,
): Promise<Drop | undefined> {
  const found = files.find((file) => file.name === name);
  const file = found && localFile(found.path, name, found.size);
  const place = placeDrop(MARKETS, name);
  if (!file || place.kind !== 'drop') return undefined;
  const sha256 = await hashing(file)
    .digest()
    .catch(() => undefined);
  if (sha256 !== version.sha256) return undefined;
  return { file, dataset: place.dataset, arrival: { droppedAt: version.droppedAt, by: version.by } };
}

/** Call it once the catalog holds every one of these files. */
export async function rememberStamps(
  store: Store,
  market: string,
  catalog: Catalog,
  files: readonly FolderFile[],
): Promise<void> {
  const hashes = new Map(catalog.files.map(({ name, latest }) => [name, latest.sha256]));
  await store.blobs.put(
    stampsKey(market),
    encodeRecord(files.map(({ name, path, stamp }) => [path + stamp, hashes.get(name)])),
  );
}

/** `reopened`, for a command that is given no folder: the file is looked for where the last run found it. */
export async function reopenedInPlace(blobs: Blobs, name: string, version: Version): Promise<Drop | undefined> {
  const stamps = await readStamps(blobs, name.split('/')[0] ?? '');
  for (const [key, sha256] of stamps) {
    if (sha256 !== version.sha256) continue;
    const path = key.replace(/\d+(,-?\d+){3}$/, '');
    const size = statSync(path, { throwIfNoEntry: false })?.size;
    const drop = size !== undefined && (await reopened([{ name, path, size }], name, version));
    if (drop) return drop;
  }
  return undefined;
}
