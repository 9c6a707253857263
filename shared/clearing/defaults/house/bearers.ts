import { distinct, groupBy, sortBy } from '../../../core/collections.ts';
import type { Day } from '../../../core/day.ts';
import { figure } from '../../../core/explanation.ts';
import { Facts } from '../../../core/facts.ts';
import { cents, type Decimal, decimal, max, min, sum, ZERO } from '../../../core/money.ts';
import { Commitments } from '../../commitments/commitments.ts';
import { onDay } from '../../context.ts';
import { FUND, FUND_ID, SHARE } from '../../funds/commitments.ts';
import { contributions } from '../../funds/datasets.ts';
import { FUND_DUE } from '../../funds/dues-terms.ts';
import { balancesHeld } from '../../funds/fund.ts';
import type { Context } from '../../market.ts';
import { fundMovesOf } from '../fund-moves.ts';
import { bear } from '../layers.ts';
import type { Bearers, Loss } from '../rules.ts';
import { DEFAULT, type Default, type DefaultTerms } from '../terms.ts';
import { Waterfall } from '../waterfall.ts';
import { type Fall, fallsShowing, firstFalls, readingOf } from './fund-falls.ts';
import { type HouseDefaultRules, RESOURCES } from './rules.ts';

const commitmentsOf = (all: readonly DefaultTerms[]): Commitments =>
  new Commitments(all.map((terms) => ({ kind: DEFAULT.name, id: terms.row.id, holder: null, terms })));

/** The fund balances on a day, after these defaults. Where none is on file, each member is taken to hold its share. */
function balancesOn(context: Context, all: readonly DefaultTerms[], day: Day): ReadonlyMap<string, Decimal> {
  const commitments = commitmentsOf(all);
  const held = balancesHeld({ ...context, commitments }, day);
  if (held) return held;
  const setOn = context.commitments.get(FUND, FUND_ID)?.terms.setOn ?? '';
  const moves = fundMovesOf(commitments).filter((one) => one.day <= day && (one.day >= setOn || day < setOn));
  return new Map(
    context.commitments
      .of(SHARE)
      .map(({ id, terms }) => [
        id,
        sum([terms.share, ...moves.flatMap((one) => (one.member === id ? one.amount : []))]),
      ]),
  );
}

/** What each liable member lacks of its fund share on a day. A leaver is listed only if it had been asked to pay. */
export function lackingOn(context: Context, all: readonly DefaultTerms[], day: Day): Map<string, Decimal> {
  const mayBeAsked = (member: string): boolean => {
    const { parts = [], met = [] } = context.commitments.get(FUND_DUE, member)?.terms ?? {};
    const leftOn = context.roster.left.get(member);
    const askedSince = (lostOn: Day) => [...parts, ...met].some(({ askedOn = '' }) => askedOn >= lostOn);
    return !leftOn || all.some(({ row }) => row.defaulted_on < leftOn && askedSince(row.defaulted_on));
  };
  const liable = distinct(all.flatMap(({ shares }) => shares?.map(({ member }) => member) ?? [])).filter(mayBeAsked);
  if (liable.length === 0) return new Map();
  const [held, gross] = [balancesOn(context, all, day), balancesOn(context, [], day)];
  return new Map(
    liable.map((member) => {
      const share = context.commitments.get(SHARE, member)?.terms.share ?? gross.get(member) ?? 0;
      return [member, max(decimal(share).minus(held.get(member) ?? 0), 0)];
    }),
  );
}

/** The same, up to what each held before its losses: a share that has risen since is no part of them. */
export function unrestoredOn(context: Context, all: readonly DefaultTerms[], day: Day): Map<string, Decimal> {
  const lacking = lackingOn(context, all, day);
  if (lacking.size === 0) return lacking;
  const held = balancesOn(context, all, day);
  const shares = groupBy(
    all.flatMap((terms) => terms.shares ?? []),
    ({ member }) => member,
  );
  return new Map(
    [...lacking].map(([member, amount]) => {
      const before = max(0, ...(shares.get(member) ?? []).map(({ basic }) => basic.value));
      return [member, max(min(amount, before.minus(held.get(member) ?? 0)), 0)];
    }),
  );
}

/** Without the balances that were stated on a default's day after it: to pay a loss in again is not to bear more of it. */
function asDeclared(context: Context, { id, defaulted_on: day }: Default): Context {
  const moves = context.commitments.get(DEFAULT, id)?.terms.fundMoves ?? [];
  const isSince = ({ member, from }: { member: string; from?: Day }): boolean =>
    from === day &&
    moves.some((one) => one.member === member && one.recordedOn === day && (one.stood.from ?? '') < day);
  const rows = context.facts.all(contributions);
  if (!rows.some(isSince)) return context;
  const before = { rows: rows.flatMap((one) => (isSince(one) ? [] : { ...one })) };
  return { ...context, facts: new Facts(new Map([...context.facts.loaded, [contributions.name, before]])) };
}

