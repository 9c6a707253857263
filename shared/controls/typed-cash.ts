import type { Decision } from '../clearing/commitments/decision.ts';
import type { Ledger } from '../clearing/commitments/ledger.ts';
import type { Doubt } from '../clearing/commitments/review.ts';
import { conventions } from '../clearing/datasets.ts';
import { someOf } from '../clearing/findings.ts';
import type { Context } from '../clearing/market.ts';
import { attribute } from '../clearing/payments/attribute.ts';
import { agreedCash, itemsOf, typedCash } from '../clearing/payments/cash.ts';
import { bankFrom } from '../clearing/payments/house.ts';
import { debitedTo } from '../clearing/payments/returns.ts';
import {
  type Agreed,
  asOpening,
  type CashChange,
  eurosOn,
  type Item,
  isUnchanged,
  ownerOf,
  sideBySide,
  withChanges,
} from '../clearing/payments/typed.ts';
import { distinct, groupBy } from '../core/collections.ts';
import { addDays, type Day } from '../core/day.ts';
import { formatMoney } from '../core/money.ts';
import { holdersIn } from './files.ts';

const rowsIn = (changes: readonly CashChange[]): Item[] => changes.flatMap(({ was, is }) => is ?? was ?? []);

/** The changes of typed cash that these decisions approve, as their reviews showed them. */
export const approvedCash = ({ reviews }: Ledger, decisions: readonly Decision[] = []): CashChange[] =>
  reviews
    .filter(({ id }) => decisions.some((one) => one.action === 'approve' && one.review === id))
    .flatMap(({ cash = [] }) => cash);

export function agreedAfter(ledger: Ledger, decisions?: readonly Decision[]): Agreed | undefined {
  const agreed = ledger.trusted?.cash;
  return agreed && { ...agreed, rows: withChanges(agreed.rows, approvedCash(ledger, decisions)) };
}

const changedCash = ({ facts }: Context): CashChange[] =>
  sideBySide(agreedCash(facts), typedCash(facts)).filter((change) => !isUnchanged(change));

const isAmong = (known: readonly CashChange[] = [], { was, is }: CashChange): boolean =>
  known.some((one) => isUnchanged({ was, is: one.was }) && isUnchanged({ was: is, is: one.is }));

/** The changes that lower a holder's opening balance by just what the bank has debited, or a release has asked for. */
function payoutsAmong(
  { market, facts }: Pick<Context, 'market' | 'facts'>,
  changes: readonly CashChange[],
): CashChange[] {
  const from = bankFrom(facts);
  if (!from || changes.length === 0) return [];
  const { owned } = attribute(market, facts);
  const eve = addDays(from, -1);
  return [...groupBy(changes, (change) => rowsIn([change]).map(ownerOf).join())].flatMap(([holder, own]) => {
    const agreed = agreedCash(facts).filter((row) => ownerOf(row) === holder);
    const fall = eurosOn(agreed, eve).minus(eurosOn(withChanges(agreed, own), eve));
    const debits = owned.filter(({ owner }) => owner.id === holder).map((one) => debitedTo(holder, [one]));
    const asked = (facts.loaded.get('releases')?.rows ?? []).flatMap(({ account, member, amount, requested_on }) =>
      (account ?? member) === holder && typeof amount === 'string' && String(requested_on) >= from ? amount : [],
    );
    return fall.gt(0) && [debitedTo(holder, owned), ...debits, ...asked].some((amount) => fall.eq(amount)) ? own : [];
  });
}

/** A review that an earlier release opened does not tell a payout from a correction. */
export const lacksPayouts = ({ cash, payouts }: Doubt): boolean => cash !== undefined && !payouts;

export function withPayouts<D extends Doubt>(context: Pick<Context, 'market' | 'facts'>, doubt: D): D {
  if (!lacksPayouts(doubt)) return doubt;
  const payouts = payoutsAmong(context, doubt.cash ?? []);
  return { ...doubt, payouts, cash: doubt.cash?.filter((change) => !payouts.includes(change)) };
}

