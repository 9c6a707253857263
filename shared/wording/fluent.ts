import { FluentBundle, FluentResource } from '@fluent/bundle';
import { Recent } from '../core/recent.ts';
import type { Language } from './languages.ts';

type Filler = (facts: Readonly<Record<string, string | number>>) => string;

const CHOICE = /\{\s*(\$\w+)\s*->((?:[^{}]|\{[^{}]*\})*)\}/g;

/** A text as a Fluent message. Ours are one line each, to fit a cell of a sheet, and Fluent wants a line for each plural. */
export function asFluent(text: string): string {
  const broken = (_: string, count: string, forms: string): string =>
    `{ ${count} ->${forms.replace(/ *(\*?\[\w+\])/g, '\n $1')}\n }`;
  return `text = ${text.replace(/[^\S\u00a0]+/g, ' ').replace(CHOICE, broken)}`;
}

function compile(language: Language, text: string): Filler {
  const bundle = new FluentBundle(language, { useIsolating: false });
  bundle.addResource(new FluentResource(asFluent(text)));
  const pattern = bundle.getMessage('text')?.value ?? text;
  // With a list for its errors, Fluent shows the name of a fact that is missing, and the letter still goes.
  return (facts) => bundle.formatPattern(pattern, facts, []);
}

const fillers = new Recent<Filler>(5_000);

export function fill(language: Language, text: string, facts: Parameters<Filler>[0]): string {
  if (!text.includes('{')) return text;
  const key = `${language} ${text}`;
  return (fillers.get(key) ?? fillers.keep(key, compile(language, text)))(facts);
}
