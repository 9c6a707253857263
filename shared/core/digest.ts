import { createHash } from 'node:crypto';

export function sha256(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Enough of a hash for a person to tell two files apart. */
export const shortHash = (hash: string): string => hash.slice(0, 12);

/** A short fingerprint of JSON values, for references and for telling whether something has changed. */
export function fingerprint(...values: unknown[]): string {
  return sha256(JSON.stringify(values)).slice(0, 16);
}

/** An id as part of a file name or key. An id that is not plain gets a fingerprint, so that no two ids share one. */
export function safeName(id: string): string {
  // Lower case counts as not plain: file systems that ignore case would take `a1` for `A1`.
  if (/^[A-Z0-9][A-Z0-9_-]{0,59}$/.test(id) && !/^(CON|PRN|AUX|NUL|COM\d|LPT\d)$/.test(id)) return id;
  return `${id.replace(/[^\w-]+/g, '_').slice(0, 40)}~${fingerprint(id)}`;
}
