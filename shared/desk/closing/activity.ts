import type { Line } from '../../clearing/closing/books.ts';
import type { CallRecord } from '../../clearing/closing/call-record.ts';
import { type Lateness, lateBetween, overdueThrough } from '../../clearing/closing/lateness.ts';
import type { Call } from '../../clearing/commitments/call.ts';
import { asAsked, viewOf } from '../../clearing/commitments/call-view.ts';
import type { LedgerEvent } from '../../clearing/commitments/commitments.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { defaultsIn, type ShownDefault } from '../../clearing/defaults/sections.ts';
import { FUND_DUE } from '../../clearing/funds/dues-terms.ts';
import type { Context } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { type MembershipSections, membershipOf } from '../../clearing/members/sections.ts';
import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { type Day, type DayRange, eachDay, laterOf } from '../../core/day.ts';
import { type Decimal, decimal, max, money, sum, ZERO } from '../../core/money.ts';
import { eventsOf, isRun, runsLog, type StoredRun } from '../../jobs/run/book.ts';
import { runsSince } from '../../jobs/run/run-log.ts';
import { entriesOf } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { decisionEvents, voidEvent } from '../trail/decision-events.ts';
import type { AuditEvent } from '../trail/events.ts';
import { type Decided, filedDecisions } from './filed-decisions.ts';

/** What happened in the runs of a period. */
export interface Activity {
  readonly calls: readonly CallRecord[];
  /** What was newly called on each day that had a run. */
  readonly called: ReadonlyMap<Day, Decimal>;
  readonly decisions: readonly Decided[];
  /** The members that missed a deadline of the fund in it. */
  readonly lateToFund: readonly string[];
  /** As its last run left them. */
  readonly outstanding: Pick<MembershipSections, 'fundDues' | 'owedBack' | 'guaranteeDemands'> & {
    readonly defaults: readonly ShownDefault[];
  };
}

const keyOf = (id: string, member = ''): string => `${id}\n${member}`;
const total = (events: readonly LedgerEvent[], ...names: string[]): Decimal =>
  sum(events.flatMap(({ event, amount = '0' }) => (names.includes(event) ? amount : [])));

function recordOf(was: CallRecord | undefined, call: Call, events: readonly LedgerEvent[]): CallRecord {
  const { id, member, account, currency, openedOn, closedBy, stage } = call;
  const { toPay } = viewOf(asAsked(call));
  const isOver = stage === 'met';
  const paid = total(events, 'paid').minus(total(events, 'payment returned'));
  return {
    ...{ id, member, account, currency, openedOn, left: isOver ? money(0) : toPay },
    highest: money(max(was?.highest ?? 0, asAsked(call).amount)),
    paid: money(paid.plus(was?.paid ?? 0)),
    overdue: was?.overdue ?? money(0),
    lateDays: was?.lateDays ?? [],
    outcome: isOver ? (closedBy ?? 'collateral') : 'open',
    endedOn: isOver ? call.changedOn : undefined,
  };
}

function withLateness(record: CallRecord, spans: readonly Lateness[], range: DayRange): CallRecord {
  const own = spans.filter(({ to }) => to >= range.from);
  const days = own.flatMap(({ from, to }) => eachDay({ from: laterOf(from, range.from), to }));
  const overdue = money(max(record.overdue, ...own.map(({ amount }) => amount)));
  return { ...record, overdue, lateDays: distinct([...record.lateDays, ...days]) };
}

const decidedIn = ({ date = '', kind, outcome, by, summary }: AuditEvent): Decided => ({
  ...{ date, by, summary },
  what: `${kind === 'review' ? 'Review' : 'Decision'}: ${outcome}`,
});

/** `lines` are the period's, and give the days of payments. */
export async function activityOf(
  store: Store,
  context: Pick<Context, 'market' | 'facts'>,
  last: StoredRun,
  range: DayRange,
  lines: readonly Line[],
): Promise<Activity> {
  const market = context.market.name;
  const deposits = groupBy(
    lines.filter(({ kind, member }) => kind === 'deposit' && member),
    holderOf,
  );
  const paidOn = (call: Call): Day[] =>
    (deposits.get(holderOf(call)) ?? []).flatMap(({ asset, pool, date, valueDay = date }) =>
      asset !== 'fund' && pool === (call.pool ?? null) && valueDay >= call.openedOn ? valueDay : [],
    );
  const lateToFund = new Set<string>();
  const runs = (await runsSince(store.table, market, last, range.from)).filter(
    ({ entry }) => entry.inputs.today <= range.to,
  );
  const [records, called, decisions] = [new Map<string, CallRecord>(), new Map<Day, Decimal>(), [] as AuditEvent[]];
  let open: readonly Call[] = [];
  for (const run of runs) {
    const { today } = run.entry.inputs;
    const isBefore = today < range.from;
    const all = isBefore ? [] : await eventsOf(store.blobs, run.entry);
    const events = all.filter(({ kind }) => kind === 'call');
    for (const { kind, event, id } of all) if (kind === FUND_DUE.name && event === 'overdue') lateToFund.add(id);
    // A result is large, and most runs change no call.
    const result = isBefore || events.length > 0 ? await getBlob<DayResult>(store.blobs, run.entry.result) : undefined;
    const [before, met] = [open, isBefore ? [] : (result?.met ?? [])];
    open = result?.calls ?? open;
    const own = groupBy(events, ({ id, holder }) => keyOf(id, holder?.member));
    for (const call of before) {
      const key = keyOf(call.id, call.member);
      const [record, isPaid] = [records.get(key), total(own.get(key) ?? [], 'paid').gt(0)];
      const late = lateBetween(call, today, isPaid ? paidOn(call) : []);
      if (record) records.set(key, { ...withLateness(record, late, range), outcome: 'passed', left: money(0) });
    }
    for (const call of [...met, ...open]) {
      const key = keyOf(call.id, call.member);
      const record = recordOf(records.get(key), call, own.get(key) ?? []);
      // The period's last day need not have had a run.
      records.set(key, withLateness(record, overdueThrough(call, run === runs.at(-1) ? range.to : today), range));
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
  const end = final ? await getBlob<DayResult>(store.blobs, final) : undefined;
  const { fundDues, owedBack, guaranteeDemands } = membershipOf(end);
  for (const { member, overdue } of fundDues) if (decimal(overdue).gt(0)) lateToFund.add(member);
  const filed = await filedDecisions(store, context, runs, range.from);
  // A call that no letter asked for was never the member's to meet.
  const calls = [...records.values()].filter(({ highest }) => decimal(highest).gt(0));
  return {
    calls: sortBy(
      calls,
      ({ openedOn }) => openedOn,
      ({ id }) => id,
    ),
    called,
    decisions: sortBy([...decisions.map(decidedIn), ...filed], ({ date }) => date),
    lateToFund: [...lateToFund].sort(),
    outstanding: { fundDues, owedBack, guaranteeDemands, defaults: defaultsIn(end) },
  };
}
