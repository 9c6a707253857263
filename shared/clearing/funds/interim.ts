import { distinct, sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import { latest } from '../../core/days.ts';
import { type Explanation, figure, sourcesOf } from '../../core/explanation.ts';
import { inForce } from '../../core/facts.ts';
import { decimal, type Money, money, type Numeric, sum } from '../../core/money.ts';
import { Parameters } from '../../core/parameters.ts';
import { asDay, say, type Text } from '../../wording/draft.ts';
import { events, members, parameterRows } from '../datasets.ts';
import type { Context } from '../market.ts';
import type { Member } from '../members/roster.ts';
import type { Setting, ShareAsSet } from './commitments.ts';
import type { FundRules } from './rules.ts';
import { minimumOf, weighted } from './shares.ts';

export interface Owed {
  readonly share: Money;
  readonly explanation: Explanation;
  /** What has happened since the fund was set, in words for the member. */
  readonly since: readonly Text[];
}

/** Mergers up to the date, in the order in which they took effect. */
export function mergers({ facts, date }: Context): (Fact<typeof events> & { member: string; to_member: string })[] {
  const rows = facts.all(events).filter((event) => event.kind === 'merger' && event.date <= date);
  return sortBy(rows, (row) => row.date).map((row) => ({
    ...row,
    member: row.member ?? '',
    to_member: row.to_member ?? '',
  }));
}

const LABEL = 'Default fund share';

const typeOf = ({ type }: Member) => type ?? 'direct';

/** Until the fund is next set, a newcomer owes its minimum, a new type brings its own, and merged shares add up. */
export function interimShares(context: Context, rules: FundRules, setting: Setting): Map<string, Owed> {
  const { facts, date, roster } = context;
  const { setOn, period } = setting;
  const asSet = new Map(setting.shares.map((share) => [share.member, share]));
  const rowOn = (member: string, day: Day): Member | undefined => {
    const own = facts.all(members).filter((row) => row.member === member);
    return inForce(own, latest(day, setOn), (row) => row.member).get(member);
  };
  // That of the day on which the row began to hold: a later change of the parameter waits for the next setting.
  const minimum = (row: Member) =>
    minimumOf({ parameters: new Parameters(facts.all(parameterRows), latest(row.from ?? setOn, setOn)) }, rules, row);
  const owed = (value: Numeric, since: readonly Text[], detail: Partial<Explanation>): Owed => ({
    share: money(value),
    since,
    explanation: figure(LABEL, money(value), 'EUR', detail),
  });
  const retyped = (row: Member): Text => say(`share-now-${typeOf(row)}`);

  function asAnnounced(set: ShareAsSet, row: Member | undefined): Owed {
    const recalled = owed(set.share, [], { note: `As set on ${setOn}, for ${period}`, article: rules.articles.period });
    const then = rowOn(set.member, setOn);
    if (!row || typeOf(row) === (set.type ?? typeOf(then ?? row))) return recalled;
    const wasMinimum = then && minimum(then).value.gte(set.share);
    const parts = set.parts ?? (wasMinimum ? [] : [{ weight: 1, amount: set.share }]);
    const least = minimum(row);
    return owed(weighted(parts, least.value), [retyped(row)], {
      note: 'The share as it was set, with the minimum of the new type of member',
      parts: [recalled.explanation, least.explanation],
    });
  }

  function alone(member: string, day: Day): Owed | undefined {
    const [set, row] = [asSet.get(member), rowOn(member, day)];
    if (set) return asAnnounced(set, row);
    if (!row) return undefined;
    const { value, explanation } = minimum(row);
    const note = 'The initial contribution of a member that has joined since the fund was set';
    return owed(value, [say(`share-joined-${typeOf(row)}`)], { note, parts: [explanation] });
  }

  const merged = new Map<string, Owed>();
  const heirs = new Map<string, string>();
  const heirOf = (member: string): string => (heirs.has(member) ? heirOf(heirs.get(member) ?? '') : member);
  for (const merger of mergers(context)) {
    const { member, date: day } = merger;
    const receiver = heirOf(merger.to_member);
    if (heirs.has(member) || receiver === member) continue;
    heirs.set(member, receiver);
    // The setting knew of this one.
    if (day <= setOn && !asSet.has(member) && !merged.has(member)) continue;
    const [absorbed, own] = [member, receiver].map((id) => merged.get(id) ?? alone(id, day));
    if (!absorbed) continue;
    const taken = figure(`Share taken over on ${day}`, absorbed.share, 'EUR', { sources: sourcesOf([merger]) });
    const since = [...(own?.since ?? []), say('share-merged', { member, day: asDay(day) })];
    merged.set(
      receiver,
      owed(sum([own?.share ?? 0, absorbed.share]), since, {
        article: rules.articles.events,
        note: "The sum of the merged members' shares, until the fund is next set",
        parts: own ? [own.explanation, taken] : [taken],
      }),
    );
  }

  function current(member: string): Owed | undefined {
    const [added, row] = [merged.get(member), rowOn(member, date)];
    const least = added && row && minimum(row);
    if (!added || !row || !least || decimal(added.share).gte(least.value)) return added ?? alone(member, date);
    const parts = [added.explanation, least.explanation];
    return owed(least.value, [...added.since, retyped(row)], { note: 'The minimum of the new type of member', parts });
  }

  // A leaver keeps its share until the fund is next set, however late its exit is filed.
  const hasShare = (id: string): boolean =>
    !heirs.has(id) && !(roster.left.has(id) && (roster.left.get(id) ?? '') <= setOn);
  const ids = distinct([...asSet.keys(), ...roster.members.keys(), ...merged.keys()]).filter(hasShare);
  return new Map(ids.sort().flatMap((id) => [current(id) ?? []].flat().map((one) => [id, one] as const)));
}
