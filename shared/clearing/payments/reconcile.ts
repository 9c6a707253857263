import { groupBy, memoize, sortBy } from '../../core/collections.ts';
import { addDays, type Day, eachDay } from '../../core/day.ts';
import { type Decimal, decimal, formatMoney, type Money, money, sum } from '../../core/money.ts';
import { onDeposit } from '../cover/holdings.ts';
import type { Requirement } from '../cover/requirement.ts';
import type { Context } from '../market.ts';
import { holderOf } from '../members/holder.ts';
import type { Attributed } from './attribute.ts';
import { agreedCash, itemsOf, lowered, overdrawn } from './cash.ts';
import type { Row } from './datasets.ts';
import { type Payment, paymentsOf } from './entries.ts';
import { bankFrom, bankRows, ibansOf } from './house.ts';
import { isMembers } from './rules.ts';
import { firstDayOf, statementsIn } from './statements.ts';
import { eurosOf, eurosOn, isEuroCash, ownerOf } from './typed.ts';

export interface Reconciliation {
  /** The day of the latest closing balance. */
  readonly on: Day;
  readonly bankBalance: Money;
  /** Cash collateral in euros, today. */
  readonly cashHeld: Money;
  readonly difference: Money;
  /** They add up to the difference. */
  readonly explained: readonly { readonly label: string; readonly amount: Money }[];
}

export interface Break {
  readonly text: string;
  readonly amount: Money;
}

/** The balances of the statements in force, and of reports for days that have none, for each account in euros. */
const balancesIn = memoize((rows: readonly Row[]): Row[][] => {
  const stated = statementsIn(rows).flatMap(({ balances }) => balances);
  const dayOf = ({ iban, currency, closing_on, opening_on }: Row): string =>
    currency + iban + (closing_on ?? opening_on);
  const days = new Set(stated.map(dayOf));
  const reports = groupBy(
    rows.filter((row) => row.kind === 'balances' && !row.holds && !days.has(dayOf(row))),
    dayOf,
  );
  // Of one day's reports, the last is the one whose closing balance no other opens with.
  const ordered = [...reports.values()].flatMap((same) =>
    sortBy(same, (row) => -same.some((other) => other !== row && other.opening === row.closing)),
  );
  const inEuros = [...stated, ...ordered].filter(({ currency }) => currency === 'EUR');
  return [...groupBy(inEuros, ({ iban }) => iban).values()].map((own) =>
    sortBy(own, (row) => row.closing_on ?? row.opening_on ?? ''),
  );
});

function statementsOf({ facts, today }: Context): Row[][] {
  const ibans = ibansOf(facts);
  return balancesIn(bankRows(facts))
    .filter(([first]) => first && ibans.includes(first.iban))
    .map((rows) => rows.filter(({ closing_on = '' }) => closing_on <= today));
}

/** Where a statement does not open as the one before it closed. A week's, or a report, shares an earlier opening. */
export function breaksIn(context: Context): Break[] {
  return statementsOf(context).flatMap((rows) => {
    const openings = new Set<string>();
    let lastDay: Row[] = [];
    return rows.flatMap((row) => {
      const { opening, opening_on: on, file, line } = row;
      const last = lastDay.at(-1);
      // Of one day's pages, an earlier balance may come back, so only the page before counts.
      const isNextPage = row.holds && last?.holds && last.closing_on === row.closing_on && last.opening_on === on;
      const follows = isNextPage
        ? last.closing === opening
        : lastDay.some(({ closing }) => closing === opening) || openings.has(`${on} ${opening}`);
      openings.add(`${on} ${opening}`);
      if (row.closing && last?.closing_on !== row.closing_on) lastDay = [];
      if (row.closing) lastDay.push(row);
      if (!opening || !last?.closing || follows) return [];
      const text = `A bank statement is missing: ${last.file} closes on ${last.closing_on} with ${formatMoney(last.closing)}, and ${file}, line ${line}, opens on ${on} with ${formatMoney(opening)}.`;
      return { text, amount: money(decimal(opening).minus(last.closing)) };
    });
  });
}

const total = (some: readonly { readonly amount?: string }[]): Decimal => sum(some.map(({ amount = '0' }) => amount));

/** What the first statement opens with, brought to the eve of `bank_from`, less the cash that was typed for that day. */
function openingSurplus({ facts }: Context, accounts: readonly Row[][], stated: readonly Payment[]): Decimal {
  const from = bankFrom(facts) ?? '';
  const opening = sum(accounts.map((rows) => rows.find((row) => row.opening)?.opening ?? 0));
  const typed = eurosOn(agreedCash(facts), addDays(from, -1));
  return opening.plus(total(stated.filter(({ bookedOn }) => bookedOn < from))).minus(typed);
}

