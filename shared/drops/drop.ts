import type { Market } from '../clearing/market.ts';
import type { CleanRow, Dataset } from '../core/dataset.ts';
import type { Survey } from './survey.ts';

/** The bytes of a dropped file. */
export interface DropFile {
  readonly name: string;
  readonly size: number;
  /** Starts from the first byte each time that it is called. A chunk may be overwritten once the next is asked for. */
  open(): AsyncIterable<Uint8Array>;
}

/** `header DATASET NAME`: the column that a file's own header stands for. */
export type HeaderTopic = `header ${string}`;

/** `value DATASET COLUMN CODE`: what one of the house's own codes means. */
export type ValueTopic = `value ${string}`;

/** A row of the `headers` dataset. */
export interface MappedHeader {
  readonly dataset: string;
  readonly header: string;
  readonly column: string;
}

/** What the operator has stated for a market, so that nothing need be guessed. */
export interface Conventions {
  readonly decimal?: 'point' | 'comma';
  readonly dates?: 'day-first' | 'month-first';
  readonly encoding?: string;
  readonly time_zone?: string;
  readonly [topic: HeaderTopic | ValueTopic]: string | undefined;
}

export interface ReadOptions {
  readonly market: Pick<Market, 'name' | 'timeZone' | 'zones'>;
  readonly dataset: Dataset;
  readonly conventions?: Conventions;
  /** What prices of a bidding zone that is not the market's do: `check` warns, `run` rejects. */
  readonly foreignZones: 'warn' | 'reject';
  readonly survey?: Survey;
}

export interface Problem {
  /** From 1. A problem of the whole file has line 1. */
  readonly line: number;
  readonly column?: string;
  /** Stands alone: the column, the value, the cause and, where there is one, the remedy. */
  readonly message: string;
}

/** A file counts whole or not at all: where there are errors, there are no rows. */
export interface Reading {
  /** One for each key, in the file's order. */
  readonly rows: readonly CleanRow[];
  readonly warnings: readonly string[];
  /** The conventions that decided, or would have decided, how some cell was read. */
  readonly reliedOn?: readonly (keyof Conventions)[];
  /** Where the header was not understood: a guess at its mapping. */
  readonly proposedHeaders?: readonly MappedHeader[];
  /** Capped; the last then says how many more there were. */
  readonly errors: readonly Problem[];
}
