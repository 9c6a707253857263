import { houseFiguresOf } from '../../clearing/house-figures.ts';
import type { CleanRow } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import type { Currency } from '../../core/money.ts';
import type { Conventions, DropFile, Reading } from '../../drops/drop.ts';
import { readCatalog } from '../../jobs/ingest/catalog.ts';
import { readHashed } from '../../jobs/ingest/read-hashed.ts';
import { conventionsOf } from '../../jobs/ingest/stated-conventions.ts';
import type { OpenMarket } from '../stored-runs.ts';

export interface TheirRow {
  readonly line: number;
  readonly account?: string;
  readonly member?: string;
  readonly date?: Day;
  readonly required: string;
  readonly collateral?: string;
  readonly currency?: Currency;
}

export interface Theirs extends Pick<Reading, 'errors' | 'warnings' | 'proposedHeaders'> {
  readonly file: string;
  readonly sha256: string;
  readonly rows: readonly TheirRow[];
}

/** Reads the house's file as a drop is read: by the market's conventions and mappings, and any that are `stated`. */
export async function readTheirs({ store, market }: OpenMarket, file: DropFile, stated?: Conventions): Promise<Theirs> {
  const { files } = await readCatalog(store, market.name);
  const conventions = { ...(await conventionsOf(store.blobs, files)), ...stated };
  const drop = { file, dataset: houseFiguresOf(market.datasets), arrival: { droppedAt: 0 } };
  const { rows, errors, warnings, proposedHeaders, sha256 } = await readHashed(market, drop, conventions);
  const isEmpty = rows.length + errors.length === 0;
  return {
    ...{ file: file.name, sha256, warnings, proposedHeaders, rows: rows as readonly (CleanRow & TheirRow)[] },
    errors: isEmpty ? [{ line: 1, message: 'The file has no figures' }] : errors,
  };
}
