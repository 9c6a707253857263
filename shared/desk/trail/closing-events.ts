import type { ClosingEntry } from '../../jobs/close/log.ts';
import type { AuditEvent } from './events.ts';

/** The pieces in between show by their letters. */
export function closingEvents(market: string, { at, by, period, step, register }: ClosingEntry): AuditEvent[] {
  if (step === 'statements') return [];
  const summary = {
    closed: `${period} is closed${by ? '' : ' by the schedule'}`,
    requested: `the papers of ${period}, which was closed with its quarter`,
    papers: `all papers of ${period} are stored`,
  }[step];
  const outcome = step === 'papers' ? 'issued' : step;
  return [{ at, by, market, kind: 'closing', outcome, problem: false, summary, period, register }];
}
