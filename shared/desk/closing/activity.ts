import type { CallRecord } from '../../clearing/closing/call-record.ts';
import type { Call } from '../../clearing/commitments/call.ts';
import { asAsked, viewOf } from '../../clearing/commitments/call-view.ts';
import type { LedgerEvent } from '../../clearing/commitments/commitments.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { type MembershipSections, membershipOf } from '../../clearing/members/sections.ts';
import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { type Day, type DayRange, laterOf } from '../../core/day.ts';
import { type Decimal, decimal, max, money, sum, ZERO } from '../../core/money.ts';
import { eventsOf, isRun, runsLog, type StoredRun } from '../../jobs/run/book.ts';
import { runsSince } from '../../jobs/run/run-log.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { decisionEvents, voidEvent } from '../trail/decision-events.ts';
import type { AuditEvent } from '../trail/events.ts';

/** What happened in the runs of a period. */
export interface Activity {
  readonly calls: readonly CallRecord[];
  /** What was newly called on each day that had a run. */
  readonly called: ReadonlyMap<Day, Decimal>;
  readonly decisions: readonly AuditEvent[];
  /** As its last run left them. */
  readonly outstanding: Pick<MembershipSections, 'fundDues' | 'owedBack'>;
}

const keyOf = (id: string, member = ''): string => `${id}\n${member}`;
const total = (events: readonly LedgerEvent[], ...names: string[]): Decimal =>
  sum(events.flatMap(({ event, amount = '0' }) => (names.includes(event) ? amount : [])));

function recordOf(was: CallRecord | undefined, call: Call, day: Day, events: readonly LedgerEvent[]): CallRecord {
  const { id, member, account, currency, openedOn, closedBy, stage } = call;
  const { toPay, overdue } = viewOf(asAsked(call));
  const isOver = stage === 'met';
  const paid = total(events, 'paid').minus(total(events, 'payment returned'));
  return {
    ...{ id, member, account, currency, openedOn, left: isOver ? money(0) : toPay },
    highest: money(max(was?.highest ?? 0, asAsked(call).amount)),
    paid: money(paid.plus(was?.paid ?? 0)),
    overdue: money(max(was?.overdue ?? 0, overdue)),
    lateDays: distinct([...(was?.lateDays ?? []), ...(decimal(overdue).gt(0) ? [day] : [])]),
    outcome: isOver ? (closedBy ?? 'collateral') : 'open',
    endedOn: isOver ? call.changedOn : undefined,
  };
}

export async function activityOf(store: Store, market: string, last: StoredRun, range: DayRange): Promise<Activity> {
  const runs = (await runsSince(store.table, market, last, range.from)).filter(
    ({ entry }) => entry.inputs.today <= range.to,
  );
  const [records, called, decisions] = [new Map<string, CallRecord>(), new Map<Day, Decimal>(), [] as AuditEvent[]];
  let open: readonly Call[] = [];
  for (const run of runs) {
    const { today } = run.entry.inputs;
    const isBefore = today < range.from;
    const events = isBefore ? [] : (await eventsOf(store.blobs, run.entry)).filter(({ kind }) => kind === 'call');
    // A result is large, and most runs change no call.
    const result = isBefore || events.length > 0 ? await getBlob<DayResult>(store.blobs, run.entry.result) : undefined;
    const [before, met] = [open, isBefore ? [] : (result?.met ?? [])];
    open = result?.calls ?? open;
    for (const { id, member } of before) {
      const record = records.get(keyOf(id, member));
      if (record) records.set(keyOf(id, member), { ...record, outcome: 'passed', left: money(0) });
    }
    const own = groupBy(events, ({ id, holder }) => keyOf(id, holder?.member));
    for (const call of [...met, ...open]) {
      const key = keyOf(call.id, call.member);
      records.set(key, recordOf(records.get(key), call, laterOf(today, range.from), own.get(key) ?? []));
    }
    if (isBefore) continue;
    called.set(today, total(events, 'opened', 'increased').plus(called.get(today) ?? ZERO));
    decisions.push(...(await decisionEvents(store.blobs, market, run)));
  }
  const since = await entriesOf(store.table, runsLog(market), { after: runs[0]?.revision });
  for (const { revision, data } of since)
    if (revision < last.revision && !isRun(data) && data.voided.from <= range.to)
      decisions.push({ ...voidEvent(market, data), date: data.voided.from });
  const final = runs.at(-1)?.entry.result;
  const { fundDues, owedBack } = membershipOf(final ? await getBlob<DayResult>(store.blobs, final) : undefined);
  // A call that no letter asked for was never the member's to meet.
  const calls = [...records.values()].filter(({ highest }) => decimal(highest).gt(0));
  return {
    calls: sortBy(
      calls,
      ({ openedOn }) => openedOn,
      ({ id }) => id,
    ),
    called,
    decisions,
    outstanding: { fundDues, owedBack },
  };
}
