import type { ReviewDecision } from '../../clearing/commitments/decision.ts';
import { compareText } from '../../core/collections.ts';
import type { Day, DayRange } from '../../core/day.ts';
import { sha256 } from '../../core/digest.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Conventions, Problem } from '../../drops/drop.ts';
import { type Log, type LogEntry, lastEntry } from '../../storage/log.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import type { BlobKey } from '../../storage/records.ts';
import { getCatalog } from './sections.ts';

/** An entered row, with the row that it changed as that then stood. */
export interface Amendment {
  readonly was: AnyFact;
  readonly is: AnyFact;
}

/** When a version of a file was dropped. */
export interface Arrival {
  /** The object's own time, in epoch milliseconds. */
  readonly droppedAt: number;
  /** From the S3 event. It orders the versions of one key that share a time. */
  readonly sequencer?: string;
  /** For a re-driven version, which has no sequencer: the ids of all earlier versions of its key and second. */
  readonly earlier?: readonly string[];
  readonly versionId?: string;
  /** S3's principal, or the local user. Format 1 has none. */
  readonly by?: string;
  /** Its bytes in base64, if a person uploaded or entered it. */
  readonly original?: BlobKey;
  /** Of an entry: those of its rows that change one which was there. */
  readonly amends?: readonly Amendment[];
}

export interface Version extends Arrival {
  readonly sha256: string;
}

/** Some of a file's rows. */
export interface Part {
  readonly key: BlobKey;
  /** Its first and last day, in a dataset that is stored by day. */
  readonly days?: DayRange;
}

/** The rows that count of a file and of some that came just before it. */
export interface Merge {
  /** The `filesFingerprint` of those files. */
  readonly files: string;
  /** How many they are. Left out, they are all of the dataset's up to there. */
  readonly count?: number;
  readonly parts: readonly Part[];
}

export interface Contents {
  readonly rows: number;
  readonly parts: readonly Part[];
  /** The days that each series has rows on. */
  readonly index: readonly (readonly [series: string, days: readonly DayRange[]])[];
  /** The conventions that its reading relied on, each as it was then stated. Format 1 did not record them. */
  readonly reliedOn?: readonly (readonly [keyof Conventions, unknown])[];
  /** The accounts and members that its rows name, in a dataset that is stored by day. */
  readonly names?: BlobKey;
  readonly merged?: Merge;
}

/** A version that a review took out, and what was doubted in it. */
export interface RejectedVersion {
  readonly version: Version & Contents;
  readonly review: string;
  /** The day on which the review opened. */
  readonly on: Day;
  readonly line: number | null;
  /** What was doubted: that line, all rows of its day, or all that changed a row that was there. */
  readonly doubted: 'line' | 'day' | 'changes';
}

/** What is known of one file name. */
export interface CatalogFile {
  /** `MARKET/DATASET/name.ext` or `MARKET/DATASET.ext`. */
  readonly name: string;
  /** Empty if its path names no dataset. */
  readonly dataset: string;
  /** The latest version, whatever became of it. */
  readonly latest: Version;
  /** The version whose rows count. */
  readonly accepted?: Version & Contents;
  /** Why the latest version was rejected, until it is replaced or withdrawn. */
  readonly errors?: readonly Problem[];
  /** The file in the folder could not be read. `errors` says why, unless the operator has withdrawn that. */
  readonly unreadable?: true;
  /** This version and all before it are withdrawn. */
  readonly withdrawn?: Version;
  /** Kept until a later version is accepted. */
  readonly rejected?: RejectedVersion;
}

/** Every file of a market at one moment. A run pins one, and so pins its inputs. */
export interface Catalog {
  /** Its place in the market's log of drops; 0 before the first. */
  readonly revision: number;
  readonly key: BlobKey | null;
  readonly files: readonly CatalogFile[];
}

export interface FileChange {
  readonly file: string;
  readonly outcome: 'accepted' | 'rejected' | 'withdrawn';
  readonly version: Version;
  readonly rows?: number;
  readonly errors?: readonly Problem[];
  /** The reader's warnings, and the figures that the change replaced or removed. */
  readonly notes: readonly string[];
  /** Replaced and removed figures beyond those of `notes`, for the audit trail. */
  readonly furtherNotes?: readonly string[];
  /** Whether it replaced or removed a figure. */
  readonly corrects?: true;
  /** An earlier version counts again, by the decision of whoever `version` names. */
  readonly restored?: true;
  /** The parameter rows that it adds. In format 1, all of the file's. */
  readonly settings?: readonly string[];
  /** The operator's reason for a withdrawal. */
  readonly reason?: string;
  /** Who withdrew it. The uploader is in `version`. */
  readonly by?: string;
  /** Set where a file that had come earlier was read again: who changed how it is read. */
  readonly rereadBy?: string;
}

