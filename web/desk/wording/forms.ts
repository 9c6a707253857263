import { fields, heading } from '../../../shared/core/document.ts';
import { AlreadyDone, fieldError } from '../../../shared/core/errors.ts';
import { filledIn } from '../../../shared/desk/wording/examples.ts';
import { listWording, wordingOf } from '../../../shared/desk/wording/listing.ts';
import { actOn } from '../../../shared/jobs/operations/index.ts';
import { problemsOf } from '../../../shared/wording/check.ts';
import { CHECKED, wording } from '../../../shared/wording/dataset.ts';
import { IN_ENGLISH, languageOf } from '../../../shared/wording/languages.ts';
import { checkedBy } from '../../../shared/wording/voices.ts';
import type { Place } from '../../forms/definition.ts';
import type { Values } from '../../forms/field.ts';
import { defineForm } from '../../forms/form.ts';

const entering = ({ market }: Place, language: string | undefined, message: string | undefined, text: string) =>
  actOn('enter', { market: market.name, dataset: wording.name, rows: [{ language, message, text }] });

export async function sentenceOf({ site, market }: Place, { language, message }: Values) {
  const { messages } = await listWording(await wordingOf(site.store, market), languageOf(language));
  return messages.find((one) => one.message === message);
}

/** Given `language`, `message` and the `text` as it stands. */
export const sentenceForm = defineForm({
  under: 'market',
  path: 'wording/sentence',
  title: 'Use these words',
  buttons: 'Preview',
  fields: [
    { name: 'language' },
    { name: 'message' },
    { name: 'text', label: 'Your words', kind: 'lines', hint: 'Keep each { $fact }. You may move it.' },
  ],
  async act(place, { language, message = '', text = '' }) {
    const [problem] = problemsOf(message, text);
    if (problem) throw fieldError('text', `This text ${problem}`);
    const words = text.replace(/\s*\n\s*/g, ' ');
    if (words === (await sentenceOf(place, { language, message }))?.text)
      throw fieldError('text', 'These words are in use already.');
    return entering(place, language, message, words);
  },
  async about(place, values) {
    const shown = (text = '') => filledIn(place.market, languageOf(values.language), text);
    const before = await shown((await sentenceOf(place, values))?.text);
    return [
      heading('How it will read, with invented figures'),
      fields(['Now', before], ['Afterwards', await shown(values.text)]),
    ];
  },
  done: ({ message }) =>
    `Your words for ${message} are used from now on. Letters that are already written stay as they are.`,
});

/** Given `language`, and `checked` if it is. */
export const checkedForm = defineForm({
  under: 'market',
  path: 'wording/checked',
  title: (_, { language, checked }) => `Mark ${IN_ENGLISH[languageOf(language)]} as ${checked ? 'not ' : ''}checked`,
  fields: (_, { checked }) => [
    { name: 'language' },
    { name: 'checked', isOptional: true },
    ...(checked ? [] : [{ name: 'who', label: 'Who has checked it' }]),
  ],
  async act(place, { language, checked, who = '' }) {
    const code = languageOf(language);
    const by = checkedBy(await wordingOf(place.site.store, place.market), code);
    if (Boolean(by) !== Boolean(checked))
      throw new AlreadyDone(`${IN_ENGLISH[code]} is already marked as ${by ? `checked, by ${by}` : 'not checked'}.`);
    return entering(place, language, CHECKED, checked ? 'no' : who);
  },
  done: ({ language, checked }) =>
    `Letters in ${IN_ENGLISH[languageOf(language)]} now go ${checked ? 'with' : 'without'} the English below.`,
});
