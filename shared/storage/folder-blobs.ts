import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Blobs } from './ports.ts';

/** Files are written here and then moved into place, so that none is ever seen in part. */
export const SCRATCH = '.ballast-scratch';

/** Its calls block: the files are small, and handing each step to another thread costs more than the step. */
export function folderBlobs(root: string): Blobs {
  const made = new Set<string>();
  return {
    async put(key, body) {
      const [path, scratch] = [pathOf(root, key), join(root, SCRATCH, randomUUID())];
      for (const folder of [dirname(path), dirname(scratch)]) {
        if (!made.has(folder)) mkdirSync(folder, { recursive: true });
        made.add(folder);
      }
      try {
        writeFileSync(scratch, body);
        renameSync(scratch, path);
      } catch (error) {
        rmSync(scratch, { force: true });
        throw error;
      }
    },
    async get(key) {
      try {
        return readFileSync(pathOf(root, key));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
        throw error;
      }
    },
  };
}

function pathOf(root: string, key: string): string {
  if (key.split(/[/\\]/).includes('..')) throw new Error(`The key ${key} would leave the state folder`);
  return join(root, key);
}
