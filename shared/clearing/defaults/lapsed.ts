import { distinct, sortBy } from '../../core/collections.ts';
import { type Decimal, decimal, type Money, max, money, sum } from '../../core/money.ts';
import { collateral } from '../datasets.ts';
import { demands } from '../guarantees/datasets.ts';
import { paidFor } from '../guarantees/paid-for-defaults.ts';
import { stillDemanded, takenBetween } from '../guarantees/payouts.ts';
import type { Context } from '../market.ts';
import { attribute, names } from '../payments/attribute.ts';
import { DEMAND_PURPOSE } from '../payments/rules.ts';
import { DEFAULT, type Default, type DefaultTerms, demandsIn, type Proceeds, realisedOn } from './terms.ts';
import type { Pledged } from './vault.ts';

/** What the bank is bound to pay a default under a guarantee that has expired, or has paid. */
function boundFor({ market, facts, commitments }: Context, row: Default, letter: Pledged, ids: string[]): Decimal {
  const { id, account, expires_on = '' } = letter;
  const inTime = facts
    .all(demands)
    .filter((one) => one.guarantee === id && one.account === account && one.demanded_on <= expires_on);
  const parts = commitments.get(DEFAULT, row.id)?.terms.takenOver?.filter(({ guarantee }) => guarantee === id) ?? [];
  const [own, takenOver] = [
    inTime.flatMap((one) => (one.default === row.id ? one.amount : [])),
    inTime.flatMap((one) => {
      const taken = parts.filter(({ demandedOn }) => demandedOn === one.demanded_on);
      return one.default ? [] : takenBetween(taken, 0, one.amount);
    }),
  ];
  // A credit shows that there was a demand, though nobody has recorded it.
  const credits = attribute(market, facts)
    .owned.filter(({ owner }) => owner.purpose === DEMAND_PURPOSE && owner.id === row.member)
    .filter(({ bookedOn }) => bookedOn >= row.defaulted_on)
    .filter(({ text }) => names(text, id) || !ids.some((other) => names(text, other)));
  return max(
    sum(own).plus(max(sum(takenOver), stillDemanded(facts, letter))),
    paidFor(market, facts, row.id).get(id) ?? 0,
    sum(credits.map(({ amount }) => amount)),
  );
}

/** An account's guarantees that have expired on their latest terms, and the most that each can still give a default. */
export function lapsedFor(context: Context, row: Default, account: string | undefined): [string, Money][] {
  if (!account) return [];
  const day = context.ledger.on ? context.today : realisedOn(row);
  const drawn = context.commitments.get(DEFAULT, row.id)?.terms.draws.map(({ item }) => item) ?? [];
  const filed: readonly Pledged[] = context.facts.all(collateral);
  const letters = [...drawn, ...sortBy(filed, ({ from = '' }) => from)].filter(
    (one) => one.account === account && one.kind === 'guarantee',
  );
  const ids = distinct(letters.map(({ id }) => id));
  return ids.flatMap((id): [string, Money][] => {
    const letter = letters.findLast((one) => one.id === id);
    return letter && (letter.expires_on ?? day) < day ? [[id, money(boundFor(context, row, letter, ids))]] : [];
  });
}

/** A default counts on more than was demanded in time, or a demand or an extension has been recorded since the expiry. */
export function hasLapsed(context: Context, known: DefaultTerms, stated: readonly Proceeds[]): boolean {
  const drawn = demandsIn(known.draws);
  if (drawn.length === 0 && !known.lapsed) return false;
  const now = new Map(lapsedFor(context, known.row, known.account));
  const isOpen = (id: string): boolean => !stated.some((one) => one.collateral === id);
  return (
    drawn.some(({ guarantee, amount }) => isOpen(guarantee) && decimal(amount).gt(now.get(guarantee) ?? amount)) ||
    (known.lapsed ?? []).some(([id, then]) => isOpen(id) && now.get(id) !== then)
  );
}
