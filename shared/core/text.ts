import type { Day } from './day.ts';
import { type Currency, decimal, type Money, money, type Numeric } from './money.ts';
import type { Moment } from './time.ts';

/** What a rule has to say to a member, before it has a language. A plain string, such as an id, is never translated. */
export type Text =
  | string
  | Phrase
  | { readonly money: Money; readonly currency: Currency }
  | { readonly number: string }
  | { readonly day: Day }
  | { readonly month: string }
  | { readonly time: Moment }
  | { readonly all: readonly Text[]; readonly between: string };

/** A message of the catalogue, with the facts that fill it in. A JavaScript number is a count, which chooses a plural. */
export interface Phrase {
  readonly say: string;
  readonly facts?: Readonly<Record<string, Text | number>>;
}

export const asMoney = (value: Numeric, currency: Currency = 'EUR'): Text => ({ money: money(value), currency });
/** A quantity, a percentage or a factor. A string keeps its decimals. */
export const asNumber = (value: Numeric): Text => ({
  number: typeof value === 'string' ? value : decimal(value).toFixed(),
});
export const asDay = (day: Day): Text => ({ day });
/** From `2026-11`. */
export const asMonth = (month: string): Text => ({ month });
export const asTime = (time: Moment): Text => ({ time });
export const asList = (all: readonly Text[], between = ', '): Text => ({ all, between });
/** Sentences, one after the other. Those that do not apply are left out. */
export const sentences = (...all: (Text | false | undefined)[]): Text =>
  asList(
    all.flatMap((text) => text || []),
    ' ',
  );
