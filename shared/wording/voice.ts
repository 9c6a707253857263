import { type Day, weekday } from '../core/day.ts';
import type { Block } from '../core/document.ts';
import { grouped } from '../core/money.ts';
import type { Phrase, Text } from '../core/text.ts';
import { formatMoment, inZoneWords, type Moment } from '../core/time.ts';
import { type Catalogue, ENGLISH_CATALOGUE, textIn } from './catalogues.ts';
import type { Draft } from './draft.ts';
import { fill } from './fluent.ts';
import { type Language, NOTATIONS } from './languages.ts';

export interface Speech {
  readonly language: Language;
  /** The house's own words for a message. They come before the catalogue's, and the built-in English comes last. */
  readonly own?: (message: string) => string | undefined;
  readonly catalogue?: Catalogue;
  /** Without it, a time is given with its offset from UTC. */
  readonly timeZone?: string;
  /** Set while the house has not checked the translation: the English that goes with it. */
  readonly original?: Voice;
}

// Stands for a fact that is empty, so that the space before it can go too.
const NOTHING = '\uffff';
const PLAIN_DECIMAL = /^-?\d+(\.\d+)?$/;

/** Turns facts into sentences, in one language and in the house's own words. */
export class Voice {
  readonly language: Language;
  readonly original: Voice | undefined;
  readonly #speech: Speech;

  constructor(speech: Speech) {
    this.language = speech.language;
    this.original = speech.original;
    this.#speech = speech;
  }

  readonly text = (text: Text): string => {
    const { timeZone } = this.#speech;
    if (typeof text === 'string') return timeZone ? inZoneWords(text, timeZone) : text;
    if ('say' in text) return this.#phrase(text);
    if ('money' in text) return `${this.#number(text.money)} ${text.currency}`;
    if ('number' in text) return this.#number(text.number);
    if ('day' in text) return this.#day(text.day);
    if ('month' in text) return NOTATIONS[this.language].month(text.month.slice(0, 4), text.month.slice(5, 7));
    if ('time' in text) return timeZone ? this.#time(text.time, timeZone) : formatMoment(text.time);
    return text.all.map(this.text).join(text.between.replace(';', NOTATIONS[this.language].semicolon ?? ';'));
  };

  readonly blocks = (drafts: readonly Draft[]): Block[] => drafts.map((draft) => this.#block(draft));

  #block(draft: Draft): Block {
    const { text } = this;
    switch (draft.kind) {
      case 'heading':
      case 'paragraph':
        return { ...draft, text: text(draft.text) };
      case 'list':
        return { ...draft, items: draft.items.map(text) };
      case 'fields':
        return { ...draft, fields: draft.fields.map(([label, value, ...size]) => [text(label), text(value), ...size]) };
      case 'table':
        return {
          ...draft,
          columns: draft.columns.map((column) => ({ ...column, title: text(column.title) })),
          rows: draft.rows.map((row) => row.map((cell, index) => this.#cell(cell, draft.columns[index]?.numeric))),
        };
      case 'qr-code':
        return { ...draft, caption: text(draft.caption) };
      default:
        return draft;
    }
  }

  /** Renderers group plain decimals in the English way, and leave alone what is grouped already. */
  #cell(cell: Text, isNumeric = false): string {
    const isPlain = isNumeric && typeof cell === 'string' && PLAIN_DECIMAL.test(cell);
    return isPlain && this.language !== 'en' ? this.#number(cell) : this.text(cell);
  }

  #wordsOf(name: string): string | undefined {
    const { own, catalogue = {} } = this.#speech;
    return own?.(name) ?? textIn(catalogue, name) ?? textIn(ENGLISH_CATALOGUE, name);
  }

  #phrase({ say: name, facts = {} }: Phrase): string {
    const given = Object.entries(facts).map(
      ([fact, value]) => [fact, typeof value === 'number' ? value : this.text(value) || NOTHING] as const,
    );
    // A letter that was held by another release may name a message that this one lacks. Its facts still go.
    const words = this.#wordsOf(name) ?? `${name}: ${given.map(([fact]) => `${fact} { $${fact} }`).join(', ')}`;
    return fill(this.language, words, Object.fromEntries(given))
      .replace(/ ?\uffff/g, '')
      .replaceAll('\u00a0г..', '\u00a0г.');
  }

  #number(plain: string): string {
    const { thousands, decimal } = NOTATIONS[this.language];
    return grouped(plain).replace(/[,.]/g, (mark) => (mark === ',' ? thousands : decimal));
  }

  #day(day: Day): string {
    return day && NOTATIONS[this.language].day(day.slice(0, 4), day.slice(5, 7), day.slice(8, 10));
  }

  /** A moment is written in its market's time, so its own clock time is that of the zone. */
  #time(moment: Moment, timeZone: string): string {
    const city = timeZone.replace(/^.*\//, '');
    const named = `zone-${city.toLowerCase()}`;
    const facts = {
      weekday: NOTATIONS[this.language].weekdays[weekday(moment.slice(0, 10)) - 1] ?? '',
      day: { day: moment.slice(0, 10) },
      clock: moment.slice(11, 16),
      zone: this.#wordsOf(named) ? { say: named } : { say: 'zone-other', facts: { city: city.replaceAll('_', ' ') } },
    };
    return moment.endsWith('Z') ? formatMoment(moment) : this.#phrase({ say: 'time', facts });
  }
}

/** The built-in English, for the operator, the JSON and the audit trail. No `wording` changes it. */
export const ENGLISH = new Voice({ language: 'en' });
export const english = ENGLISH.text;
