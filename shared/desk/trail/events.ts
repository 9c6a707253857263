import type { Day } from '../../core/day.ts';
import { shortHash } from '../../core/digest.ts';
import { count } from '../../core/document.ts';
import { type Moment, utcInstant } from '../../core/time.ts';
import { causedBy, type FileChange } from '../../jobs/ingest/catalog.ts';
import { parameterChanges } from '../../jobs/ingest/new-settings.ts';
import { MOST_KEPT } from '../../jobs/ingest/replaced.ts';
import type { StoredRun } from '../../jobs/run/book.ts';
import { wentToFolder } from '../../mail/folder-mailer.ts';
import { type Posted, recipientOf } from './letters.ts';

export const EVENT_KINDS = [
  'file',
  'parameter',
  'run',
  'notice',
  'alert',
  'review',
  'decision',
  'access',
  'closing',
] as const;

/** One line of the audit trail. Each kind adds its own fields. */
export interface AuditEvent {
  readonly at: Moment;
  /** Null for an alert that concerns no one market. */
  readonly market: string | null;
  readonly kind: (typeof EVENT_KINDS)[number];
  readonly outcome: string;
  /** Something was rejected, incomplete, not sent or sent twice. */
  readonly problem: boolean;
  readonly summary: string;
  /** The business date, of a run and its notices. */
  readonly date?: Day;
  /** Who uploaded, decided or asked. */
  readonly by?: string;
  readonly member?: string | null;
  readonly file?: string;
  readonly reference?: string;
  /** The figures that it changed, each with its old and new value. */
  readonly changes?: readonly string[];
  readonly [field: string]: unknown;
}

export function fileEvents(
  market: string,
  at: Moment,
  filesRevision: number,
  change: FileChange,
  entered: readonly string[] = [],
): AuditEvent[] {
  const { file, outcome, version, rows, errors = [], notes, furtherNotes = [], reason } = change;
  const { sha256, versionId = null } = version;
  const [error] = errors;
  const what = error ? `line ${error.line}: ${error.message}` : rows === undefined ? reason : count(rows, 'row');
  const again = change.rereadBy && `read again in another way${version.by ? `, as ${version.by} had dropped it` : ''}`;
  const summary = [sha256 ? `${file} (${shortHash(sha256)})` : file, again, what].filter(Boolean).join(': ');
  const origin = { file, sha256, filesRevision, by: causedBy(change) };
  const isParameters = parameterChanges(change).length > 0;
  const figures = isParameters ? [] : [...notes.filter((note) => /^(Replaced|Removed) /.test(note)), ...furtherNotes];
  const unlisted = figures.length >= MOST_KEPT ? [`Only the first ${MOST_KEPT} are kept.`] : [];
  return [
    {
      ...{ at, market, kind: 'file', outcome, problem: outcome === 'rejected', summary, ...origin },
      ...{
        droppedAt: utcInstant(version.droppedAt),
        versionId,
        rows,
        errors,
        notes,
        reason,
        changes: [...entered, ...figures, ...unlisted],
      },
    },
    ...parameterChanges(change).map(
      ({ outcome, text }): AuditEvent => ({
        at,
        market,
        kind: 'parameter',
        outcome,
        problem: false,
        summary: text,
        ...origin,
      }),
    ),
  ];
}

export function runEvent(market: string, { revision, entry }: StoredRun, supersededBy: number | null): AuditEvent {
  const { at, by, status, restated, mailing, inputs, result } = entry;
  const remarks = [
    `run ${revision} for ${inputs.date}, on revision ${inputs.catalog.revision} of the files`,
    restated && 'a restatement',
    entry.rehearsal && 'a rehearsal',
    mailing === 'release' && 'notices released by the operator',
    supersededBy !== null && `superseded by run ${supersededBy}`,
  ];
  return {
    ...{ at, by, market, kind: 'run', outcome: status, problem: status === 'incomplete' },
    summary: remarks.filter(Boolean).join('; '),
    ...{ run: revision, date: inputs.date, asOf: inputs.asOf, filesRevision: inputs.catalog.revision },
    ...{ restated, mailing, supersededBy, result },
  };
}

/** One for each attempt to send a letter, or one to say that there has been none, and one for each later word of it. */
export function noticeEvents(
  origin: Pick<AuditEvent, 'at' | 'market' | 'date'>,
  { letter, delivery, feedback }: Posted,
): AuditEvent[] {
  const { reference, subject } = letter;
  const member = recipientOf(letter);
  const attempts = delivery?.attempts ?? [{ at: origin.at, outcome: 'unsent', detail: undefined, repeat: undefined }];
  const later = feedback.map((word) => ({ ...word, repeat: undefined }));
  return [...attempts, ...later].map(({ at, outcome, detail, repeat = false }) => ({
    ...{ ...origin, at, kind: 'notice', outcome, problem: (outcome !== 'sent' && outcome !== 'delivered') || repeat },
    summary: [
      `to ${member ?? 'the operator'}: ${subject} (${reference})`,
      repeat && 'a repeat, since an earlier attempt may have arrived',
      outcome !== 'sent' && detail,
      outcome === 'sent' && wentToFolder(reference, detail) && 'written to a folder, not delivered',
    ]
      .filter(Boolean)
      .join('; '),
    ...{ member, reference, notice: letter.kind, subject, repeat, detail: detail ?? null },
  }));
}
