import { accessLog } from '../../jobs/access/access-log.ts';
import { entriesOf, type LogEntry } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import type { AuditEvent } from './events.ts';

/** Those of the risk desk's own people belong to no market, and are listed with every one. */
export async function accessEvents(
  { table }: Store,
  markets: readonly string[],
  wanted: (entry: LogEntry) => boolean,
): Promise<AuditEvent[]> {
  return (await entriesOf(table, accessLog)).flatMap(({ data }): AuditEvent[] => {
    const { at, by, market = null, member, outcome, person, summary } = data;
    if (!wanted(data) || (market !== null && !markets.includes(market))) return [];
    return [{ at, by, market, member, kind: 'access', outcome, problem: outcome === 'refused', summary, person }];
  });
}