/** The cash on deposit, and how much of it the house has realised and so holds for nobody. */
function cashOn({ facts, today }: Context, cover: readonly Requirement[]): { deposited: Decimal; realised: Decimal } {
  const items = onDeposit(itemsOf(facts), today)
    .filter(isEuroCash)
    .map((item) => ({ ...item, amount: money(eurosOf(item)) }));
  const drawn = new Map(
    cover.flatMap((row) =>
      row.holdings.filter(({ realised }) => realised).map(({ id, face }) => [`${holderOf(row)}\n${id}`, face] as const),
    ),
  );
  const left = items.map((item) => drawn.get(`${ownerOf(item)}\n${item.id}`) ?? item.amount);
  return { deposited: total(items), realised: total(items).minus(sum(left)) };
}

/** The bank's balance against the cash that is held for members. Undefined until a statement gives a closing balance. */
export function reconcile(
  context: Context,
  { owned, unmatched, dismissed, reversed }: Attributed,
  requirements: readonly Requirement[],
): Reconciliation | undefined {
  const { facts, today } = context;
  const accounts = statementsOf(context);
  const closings = accounts.flatMap((rows) => rows.findLast(({ closing }) => closing) ?? []);
  const on = closings
    .map((row) => row.closing_on ?? '')
    .sort()
    .at(-1);
  if (!on) return undefined;
  const closedOn = new Map(closings.map((row) => [row.iban, row.closing_on ?? '']));
  const isIn = ({ iban, bookedOn, currency, isUnstated }: Payment): boolean =>
    !isUnstated && currency === 'EUR' && bookedOn <= (closedOn.get(iban) ?? '');
  const balance = sum(closings.map(({ closing = '0' }) => closing));
  const { deposited, realised } = cashOn(context, requirements);
  const held = deposited.minus(realised);
  // A report with balances has its day's entries in them, as a statement does.
  const reports = accounts.flat().filter(({ holds }) => !holds);
  const reported = new Set(
    reports.flatMap((row) => eachDay({ from: firstDayOf(row), to: row.closing_on ?? '' }).map((day) => row.iban + day)),
  );
  const isStated = ({ isNotified, iban, bookedOn }: Payment): boolean => !isNotified || reported.has(iban + bookedOn);
  const booked = paymentsOf(facts).filter(isIn);
  const notified = booked.filter((one) => !isStated(one) && one.bookedOn >= (bankFrom(facts) ?? ''));
  // Those that have gone from between two statements show as a missing statement.
  const first = accounts.flatMap((rows) => (rows[0] ? firstDayOf(rows[0]) : [])).sort()[0] ?? '';
  const gone = total((context.ledger.entriesCounted ?? []).filter(({ isGone, on }) => isGone && on < first));
  const [fund, cover] = [true, false].map((isFund) => owned.filter(({ owner }) => isMembers(owner.purpose) === isFund));
  const known = [
    ['Unmatched entries', total(unmatched.filter(isIn))],
    ['Entries that the operator has dismissed', total(dismissed.filter(isIn))],
    ['Paid towards the fund or a default', total(fund?.filter(isIn) ?? [])],
    [
      'Collateral booked since the closing balance',
      total(cover?.filter((one) => !isIn(one) && one.bookedOn <= context.today) ?? []).neg(),
    ],
    ['Statements that are missing', total(breaksIn(context))],
    ['Entries that have gone from the files', gone],
    ['Notified for days that have no statement', total(notified).neg()],
    ['Reversed since the closing balance', total(reversed.filter(isIn))],
    ['Taken off an opening balance, and under review', total(lowered(facts)).neg()],
    ['Cash that the house has realised', realised],
    ...overdrawn(facts)
      .filter(({ on }) => on <= today)
      .map(
        ({ holder, on, amount }) => [`Debited on ${on} beyond the cash of ${holder}`, decimal(amount).neg()] as const,
      ),
    [
      'On the account before its statements counted, beyond the cash that was typed in',
      openingSurplus(context, accounts, booked.filter(isStated)).minus(gone),
    ],
  ] as const;
  const rest = balance.minus(held).minus(sum(known.map(([, amount]) => amount)));
  const explained = [...known, ['Unexplained', rest] as const];
  return {
    ...{ on, bankBalance: money(balance), cashHeld: money(held), difference: money(balance.minus(held)) },
    explained: explained.flatMap(([label, amount]) => (amount.isZero() ? [] : { label, amount: money(amount) })),
  };
}
