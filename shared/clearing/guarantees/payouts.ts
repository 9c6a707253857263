import { groupBy, sortBy } from '../../core/collections.ts';
import { addDays, type Day } from '../../core/day.ts';
import type { Facts } from '../../core/facts.ts';
import { convert, type Decimal, decimal, max, min, money, type Numeric, sum, ZERO } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import { allDefaults, type DefaultTerms, demandsIn, drawsOf, type TakenOver } from '../defaults/terms.ts';
import type { Draw, Pledged } from '../defaults/vault.ts';
import type { Context } from '../market.ts';
import { firstSeen } from '../members/first-seen.ts';
import { bookedMovements, itemsOf } from '../payments/cash.ts';
import { type Item, ownerOf } from '../payments/typed.ts';
import { demands } from './datasets.ts';
import { paidBeyond } from './paid-for-defaults.ts';
import { holderNamed, type Payout, payoutsOf } from './receipts.ts';
import { BANK_DEMAND, GUARANTEE } from './told.ts';

type Known = Pick<Context, 'facts' | 'commitments'>;
type Named = Pick<TakenOver, 'holder' | 'guarantee' | 'demandedOn'>;

export const demandId = ({ holder, guarantee, demandedOn }: Named): string => `${holder} ${guarantee} ${demandedOn}`;

const rowOn = (facts: Facts, holder: string, id: string | undefined, day: Day): Item | undefined =>
  onDeposit(
    itemsOf(facts).filter((row) => row.id === id && ownerOf(row) === holder),
    day,
  )[0];

const inCurrencyOf = ({ currency }: Item, euros: Numeric): Decimal =>
  convert(euros, 'EUR', currency === 'BGN' ? 'BGN' : 'EUR');

/** A guarantee's row as it stood when it was demanded, though it has been typed down since by one of these amounts. */
export function asDemanded(known: Known, demand: Named, amounts: readonly Numeric[]): Item | undefined {
  const { facts, commitments } = known;
  const { holder, guarantee, demandedOn } = demand;
  const row = rowOn(facts, holder, guarantee, addDays(demandedOn, -1)) ?? rowOn(facts, holder, guarantee, demandedOn);
  if (!row) return undefined;
  const key = `${holder} ${guarantee}`;
  const { amount: last = '0' } =
    commitments.get(GUARANTEE, key)?.terms ?? new Map(firstSeen(known)?.guarantees).get(key) ?? {};
  const isTypedDown = amounts.some((one) => sum([row.amount ?? 0, money(inCurrencyOf(row, one))]).eq(last));
  const stood = commitments.get(BANK_DEMAND, demandId(demand))?.terms.stood;
  return { ...row, amount: stood ?? (isTypedDown ? last : row.amount) };
}

/** How much of a demand, between two running totals, is these defaults'. */
export const takenBetween = (parts: readonly TakenOver[], from: Numeric, to: Numeric): Decimal =>
  sum(parts.map(({ after, amount }) => max(min(to, sum([after, amount])).minus(max(from, after)), 0)));

function cashOf(facts: Facts, { holder, on, amount, cash }: Payout): Item | undefined {
  const booked = bookedMovements(facts).find(
    (one) => one.holder === holder && one.date === on && decimal(one.size).eq(amount),
  );
  return rowOn(facts, holder, cash ?? booked?.item, on);
}

/**
 * What banks have paid outside a default is realised from their guarantees. Where a default has taken the demand over, it
 * has deducted that already, and the cash that comes is the house's.
 */
