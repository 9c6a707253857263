import type { Explanation } from './explanation.ts';
import { grouped } from './money.ts';

/** What rules have to say, as data. The terminal, mail and pages each render it, and each escapes every string. */
export type Block<T = string> =
  Heading<T> | Paragraph<T> | List<T> | Fields<T> | Table<T> | Working | Chart | QrCode<T>;

export interface Heading<T = string> {
  readonly kind: 'heading';
  readonly text: T;
}

export interface Paragraph<T = string> {
  readonly kind: 'paragraph';
  readonly text: T;
  readonly tone?: 'alert' | 'good' | 'quiet';
  /** An address of our own that the text names. A mail makes it a link. */
  readonly link?: string;
}

export interface List<T = string> {
  readonly kind: 'list';
  readonly items: readonly T[];
}

/** A few labelled values, already worded. */
export interface Fields<T = string> {
  readonly kind: 'fields';
  readonly fields: readonly Field<T>[];
}

/** A letter sets large what is to be paid, and by when. */
export type Field<T = string> = readonly [label: T, value: T, size?: 'large'];

export interface TableColumn<T = string> {
  readonly title: T;
  /** Its cells are plain decimals: renderers group the digits and align them right. */
  readonly numeric?: boolean;
}

export interface Table<T = string> {
  readonly kind: 'table';
  readonly columns: readonly TableColumn<T>[];
  readonly rows: readonly (readonly T[])[];
}

export interface Working {
  readonly kind: 'working';
  readonly explanation: Explanation;
}

/** Drawn on pages and left out of plain text. Points are for drawing only, so they may be binary fractions. */
export interface Chart {
  readonly kind: 'chart';
  readonly title: string;
  readonly unit: string;
  /** The labels along the horizontal axis, evenly spaced. */
  readonly labels: readonly string[];
  readonly series: readonly {
    readonly name: string;
    readonly style: 'line' | 'step' | 'bars' | 'dots';
    /** One for each label; null leaves a gap. */
    readonly points: readonly (number | null)[];
  }[];
}

/** Left out of plain text. */
export interface QrCode<T = string> {
  readonly kind: 'qr-code';
  readonly payload: string;
  readonly caption: T;
}

export const qrCode = (payload: string, caption: string): QrCode => ({ kind: 'qr-code', payload, caption });
export const heading = (text: string): Heading => ({ kind: 'heading', text });
export const paragraph = (text: string, tone?: Paragraph['tone']): Paragraph => ({ kind: 'paragraph', text, tone });
export const list = (items: readonly string[]): List => ({ kind: 'list', items });
export const fields = (...pairs: Field[]): Fields => ({ kind: 'fields', fields: pairs });
export const working = (explanation: Explanation): Working => ({ kind: 'working', explanation });
export const numeric = (title: string): TableColumn => ({ title, numeric: true });

export function table(columns: readonly (string | TableColumn)[], rows: Table['rows']): Table {
  return { kind: 'table', columns: columns.map((title) => (typeof title === 'string' ? { title } : title)), rows };
}

/** A block with each of its sentences and cells reworded. */
export function mapText(block: Block, reword: (text: string) => string): Block {
  if (block.kind === 'paragraph') return { ...block, text: reword(block.text) };
  if (block.kind === 'list') return list(block.items.map(reword));
  if (block.kind === 'fields') return fields(...block.fields.map(([label, value]) => [label, reword(value)] as const));
  return block.kind === 'table' ? { ...block, rows: block.rows.map((row) => row.map(reword)) } : block;
}

/** `1 call`, `2 calls`. */
export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${numeral(number)} ${number === 1 ? noun : plural}`;
}

/** `12,000`. */
export const numeral = (number: number): string => grouped(String(number));
