import { callKey } from '../../clearing/commitments/call.ts';
import type { Known } from '../../clearing/commitments/ledger.ts';
import { parameterRows } from '../../clearing/datasets.ts';
import type { Context } from '../../clearing/market.ts';
import type { Notice } from '../../clearing/notices/notice.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { decimal, min } from '../../core/money.ts';
import { type Override, termsOf } from '../../core/parameters.ts';
import type { Concluded } from '../conclude.ts';
import type { Foreseen } from './foreseen.ts';
import { type Announcement, callAddendum, type Effect, operatorNotice, parameterNotice } from './letters.ts';
import {
  asOn,
  comparing,
  countsOn,
  differing,
  hasDaysAfter,
  inForceOn,
  MOST_DAYS_TRIED,
  type Turn,
} from './schedule.ts';

/** The cover of today or a later day under other rows of parameters, by member. Undefined until it has been worked out. */
export type CoverWith = (rows: readonly Override[], day?: Day) => ReadonlyMap<string, readonly Foreseen[]> | undefined;

/** Before the first announcement, members are taken to know the values that have begun, and none that is ahead. */
function knownBy({ ledger, facts, date }: Context, isWatched: boolean): readonly Known[] {
  if (ledger.announced && ledger.unsent !== 'all') return ledger.announced;
  const begun = facts.all(parameterRows).filter(({ from }) => from <= date);
  const last = isWatched && ledger.on && ledger.trusted && !ledger.announced;
  return [last ? { rows: ledger.trusted.parameters, on: ledger.on.date } : { rows: begun, on: date }];
}

/** A member that has joined since knows, as all did at first, the values that have begun and none that is ahead. */
function withNewcomers({ roster, date }: Context, groups: readonly Known[]): readonly Known[] {
  const common = groups.find(({ members }) => !members);
  if (!common?.told) return groups;
  const told = new Set([...common.told, ...groups.flatMap(({ members = [] }) => members)]);
  const members = [...roster.members.keys()].filter((member) => !told.has(member));
  const rows = common.rows.filter(({ from }) => from <= date);
  return members.length > 0 ? [...groups, { rows, on: date, members }] : groups;
}

/** The files' rows, but for a change that a review holds: that is announced once it is approved. */
function toAnnounce({ facts, date }: Context, { ledger }: Concluded, known: Known): readonly Override[] {
  const filed = facts.all(parameterRows);
  const trusted = ledger.trusted?.parameters ?? filed;
  const [settled, onFile] = [new Set([...trusted, ...known.rows].map(termsOf)), new Set(filed.map(termsOf))];
  return [
    ...trusted.filter((row) => !onFile.has(termsOf(row))),
    ...filed.filter((row) => row.from > date || settled.has(termsOf(row))),
  ];
}

/**
 * Tells each member how its parameters from today on differ from those that it knows, and says of a call that it follows
 * from a change. A member whose notices are held is told when they can go, of what then holds.
 */
export function announce(context: Context, concluded: Concluded, isWatched: boolean, coverWith: CoverWith): Concluded {
  const { date, roster } = context;
  const { currency } = concluded.result;
  const groups = withNewcomers(context, knownBy(context, isWatched));
  const behind = new Set(groups.flatMap(({ members = [] }) => members));
  const [told, addenda, waiting]: [Announcement[], Notice[], Known[]] = [[], [], []];
  let latest: readonly Override[] = [];
  for (const known of groups) {
    const rows = toAnnounce(context, concluded, known);
    if (!known.members) latest = rows;
    const changed = differing(known.rows, rows);
    const begun = differing(inForceOn(known.rows, known.on), inForceOn(context.facts.all(parameterRows), date));
    if (changed.length + begun.length === 0) continue;
    const members = known.members ?? [...roster.members.keys()].filter((member) => !behind.has(member));
    const isReached = (member: string): boolean => concluded.reaches({ member, account: null });
    const held = members.filter((member) => roster.members.has(member) && !isReached(member));
    if (held.length > 0) waiting.push({ ...known, members: held });
    const reached = members.filter((member) => roster.members.has(member) && isReached(member));
    told.push(...announcements(context, reached, known.rows, rows, coverWith));
    addenda.push(...causesOfCalls(context, concluded, { ...known, members }, begun, coverWith));
  }
  const everyone = hasDaysAfter(latest, date) ? [...roster.members.keys()] : undefined;
  const letters = told.map((one) => parameterNotice(context, one, currency));
  return {
    ...concluded,
    ledger: { ...concluded.ledger, announced: [{ rows: latest, on: date, told: everyone }, ...waiting] },
    letters: [...concluded.letters, ...letters, ...(told.length > 0 ? [operatorNotice(context, told, currency)] : [])],
    notices: [...addenda, ...concluded.notices],
  };
}

