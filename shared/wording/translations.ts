import type { Catalogue } from './catalogues.ts';
import { messages } from './en/index.ts';
import type { Language } from './languages.ts';

// A translation is loaded only when someone is written to in it.
const LOADERS: Record<Language, () => Promise<{ messages: Catalogue }>> = {
  en: async () => ({ messages }),
  el: () => import('./el/index.ts'),
  bg: () => import('./bg/index.ts'),
  sq: () => import('./sq/index.ts'),
  de: () => import('./de/index.ts'),
};

export const catalogueOf = async (language: Language): Promise<Catalogue> => (await LOADERS[language]()).messages;
