import { groupBy, memoize, sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import { addDays, type Day } from '../../core/day.ts';
import { latest } from '../../core/days.ts';
import type { Sourced } from '../../core/explanation.ts';
import { inForce } from '../../core/facts.ts';
import { type Decimal, decimal, max, min, money, sum, ZERO } from '../../core/money.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import { holderOfAccount } from '../members/roster.ts';
import { unpaid } from './datasets.ts';
import { endOf } from './standing.ts';
import { allDefaults, type Default, type DefaultTerms, realisedOn } from './terms.ts';
import { type Debt, followDebts, vanishedDebts } from './unpaid-debts.ts';

type Row = Fact<typeof unpaid>;
type Claim = Pick<DefaultTerms, 'row' | 'account'>;

/** What is left of a settlement that was not paid on its day. */
export interface Unpaid extends Sourced {
  readonly member: string | undefined;
  readonly account: string;
  readonly settlementDay: Day;
  readonly amount: Decimal;
}

const idOf = ({ account, settlement_day }: Row): string => `${account} ${settlement_day}`;

const settlementsOf = memoize((rows: readonly Row[]) =>
  groupBy(
    sortBy(rows, ({ settlement_day }) => settlement_day),
    idOf,
  ),
);

/** A `paid_on` ends a settlement whichever of its rows has it, unless a later row opens it again. */
function amountOn(rows: readonly Row[], day: Day): Decimal {
  const [row] = inForce(rows, day, idOf).values();
  if (!row || row.settlement_day > day) return ZERO;
  const isPaid = rows.some(({ paid_on }) => paid_on && paid_on <= day && paid_on >= (row.from ?? ''));
  return isPaid ? ZERO : decimal(row.amount);
}

/** Claims take an account's settlements over, oldest first. By id: what each stood at, and what they took of it. */
function takenOver(
  { facts }: Context,
  account: string,
  claims: readonly Pick<Default, 'amount' | 'defaulted_on' | 'ended_on'>[],
) {
  const own = [...settlementsOf(facts.all(unpaid))].filter(([, [first]]) => first?.account === account);
  const taken = new Map<string, Record<'stood' | 'claimed', Decimal>>();
  for (const { amount, defaulted_on: day, ended_on: end = '9' } of sortBy(claims, (one) => one.defaulted_on)) {
    let left = decimal(amount);
    const open = own.flatMap(([id, rows]) => {
      const due = rows[0]?.settlement_day ?? day;
      const then = amountOn(rows, latest(day, due));
      // One that is marked as paid on the day of default may have been settled by that very default.
      const stood = then.gt(0) ? then : amountOn(rows, addDays(day, -1));
      return due < end ? { id, stood, rank: due > day ? 2 : then.gt(0) ? 0 : 1 } : [];
    });
    for (const { id, stood } of sortBy(open, ({ rank }) => rank)) {
      const before = taken.get(id) ?? { stood, claimed: ZERO };
      const whole = max(before.stood, stood);
      const claimed = max(min(left, stood, whole.minus(before.claimed)), 0);
      left = left.minus(claimed);
      taken.set(id, { stood: whole, claimed: before.claimed.plus(claimed) });
    }
  }
  return taken;
}

/** How much of an account's unpaid settlements these defaults take over between them. */
export const settlementsClaimed = (context: Context, account: string, rows: readonly Default[]): Decimal =>
  sum([...takenOver(context, account, rows).values()].map(({ claimed }) => claimed));

/** Every settlement on file, with what is unpaid of it on a day and no part of a default's claim. */
function filedOn(
  context: Context,
  day: Day,
  all: readonly Claim[] = allDefaults(context.commitments),
): (Unpaid & { readonly id: string })[] {
  const { facts, roster } = context;
  if (facts.all(unpaid).length === 0) return [];
  const claims = groupBy(
    all.filter(({ row }) => realisedOn(row) <= day),
    ({ account = '' }) => account,
  );
  const taken = new Map(
    [...claims].flatMap(([account, own]) => [
      ...takenOver(
        context,
        account,
        own.map((terms) => ({ ...terms.row, ended_on: endOf(context, terms) })),
      ),
    ]),
  );
  return [...settlementsOf(facts.all(unpaid))].flatMap(([id, rows]) => {
    const [row = rows[0]] = inForce(rows, day, idOf).values();
    if (!row) return [];
    const { account, settlement_day: settlementDay, file, line } = row;
    const [now, { stood = ZERO, claimed = ZERO } = {}] = [amountOn(rows, day), taken.get(id)];
    // What the claim has settled comes off once, whether or not the file also shows it as paid.
    const amount = max(min(now, max(now, stood).minus(claimed)), 0);
    return { id, member: holderOfAccount(roster, account)?.member, account, settlementDay, amount, file, line };
  });
}

/** What stays unpaid on a default's account once it stands like this. */
export function unpaidBeside(context: Context, claim: Claim): Decimal {
  const others = allDefaults(context.commitments).filter(({ row }) => row.id !== claim.row.id);
  const filed = filedOn(context, context.today, [...others, claim]);
  return sum(filed.flatMap(({ account, amount }) => (account === claim.account ? amount : [])));
}

const unpaidByDay = memoize((_: Context) => new Map<Day, Unpaid[]>());

/** What is unpaid on a day. One whose row has vanished goes on counting, so that it frees no credit limit. */
export function unpaidOn(context: Context, day: Day): Unpaid[] {
  const known = unpaidByDay(context).get(day);
  if (known) return known;
  const filed = filedOn(context, day);
  const vanished = vanishedDebts(context, unpaid, filed).flatMap(
    ({ holder, day: settlementDay, file, line, ...debt }) =>
      holder.account && settlementDay <= day
        ? { member: holder.member, account: holder.account, settlementDay, amount: decimal(debt.unpaid), file, line }
        : [],
  );
  const all = [...filed, ...vanished].filter(({ amount }) => amount.gt(0));
  unpaidByDay(context).set(day, all);
  return all;
}

/** An unpaid settlement does not end by dropping out of the files. */
export function followUnpaid(context: Context): Findings {
  const filed = filedOn(context, context.date).flatMap(
    ({ id, member, account, settlementDay, amount, file, line }): Debt[] => {
      const name = `unpaid obligation of account ${account}`;
      return member
        ? [{ id, holder: { member, account }, name, day: settlementDay, unpaid: money(amount), file, line }]
        : [];
    },
  );
  return followDebts(context, unpaid, filed);
}
