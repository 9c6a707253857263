import { collateral, events } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { laidOver } from '../../clearing/scenarios/amend.ts';
import { distinct } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import { formatMoney } from '../../core/money.ts';
import type { Store } from '../../storage/ports.ts';
import { loadAmended } from '../ingest/amendments.ts';
import { acceptedFiles, readCatalog } from '../ingest/catalog.ts';
import { type Occasion, readBook } from '../run/book.ts';
import { prepare } from '../run/calculate.ts';
import { laterDay, type Vantage } from '../run/later-day.ts';
import { changedFiles, differing } from '../run/touched.ts';
import type { Changed } from './logged-changes.ts';

/** A figure of a run that has yet to be made, without the act and with it. */
export interface ChangedLater extends Changed {
  readonly on: Day;
}

/** Each is two calculations of the whole market. */
const MOST_DAYS = 3;
const BEGINNINGS = ['from', 'opened_on', 'deposited_on', 'released_on'];

/** The first days on which changed rows count that the latest run cannot show. */
async function daysAhead(before: Store, after: Store, market: Market, { date, today }: Occasion): Promise<Day[]> {
  const [earlier, later] = [await readCatalog(before, market.name), await readCatalog(after, market.name)];
  const days: Day[] = [];
  for (const dataset of market.datasets) {
    const [was, is] = [acceptedFiles(earlier.files, dataset.name), acceptedFiles(later.files, dataset.name)];
    const changed = changedFiles(was, is);
    if (changed.length === 0) continue;
    if (dataset.dayOf) {
      const ranges = changed.flatMap(({ accepted }) => accepted.index.flatMap(([, own]) => own));
      if (ranges.some(({ to }) => to > date)) days.push(addDays(date, 1));
      continue;
    }
    const rows = differing(await loadAmended(before.blobs, dataset, was), await loadAmended(after.blobs, dataset, is));
    // Collateral counts by the day on which a run is made, and all else by its business date.
    const seen = dataset.name === collateral.name ? today : date;
    for (const name of dataset.name === events.name ? ['date'] : BEGINNINGS)
      days.push(...distinct(rows.map((row) => String(row[name] ?? ''))).filter((day) => day > seen));
  }
  return distinct(days).sort().slice(0, MOST_DAYS);
}

/** The figures of coming runs as the forecast has them, by day, holder and name. */
async function figuresOn(store: Store, market: Market, latest: Occasion, days: readonly Day[]) {
  const state = { catalog: await readCatalog(store, market.name), book: (await readBook(store, market.name)).book };
  const contextOn: Vantage['contextOn'] = async (occasion, layers) =>
    (await prepare(store, market, state, occasion, (facts) => laidOver(facts, layers))).context;
  const today = await contextOn(latest, []);
  const figures = new Map<string, string>();
  for (const day of days) {
    const { requirements, currency } = (await laterDay({ today, ledger: today.ledger, contextOn }, day)).assessment;
    for (const row of requirements)
      for (const what of ['required', 'collateral', 'shortfall'] as const)
        figures.set(JSON.stringify([day, holderOf(row), what]), formatMoney(row[what], currency));
  }
  return figures;
}

/** What a change of files will do on the day on which it takes effect. Where nothing is dated ahead, nothing is worked out. */
export async function laterEffect(before: Store, after: Store, market: Market): Promise<ChangedLater[]> {
  const latest = (await readBook(after, market.name)).book.latest;
  if (!latest || !(await readBook(before, market.name)).book.latest) return [];
  const occasion = { date: latest.date, today: latest.today, asOf: latest.asOf };
  const days = await daysAhead(before, after, market, occasion);
  if (days.length === 0) return [];
  const [was, is] = [await figuresOn(before, market, occasion, days), await figuresOn(after, market, occasion, days)];
  return distinct([...was.keys(), ...is.keys()])
    .filter((key) => was.get(key) !== is.get(key))
    .map((key) => {
      const [on, subject, what] = JSON.parse(key) as [Day, string, string];
      return { market: market.name, on, subject, what, before: was.get(key) ?? null, after: is.get(key) ?? null };
    });
}
