import { column, key, optional } from '../core/column.ts';
import { defineDataset } from '../core/dataset.ts';
import { ENGLISH_CATALOGUE, textIn } from './catalogues.ts';
import { problemsOf } from './check.ts';
import { LANGUAGE_NAMES, LANGUAGES } from './languages.ts';

/** In place of a message's name, it says that the house has had the language checked. The text says by whom. */
export const CHECKED = 'checked';

export const wording = defineDataset({
  name: 'wording',
  description: "The house's own words for a sentence to members, and the translations that it has had checked.",
  columns: {
    language: key(column.choice('The language', LANGUAGES, LANGUAGE_NAMES)),
    message: key(
      column.id('The sentence: `ballast wording` lists them. Or `checked`, to mark the language as checked'),
    ),
    text: column.text('The new words, with every `{ $fact }` of the old. For `checked`, who checked it, or `no`'),
    english: optional(column.text('The English, for the translator. It is not read')),
  },
  check({ message, text }) {
    if (message === CHECKED) return [];
    if (textIn(ENGLISH_CATALOGUE, message) === undefined) {
      return [{ column: 'message', message: `"${message}" is not a message: "ballast wording" lists them` }];
    }
    return problemsOf(message, text).map((problem) => ({ column: 'text', message: problem }));
  },
});
