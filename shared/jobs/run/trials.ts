import { contextFor } from '../../clearing/context.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import { collateral, parameterRows } from '../../clearing/datasets.ts';
import { type Context, coverOf } from '../../clearing/market.ts';
import { bank } from '../../clearing/payments/datasets.ts';
import { crossingsOf } from '../../clearing/scenarios/desk-rules.ts';
import { isAmong, shareOf } from '../../clearing/scenarios/share.ts';
import { isTallied } from '../../core/dataset.ts';
import type { Sourced } from '../../core/explanation.ts';
import { type AnyFact, Facts } from '../../core/facts.ts';
import type { Override } from '../../core/parameters.ts';
import type { Store } from '../../storage/ports.ts';
import { acceptedFiles, type Catalog, type CatalogFile } from '../ingest/catalog.ts';
import { visitRows } from '../ingest/load-rows.ts';
import type { Occasion } from './book.ts';
import type { Amend, Prepared } from './calculate.ts';
import { changedSince } from './files-since.ts';
import { type Grounds, loadContext } from './load-context.ts';
import { loadOutline } from './load-facts.ts';
import { shareLoader } from './load-share.ts';

export type Cover = ReadonlyMap<string, Requirement>;

/** How a calculation that is not stored differs from the run's own. */
export interface Trial {
  readonly on?: Pick<Context, 'date' | 'today'>;
  readonly parameters?: readonly Override[];
  readonly withoutFiles?: readonly string[];
  readonly withoutRow?: Sourced;
  /** What counts in that row's place. */
  readonly instead?: AnyFact;
  /** Earlier versions of some files. */
  readonly versions?: readonly Version[];
  /** Only these members are worked out. Left out: the whole market. */
  readonly members?: readonly string[];
}

/** With no `accepted`, the file had no version that counted. */
export type Version = Pick<CatalogFile, 'name' | 'accepted'>;

export function withVersions(files: readonly CatalogFile[], versions: readonly Version[]): CatalogFile[] {
  const earlier = new Map(versions.map(({ name, accepted }) => [name, accepted]));
  return files.map((file) => (earlier.has(file.name) ? { ...file, accepted: earlier.get(file.name) } : file));
}

/** The files that count otherwise now, each with the version that an earlier catalog had. */
export const asBefore = (before: Catalog, now: Catalog): CatalogFile[] =>
  now.files
    .filter(changedSince(before))
    .map((file) => ({ ...file, accepted: before.files.find(({ name }) => name === file.name)?.accepted }));

export async function coverOn(store: Store, prepared: Prepared, trial: Trial): Promise<Cover> {
  const { context, grounds } = prepared;
  const { on = context, withoutFiles = [], withoutRow, versions = [] } = trial;
  const { market, asOf } = context;
  const files = withVersions(grounds.catalog.files, versions).filter(({ name }) => !withoutFiles.includes(name));
  const tried = { ...grounds, catalog: { ...grounds.catalog, files }, restated: true };
  const occasion = { date: on.date, today: on.today, asOf };
  const amend = amendmentOf(trial, files.find(({ name }) => name === withoutRow?.file)?.dataset);
  const loaded =
    (trial.members && (await shareOn(store, { context, grounds: tried }, occasion, trial.members, amend))) ??
    (await loadContext(store.blobs, market, tried, occasion, amend));
  const left = [...withoutFiles, ...versions.map(({ name }) => name), ...(withoutRow ? [withoutRow.file] : [])];
  return coverOf(
    market.assess({ ...loaded, rejected: [...(context.rejected ?? []), ...left.map((file) => ({ file }))] }),
  );
}

function amendmentOf({ parameters, withoutRow, instead }: Trial, dataset = ''): Amend {
  const counts = ({ file, line }: Sourced): boolean => file !== withoutRow?.file || line !== withoutRow.line;
  // The rules read the bank's entries as rows of collateral.
  const [name, standIn] = dataset === bank.name ? [collateral.name, []] : [dataset, instead ?? []];
  return (facts) => {
    const loaded = new Map(facts.loaded);
    if (parameters) loaded.set(parameterRows.name, { rows: parameters.map((row) => ({ ...row })) });
    const own = loaded.get(name);
    if (own) loaded.set(name, { ...own, rows: own.rows.flatMap((row) => (counts(row) ? [row] : standIn)) });
    return parameters || own ? new Facts(loaded) : facts;
  };
}

/** The context of some members' share of the files. Undefined on a day on which their figures rest on everybody's. */
async function shareOn(
  { blobs }: Store,
  { context, grounds }: { context: Context; grounds: Grounds },
  { date, today, asOf }: Occasion,
  members: readonly string[],
  amend: Amend,
): Promise<Context | undefined> {
  const { market } = context;
  const { catalog } = grounds;
  const crossings = crossingsOf(market);
  const share = shareOf((await loadOutline(blobs, market, catalog, grounds.cash)).facts, members, crossings);
  const gaps = context.gaps.filter(({ review }) => !review);
  const given = { today, asOf, gaps, ledger: share.ledgerOf(grounds.ledger), only: share.accounts, restated: true };
  const bare = contextFor(market, amend(share.facts), date, given);
  if (crossings?.needsEveryone?.(bare)) return undefined;
  const { windows } = market.needs(bare);
  const loaded = new Map((await shareLoader(blobs, market.datasets, catalog, share)(windows)).loaded);
  // An amendment works on rows, so what it touches cannot stay totals.
  for (const dataset of market.datasets.filter(isTallied)) {
    const { name } = dataset;
    const part = loaded.get(name)?.part;
    if (bare.facts.loaded.get(name) === share.facts.loaded.get(name)) continue;
    const rows: AnyFact[] = [];
    const isOwn = (row: AnyFact): boolean => isAmong(share.read, row);
    await visitRows(blobs, dataset, acceptedFiles(catalog.files, name), part?.ranges, (row) => rows.push(row), isOwn);
    loaded.set(name, { rows, part });
  }
  return contextFor(market, amend(new Facts(loaded)), date, given);
}

export type Trials = (trial: Trial) => Promise<Cover>;

/** Makes each trial once, for these members unless it says otherwise. One that changes nothing gives the run's own cover. */
export function trialsOf(store: Store, prepared: Prepared, cover: Cover, members: readonly string[]): Trials {
  const changesOf = ({
    on = prepared.context,
    parameters,
    withoutFiles = [],
    withoutRow,
    instead,
    versions = [],
  }: Trial) =>
    JSON.stringify([
      ...[on.date, on.today, parameters, withoutFiles.toSorted(), withoutRow, instead],
      versions.map(({ name, accepted }) => [name, accepted?.sha256]),
    ]);
  const made = new Map<string, Cover>();
  return async (asked) => {
    const trial = { members, ...asked };
    if (changesOf(trial) === changesOf({})) return cover;
    const key = `${changesOf(trial)} ${trial.members}`;
    const outcome = made.get(key) ?? (await coverOn(store, prepared, trial));
    made.set(key, outcome);
    return outcome;
  };
}
