import type { Day } from './day.ts';
import type { Moment } from './time.ts';

/** What a cell must hold. The readers in `drops/` turn each spelling of it into the one clean form. */
export type ColumnType =
  | { readonly kind: 'id' | 'text' | 'emails' | 'day' | 'month' | 'instant' | 'boolean' }
  /** `time` is a clock time, `HH:MM`. A `deadline` is a day, or a day and a time: `YYYY-MM-DDTHH:MM` in market time. */
  | { readonly kind: 'time' | 'deadline' }
  | { readonly kind: 'decimal'; readonly unit: string; readonly min?: string; readonly max?: string }
  | { readonly kind: 'integer'; readonly min?: number; readonly max?: number }
  /** Matched in any case and spacing. `synonyms` maps further spellings to a choice. */
  | {
      readonly kind: 'choice';
      readonly choices: readonly string[];
      readonly synonyms?: Readonly<Record<string, string>>;
    }
  /** Nested data: native in JSON Lines, JSON text in a cell. `parse` returns the clean value or throws the cause. */
  | { readonly kind: 'json'; readonly parse: (value: unknown) => unknown }
  /** Its type depends on the rest of the row, as a parameter's value does on its name. Clean values are strings. */
  | { readonly kind: 'varying'; readonly typeFor: (row: Readonly<Record<string, unknown>>) => ColumnType };

export interface Column<T = unknown> {
  readonly type: ColumnType;
  readonly description: string;
  /** Part of what identifies a row. */
  readonly key?: boolean;
  /** May be absent or empty. */
  readonly optional?: boolean;
  /** Stands in for an absent or empty cell. */
  readonly fallback?: T;
  /** Other headers that mean this column. */
  readonly aliases?: readonly string[];
  /** A code of the house's that means one of these choices is a thing of its own, so the row keeps it in that column. */
  readonly keepsCode?: { readonly of: readonly string[]; readonly in: string };
}

type Choices<C extends string> = Readonly<Record<string, NoInfer<C>>>;

export const column = {
  /** Text that names something. It keeps its case and its leading zeros. */
  id: (description: string): Column<string> => ({ type: { kind: 'id' }, description }),
  text: (description: string): Column<string> => ({ type: { kind: 'text' }, description }),
  /** One or more ASCII addresses. The clean form joins them with a comma and a space. */
  emails: (description: string): Column<string> => ({ type: { kind: 'emails' }, description }),
  day: (description: string): Column<Day> => ({ type: { kind: 'day' }, description }),
  /** `YYYY-MM`. */
  month: (description: string): Column<string> => ({ type: { kind: 'month' }, description }),
  /** The clean form is a UTC instant. */
  instant: (description: string): Column<Moment> => ({ type: { kind: 'instant' }, description }),
  time: (description: string): Column<string> => ({ type: { kind: 'time' }, description }),
  deadline: (description: string): Column<string> => ({ type: { kind: 'deadline' }, description }),
  boolean: (description: string): Column<boolean> => ({ type: { kind: 'boolean' }, description }),
  /** The clean form is a plain decimal string. */
  decimal: (description: string, unit: string, bounds: { min?: string; max?: string } = {}): Column<string> => ({
    type: { kind: 'decimal', unit, ...bounds },
    description,
  }),
  integer: (description: string, bounds: { min?: number; max?: number } = {}): Column<number> => ({
    type: { kind: 'integer', ...bounds },
    description,
  }),
  choice: <const C extends string>(description: string, choices: readonly C[], synonyms?: Choices<C>): Column<C> => ({
    type: { kind: 'choice', choices, synonyms },
    description,
  }),
  json: <T>(description: string, parse: (value: unknown) => T): Column<T> => ({
    type: { kind: 'json', parse },
    description,
  }),
};

export const key = <T>(base: Column<T>): Column<T> => ({ ...base, key: true });
export const optional = <T>(base: Column<T>): Column<T | undefined> => ({ ...base, optional: true });
export const orElse = <T>(base: Column<T>, fallback: NoInfer<T>): Column<T> => ({ ...base, optional: true, fallback });
export const alias = <T>(base: Column<T>, ...aliases: string[]): Column<T> => ({ ...base, aliases });
