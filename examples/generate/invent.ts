import type { Day } from '../../shared/core/day.ts';

/** One member of each market is called on the example's last day, and reads its own language. */
export const LANGUAGE_OF: Readonly<Record<string, string>> = {
  THALIA: 'el',
  TOMORR: 'sq',
  ROPOTAMO: 'bg',
  TAUERN: 'de',
};

/** The example's run: every day from `EXAMPLE_FROM` to `EXAMPLE_DATE`, a day on which both default funds are set. */
export const EXAMPLE_FROM: Day = '2026-09-10';
export const EXAMPLE_DATE: Day = '2026-10-01';

/** File contents by their path inside a market's folder. */
export type ExampleFiles = Record<string, string>;

export interface Random {
  /** From `low` up to, but not including, `high`. */
  between(low: number, high: number): number;
  normal(mean: number, deviation: number): number;
}

/** A linear congruential generator: the same seed always invents the same figures. */
export function seeded(seed: number): Random {
  let state = seed >>> 0;
  const next = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  return {
    between: (low, high) => low + (high - low) * next(),
    // The sum of twelve uniform draws needs no library function whose last digit could differ between machines.
    normal: (mean, deviation) => mean + deviation * (Array.from({ length: 12 }, next).reduce((a, b) => a + b) - 6),
  };
}

type Cell = string | number | boolean | undefined;

export function csv(rows: readonly Readonly<Record<string, Cell>>[]): string {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cell = (value: Cell = ''): string =>
    /[",\n]/.test(`${value}`) ? `"${`${value}`.replaceAll('"', '""')}"` : `${value}`;
  return `${[names, ...rows.map((row) => names.map((name) => cell(row[name])))].map((cells) => cells.join(',')).join('\n')}\n`;
}
