import { contentOf } from '../../controls/files.ts';
import type { Suspect } from '../../controls/suspects.ts';
import { distinct } from '../../core/collections.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Store } from '../../storage/ports.ts';
import { loadRows, visitRows } from '../ingest/load-rows.ts';
import { versionBefore } from '../ingest/withdraw-version.ts';
import type { Prepared } from './calculate.ts';

/**
 * Whoever brought a version of a file with that row in it, and the last version `before` it came. Saving a file again does
 * not take a slip from its author.
 */
export async function rowHistory(
  {
    store,
    context,
    grounds,
  }: {
    readonly store: Store;
    readonly context: Pick<Prepared['context'], 'market'>;
    readonly grounds: Pick<Prepared['grounds'], 'catalog'>;
  },
  { file, line }: Pick<Suspect, 'file' | 'line'>,
) {
  const entry = grounds.catalog.files.find(({ name }) => name === file);
  const dataset = context.market.datasets.find(({ name }) => name === entry?.dataset);
  if (!entry?.accepted || !dataset) return undefined;
  const people = [entry.accepted.by];
  let before = await versionBefore(store, context.market, grounds.catalog, entry);
  const onLine: AnyFact[] = [];
  await visitRows(store.blobs, dataset, [{ ...entry, accepted: entry.accepted }], undefined, (one) => {
    if (one.line === line) onLine.push(one);
  });
  const [row] = onLine;
  const day = row && dataset.dayOf?.(row);
  const days = day ? [{ from: day, to: day }] : undefined;
  const seen = new Set([entry.accepted.sha256]);
  while (row && before && !seen.has(before.sha256)) {
    seen.add(before.sha256);
    const then = await loadRows(store.blobs, dataset, [{ ...entry, accepted: before }], days);
    if (!then.some((one) => contentOf(one) === contentOf(row))) break;
    people.push(before.by);
    before = await versionBefore(store, context.market, grounds.catalog, { ...entry, accepted: before });
  }
  return { dataset, row, days, before, broughtBy: distinct(people.flatMap((by) => by ?? [])) };
}
