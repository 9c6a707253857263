import { houseFiguresOf } from '../../clearing/house-figures.ts';
import type { CleanRow } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import type { Currency } from '../../core/money.ts';
import type { Conventions, DropFile, Reading } from '../../drops/drop.ts';
import { isTotalRow } from '../../drops/rows/row-shape.ts';
import { directoryOf } from '../../jobs/access/directory.ts';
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
  const { names, accountsOf } = await directoryOf(store, market);
  const known = new Set([...names.keys()].flatMap((member) => [member, ...accountsOf(member)]));
  const dataset = { ...houseFiguresOf(market.datasets), isUnknown: (id: string) => !known.has(id) };
  const reading = await readHashed(market, { file, dataset }, conventions);
  const { errors, proposedHeaders, sha256 } = reading;
  // The reader takes a row with a date for data, and each day may have its total.
  const isTotal = ({ account, member = '' }: TheirRow): boolean =>
    isTotalRow([account ?? member]) && dataset.isUnknown(account ?? member);
  const all = reading.rows as readonly (CleanRow & TheirRow)[];
  const rows = all.filter((row) => !isTotal(row));
  return {
    ...{ file: file.name, sha256, proposedHeaders, rows },
    warnings: [...reading.warnings, ...(rows.length < all.length ? ["Each day's row of totals was ignored"] : [])],
    errors: rows.length + errors.length === 0 ? [{ line: 1, message: 'The file has no figures' }] : errors,
  };
}
