import type { Market } from '../../../shared/clearing/market.ts';
import { deskPath } from '../links.ts';

type Row = Readonly<Record<string, string | null | undefined>>;

const given = (row: Row): Record<string, string> =>
  Object.fromEntries(Object.entries(row).flatMap(([name, value]) => (value ? [[name, value]] : [])));

export const hasDataset = ({ datasets }: Market, name: string): boolean => datasets.some((one) => one.name === name);

export const defaultsPath = (market: Market, query: Row = {}): string => deskPath(market, 'defaults', given(query));

/** The entry form for a row, filled in as far as it is known. */
export const entryPath = (market: Market, dataset: string, row: Row = {}): string =>
  deskPath(market, `enter/${dataset}`, { ...given(row), back: defaultsPath(market) });
