import type { Day } from '../../../core/day.ts';
import { type Decimal, max, sum, ZERO } from '../../../core/money.ts';
import { type Moment, momentAt } from '../../../core/time.ts';
import { onDay } from '../../context.ts';
import { callTime } from '../../cover/deadlines.ts';
import type { Context } from '../../market.ts';
import { holderOfAccount } from '../../members/roster.ts';
import { contradiction, type Gap } from '../../missing/gaps.ts';
import { unpaid } from '../datasets.ts';
import { place } from '../files.ts';
import { withFundMoves } from '../fund-moves.ts';
import type { Grounds, Procedure } from '../rules.ts';
import { DEFAULT, type Default } from '../terms.ts';
import { followUnpaid, settlementsClaimed } from '../unpaid.ts';
import { bearersOf, lackingOn } from './bearers.ts';
import { houseWording } from './letters.ts';
import { realiseAccount } from './realise.ts';
import { claimFactor, type HouseDefaultRules } from './rules.ts';

/** What happened longer than this before a market's first run is taken to have been announced by other means. */
export const NEWS_DAYS = 5;

function accountOf(context: Context, row: Default): string | Gap {
  const { member, account, defaulted_on: day } = row;
  const { roster } = onDay(context, day);
  const open = roster.accountsOf(member);
  const closed = [...roster.closed.values()].flatMap(({ holder }) => (holder.member === member ? holder : []));
  const own = open.length > 0 ? open : closed;
  if (account ? holderOfAccount(roster, account)?.member === member : own.length === 1)
    return account ?? own[0]?.account ?? '';
  const problem = account
    ? `names account ${account}, which ${member} does not hold on ${day}`
    : `names no account, and ${member} has ${own.map((one) => one.account).join(' and ') || 'none'}`;
  return contradiction(`${place(row)} ${problem}. It is not applied. Give the account that is in default.`, member);
}

function groundsOf(context: Context): Grounds {
  const { facts, ledger, openCalls } = context;
  function claimedBy(rows: readonly Default[]): Decimal | undefined {
    const accounts = rows.map((row) => accountOf(context, row));
    const [account] = accounts;
    return typeof account === 'string' ? settlementsClaimed(context, account, rows) : undefined;
  }
  return {
    ...{ debt: 'settlement', factor: claimFactor, claimedBy },
    areOnFile: facts.all(unpaid).length > 0,
    debtsOf(row) {
      const account = accountOf(context, row);
      // What is wrong with the row is its account, and that is said.
      if (typeof account !== 'string') return max(row.amount);
      const settlements = settlementsClaimed(context, account, [row]);
      const called = sum(openCalls.flatMap((call) => (call.account === account ? call.amount : [])));
      const claimed = context.commitments.get(DEFAULT, row.id)?.terms;
      const before = claimed?.account === account ? claimed.row.amount : 0;
      if (settlements.isZero() && called.isZero()) return max(before);
      // The margin stands for what an account that has failed will go on to owe.
      const required = new Map(ledger.trusted?.holders).get(account)?.required ?? ZERO;
      return max(settlements.plus(max(required, 0)), called, before);
    },
  };
}

function sharesDue(context: Context, { dueDays }: HouseDefaultRules, row: Default, askedOn: Day): Moment {
  const { commitments, calendar, parameters, market } = context;
  const known = commitments.get(DEFAULT, row.id)?.terms;
  if (known?.shares?.length) return known.due;
  const days = dueDays ? parameters.integer(dueDays).value : 0;
  return momentAt(calendar.addWorkingDays(askedOn, days), parameters.text(callTime).value, market.timeZone);
}

/** The procedure where collateral is held by account, and shares come out of a fund. */
export function houseProcedure(given: Context, rules: HouseDefaultRules, warn: (text: string) => void): Procedure {
  // Money that is under review may not be there to realise.
  const doubts = given.gaps.map((gap) => (gap.money ? { ...gap, review: undefined } : gap));
  const context = { ...given, gaps: [...doubts, ...(followUnpaid(given).gaps ?? [])] };
  return {
    ...{ context, warn, layers: rules.layers, newsDays: NEWS_DAYS },
    grounds: groundsOf(context),
    wording: houseWording(context, rules),
    accountOf: (row) => accountOf(context, row),
    realise: (order, other) => ({ draws: realiseAccount(context, rules, order, other, warn), gaps: [] }),
    bearers: (row, all, _, losses) => bearersOf(context, rules, { row, losses }, all, warn),
    sharesDue: (row, askedOn) => sharesDue(context, rules, row, askedOn),
    fund: rules.layers.includes('members')
      ? { booked: (terms) => withFundMoves(context, terms), lacking: (all, day) => lackingOn(context, all, day) }
      : undefined,
  };
}
