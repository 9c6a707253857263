import { mapLimit } from '../../core/concurrency.ts';
import { accessLog } from '../../jobs/access/access-log.ts';
import { dropsLog } from '../../jobs/ingest/catalog.ts';
import { runsLog } from '../../jobs/run/book.ts';
import { mailLogs } from '../../jobs/send/mail-logs.ts';
import { lastPosted } from '../../jobs/send/outbox.ts';
import { type ChainHead, headText } from '../../storage/chain-head.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { queryAll } from '../../storage/queries.ts';
import { type BlobKey, decodeBlob, StoredStateError } from '../../storage/records.ts';
import { type Fault, followChain, holdAgainst, type Link } from './verify-chain.ts';

/** Holds the logs of these markets against their hashes and the kept heads, and every object against its name. */
export async function verifyTrail({ table, blobs }: Store, markets: readonly string[], kept: readonly ChainHead[]) {
  const faults: Fault[] = [];
  const linksOf = new Map<string, Link[]>();
  const seen = new Set<BlobKey>();
  const filesRead = new Map<string, number>();
  // On a stack the logs grow meanwhile, so whatever bears witness to a log's length is read before that log.
  for (const log of [...mailLogs(markets), accessLog].reverse()) {
    const witnessed = Math.max(await lastPosted(table, log), filesRead.get(log.pk) ?? 0);
    const items = await queryAll(table, { pk: log.pk });
    const chain = followChain(log, items);
    faults.push(...chain.faults);
    linksOf.set(log.pk, chain.links);
    const length = Number(items.at(-1)?.sk ?? 0);
    if (witnessed > length) {
      const message = `The log ends at entry ${length}, but other records know of entry ${witnessed}.`;
      faults.push({ kind: 'truncated', log: log.pk, revision: length + 1, message });
    }
    const market = markets.find((name) => runsLog(name).pk === log.pk);
    if (market) filesRead.set(dropsLog(market).pk, filesRevisionOf(chain.links.at(-1)));
  }
  const chains = [...linksOf].reverse();
  for (const [log, links] of chains)
    for (const link of links) faults.push(...(await checkObjects(blobs, log, link, seen)));
  faults.push(...kept.flatMap((head) => holdAgainst(linksOf.get(head.log) ?? [], head)));
  const logs = chains.flatMap(([log, links]) => {
    const last = links.at(-1);
    const unhashed = links.length - 1 - links.findLastIndex(({ data }) => data.hash !== undefined);
    return last ? { log, entries: links.length, unhashed, head: headText({ log, ...last }) } : [];
  });
  return { holds: faults.length === 0, logs, objects: seen.size, faults };
}

export type Verdict = Awaited<ReturnType<typeof verifyTrail>>;

/** The entry may have been altered into any shape. */
const filesRevisionOf = (run?: Link): number =>
  Number((run?.data as { inputs?: { catalog?: { revision?: unknown } } })?.inputs?.catalog?.revision) || 0;

const OBJECT_KEY = /(?<=")(?:facts|runs|letters|orders)\/[\w/-]+\/[\da-f]{64}\.json\.gz(?=")/g;
const keysIn = (value: unknown): BlobKey[] => JSON.stringify(value).match(OBJECT_KEY) ?? [];

/** Every object that an entry names, and that those name in turn, unless an earlier entry did. */
async function checkObjects(blobs: Blobs, log: string, { revision, data }: Link, seen: Set<BlobKey>): Promise<Fault[]> {
  const faults: Fault[] = [];
  const open = async (object: BlobKey): Promise<BlobKey[]> => {
    const bytes = await blobs.get(object);
    try {
      return keysIn(decodeBlob(object, bytes));
    } catch (error) {
      if (!(error instanceof StoredStateError)) throw error;
      faults.push({ kind: bytes ? 'damaged' : 'missing', log, revision, object, message: error.message });
      return [];
    }
  };
  for (let keys = keysIn(data); keys.length > 0; ) {
    const unseen = keys.filter((key) => !seen.has(key) && seen.add(key));
    keys = (await mapLimit(unseen, 8, open)).flat();
  }
  return faults;
}
