import type { Market } from '../../clearing/market.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { formatMoment, inZone } from '../../core/time.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { dropsLog, type FileChange, readCatalog, type Version } from '../ingest/catalog.ts';
import { bookAt, isRun, runAt, runsLog } from '../run/book.ts';

/** One thing that an operation changes. Null stands for what is not there. */
export interface Changed {
  readonly market: string;
  /** Such as `A1`, `Call IBEX-20261001-A1` or a file's name. */
  readonly subject: string;
  readonly what: string;
  readonly before: string | null;
  readonly after: string | null;
}

const whose = ({ by, droppedAt }: Version, timeZone: string): string =>
  `the version of ${formatMoment(inZone(droppedAt, timeZone))}${by ? ` from ${by}` : ''}`;

/** The files that are replaced, withdrawn or rejected after a revision. A new one shows in its notes and the figures. */
export async function filesChanged(
  before: Store,
  after: Store,
  { name: market, timeZone }: Market,
  revision: number | undefined,
) {
  const [changes, notes]: [Changed[], string[]] = [[], []];
  const entries = await entriesOf(after.table, dropsLog(market), { after: revision });
  const { files = [] } = entries.length > 0 ? await readCatalog(before, market) : {};
  for (const { data } of entries) {
    for (const change of await getBlob<FileChange[]>(after.blobs, data.changes)) {
      const { file: subject, outcome, version, errors = [], settings = [] } = change;
      const known = files.find(({ name }) => name === subject);
      const old = known?.accepted;
      notes.push(
        ...settings,
        ...change.notes,
        ...errors.slice(0, 3).map(({ line, message }) => `${subject}, line ${line}: ${message}`),
      );
      if (outcome === 'withdrawn')
        changes.push({ market, subject, what: 'version', before: version.sha256, after: null });
      else if (outcome === 'rejected')
        changes.push({
          market,
          subject,
          what: 'file',
          before: known?.errors ? 'rejected' : 'counts',
          after: 'rejected',
        });
      else if (
        known &&
        !change.restored &&
        (known.latest.droppedAt === version.droppedAt || old?.droppedAt === version.droppedAt)
      )
        changes.push({
          market,
          subject,
          what: 'file',
          before: known.errors ? 'rejected' : 'counts',
          after: 'read again, and counts',
        });
      else if (old) {
        changes.push({ market, subject, what: 'version', before: old.sha256, after: version.sha256 });
        notes.push(`This replaces all of ${subject}: ${whose(old, timeZone)}.`);
      }
    }
  }
  return { changes, notes };
}

const NAMES: Readonly<Record<string, string>> = {
  ...{ extend: 'extension', cancel: 'cancellation', dispute: 'dispute', 'end-dispute': 'end of the dispute' },
  ...{ note: 'note', approve: 'approval' },
};

/**
 * What people had decided in the runs that are taken back after a revision. It goes with them, unless it is about a call
 * from before them.
 */
export async function decisionsVoided({ table, blobs }: Store, market: string, revision: number | undefined) {
  const changes: Changed[] = [];
  for (const { data } of await entriesOf(table, runsLog(market), { after: revision })) {
    const entries = await mapLimit(isRun(data) ? [] : data.voided.runs, 16, (run) => runAt(table, market, run));
    const runs = entries.flatMap((entry) => (entry && !entry.rehearsal ? entry : []));
    const { calls } = await bookAt(blobs, runs[0]?.inputs.book ?? null);
    for (const decision of runs.flatMap(({ inputs }) => inputs.decisions ?? [])) {
      const name = NAMES[decision.action];
      const subject =
        'call' in decision ? `Call ${decision.call}` : 'review' in decision && `Review ${decision.review}`;
      const holds = 'call' in decision && calls.some(({ id }) => id === decision.call);
      const what = `${name} by ${decision.by}: ${decision.reason}`;
      if (name && subject)
        changes.push({ market, subject, what, before: 'stands', after: holds ? 'still stands' : 'taken back' });
    }
  }
  return changes;
}
