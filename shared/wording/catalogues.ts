import { messages } from './en/index.ts';
import type { Language } from './languages.ts';

/** Each message's name, with its text. */
export type Catalogue = Readonly<Record<string, string>>;

export const ENGLISH_CATALOGUE: Catalogue = messages;

/** The text of a message, if the catalogue has one of that name. */
export const textIn = (catalogue: Catalogue, name: string): string | undefined =>
  Object.hasOwn(catalogue, name) ? catalogue[name] : undefined;

// A translation is loaded only when someone is written to in it.
const LOADERS: Record<Language, () => Promise<{ messages: Catalogue }>> = {
  en: async () => ({ messages }),
  el: () => import('./el/index.ts'),
  bg: () => import('./bg/index.ts'),
  sq: () => import('./sq/index.ts'),
  de: () => import('./de/index.ts'),
};

export const catalogueOf = async (language: Language): Promise<Catalogue> => (await LOADERS[language]()).messages;