function payoutDraws(known: Known, defaults: readonly DefaultTerms[], but?: string): Draw[] {
  // A change that frees a default's demands may wait for its approval. Until then, what is paid stays the default's.
  const isStillFor = ({ madeFor }: Payout): boolean =>
    madeFor !== but &&
    defaults.some(({ row }) => row.id === madeFor && paidBeyond(known.facts, row.id).lte(row.amount));
  const taken = groupBy(
    defaults.flatMap(({ takenOver = [] }) => takenOver),
    demandId,
  );
  return [...groupBy(payoutsOf(known.facts), demandId)].flatMap(([id, own]) => {
    const letter = own[0] && asDemanded(known, own[0], [sum(own.map(({ amount }) => amount))]);
    let paid = ZERO;
    return sortBy(own, ({ on }) => on).flatMap((payout) => {
      const { on: day, amount } = payout;
      const draw = (item: Item | undefined, euros: Decimal): Draw[] =>
        item && euros.gt(0)
          ? [
              {
                item: item as Pledged,
                day,
                recordedOn: day,
                amount: money(euros),
                size: money(inCurrencyOf(item, euros)),
              },
            ]
          : [];
      const theirs = isStillFor(payout) ? decimal(amount) : takenBetween(taken.get(id) ?? [], paid, paid.plus(amount));
      paid = paid.plus(amount);
      return [...draw(letter, theirs.neg().plus(amount)), ...draw(cashOf(known.facts, payout), theirs)];
    });
  });
}

/** All that has been turned into money: by these defaults, and under demands outside them. `but` is one that is made anew. */
export const realisations = (
  known: Known,
  defaults: readonly DefaultTerms[] = allDefaults(known.commitments),
  but?: string,
): Draw[] => [...defaults.filter(({ row }) => row.id !== but).flatMap(drawsOf), ...payoutDraws(known, defaults, but)];

/** The demands with their banks that a default's draws make use of. `all` are the defaults as they stood. */
export function takeOver(facts: Facts, id: string, draws: readonly Draw[], all: readonly DefaultTerms[]): TakenOver[] {
  return demandsIn(draws).flatMap(({ guarantee, amount, draw }) => {
    const holder = ownerOf(draw.item as Item);
    const filed = facts.all(demands).filter((row) => row.guarantee === guarantee && holderNamed(row) === holder);
    let open = decimal(amount).minus(sum(filed.flatMap((row) => (row.default === id ? row.amount : []))));
    const outside = filed.filter((row) => !row.default);
    return sortBy(outside, (row) => row.demanded_on).flatMap((row): TakenOver[] => {
      const demand = { holder, guarantee, demandedOn: row.demanded_on };
      const isIt = (one: Named): boolean => demandId(one) === demandId(demand);
      const partsOf = (isOwn: boolean) =>
        all.flatMap(({ row, takenOver = [] }) => ((row.id === id) === isOwn ? takenOver.filter(isIt) : []));
      const paid = sum(payoutsOf(facts).flatMap((one) => (isIt(one) ? one.amount : [])));
      const used = max(paid, ...partsOf(false).map((one) => sum([one.after, one.amount])));
      const [own] = partsOf(true);
      const after = decimal(own?.after ?? used);
      // What has been paid beyond its part is the holder's cash by now.
      const most = own && used.gt(after.plus(own.amount)) ? own.amount : decimal(row.amount).minus(after);
      const part = min(open, most);
      if (part.lte(0)) return [];
      open = open.minus(part);
      return [{ ...demand, after: money(after), amount: money(part) }];
    });
  });
}

/** What has been demanded in time under a guarantee, outside any default, and is yet to be paid. */
export function stillDemanded(facts: Facts, letter: Pledged): Decimal {
  const isIt = (holder: string, guarantee: string) => holder === ownerOf(letter as Item) && guarantee === letter.id;
  const made = facts
    .all(demands)
    .filter((row) => !row.default && isIt(holderNamed(row), row.guarantee))
    .filter((row) => row.demanded_on <= (letter.expires_on ?? '9'));
  const paid = payoutsOf(facts).filter(({ holder, guarantee }) => isIt(holder, guarantee));
  return max(sum(made.map(({ amount }) => amount)).minus(sum(paid.map(({ amount }) => amount))), 0);
}
