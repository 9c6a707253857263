import type { Market } from '../../clearing/market.ts';
import type { DropFile } from '../../drops/drop.ts';
import type { Blobs } from '../../storage/ports.ts';
import { getBlob, putBlob } from '../../storage/records.ts';
import type { CatalogFile, Version } from './catalog.ts';
import type { Drop } from './take-in.ts';

// What a person uploads or enters is in no drops bucket, and yet must be read again when conventions change.

export function fileOf(name: string, content: string | Uint8Array): DropFile {
  const bytes = Buffer.from(content);
  return {
    name,
    size: bytes.length,
    async *open() {
      yield bytes;
    },
  };
}

/** Stores a drop's bytes among the market's facts, and has its arrival name them. */
export async function withOriginal(blobs: Blobs, market: Market, drop: Drop): Promise<Drop> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of drop.file.open()) chunks.push(chunk);
  const original = await putBlob(blobs, `facts/${market.name}/originals`, Buffer.concat(chunks).toString('base64'));
  return { ...drop, arrival: { ...drop.arrival, original } };
}

/** Undefined if that version came by the folder or the bucket. */
export async function openOriginal(
  blobs: Blobs,
  market: Market,
  { name, dataset }: CatalogFile,
  { droppedAt, by, original, amends }: Version,
): Promise<Drop | undefined> {
  if (!original) return undefined;
  return {
    file: fileOf(name, Buffer.from(await getBlob<string>(blobs, original), 'base64')),
    dataset: market.datasets.find((known) => known.name === dataset),
    arrival: { droppedAt, by, original, amends },
  };
}
