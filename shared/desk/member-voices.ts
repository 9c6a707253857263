import { members } from '../clearing/datasets.ts';
import type { Market } from '../clearing/market.ts';
import { memoize } from '../core/collections.ts';
import type { Dataset } from '../core/dataset.ts';
import { Facts, inForce } from '../core/facts.ts';
import { Recent } from '../core/recent.ts';
import { localTime } from '../core/time.ts';
import { loadAmended } from '../jobs/ingest/amendments.ts';
import { acceptedFiles, catalogAt, catalogHead } from '../jobs/ingest/catalog.ts';
import type { Blobs, Store } from '../storage/ports.ts';
import { wording } from '../wording/dataset.ts';
import type { Voice } from '../wording/voice.ts';
import { houseEnglish, voicesOf } from '../wording/voices.ts';

type Voices = (member: string) => { readonly own: Voice; readonly english: Voice };

const cacheOf = memoize((_: Blobs) => new Recent<Voices>(8));

/** How the house speaks to each member by today's files: in its language, and in English. */
export async function memberVoices(store: Store, market: Market): Promise<Voices> {
  const head = await catalogHead(store, market.name);
  const today = localTime(store.clock.now(), market.timeZone).day;
  return cacheOf(store.blobs).recall(`${market.name} ${head.revision} ${today}`, async () => {
    const { files } = await catalogAt(store, head);
    const load = async (dataset: Dataset) =>
      [dataset.name, { rows: await loadAmended(store.blobs, dataset, acceptedFiles(files, dataset.name)) }] as const;
    const facts = new Facts(new Map(await Promise.all([wording, members].map(load))));
    const readers = inForce(facts.all(members), today, ({ member }) => member);
    const [voiceOf, english] = [await voicesOf(market, facts, [...readers.values()]), houseEnglish(market, facts)];
    return (member) => ({ own: voiceOf(readers.get(member) ?? {}), english });
  });
}
