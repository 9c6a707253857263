import { onTestFinished } from 'vitest';
import { startEmbeddedTable } from '../../shared/storage/embedded-table.ts';
import { memoryBlobs } from '../../shared/storage/memory-blobs.ts';
import { systemClock } from '../../shared/storage/system-clock.ts';

/** A Store whose table is dynalite through the real SDK, closed when the test ends. `client` is the SDK's. */
export async function testStore(clock = systemClock) {
  const { table, ownTable, client, endpoint, create, close } = await startEmbeddedTable();
  onTestFinished(close);
  await create();
  return { table, ownTable, blobs: memoryBlobs(), clock, client, endpoint };
}

/** A clock that moves only when it is set or slept on. */
export function manualClock(start) {
  let now = Date.parse(start);
  return {
    now: () => now,
    nonce: systemClock.nonce,
    async sleep(ms) {
      now += ms;
    },
    set(moment) {
      now = Date.parse(moment);
    },
  };
}
