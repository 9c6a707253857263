import { asHeld } from '../../clearing/as-held.ts';
import { collateral, conventions } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import type { CashWatch } from '../../clearing/payments/typed.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { type Dataset, isTallied } from '../../core/dataset.ts';
import { type Day, eachDay, withinAny } from '../../core/day.ts';
import { type DayIndex, Facts, type Loaded, type Window } from '../../core/facts.ts';
import type { Blobs } from '../../storage/ports.ts';
import { amended } from '../ingest/amendments.ts';
import { type AcceptedFile, acceptedFiles, type Catalog, isEntered } from '../ingest/catalog.ts';
import { loadRows, loadTotals } from '../ingest/load-rows.ts';

const DATASETS_AT_ONCE = 16;

/** A market's facts before any window is chosen. */
export interface Outline {
  /** The whole of each dataset that is not stored by day, and the index of the others. */
  readonly facts: Facts;
  /** The same with these windows. A dataset that has a tally comes as its totals, unless its rows are asked for. */
  with(windows: readonly Window[], needsRows?: (dataset: Dataset) => boolean): Promise<Facts>;
}

export async function loadOutline(
  blobs: Blobs,
  market: Market,
  catalog: Pick<Catalog, 'files'>,
  watch?: CashWatch,
): Promise<Outline> {
  const each = async (
    load: (dataset: Dataset, files: AcceptedFile[]) => Promise<Loaded>,
    beside?: Facts,
  ): Promise<Facts> => {
    const entry = async (dataset: Dataset) =>
      [dataset.name, await load(dataset, acceptedFiles(catalog.files, dataset.name))] as const;
    return new Facts(
      new Map([...(beside?.loaded ?? []), ...(await mapLimit(market.datasets, DATASETS_AT_ONCE, entry))]),
    );
  };
  const whole = await each(async (dataset, files) =>
    dataset.dayOf
      ? { rows: [], part: { ranges: [], index: indexOf(files) } }
      : { rows: await loadRows(blobs, dataset, files) },
  );
  const facts = asHeld(market, withEntries(market, withLatestList(whole, catalog), catalog), watch);
  return {
    facts,
    with: (windows, needsRows) =>
      each(async (dataset, files) => {
        if (!dataset.dayOf) return { rows: facts.all(dataset) };
        const ranges = windows.filter((window) => window.dataset.name === dataset.name);
        const part = { ranges, index: facts.index(dataset) };
        if (!isTallied(dataset) || needsRows?.(dataset))
          return { rows: await loadRows(blobs, dataset, files, ranges), part };
        const days = facts.days(dataset).filter((day) => withinAny(day, ranges));
        return { rows: await loadTotals(blobs, dataset, files, days), part, areTotals: true };
      }, facts),
  };
}

function withEntries({ datasets }: Market, facts: Facts, { files }: Pick<Catalog, 'files'>): Facts {
  const touched = new Set(files.flatMap(({ dataset, accepted }) => (accepted?.amends ? dataset : [])));
  const changed = datasets
    .filter(({ name }) => touched.has(name))
    .map((one) => [one.name, { rows: amended(one, facts.all(one), acceptedFiles(files, one.name)) }] as const);
  return changed.length > 0 ? new Facts(new Map([...facts.loaded, ...changed])) : facts;
}

/** Where each collateral file is the whole list, a holding that the latest one omits has gone. */
function withLatestList(facts: Facts, { files }: Pick<Catalog, 'files'>): Facts {
  if (facts.all(conventions).at(-1)?.collateral !== 'full-list') return facts;
  const names = acceptedFiles(files, collateral.name).map(({ name }) => name);
  const latest = new Set(
    names.slice(
      Math.max(
        names.findLastIndex((name) => !isEntered(name)),
        0,
      ),
    ),
  );
  const rows = (facts.loaded.get(collateral.name)?.rows ?? []).filter(({ file }) => latest.has(file));
  return new Facts(new Map([...facts.loaded, [collateral.name, { rows }]]));
}

function indexOf(files: readonly AcceptedFile[]): DayIndex {
  const index = new Map<string, Set<Day>>();
  for (const [series, ranges] of files.flatMap(({ accepted }) => accepted.index)) {
    const days = index.get(series) ?? new Set<Day>();
    index.set(series, days);
    for (const range of ranges)
      for (const day of range.from === range.to ? [range.from] : eachDay(range)) days.add(day);
  }
  return new Map([...index].map(([series, days]) => [series, [...days].sort()]));
}
