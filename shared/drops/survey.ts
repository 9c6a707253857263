import { codeOf } from './near-match.ts';

/** A column of the file that is none of ours, with its first cells. */
export interface Spare {
  readonly label: string;
  readonly samples: readonly string[];
}

const MOST_SAMPLES = 20;
const MOST_CODES = 30;

/** What a reading did not understand, gathered so that a person can be asked about it. */
export class Survey {
  /** The dataset's columns that the header lacks. */
  absent: readonly string[] = [];
  readonly #samples = new Map<string, string[]>();
  readonly #codes = new Map<string, { column: string; value: string }>();

  /** The file's columns that are none of the dataset's. */
  get spare(): Spare[] {
    return [...this.#samples].map(([label, samples]) => ({ label, samples }));
  }

  /** The values that are none of their column's. */
  get codes(): { column: string; value: string }[] {
    return [...this.#codes.values()];
  }

  noteCell(label: string, text: string): void {
    const samples = this.#samples.get(label) ?? [];
    if (label) this.#samples.set(label, samples);
    if (text && samples.length < MOST_SAMPLES) samples.push(text);
  }

  noteCode(column: string, value: string): void {
    if (this.#codes.size < MOST_CODES) this.#codes.set(`${column} ${codeOf(value)}`, { column, value });
  }
}
