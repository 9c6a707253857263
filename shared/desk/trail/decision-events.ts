import type { LedgerEvent } from '../../clearing/commitments/commitments.ts';
import type { Decision } from '../../clearing/commitments/decision.ts';
import { formatMoment } from '../../core/time.ts';
import type { StoredRun, VoidEntry } from '../../jobs/run/book.ts';
import { eventsOf } from '../../jobs/run/book.ts';
import type { Blobs } from '../../storage/ports.ts';
import type { AuditEvent } from './events.ts';

function whatOf(decision: Decision): string {
  if ('review' in decision) return `review ${decision.review}`;
  if ('from' in decision) return `asks to void the runs from ${decision.from}`;
  if ('topics' in decision)
    return decision.topics === 'all' ? 'all letters' : `letters on ${decision.topics.join('; ')}`;
  return `call ${decision.call}${decision.action === 'extend' ? ` until ${formatMoment(decision.until)}` : ''}`;
}

/** Under four eyes, a cancellation or a void only asks for a second person, and nothing has happened yet. */
export const isRequest = (decision: Decision, events: readonly LedgerEvent[]): boolean =>
  decision.action === 'void' ||
  (decision.action === 'cancel' && !events.some(({ id, event }) => id === decision.call && event === 'cancelled'));

/** What people decided in a run, and the reviews that it opened or that ended by themselves. */
export async function decisionEvents(
  blobs: Blobs,
  market: string,
  { revision: run, entry }: StoredRun,
): Promise<AuditEvent[]> {
  const events = await eventsOf(blobs, entry);
  const origin = { at: entry.at, market, date: entry.inputs.date, run };
  const memberOf = (id: string) => events.find((event) => event.id === id)?.holder?.member;
  const decided = (entry.inputs.decisions ?? []).map(
    (decision): AuditEvent => ({
      ...{ ...origin, ...decision, kind: 'decision', problem: false },
      outcome: isRequest(decision, events) ? 'requested' : decision.action,
      summary: `${decision.action === 'cancel' && isRequest(decision, events) ? 'asks to cancel ' : ''}${whatOf(decision)}: ${decision.reason}`,
      member:
        'call' in decision ? memberOf(decision.call) : 'review' in decision ? memberOf(decision.review) : undefined,
    }),
  );
  const reviews = events
    .filter(({ kind, by }) => kind === 'review' && !by)
    .map(
      ({ id, event, cause, holder }): AuditEvent => ({
        ...{ ...origin, kind: 'review', outcome: event, problem: event === 'opened' },
        ...{ summary: `${id}: ${cause}`, review: id, member: holder?.member },
      }),
    );
  return [...decided, ...reviews];
}

export function voidEvent(market: string, { at, by, voided: { from, reason, runs } }: VoidEntry): AuditEvent {
  const summary = `the runs from ${from}, numbered ${runs.join(', ')}: ${reason}`;
  return {
    at,
    market,
    kind: 'decision',
    action: 'void',
    outcome: 'void',
    problem: false,
    summary,
    by,
    from,
    reason,
    runs,
  };
}