/** The days, from a default's own to that of its first sharing out, on which a fund balance changes. */
function daysToFiling({ facts, commitments, ledger, today }: Context, { id, defaulted_on: day }: Default): Day[] {
  const filedOn = commitments.get(DEFAULT, id)?.terms.fundMoves?.[0]?.recordedOn ?? (ledger.on ? today : day);
  return distinct(facts.all(contributions).flatMap(({ from = '' }) => (day <= from && from <= filedOn ? from : [])));
}

/** The fund and the house's resources on a default's day, as far as they have not been used or refunded since. */
export function bearersOf(
  context: Context,
  rules: HouseDefaultRules,
  { row, losses }: { readonly row: Default; readonly losses: readonly Loss[] },
  all: readonly DefaultTerms[],
  warn: (text: string) => void,
): Bearers {
  const day = row.defaulted_on;
  if (!rules.layers.includes('members')) return bearersWith(context, rules, row, all, [], []);
  const changed = daysToFiling(context, row);
  // A default that is filed late cannot have what a later one has taken.
  const later = all.map((terms) => terms.row.defaulted_on).filter((other) => other > day);
  const net = (on: Day) => balancesOn(context, all, on);
  const balances: Dated[] = [
    ...distinct([day, ...changed, ...later]).map((on) => ({ on, held: net(on) })),
    { on: day, held: balancesOn(asDeclared(context, row), all, day) },
  ];
  const isFirst = !context.commitments.get(DEFAULT, row.id)?.terms.fundMoves?.length;
  const falls = isFirst ? firstFalls(changed, (on) => balancesOn(context, [], on), net) : [];
  const putBack = (shown: readonly Fall[]) => bearersWith(context, rules, row, all, balances, shown);
  const shown = fallsShowing(falls, losses, (some) => bear(losses, rules.layers, putBack(some)));
  for (const fall of falls) warn(readingOf(fall, row.id, shown.includes(fall)));
  return putBack(shown);
}

interface Dated {
  readonly on: Day;
  readonly held: ReadonlyMap<string, Decimal>;
}

/** Each member is liable with the lowest of its balances. A fall that shows the loss itself does not lower them. */
function bearersWith(
  context: Context,
  rules: HouseDefaultRules,
  row: Default,
  all: readonly DefaultTerms[],
  balances: readonly Dated[],
  shown: readonly Fall[],
): Bearers {
  const day = row.defaulted_on;
  const { roster, parameters } = onDay(context, day);
  const hasFund = rules.layers.includes('members');
  const isAssumed = context.facts.all(contributions).length === 0;
  function balanceOf(member: string): Decimal {
    const fall = shown.find((one) => one.member === member);
    const [first = ZERO, ...rest] = balances.map(({ on, held }) =>
      (held.get(member) ?? ZERO).plus(fall && fall.day <= on ? fall.amount : 0),
    );
    return cents(max(min(first, ...rest), 0));
  }
  // A leaver is liable for as long as its balance is held. An absorbed member's is its receiver's.
  const absorbed = (member: string): boolean => !roster.members.has(member) && !roster.left.has(member);
  const isUnknown = hasFund && isAssumed && context.commitments.of(SHARE).length === 0;
  const text = `Default ${row.id} is not shared out until the fund is known. Drop the members' balances in contributions.`;
  return {
    gaps: isUnknown ? [{ text, holders: [] }] : [],
    shownBy: shown.map(({ member }) => member),
    liable: (used) =>
      sortBy(balances[0]?.held.keys() ?? [], (member) => member).flatMap((member) => {
        const balance = balanceOf(member).minus(used.get(member) ?? 0);
        const detail = isAssumed
          ? { assumed: true, note: 'No balances are on file, so it is taken to be the share' }
          : {};
        return balance.gt(0) && !absorbed(member)
          ? { member, basic: figure(`Fund balance on ${day}`, balance, 'EUR', detail) }
          : [];
      }),
    available(layer, defaulter) {
      if (layer === 'ownFundShare') return balanceOf(defaulter);
      const { value, override } = parameters.decimal(RESOURCES[layer]);
      // What an earlier default has used is gone, until it is recovered or the amount is set again.
      const since = all.filter((terms) => terms.row.defaulted_on >= (override?.from ?? ''));
      return cents(max(value.minus(sum(since.map((terms) => new Waterfall(terms, day).outstanding(layer)))), 0));
    },
  };
}
