import type { ClosingEntry } from '../../jobs/close/log.ts';
import type { AuditEvent } from './events.ts';

/** The pieces in between show by their letters. */
export function closingEvents(market: string, { at, by, period, step, register }: ClosingEntry): AuditEvent[] {
  if (step === 'statements') return [];
  const summary =
    step === 'closed' ? `${period} is closed${by ? '' : ' by the schedule'}` : `all papers of ${period} are stored`;
  const outcome = step === 'closed' ? 'closed' : 'issued';
  return [{ at, by, market, kind: 'closing', outcome, problem: false, summary, period, register }];
}
