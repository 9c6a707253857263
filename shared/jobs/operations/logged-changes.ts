import type { Decision } from '../../clearing/commitments/decision.ts';
import { formatMoment, utcInstant } from '../../core/time.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { dropsLog, type FileChange, readCatalog, type Version } from '../ingest/catalog.ts';
import { isRun, runAt, runsLog } from '../run/book.ts';

/** One thing that an operation changes. Null stands for what is not there. */
export interface Changed {
  readonly market: string;
  /** Such as `A1`, `Call IBEX-20261001-A1` or a file's name. */
  readonly subject: string;
  readonly what: string;
  readonly before: string | null;
  readonly after: string | null;
}

const whose = ({ by, droppedAt }: Version): string =>
  `the version of ${formatMoment(utcInstant(droppedAt))}${by ? ` from ${by}` : ''}`;

/** The files that are replaced, withdrawn or rejected after a revision. A new one shows in its notes and the figures. */
export async function filesChanged(before: Store, after: Store, market: string, revision: number | undefined) {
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
      else if (known?.latest.droppedAt === version.droppedAt)
        changes.push({
          market,
          subject,
          what: 'file',
          before: known.errors ? 'rejected' : 'counts',
          after: 'read again, and counts',
        });
      else if (old) {
        changes.push({ market, subject, what: 'version', before: old.sha256, after: version.sha256 });
        notes.push(`This replaces all of ${subject}: ${whose(old)}.`);
      }
    }
  }
  return { changes, notes };
}

function described(decision: Decision): { subject: string; what: string } | undefined {
  if (!('by' in decision && 'reason' in decision)) return undefined;
  const subject =
    'call' in decision ? `Call ${decision.call}` : 'review' in decision ? `Review ${decision.review}` : '';
  const names: Readonly<Record<string, string>> = {
    ...{ extend: 'extension', cancel: 'cancellation', dispute: 'dispute', note: 'note' },
    ...{ approve: 'approval', reject: 'rejection' },
  };
  const what = `${names[decision.action] ?? decision.action} by ${decision.by}: ${decision.reason}`;
  return subject ? { subject, what } : undefined;
}

/** What people had decided in the runs that are taken back after a revision, since it goes with them. */
export async function decisionsVoided({ table }: Store, market: string, revision: number | undefined) {
  const changes: Changed[] = [];
  for (const { data } of await entriesOf(table, runsLog(market), { after: revision })) {
    for (const run of isRun(data) ? [] : data.voided.runs) {
      const { decisions = [] } = (await runAt(table, market, run))?.inputs ?? {};
      for (const about of decisions.flatMap((decision) => described(decision) ?? []))
        changes.push({ market, ...about, before: 'stands', after: 'taken back' });
    }
  }
  return changes;
}
