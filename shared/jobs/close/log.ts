import type { Moment } from '../../core/time.ts';
import { type Log, type LogEntry, lastEntry } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { type BlobKey, getBlob } from '../../storage/records.ts';

// One entry closes a period, and fixes its figures. Its papers take minutes, and follow in entries of their own.

export interface ClosedPeriod {
  readonly period: string;
  readonly at: Moment;
  /** Not set if the schedule closed it. */
  readonly by?: string;
  /** The latest run at the time. Its papers are made from what that run knew. */
  readonly run: number;
  /** The quarter that closed this month, and whose statement its members have had. Its own papers are mailed to nobody. */
  readonly closedWith?: string;
  /** The statements so far, in order of member. Each key is of a `Shelf`. */
  readonly pieces: readonly { readonly through: string; readonly key: BlobKey }[];
  /** The house's own papers, each an `Attachment`. They come last. */
  readonly papers?: readonly { readonly name: string; readonly key: BlobKey }[];
}

/** For each member, a list of `Attachment`. */
export type Shelf = readonly (readonly [member: string, files: BlobKey])[];

/** All that a market has closed. */
export interface Register {
  /** The `Books` of each month that was closed, by itself or with its quarter. */
  readonly months: Readonly<Record<string, BlobKey>>;
  /** In the order of closing. */
  readonly periods: readonly ClosedPeriod[];
}

export interface ClosingEntry extends LogEntry {
  readonly period: string;
  readonly step: 'closed' | 'requested' | 'statements' | 'papers';
  /** The `Register` after it. */
  readonly register: BlobKey;
}

export const closingsLog = (market: string): Log<ClosingEntry> => ({ pk: `closings#${market}` });

export async function readRegister(store: Store, market: string): Promise<Register & { readonly revision: number }> {
  const last = await lastEntry(store.table, closingsLog(market));
  const register = last ? await getBlob<Register>(store.blobs, last.data.register) : { months: {}, periods: [] };
  return { ...register, revision: last?.revision ?? 0 };
}

export const closedIn = ({ periods }: Register, name: string): ClosedPeriod | undefined =>
  periods.find(({ period }) => period === name);

export const unissuedIn = ({ periods }: Register): ClosedPeriod | undefined => periods.find(({ papers }) => !papers);
