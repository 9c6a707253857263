import { messages } from './en/index.ts';

/** Each message's name, with its text. */
export type Catalogue = Readonly<Record<string, string>>;

export const ENGLISH_CATALOGUE: Catalogue = messages;

/** The text of a message, if the catalogue has one of that name. */
export const textIn = (catalogue: Catalogue, name: string): string | undefined =>
  Object.hasOwn(catalogue, name) ? catalogue[name] : undefined;