/** The approved records of a payout that the files still have. */
export function payoutsAfter(context: Context, approved: readonly Doubt[]): CashChange[] | undefined {
  const known = [context.ledger.trusted, ...approved].flatMap((one) => one?.payouts ?? []);
  return known.length > 0 ? changedCash(context).filter((change) => isAmong(known, change)) : undefined;
}

/** Once cash comes from the bank, whoever types it as well may be booking the same money. */
export function doubtfulCash(context: Context): Doubt[] {
  const { facts } = context;
  const from = bankFrom(facts) ?? '';
  const all = changedCash(context);
  const payouts = payoutsAmong(context, all);
  const changes = all.filter(
    (change) => !payouts.includes(change) || !isAmong(context.ledger.trusted?.payouts, change),
  );
  // A row that a full list omits is gone by that list's doing, and not by its own file's.
  const isFullList = facts.all(conventions).at(-1)?.collateral === 'full-list';
  const list = [...typedCash(facts), ...itemsOf(facts).filter(({ kind }) => kind !== 'cash')][0]?.file;
  const byFile = groupBy(changes, ({ was, is }) => (isFullList ? (is?.file ?? list) : (is ?? was)?.file) ?? null);
  return [...byFile].map(([file, own]): Doubt => {
    const [paidOut, cash] = [own.filter((one) => payouts.includes(one)), own.filter((one) => !payouts.includes(one))];
    const counting = cash.filter(({ was, is }) => !isUnchanged({ was: asOpening(was, from), is: asOpening(is, from) }));
    const openings = openingsAfter(context, from, counting);
    const ids = someOf(distinct(rowsIn(own).map(({ id }) => id)));
    return {
      kind: 'typed-cash',
      reason: [
        `The typed cash has changed in ${ids}, though from ${from} cash comes from the bank's statements.`,
        ...(openings.length > 0
          ? [
              `If this is approved, the opening balance changes: ${someOf(openings.map(({ text }) => text))}.`,
              "Until then only a fall counts, and only beyond the bank's debits.",
              'Approve it only if that balance was wrong. If it records a payment or a release, reject it: the statement counts that.',
            ]
          : cash.length > 0
            ? ['It does not count, even if this is approved: drop the statement, or assign its entry.']
            : []),
        ...(paidOut.length > 0
          ? [
              `The fall for ${someOf(distinct(rowsIn(paidOut).map(ownerOf)))} is just that of a debit or a release. It is one payout, and counts once even if this is approved.`,
            ]
          : []),
      ].join(' '),
      ...{ file, line: own.find(({ is }) => is)?.is?.line ?? null, holders: holdersIn(context, rowsIn(own)) },
      ...{
        cash,
        payouts: paidOut,
        mayCall: [...openings, ...openingsAfter(context, from, paidOut)].some(({ mayCall }) => mayCall),
      },
    };
  });
}

function openingsAfter({ market, facts }: Context, from: Day, changes: readonly CashChange[]) {
  if (changes.length === 0) return [];
  const { owned } = attribute(market, facts);
  const [before, after] = [agreedCash(facts), withChanges(agreedCash(facts), changes)];
  const eve = addDays(from, -1);
  return distinct(rowsIn(changes).map(ownerOf)).map((holder) => {
    const own = (rows: readonly Item[]) => rows.filter((row) => ownerOf(row) === holder);
    const [was, is] = [eurosOn(own(before), eve), eurosOn(own(after), eve)];
    const debited = debitedTo(holder, owned);
    const sums = is.eq(was) ? 'in other than its sum of euros' : `from ${formatMoney(was)} to ${formatMoney(is)}`;
    const debits = is.lt(was) && debited.gt(0) ? ` (debits of ${formatMoney(debited)} are deducted besides)` : '';
    return { text: `for ${holder} ${sums}${debits}`, mayCall: is.gt(was) || was.minus(is).gt(debited) };
  });
}
