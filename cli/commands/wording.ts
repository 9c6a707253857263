import { BYTE_ORDER_MARK, toCsv } from '../../shared/core/csv.ts';
import { fields, heading, paragraph } from '../../shared/core/document.ts';
import { UsageError } from '../../shared/core/errors.ts';
import { listWording, NO_WORDING, sheetOf, wordingOf } from '../../shared/desk/wording/listing.ts';
import { IN_ENGLISH, type Language } from '../../shared/wording/languages.ts';
import { print } from '../output/print.ts';
import type { DeskOptions } from './desk/options.ts';
import { perMarket, withSubjects } from './desk/subjects.ts';

interface WordingOptions extends DeskOptions {
  readonly language: Language;
  readonly csv?: boolean;
}

/** With a market, its house's own words stand in for the built-in ones. */
export async function wording(words: string | undefined, options: WordingOptions): Promise<number> {
  const own = options.market
    ? await withSubjects(options, (subjects) => perMarket(subjects, ({ store, market }) => wordingOf(store, market)))
    : undefined;
  const listing = await listWording([...(own?.values() ?? [])][0] ?? NO_WORDING, options.language, words);
  const { language, checkedBy, messages } = listing;
  if (messages.length === 0) throw new UsageError(`No sentence has "${words}" in its name or its text.`);
  const state = checkedBy ? `Checked by: ${checkedBy}` : 'This translation is model-written, and should be checked.';
  if (options.csv) process.stdout.write(BYTE_ORDER_MARK + toCsv(sheetOf(listing)));
  else
    print(
      options.json,
      () => listing,
      () => [
        heading(`Sentences for members, in ${IN_ENGLISH[language]}`),
        ...(language === 'en' ? [] : [paragraph(state)]),
        fields(...messages.map(({ message, text }) => [message, text] as const)),
      ],
    );
  return 0;
}
