import type { CleanRow } from '../core/dataset.ts';
import type { Conventions, ValueTopic } from './drop.ts';
import type { Pass } from './formats/table.ts';
import { codeOf } from './near-match.ts';

// Each code is a convention of its own, so that a changed meaning reads again only the files that have that code.
const topicOf = (dataset: unknown, column: unknown, code: unknown): ValueTopic =>
  `value ${dataset} ${column} ${codeOf(String(code))}`;

/** The rows of a market's `values` files, oldest first, as conventions. */
export const valueConventions = (rows: readonly Omit<CleanRow, 'line'>[]): Conventions =>
  Object.fromEntries(rows.map(({ dataset, column, value, means }) => [topicOf(dataset, column, value), String(means)]));

/** What the house has said that a code means. The reading relies on that, even where it has said nothing. */
export function meaningOf({ options, findings }: Pass, column: string, code: string): string | undefined {
  const topic = topicOf(options.dataset.name, column, code);
  findings.reliedOn.add(topic);
  return options.conventions?.[topic];
}
