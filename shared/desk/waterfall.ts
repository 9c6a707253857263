import type { DayResult } from '../clearing/day-result.ts';
import { defaults } from '../clearing/defaults/datasets.ts';
import { defaultsIn, unpaidIn } from '../clearing/defaults/sections.ts';
import { holderOf } from '../clearing/members/holder.ts';
import { addDays } from '../core/day.ts';
import { UsageError } from '../core/errors.ts';
import { convert, decimal, type Money, max, money, sum } from '../core/money.ts';
import { tryDefaults } from '../jobs/run/try-defaults.ts';
import { resultOf } from './lives/result.ts';
import { findRun, type OpenMarket } from './stored-runs.ts';

export interface Failure {
  readonly member: string;
  readonly account?: string;
  /** The claim. Left out, it is what the member stands to owe. */
  readonly amount?: string;
}

/** No grace period is that long. */
const LONG_AGO_DAYS = 366;

/** Each of the member's holders that fails, with its claim. */
function claimsOf({ market }: OpenMarket, result: DayResult, { member, account, amount }: Failure) {
  const own = result.requirements.filter((row) => row.member === member && (!account || row.account === account));
  if (own.length === 0)
    throw new UsageError(
      `${market.title} has no ${account ? `account ${account} of ${member}` : `member ${member} with an account`}.`,
    );
  if (amount && own.length > 1)
    throw new UsageError(
      `${member} has the accounts ${own.map(holderOf).join(', ')}. Say which of them the amount is for.`,
    );
  return own
    .filter(({ inDefault }) => !inDefault)
    .map((row): { account: string | null; amount: Money } => {
      const unpaid = market.desk.isUnpaidInMargin ? [] : unpaidIn(result).filter((one) => one.account === row.account);
      const owed = convert(max(row.required, 0), result.currency, 'EUR').plus(sum(unpaid.map((one) => one.amount)));
      return { account: row.account, amount: money(amount ?? owed) };
    });
}

/** Who would bear what, if a member failed today. Nothing is stored. */
export async function waterfallIf(source: OpenMarket, failure: Failure) {
  const { store, market } = source;
  if (!market.datasets.some(({ name }) => name === defaults.name))
    throw new UsageError(`${market.title} has no default procedure.`);
  const result = await resultOf(source, await findRun(source, {}));
  const claims = claimsOf(source, result, failure).filter(({ amount }) => decimal(amount).gt(0));
  const { member } = failure;
  // It is only supposed, so it needs neither a debt on file nor a grace period that has ended.
  const tried = await tryDefaults(store, market, (today) =>
    claims.map(({ account, amount }) => ({
      ...{ id: `(what if ${account ?? member})`, member, account: account ?? undefined, amount, uninvoiced: amount },
      ...{ defaulted_on: today, reminded_on: addDays(today, -LONG_AGO_DAYS), file: '(what-if)', line: 1 },
    })),
  );
  return {
    ...{ title: market.title, member, day: tried.today },
    /** Whether the claims are the margins, with any unpaid settlements. */
    isClaimAssumed: !failure.amount,
    /** Its defaults that have been declared already. */
    declared: defaultsIn(result).flatMap((one) => (one.member === member && decimal(one.amount).gt(0) ? one.id : [])),
    defaults: tried.defaults,
    missing: tried.obstacles,
  };
}

export type WaterfallAnswer = Awaited<ReturnType<typeof waterfallIf>>;