function announcements(
  context: Context,
  members: readonly string[],
  known: readonly Override[],
  rows: readonly Override[],
  coverWith: CoverWith,
): Announcement[] {
  const { date } = context;
  const { amendmentsOf } = comparing(context, known, rows, differing(known, rows));
  const hasOwnLetter = ({ parameter, day, value }: Turn): boolean =>
    parameter.notice === 'own' && day <= date && decimal(value ?? 0).gt(0);
  const all = members
    .map((member) => {
      const { added, dropped } = amendmentsOf(member);
      return { member, dropped, added: added.filter((turn) => !hasOwnLetter(turn)) };
    })
    .filter(({ added, dropped }) => added.length + dropped.length > 0);
  const days = distinct(all.flatMap(({ added }) => added.map((turn) => countsOn(turn, date))))
    .sort()
    .slice(0, MOST_DAYS_TRIED);
  // A change that holds already is set against the old values, and one that is ahead against today's on its own day.
  const covers = days.map((day: Day) => ({
    day,
    before: coverWith(day === date ? known : asOn(rows, date, day), day),
    after: coverWith(rows, day),
  }));
  return all.map((one) => {
    const own = covers.filter(({ day }) => one.added.some((turn) => countsOn(turn, date) === day));
    const effects = own.flatMap(({ day, before, after }) => {
      const earlier = new Map(before?.get(one.member)?.map((row) => [callKey(row), row]));
      return (after?.get(one.member) ?? []).flatMap((row): Effect | [] => {
        const was = earlier.get(callKey(row));
        return was && FIGURES.some((name) => was[name] !== row[name]) ? { day, before: was, after: row } : [];
      });
    });
    return { ...one, tried: own.map(({ day }) => day), effects };
  });
}

const FIGURES = ['required', 'collateral', 'shortfall'] as const;

/** For each call that opens or rises, how much of it the values of the last letters would not have given. */
function causesOfCalls(
  context: Context,
  { news }: Concluded,
  known: Known,
  begun: readonly Override[],
  coverWith: CoverWith,
): Notice[] {
  const filed = context.facts.all(parameterRows);
  const { turnsSince } = comparing(context, known.rows, filed, begun);
  const then = asOn(known.rows, known.on, context.date);
  const byMember = groupBy(news, ({ call }) => call.member);
  return (known.members ?? []).flatMap((member) =>
    (byMember.get(member) ?? []).flatMap(({ news: what, call, told, withoutFigures }) => {
      const isHigher = what !== 'met' && !withoutFigures && decimal(call.amount).gt(told?.amount ?? 0);
      const turns = isHigher ? turnsSince(known.on, call) : [];
      if (turns.length === 0) return [];
      const [without, now] = [then, filed].map(
        (rows) =>
          coverWith(rows)
            ?.get(member)
            ?.find((row) => callKey(row) === callKey(call))?.shortfall,
      );
      const amount = without && now ? min(decimal(now).minus(without), call.amount) : undefined;
      return amount?.gt(0) ? callAddendum(call, turns, amount) : [];
    }),
  );
}
