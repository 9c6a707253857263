import { distinct, memoize } from '../core/collections.ts';
import type { Fact } from '../core/dataset.ts';
import type { Facts } from '../core/facts.ts';
import { problemsOf } from './check.ts';
import { CHECKED, wording } from './dataset.ts';
import type { Language } from './languages.ts';
import { catalogueOf } from './translations.ts';
import { Voice } from './voice.ts';

interface Reader {
  readonly language?: Language | undefined;
}

interface Zoned {
  readonly timeZone: string;
}

const isSound = memoize(({ message, text }: Fact<typeof wording>) => problemsOf(message, text).length === 0);

/** The house's own words. One that was right for an earlier release, and would now drop a fact, is passed over. */
export function ownWords(facts: Facts, language: Language): (message: string) => string | undefined {
  const rows = facts.all(wording).filter((row) => row.language === language);
  const byMessage = new Map(rows.map((row) => [row.message, row]));
  return (message) => {
    const row = byMessage.get(message);
    return row && isSound(row) ? row.text : undefined;
  };
}

/** Who has checked a translation, as the house has put it. */
export function checkedBy(facts: Facts, language: Language): string | undefined {
  const text = facts.all(wording).find((row) => row.language === language && row.message === CHECKED)?.text;
  return text === undefined || /^(no|false|0)$/i.test(text) ? undefined : text;
}

/** English in the house's own words, with times in the market's zone. */
export const houseEnglish = ({ timeZone }: Zoned, facts: Facts): Voice =>
  new Voice({ language: 'en', own: ownWords(facts, 'en'), timeZone });

/** How the house speaks to a member, given its row of `members`. */
export async function voiceOf(market: Zoned, facts: Facts, reader: Reader | undefined): Promise<Voice> {
  const language = reader?.language ?? 'en';
  const original = houseEnglish(market, facts);
  if (language === 'en') return original;
  return new Voice({
    language,
    own: ownWords(facts, language),
    catalogue: await catalogueOf(language),
    timeZone: market.timeZone,
    original: checkedBy(facts, language) ? undefined : original,
  });
}

/** The same for many members at once. */
export async function voicesOf(market: Zoned, facts: Facts, readers: readonly Reader[]) {
  const languages = distinct(readers.map(({ language = 'en' }) => language));
  const voices = await Promise.all(languages.map((language) => voiceOf(market, facts, { language })));
  return ({ language = 'en' }: Reader): Voice => voices[languages.indexOf(language)] ?? houseEnglish(market, facts);
}
