import { memoryBlobs } from './memory-blobs.ts';
import type { Store } from './ports.ts';
import { trialTable } from './trial-table.ts';

/** It reads what the store has, and keeps its own writes in memory. */
export const trialStore = ({ blobs, table, ...rest }: Store): Store => ({
  blobs: memoryBlobs(blobs),
  table: trialTable(table),
  ...rest,
});
