import { contextFor } from '../../clearing/context.ts';
import { collateral } from '../../clearing/datasets.ts';
import { allDraws } from '../../clearing/defaults/terms.ts';
import { demands } from '../../clearing/guarantees/datasets.ts';
import type { Context, Market } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { betweenVersions } from '../../clearing/movements/corrections.ts';
import { custodyOf } from '../../clearing/movements/custody.ts';
import { type History, itemKey, type Movement } from '../../clearing/movements/movement.ts';
import { bank } from '../../clearing/payments/datasets.ts';
import { type Item, ownerOf } from '../../clearing/payments/typed.ts';
import { type Progress, RELEASE_KINDS } from '../../clearing/releases/progress.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { decimal, money, sum } from '../../core/money.ts';
import type { Store } from '../../storage/ports.ts';
import { acceptedFiles, type CatalogFile, catalogAt, filesFingerprint } from '../ingest/catalog.ts';
import { bookAt, type StoredRun } from './book.ts';
import { loadOutline } from './load-facts.ts';
import { cashWatch, ledgerOn } from './read-ledger.ts';
import { runsSince } from './run-log.ts';

/** An item may leave the files once it has been realised. What was realised of it had been deposited all the same. */
function spentIn(movements: readonly Movement[], rows: readonly Item[]): Movement[] {
  const gone = movements.filter(({ drawnFrom, item }) => drawnFrom && !rows.some(({ id }) => id === item));
  return [...groupBy(gone, ({ item }) => item).values()].flatMap(([first, ...more]): Movement[] => {
    if (!first?.drawnFrom) return [];
    const size = sum([first, ...more].map((one) => one.size)).neg();
    const date = first.drawnFrom.deposited_on;
    return [{ ...first, date, kind: 'deposit', size: first.unit === 'MWh' ? size.toFixed() : money(size) }];
  });
}

const typedIn = (files: readonly CatalogFile[]) => acceptedFiles(files, collateral.name);

/**
 * Every movement as a run and those before it have seen them, with that run's context. Before `from`, an amount that
 * was typed over is taken to have always been so.
 */
export async function movementHistory(
  store: Store,
  market: Market,
  last: StoredRun,
  from: Day,
): Promise<History & { readonly context: Context }> {
  const { date, today, catalog } = last.entry.inputs;
  const book = await bookAt(store.blobs, last.entry.book);
  const ledger = await ledgerOn(store, market, book, date);
  const contextOf = async (files: readonly CatalogFile[]): Promise<Context> => {
    const { facts } = await loadOutline(store.blobs, market, { files }, cashWatch(book, ledger, today));
    return contextFor(market, facts, date, { today, ledger });
  };
  const { files } = await catalogAt(store, catalog);
  const context = await contextOf(files);
  // Only the collateral files go back in time, and their rows do not rest on the bank's.
  const others = files.filter(({ dataset }) => dataset !== collateral.name && dataset !== bank.name);

  // Cash that follows from a demand is in no version of them.
  const ofDemands = new Set(acceptedFiles(files, demands.name).map(({ name }) => name));
  const isTyped = ({ entry, kind, file }: Movement): boolean =>
    !entry && !ofDemands.has(file) && (kind === 'deposit' || kind === 'return' || kind === 'transfer');

  const drawnOn = allDraws(context.commitments).map(({ item }) => ownerOf(item as Item));
  const rows = new Map<string, readonly Item[]>();
  const allOf = (version: Context): Movement[] =>
    distinct([...custodyOf(version).holders(), ...drawnOn]).flatMap((holder) => {
      for (const [item, own] of groupBy(custodyOf(version).rowsOf(holder), ({ id }) => id))
        rows.set(itemKey(holder, item), own);
      const own = custodyOf(version).movementsOf(holder);
      const spent = spentIn(own, custodyOf(version).rowsOf(holder));
      for (const { item, drawnFrom } of spent) if (drawnFrom) rows.set(itemKey(holder, item), [drawnFrom]);
      return [...own, ...spent];
    });
  const typed: Movement[][] = [];
  let seen: { catalog: number; files: string; movements: Movement[] } | undefined;
  for (const { inputs } of (await runsSince(store.table, market.name, last, from)).map(({ entry }) => entry)) {
    if (inputs.catalog.revision === seen?.catalog) continue;
    const own = typedIn((await catalogAt(store, inputs.catalog)).files);
    const version = { catalog: inputs.catalog.revision, files: filesFingerprint(own) };
    if (version.files !== seen?.files) {
      const isLast = version.files === filesFingerprint(typedIn(files));
      const movements = allOf(isLast ? context : await contextOf([...others, ...own])).filter(isTyped);
      typed.push(betweenVersions(seen?.movements ?? [], movements, inputs.today));
      seen = { ...version, movements };
    } else seen = { ...seen, ...version };
  }

  const typedDown = new Set(
    ledger.commitments.flatMap(({ kind, holder, terms }) =>
      RELEASE_KINDS.includes(kind) && holder
        ? ((terms as Progress).returns ?? []).flatMap((one) => (one.isTyped ? `${holderOf(holder)} ${one.date}` : []))
        : [],
    ),
  );
  const named = (one: Movement): Movement =>
    one.kind === 'correction' && decimal(one.size).isNeg() && typedDown.has(`${one.holder} ${one.date}`)
      ? { ...one, kind: 'return', corrects: undefined }
      : one;
  const movements = [...typed.flat().map(named), ...allOf(context).filter((one) => !isTyped(one))];
  return { context, movements, rows };
}
