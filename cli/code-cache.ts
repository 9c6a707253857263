import { createHash, randomUUID } from 'node:crypto';
import { lstatSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

// Compiling is a fifth of a daily run. Node's own cache needs Node 22, and lacks whatever is compiled on first use.

export interface CodeCache {
  /** Undefined unless it was kept for this very source, and is whole. */
  read(): Buffer | undefined;
  keep(code: Buffer): void;
}

const SEAL_BYTES = 32;

/** V8 checks only the length of the source. The cache is there for speed alone, so no failure of it is an error. */
export function codeCache(parent: string, source: Buffer): CodeCache {
  const user = process.getuid?.();
  const folder = join(parent, `ballast-code-${user ?? 'cache'}`);
  const path = join(folder, `${process.version}-${process.arch}`);
  const sealOf = (code: Buffer): Buffer => createHash('sha256').update(source).update(code).digest();

  /** What is in it will be run, so nobody else may be able to write there. */
  function isPrivate(): boolean {
    const stats = lstatSync(folder);
    return stats.isDirectory() && (user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0));
  }

  return {
    read: () =>
      unlessItFails(() => {
        const sealed = isPrivate() ? readFileSync(path) : Buffer.alloc(0);
        const code = sealed.subarray(SEAL_BYTES);
        return sealOf(code).equals(sealed.subarray(0, SEAL_BYTES)) ? code : undefined;
      }),
    keep: (code) =>
      unlessItFails(() => {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        if (!isPrivate()) return;
        const scratch = join(folder, randomUUID());
        try {
          writeFileSync(scratch, Buffer.concat([sealOf(code), code]));
          renameSync(scratch, path);
        } finally {
          rmSync(scratch, { force: true });
        }
      }),
  };
}

function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