export const causedBy = ({ outcome, by, version, rereadBy }: FileChange): string | undefined =>
  outcome === 'withdrawn' ? by : (rereadBy ?? version.by);

export interface DropsEntry extends LogEntry {
  readonly catalog: BlobKey;
  /** A list of `FileChange`. */
  readonly changes: BlobKey;
  /** Whether one of them replaced or removed a figure. */
  readonly corrects?: true;
  /** The verdict on a review that took a version out. */
  readonly rejection?: ReviewDecision;
  /** The `Departures` up to here, once there has been one. */
  readonly departures?: BlobKey;
}

export const dropsLog = (market: string): Log<DropsEntry> => ({ pk: `drops#${market}` });

/** A long catalog is stored in sections, so its key is never read with `getBlob`. */
export const filesAt = (blobs: Blobs, key: BlobKey) => getCatalog<CatalogFile>(blobs, key);

export async function catalogAt({ blobs }: Store, pinned: Pick<Catalog, 'revision' | 'key'>): Promise<Catalog> {
  const { revision, key } = pinned;
  const files = key ? await filesAt(blobs, key) : [];
  return { revision, key, files };
}

/** One request, which tells whether a catalog that is held is still the current one. */
export async function catalogHead(store: Store, market: string): Promise<Pick<Catalog, 'revision' | 'key'>> {
  const last = await lastEntry(store.table, dropsLog(market));
  return { revision: last?.revision ?? 0, key: last?.data.catalog ?? null };
}

export async function readCatalog(store: Store, market: string): Promise<Catalog> {
  return catalogAt(store, await catalogHead(store, market));
}

/** Orders two versions of one name. S3's times are whole seconds; its sequencers are hexadecimal, of any length. */
export function compareArrivals(a: Arrival, b: Arrival): number {
  if (a.versionId !== undefined && a.versionId !== 'null' && a.versionId === b.versionId) return 0;
  if (a.droppedAt !== b.droppedAt) return a.droppedAt - b.droppedAt;
  if (a.earlier && b.versionId) return a.earlier.includes(b.versionId) ? 1 : -1;
  if (b.earlier && a.versionId) return b.earlier.includes(a.versionId) ? -1 : 1;
  if (!a.sequencer || !b.sequencer) return 0;
  const width = Math.max(a.sequencer.length, b.sequencer.length);
  return compareText(a.sequencer.padStart(width, '0').toUpperCase(), b.sequencer.padStart(width, '0').toUpperCase());
}

export type AcceptedFile = CatalogFile & { readonly accepted: Version & Contents };

/** The files of a dataset whose rows count, earliest first. Files of one time count in name order. */
export function acceptedFiles(files: readonly CatalogFile[], dataset: string): AcceptedFile[] {
  return files
    .filter((file): file is AcceptedFile => file.dataset === dataset && file.accepted !== undefined)
    .sort((a, b) => a.accepted.droppedAt - b.accepted.droppedAt || compareText(a.name, b.name));
}

/** Rows that a person has typed into a form. They add to a list, and never stand for the whole of it. */
export const isEntered = (name: string): boolean => /\/entered-\d+\.jsonl$/.test(name);

export const filesFingerprint = (files: readonly AcceptedFile[]): string =>
  sha256(JSON.stringify(files.map(({ name, accepted }) => [name, accepted.parts])));

/** Parts that hold no key twice. Those of merged files have no `file`: each row names its own. */
export interface Layer {
  readonly file: string;
  /** How many files it stands for. */
  readonly count: number;
  readonly parts: readonly Part[];
}

/** What must be read for the rows of these files, earliest first. A merge counts only if its files are all as they were. */
export function layersOf(files: readonly AcceptedFile[]): Layer[] {
  const layers: Layer[] = [];
  let end = files.length;
  for (let last = files[end - 1]; last; last = files[end - 1]) {
    const { merged, parts } = last.accepted;
    const count = merged?.count ?? end;
    const holds = merged && count <= end && merged.files === filesFingerprint(files.slice(end - count, end));
    layers.push(holds ? { file: '', count, parts: merged.parts } : { file: last.name, count: 1, parts });
    end -= holds ? count : 1;
  }
  return layers.reverse();
}
