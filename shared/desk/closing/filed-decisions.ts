import type { Market } from '../../clearing/market.ts';
import { dismisses } from '../../clearing/payments/datasets.ts';
import { paymentsOf } from '../../clearing/payments/entries.ts';
import type { Day } from '../../core/day.ts';
import type { AnyFact, Facts } from '../../core/facts.ts';
import { formatMoney } from '../../core/money.ts';
import { acceptedFiles, catalogAt } from '../../jobs/ingest/catalog.ts';
import { loadRows } from '../../jobs/ingest/load-rows.ts';
import type { StoredRun } from '../../jobs/run/book.ts';
import type { Store } from '../../storage/ports.ts';

/** A line under "Reviews and decisions". */
export interface Decided {
  readonly date: Day;
  readonly what: string;
  readonly by?: string;
  readonly summary: string;
}

type Wording = (row: AnyFact, facts: Facts) => [what: string, summary: string];

/** The decisions that are rows of a dataset. */
const WORDINGS: Readonly<Record<string, Wording>> = {
  assignments({ entry, amount, purpose, account, member }, facts) {
    const found = paymentsOf(facts).find(({ id, aliases = [] }) => [id, ...aliases].includes(String(entry)));
    const which = found
      ? `the bank entry of ${found.bookedOn} for ${found.amount} ${found.currency}`
      : `bank entry ${entry}`;
    const what = amount ? `${formatMoney(String(amount))} of ${which}` : which;
    return dismisses(String(purpose)) ? ['dismiss', what] : ['assign', `${what}, to ${account ?? member} (${purpose})`];
  },
  defaults: ({ id, member, amount, ended_on: end }) => [
    'default',
    `${id} of ${member}, for ${formatMoney(String(amount))}${end ? `, ended on ${end}` : ''}`,
  ],
};

/** Each on the day of the first run that had its row. The runs are those from a day on, after the last one before it. */
export async function filedDecisions(
  store: Store,
  { market, facts }: { readonly market: Market; readonly facts: Facts },
  runs: readonly StoredRun[],
  from: Day,
): Promise<Decided[]> {
  const [decided, known] = [[] as Decided[], new Set<string>()];
  for (const [at, { entry }] of runs.entries()) {
    const { catalog, today: date } = entry.inputs;
    if (catalog.revision === runs[at - 1]?.entry.inputs.catalog.revision) continue;
    const { files } = await catalogAt(store, catalog);
    for (const dataset of market.datasets) {
      const wording = WORDINGS[dataset.name];
      if (!wording) continue;
      const own = acceptedFiles(files, dataset.name);
      for (const row of await loadRows(store.blobs, dataset, own)) {
        const key = JSON.stringify([dataset.name, ...Object.keys(dataset.columns).map((name) => row[name])]);
        if (known.has(key)) continue;
        known.add(key);
        if (date < from) continue;
        const [what, summary] = wording(row, facts);
        const by = own.find(({ name }) => name === row.file)?.accepted.by;
        decided.push({
          date,
          what: `Decision: ${what}`,
          by,
          summary: row.reason ? `${summary}: ${row.reason}` : summary,
        });
      }
    }
  }
  return decided;
}
