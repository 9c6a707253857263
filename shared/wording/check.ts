import { type Expression, type Pattern, parse } from '@fluent/syntax';
import { distinct } from '../core/collections.ts';
import { ENGLISH_CATALOGUE, textIn } from './catalogues.ts';
import { asFluent } from './fluent.ts';

interface Uses {
  /** The facts that the reader sees, whichever plural is chosen. */
  readonly shown: readonly string[];
  readonly named: readonly string[];
}

const FOREIGN = '';

function usesOfPattern({ elements }: Pattern): Uses {
  const uses = elements.flatMap((element) => (element.type === 'Placeable' ? usesOf(element.expression) : []));
  return { shown: distinct(uses.flatMap(({ shown }) => shown)), named: distinct(uses.flatMap(({ named }) => named)) };
}

function usesOf(expression: Expression): Uses {
  if (expression.type === 'VariableReference') return { shown: [expression.id.name], named: [expression.id.name] };
  if (expression.type === 'StringLiteral') return { shown: [], named: [] };
  if (expression.type !== 'SelectExpression') return { shown: [], named: [FOREIGN] };
  const forms = expression.variants.map(({ value }) => usesOfPattern(value));
  const named = [usesOf(expression.selector), ...forms].flatMap((form) => form.named);
  return { shown: named.filter((name) => forms.every(({ shown }) => shown.includes(name))), named };
}

/** The facts in a text. Undefined if it cannot be read. */
export function factsIn(text: string): Uses | undefined {
  const [entry, ...more] = parse(asFluent(text), { withSpans: false }).body;
  const uses = entry?.type === 'Message' && entry.value && more.length === 0 ? usesOfPattern(entry.value) : undefined;
  return uses?.named.includes(FOREIGN) ? undefined : uses;
}

export const inBraces = (names: readonly string[]): string => names.map((name) => `{ $${name} }`).join(', ');

/** What stops a text from standing in for a message: it must show every fact that the English does, and no other. */
export function problemsOf(message: string, text: string): string[] {
  const original = textIn(ENGLISH_CATALOGUE, message);
  const needed = original === undefined ? undefined : factsIn(original);
  if (!needed) return [`there is no message "${message}"`];
  const given = factsIn(text);
  if (!given) return [`cannot be read: a fact is written as { $name }, as in "${original}"`];
  const dropped = needed.shown.filter((name) => !given.shown.includes(name));
  const unknown = given.named.filter((name) => !needed.named.includes(name));
  return [
    ...(dropped.length > 0 ? [`drops ${inBraces(dropped)}, which the member must be told: "${original}"`] : []),
    ...(unknown.length > 0 ? [`has ${inBraces(unknown)}, which this message does not know: "${original}"`] : []),
  ];
}
