// All that is needed to write to a member. These blocks hold facts, and a voice turns them into sentences.

import type { Block, Field, Paragraph, TableColumn } from '../core/document.ts';
import type { Phrase, Text } from '../core/text.ts';
import type { messages } from './en/index.ts';

export { working } from '../core/document.ts';
export { asDay, asList, asMoney, asMonth, asNumber, asTime, sentences, type Text } from '../core/text.ts';

export type Draft = Block<Text>;
export type Message = keyof typeof messages;

type NamesIn<Words> = Words extends `${string}{ $${infer Name} ${infer Rest}` ? Name | NamesIn<Rest> : never;
type FactNames<Name extends Message> = NamesIn<(typeof messages)[Name]>;
/** A message that needs no facts. */
export type PlainMessage = { [Name in Message]: [FactNames<Name>] extends [never] ? Name : never }[Message];

/** The compiler asks for each fact that the English message names. */
export function say<Name extends Message>(
  name: Name,
  ...facts: [FactNames<Name>] extends [never]
    ? [facts?: Phrase['facts']]
    : [facts: Record<FactNames<Name>, Text | number>]
): Phrase {
  return facts[0] ? { say: name, facts: facts[0] } : { say: name };
}

export const heading = (text: Text): Draft => ({ kind: 'heading', text });
export const paragraph = (text: Text, tone?: Paragraph['tone']): Draft => ({ kind: 'paragraph', text, tone });
export const linked = (text: Text, link: string): Draft => ({ kind: 'paragraph', text, link });
export const list = (items: readonly Text[]): Draft => ({ kind: 'list', items });
export const fields = (...pairs: Field<Text>[]): Draft => ({ kind: 'fields', fields: pairs });
export const large = (label: Text, value: Text): Field<Text> => [label, value, 'large'];
export const qrCode = (payload: string, caption: Text): Draft => ({ kind: 'qr-code', payload, caption });
/** Its cells are plain decimals. */
export const numeric = (title: Text): TableColumn<Text> => ({ title, numeric: true });

export const table = (columns: readonly (Text | TableColumn<Text>)[], rows: readonly (readonly Text[])[]): Draft => ({
  kind: 'table',
  columns: columns.map((title) => (typeof title === 'object' && 'title' in title ? title : { title })),
  rows,
});
