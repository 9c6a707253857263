import type { Attachment } from '../../core/attachment.ts';
import type { Blobs } from '../../storage/ports.ts';
import { type BlobKey, getBlob } from '../../storage/records.ts';
import type { ClosedPeriod, Shelf } from './log.ts';

export const bytesOf = ({ content, encoding }: Attachment): Buffer => Buffer.from(content, encoding);

/** The key of a member's files for a period. Undefined if it has none, or none yet. */
export async function statementKey(
  blobs: Blobs,
  { pieces }: ClosedPeriod,
  member: string,
): Promise<BlobKey | undefined> {
  const piece = pieces.find(({ through }) => member <= through);
  return piece && new Map(await getBlob<Shelf>(blobs, piece.key)).get(member);
}

/** Every file of a period as it was first made, with the members' under `statements/`. */
export async function* filesOf(blobs: Blobs, { papers = [], pieces }: ClosedPeriod): AsyncGenerator<Attachment> {
  for (const { key } of papers) yield await getBlob<Attachment>(blobs, key);
  for (const { key } of pieces) {
    const shelf = await getBlob<Shelf>(blobs, key);
    for (const files of await Promise.all(shelf.map(([, own]) => getBlob<Attachment[]>(blobs, own))))
      for (const file of files) yield { ...file, name: `statements/${file.name}` };
  }
}
