import { chunks } from '../core/collections.ts';
import { mapLimit } from '../core/concurrency.ts';
import type { Clock, Item, Query, Store, Table } from './ports.ts';

/** Follows pages, empty ones too, to the end or to the query's limit. */
export async function queryAll(table: Table, query: Query): Promise<Item[]> {
  const items: Item[] = [];
  let after = query.after;
  do {
    const page = await table.queryPage({ ...query, after, limit: query.limit && query.limit - items.length });
    for (const item of page.items) items.push(item);
    after = page.next;
  } while (after !== undefined && items.length < (query.limit ?? Infinity));
  return items;
}

export const BATCH_ITEMS = 25;

export async function putAll({ table, clock }: Store, items: readonly Item[]): Promise<void> {
  await mapLimit(chunks(items, BATCH_ITEMS), 4, (batch) => {
    let left: readonly Item[] = batch;
    return untilSettled(clock, 'write a batch', async () => {
      left = await table.putBatch(left);
      return left.length === 0 ? { value: undefined } : undefined;
    });
  });
}

export class ContentionError extends Error {
  override name = 'ContentionError';
}

const MAX_ATTEMPTS = 40;

/** Tries again, after a growing pause, for as long as an attempt gives way to another writer by returning undefined. */
export async function untilSettled<T>(
  clock: Clock,
  task: string,
  attempt: () => Promise<{ value: T } | undefined>,
): Promise<T> {
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const outcome = await attempt();
    if (outcome) return outcome.value;
    await clock.sleep(Math.min(10 * 2 ** attempts, 1000));
  }
  throw new ContentionError(`Could not ${task} in ${MAX_ATTEMPTS} attempts`);
}
