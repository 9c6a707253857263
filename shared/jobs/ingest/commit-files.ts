import { members } from '../../clearing/datasets.ts';
import type { Market } from '../../clearing/market.ts';
import type { Day } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import { epochMs, localTime, type Moment, utcInstant } from '../../core/time.ts';
import { append } from '../../storage/log.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { putBlob } from '../../storage/records.ts';
import { type Batch, batchesOf, letterPrefix, writeLetters } from '../send/outbox.ts';
import { addressLetter } from './address-letter.ts';
import { addressChanges } from './addresses.ts';
import { type Catalog, type CatalogFile, type DropsEntry, dropsLog, type FileChange } from './catalog.ts';
import { departuresAfter } from './departures.ts';
import { type Draft, filesLetter, parametersLetter } from './file-letters.ts';
import { putCatalog } from './sections.ts';
import { isBeingSetUp } from './setting-up.ts';
import { forOperator, stationeryIn } from './stationery.ts';

export interface Committed {
  readonly changes: readonly FileChange[];
  /** The mail about them, if there is anything to say. */
  readonly batches: readonly Batch[];
}

interface Commit {
  readonly files: readonly CatalogFile[];
  readonly changes: readonly FileChange[];
  readonly asOf?: Moment;
  readonly rejection?: DropsEntry['rejection'];
}

/** Commits a market's new catalog with one write. Undefined if another writer did so first. */
export async function commitFiles(
  { blobs, table, clock }: Store,
  market: Market,
  previous: Catalog,
  commit: Commit,
): Promise<Committed | undefined> {
  const revision = previous.revision + 1;
  const at = utcInstant(clock.now());
  const log = dropsLog(market.name);
  const { files, changes, asOf: date = at } = commit;
  const identity = changes.map(({ file, outcome, version }) => [file, outcome, version.sha256]);
  const today = localTime(epochMs(date), market.timeZone).day;
  const drafts = await draftsOf(blobs, previous, commit, today);
  // Whoever changes a member's address must not also choose whom it asks about that.
  const stationery = drafts.every(({ to }) => to === 'operator')
    ? forOperator
    : await stationeryIn(blobs, market, previous.files, today);
  const letters = drafts.map((draft, index) =>
    stationery({
      ...draft,
      reference: `${market.name}-FILES-${fingerprint(revision, identity, index)}`.toUpperCase(),
      from: market.title,
      date,
    }),
  );
  // Access goes by the clock, whatever day the mail bears.
  const ofMembers = touchesMembers(commit) ? { files, today: localTime(clock.now(), market.timeZone).day } : undefined;
  const data: DropsEntry = {
    at,
    catalog: await putCatalog(blobs, market.name, files, previous.key),
    changes: await putBlob(blobs, `facts/${market.name}/changes`, changes),
    corrects: changes.find(({ corrects }) => corrects)?.corrects,
    rejection: commit.rejection,
    departures: await departuresAfter({ blobs, table }, market.name, previous, ofMembers),
    letters: await writeLetters(blobs, letterPrefix('drops', market.name), letters),
  };
  return (await append(table, log, { revision, data }))
    ? { changes, batches: batchesOf(log, revision, data) }
    : undefined;
}

const touchesMembers = ({ files, changes }: Commit): boolean =>
  files.some(({ name, dataset }) => dataset === members.name && changes.some(({ file }) => file === name));

async function draftsOf(blobs: Blobs, previous: Catalog, commit: Commit, today: Day): Promise<Draft[]> {
  const { files, changes } = commit;
  const isLive = !isBeingSetUp(commit);
  const moves = isLive && touchesMembers(commit) ? await addressChanges(blobs, previous.files, files, today) : [];
  return [
    ...filesLetter(changes),
    // A market's first files change nothing that it had.
    ...(previous.revision > 0 && isLive ? parametersLetter(changes) : []),
    ...moves.map(addressLetter),
  ];
}
