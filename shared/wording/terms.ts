import type { Text } from '../core/text.ts';
import { labels } from './en/labels.ts';
import { terms } from './en/terms.ts';

const NAMES = new Map<string, string>(Object.entries({ ...labels, ...terms }).map(([name, words]) => [words, name]));

/** For a few fixed words that results store in English, such as the rule behind a deadline. Others stay as they are. */
export function term(words: string): Text {
  const name = NAMES.get(words);
  return name ? { say: name } : words;
}
