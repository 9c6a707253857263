import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, rename, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Level } from 'level';
import { UserError } from '../../shared/core/errors.ts';
import { startEmbeddedTable } from '../../shared/storage/embedded-table.ts';
import { folderBlobs, SCRATCH } from '../../shared/storage/folder-blobs.ts';
import { memoryBlobs } from '../../shared/storage/memory-blobs.ts';
import type { Store } from '../../shared/storage/ports.ts';
import { systemClock } from '../../shared/storage/system-clock.ts';

export interface OpenStore extends Store {
  close(): Promise<void>;
}

const TABLE = 'table';

export const hasState = (folder: string): boolean => existsSync(join(folder, TABLE));

/** Opens a state folder for this process alone, and makes it if it is new. */
export async function openStateFolder(folder: string): Promise<OpenStore> {
  await mkdir(folder, { recursive: true });
  const lock = await takeLock(folder);
  // Only what a killed run left half written is in here.
  await rm(join(folder, SCRATCH), { recursive: true, force: true });
  if (!hasState(folder)) {
    const scratch = join(folder, SCRATCH, TABLE);
    const fresh = await startEmbeddedTable(scratch);
    await fresh.create().finally(fresh.close);
    await rename(scratch, join(folder, TABLE));
  }
  const { ownTable: table, close } = await startEmbeddedTable(join(folder, TABLE));
  return { table, blobs: folderBlobs(folder), clock: systemClock, close: () => close().finally(() => lock.close()) };
}

/** LevelDB's lock is the operating system's, so it goes with a killed process and never needs clearing by hand. */
async function takeLock(folder: string): Promise<Level> {
  const lock = new Level(join(folder, 'lock'));
  try {
    await lock.open();
    return lock;
  } catch (error) {
    const cause = (error as { cause?: { code?: string } }).cause;
    if (cause?.code !== 'LEVEL_LOCKED') throw cause ?? error;
    throw new UserError(
      `The state in ${folder} is in use by another ballast process. Wait for it to end, or use another --state.`,
    );
  }
}

/** The state as it is now, to read and to try things on: nothing that is written reaches the folder. */
export async function openStateCopy(folder: string): Promise<OpenStore> {
  const copy = hasState(folder) ? await mkdtemp(join(tmpdir(), 'ballast-')) : undefined;
  if (copy) await cp(join(folder, TABLE), copy, { recursive: true });
  const { table, create, close } = await startEmbeddedTable(copy);
  if (!copy) await create();
  return {
    table,
    blobs: memoryBlobs(folderBlobs(folder)),
    clock: systemClock,
    close: () => close().finally(() => copy && rm(copy, { recursive: true, force: true })),
  };
}
