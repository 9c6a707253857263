import { asDay, asNumber, type PlainMessage, say } from '../../shared/wording/draft.ts';
import { NOTATIONS } from '../../shared/wording/languages.ts';
import type { Voice } from '../../shared/wording/voice.ts';
import type { Definition } from '../forms/definition.ts';
import { defineForm, type Form } from '../forms/form.ts';
import { ENGLISH, type Phrases } from '../forms/phrases.ts';

/** What a form says of itself, in the reader's language. Members' forms have no files, times or second buttons. */
export function phrasesIn({ text, language }: Voice): Phrases {
  const plain = (name: PlainMessage): string => text(say(name));
  const { decimal, thousands } = NOTATIONS[language];
  return {
    ...ENGLISH,
    optional: plain('form-optional'),
    choose: plain('form-choose'),
    none: plain('form-none'),
    yes: plain('form-yes'),
    needsText: plain('form-needs-text'),
    needsChoice: plain('form-needs-choice'),
    needsDay: text(say('form-needs-day', { example: asDay('2026-10-31') })),
    needsAmount: text(say('form-needs-amount', { example: asNumber('25000.00') })),
    needsNumber: text(say('form-needs-number', { example: asNumber('12.5') })),
    notWhole: plain('form-not-whole'),
    tooLong: text(say('form-too-long', { most: asNumber('2000') })),
    belowZero: plain('form-below-zero'),
    twoDecimals: plain('form-two-decimals'),
    twoWays: (typed, large, small) => text(say('form-two-ways', { typed, large, small })),
    nothingDone: plain('form-nothing-done'),
    putRight: plain('form-put-right'),
    check: (act) => text(say('form-check', { act })),
    notYet: plain('form-not-yet'),
    hasChanged: plain('form-has-changed'),
    weMail: plain('form-we-mail'),
    change: plain('form-change'),
    leave: plain('form-leave'),
    back: plain('form-back'),
    shownOnce: plain('form-shown-once'),
    decimalMark: decimal === ',' ? ',' : '.',
    groupMark: thousands,
    isDayFirst: language !== 'en',
  };
}

export const memberForm = <Outcome>(definition: Omit<Definition<Outcome>, 'under' | 'phrases'>): Form =>
  defineForm({ ...definition, under: 'member', phrases: ({ voice }) => phrasesIn(voice) });
