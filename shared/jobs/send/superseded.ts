import { mapLimit } from '../../core/concurrency.ts';
import { paragraph } from '../../core/document.ts';
import { frameOf } from '../../mail/frame.ts';
import type { Letter } from '../../mail/letter.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import type { Batch } from './outbox.ts';

const MOST_COMMITS_READ = 200;

function superseded(letter: Letter): Letter {
  const frame = frameOf(letter);
  return {
    ...letter,
    subject: frame.supersededSubject,
    blocks: [paragraph(frame.superseded, 'alert'), ...letter.blocks],
  };
}

/** The call or demand that a letter tells its member of. */
export function topicOf({ call, demand, to, rehearsal }: Letter): string | undefined {
  const topic = call ?? demand?.topic;
  return topic && to !== 'operator' && !rehearsal ? JSON.stringify([topic, to.member]) : undefined;
}

/** A batch's letters, with a mark on each that a later run has overtaken while it waited. */
export async function markSuperseded(
  { table, blobs }: Store,
  batch: Batch,
  letters: readonly Letter[],
): Promise<readonly Letter[]> {
  if (!letters.some(topicOf)) return letters;
  const entries = await entriesOf(table, { pk: batch.log }, { after: batch.revision, limit: MOST_COMMITS_READ });
  const keys = entries.flatMap(({ data }) => data.letters);
  const later = new Set(
    (await mapLimit(keys, 8, async (key) => (await getBlob<Letter[]>(blobs, key)).map(topicOf))).flat(),
  );
  return letters.map((letter) => (topicOf(letter) && later.has(topicOf(letter)) ? superseded(letter) : letter));
}
