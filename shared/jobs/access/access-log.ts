import { utcInstant } from '../../core/time.ts';
import { append, type Log, type LogEntry, lastEntry } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { untilSettled } from '../../storage/queries.ts';
import { ACCESS, type MemberId } from './subject.ts';

export interface AccessEntry extends LogEntry, Partial<MemberId> {
  readonly outcome: 'given' | 'ended' | 'signed-in' | 'refused' | 'link-made' | 'token-made' | 'token-revoked';
  /** Whose access it is about. */
  readonly person: string;
  readonly summary: string;
}

export const accessLog: Log<AccessEntry> = { pk: `${ACCESS}trail` };

export function noteAccess(
  { table, clock }: Pick<Store, 'table' | 'clock'>,
  entry: Omit<AccessEntry, 'at' | 'letters'>,
): Promise<void> {
  // Two sign-ins of one person in one second are two entries.
  const data = { ...entry, at: utcInstant(clock.now()), letters: [], nonce: clock.nonce() };
  return untilSettled(clock, 'record a change of access', async () => {
    const revision = ((await lastEntry(table, accessLog))?.revision ?? 0) + 1;
    return (await append(table, accessLog, { revision, data })) ? { value: undefined } : undefined;
  });
}
