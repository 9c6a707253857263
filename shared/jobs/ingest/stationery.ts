import { members } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import { house } from '../../clearing/payments/datasets.ts';
import { houseOn } from '../../clearing/payments/house.ts';
import type { Dataset } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { Facts, inForce } from '../../core/facts.ts';
import { signature } from '../../ledger/letters/for-members.ts';
import type { Letter } from '../../mail/letter.ts';
import { type LetterDraft, wordLetter } from '../../mail/word-letter.ts';
import type { Blobs } from '../../storage/ports.ts';
import { wording } from '../../wording/dataset.ts';
import { ENGLISH } from '../../wording/voice.ts';
import { voicesOf } from '../../wording/voices.ts';
import { loadAmended } from './amendments.ts';
import { acceptedFiles, type CatalogFile } from './catalog.ts';

/** Words a letter: for a member in its language, and signed. */
export type Stationery = (draft: Omit<LetterDraft, 'closing'>) => Letter;

export const forOperator: Stationery = ({ subject, blocks, ...head }) => ({
  ...head,
  subject: ENGLISH.text(subject),
  blocks: ENGLISH.blocks(blocks),
});

/** For letters that are made outside a run, by the house, its wording and its members in these files. */
export async function stationeryIn(
  blobs: Blobs,
  market: Market,
  files: readonly CatalogFile[],
  day: Day,
): Promise<Stationery> {
  const load = async (dataset: Dataset) =>
    [dataset.name, { rows: await loadAmended(blobs, dataset, acceptedFiles(files, dataset.name)) }] as const;
  const facts = new Facts(new Map(await Promise.all([house, wording, members].map(load))));
  const readers = inForce(facts.all(members), day, ({ member }) => member);
  const voices = await voicesOf(market, facts, [...readers.values()]);
  const closing = signature(market.title, houseOn(facts, day));
  return (draft) =>
    draft.to === 'operator'
      ? forOperator(draft)
      : wordLetter(voices(readers.get(draft.to.member) ?? {}), { ...draft, closing });
}
