import { type Draft, heading, paragraph, say, type Text } from '../wording/draft.ts';
import type { Voice } from '../wording/voice.ts';
import { frameIn } from './frame.ts';
import type { Letter } from './letter.ts';

export interface LetterDraft extends Omit<Letter, 'subject' | 'blocks' | 'closing' | 'frame' | 'english'> {
  readonly subject: Text;
  readonly blocks: readonly Draft[];
  readonly closing: readonly Draft[];
}

const UNCHECKED = paragraph(say('letter-unchecked'), 'quiet');

/** A letter in its member's language. The English follows a translation that the house has not checked. */
export function wordLetter(voice: Voice, { subject, blocks, closing, ...head }: LetterDraft): Letter {
  const { original } = voice;
  const letter = {
    ...head,
    subject: voice.text(subject),
    blocks: voice.blocks(blocks),
    closing: voice.blocks([...closing, ...(original ? [UNCHECKED] : [])]),
    english: original?.blocks([heading(subject), UNCHECKED, ...blocks.filter(({ kind }) => kind !== 'qr-code')]),
  };
  return { ...letter, frame: frameIn(voice, letter) };
}
