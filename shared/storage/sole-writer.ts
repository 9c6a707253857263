import { setImmediate } from 'node:timers/promises';
import { checkItemSize } from './item-size.ts';
import type { Item, Key, Table } from './ports.ts';
import { BATCH_ITEMS } from './queries.ts';

interface Waiting {
  readonly item: Item;
  resolve(isWritten: boolean): void;
  reject(error: unknown): void;
}

const idOf = ({ pk, sk }: Key): string => JSON.stringify([pk, sk]);

/**
 * A table that nothing else writes to. Writes take turns, so conditional ones that wait together can be checked with
 * one request and made with another. None is answered before it is stored.
 */
export function soleWriter(table: Table, getBatch: (keys: readonly Key[]) => Promise<Item[]>): Table {
  let lastTurn: Promise<unknown> = Promise.resolve();
  let gathering: Map<string, Waiting> | undefined;

  function inTurn<T>(write: () => Promise<T>): Promise<T> {
    gathering = undefined;
    const turn = lastTurn.then(write);
    lastTurn = turn.catch(() => {});
    return turn;
  }

  async function putEach(items: readonly Item[]): Promise<boolean[]> {
    if (items.length < 3) return Promise.all(items.map((item) => table.putIf(item)));
    const revisions = new Map((await getBatch(items)).map((stored) => [idOf(stored), stored.revision]));
    const isNext = (item: Item): boolean => item.revision === (revisions.get(idOf(item)) ?? 0) + 1;
    for (let left: readonly Item[] = items.filter(isNext); left.length > 0; ) left = await table.putBatch(left);
    return items.map(isNext);
  }

  function startGroup(): Map<string, Waiting> {
    const group = new Map<string, Waiting>();
    inTurn(async () => {
      await setImmediate();
      if (gathering === group) gathering = undefined;
      const waiting = [...group.values()];
      const written = await putEach(waiting.map(({ item }) => item));
      for (const [index, { resolve }] of waiting.entries()) resolve(written[index] === true);
    }).catch((error) => {
      for (const { reject } of group.values()) reject(error);
    });
    return group;
  }

  return {
    ...table,
    putIf: (item) =>
      new Promise((resolve, reject) => {
        checkItemSize(item);
        if (!gathering || gathering.size === BATCH_ITEMS || gathering.has(idOf(item))) gathering = startGroup();
        gathering.set(idOf(item), { item, resolve, reject });
      }),
    delete: (key) => inTurn(() => table.delete(key)),
    putBatch: (items) => inTurn(() => table.putBatch(items)),
  };
}
