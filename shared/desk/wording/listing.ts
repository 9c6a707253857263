import type { Market } from '../../clearing/market.ts';
import { type Table, table } from '../../core/document.ts';
import { Facts } from '../../core/facts.ts';
import { acceptedFiles, readCatalog } from '../../jobs/ingest/catalog.ts';
import { loadRows } from '../../jobs/ingest/load-rows.ts';
import type { Store } from '../../storage/ports.ts';
import { textIn } from '../../wording/catalogues.ts';
import { wording } from '../../wording/dataset.ts';
import { SUBJECTS } from '../../wording/en/index.ts';
import type { Language } from '../../wording/languages.ts';
import { catalogueOf } from '../../wording/translations.ts';
import { checkedBy, ownWords } from '../../wording/voices.ts';

export interface Sentence {
  readonly subject: string;
  readonly message: string;
  /** What a member reads: the house's own words if it has any. */
  readonly text: string;
  readonly builtIn: string;
  /** The English that goes with it. */
  readonly english: string;
}

export interface Listing {
  readonly language: Language;
  readonly checkedBy: string | null;
  readonly messages: readonly Sentence[];
}

export const NO_WORDING = new Facts(new Map());

export async function wordingOf(store: Store, market: Market): Promise<Facts> {
  const files = acceptedFiles((await readCatalog(store, market.name)).files, wording.name);
  return new Facts(new Map([[wording.name, { rows: await loadRows(store.blobs, wording, files) }]]));
}

/** Every sentence for members in one language, or those that have some words in their name or their text. */
export async function listWording(facts: Facts, language: Language, words = ''): Promise<Listing> {
  const [catalogue, own, ownEnglish] = [await catalogueOf(language), ownWords(facts, language), ownWords(facts, 'en')];
  const all = Object.entries(SUBJECTS).flatMap(([subject, messages]) =>
    Object.entries<string>(messages).map(([message, original]): Sentence => {
      const builtIn = textIn(catalogue, message) ?? original;
      return {
        subject,
        message,
        text: own(message) ?? builtIn,
        builtIn,
        english: ownEnglish(message) ?? original,
      };
    }),
  );
  const wanted = words.trim().toLowerCase();
  return {
    language,
    checkedBy: checkedBy(facts, language) ?? null,
    messages: all.filter(({ message, text, english }) =>
      `${message}\n${text}\n${english}`.toLowerCase().includes(wanted),
    ),
  };
}

/** For a translator. It has the columns of `wording`, so it can be corrected and dropped as it is. */
export const sheetOf = ({ language, messages }: Listing): Table =>
  table(
    ['language', 'message', 'text', 'english'],
    messages.map(({ message, text, english }) => [language, message, text, english]),
  );
