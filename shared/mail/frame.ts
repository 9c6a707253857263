import { asDay, asTime, say, type Text } from '../wording/draft.ts';
import { ENGLISH, type Voice } from '../wording/voice.ts';
import type { Frame, Letter } from './letter.ts';

type Framed = Pick<Letter, 'to' | 'from' | 'reference' | 'date' | 'subject' | 'frame'>;

export function frameIn(voice: Voice, { to, from, reference, date, subject }: Framed): Frame {
  // These two overrule the English below as well.
  const twice = (text: Text): string => [voice, voice.original].flatMap((one) => one?.text(text) ?? []).join(' ');
  return {
    language: voice.language,
    greeting: to === 'operator' ? undefined : voice.text(say('letter-greeting', { name: to.name })),
    attached: voice.text(say('letter-attached')),
    footer: voice.text(say('letter-footer', { market: from, asOf: asTime(date), reference })),
    supersededSubject: voice.text(say('letter-superseded-subject', { subject })),
    superseded: twice(say('letter-superseded')),
    resent: twice(say('letter-resent', { day: asDay(date.slice(0, 10)) })),
  };
}

export const frameOf = (letter: Framed): Frame => letter.frame ?? frameIn(ENGLISH, letter);
