import { requiredByAccount } from '../../clearing/increase.ts';
import type { Context } from '../../clearing/market.ts';
import { groupBy, sortBy } from '../../core/collections.ts';
import { type Decimal, max, sum } from '../../core/money.ts';
import { trades, unpaid } from '../../markets/alpex/datasets.ts';
import { Margins } from '../../markets/alpex/margin.ts';
import { type Net, netsOn } from '../../markets/alpex/netting.ts';
import { increase } from '../../markets/alpex/parameters.ts';
import { absentOpenDays, openTradeDays, tradeWindows } from '../../markets/alpex/trade-days.ts';
import { type BacktestRules, NOT_YET } from '../backtest/rules.ts';

/** The most that is owed at any point, as one settlement day follows another. */
function peakDebt(overdue: Decimal, nets: readonly Net[]): Decimal {
  let [owed, peak] = [overdue, overdue];
  for (const [, settling] of sortBy(
    groupBy(nets, (net) => net.settlementDay),
    ([day]) => day,
  )) {
    owed = owed.plus(sum(settling.map(({ amount }) => amount)));
    peak = max(peak, owed);
  }
  return peak;
}

function overdueOf({ facts, date }: Context): (account: string) => Decimal {
  const rows = facts.all(unpaid).filter((row) => row.settlement_day <= date && !(row.paid_on && row.paid_on <= date));
  const byAccount = groupBy(rows, (row) => row.account);
  return (account) => sum(byAccount.get(account)?.map(({ amount }) => amount) ?? []);
}

export const alpexBacktest: BacktestRules = {
  method:
    "Each day's margin is held against the most that the account would have owed had it paid nothing more, as that day's open trades settled (Article 2.1(b)). It fails where a claim that counted as cover settles after an obligation, or where trades were corrected after the run. Later trades are the credit limit's to cover.",
  resource: 'default-fund',
  firstDay: ({ facts }) => facts.days(trades)[0],
  holders: ({ roster }) => roster.accounts,
  windows: (context) => tradeWindows(openTradeDays(context)),
  margins(context) {
    const margins = new Margins(context);
    return requiredByAccount(context, increase, (scope) => margins.amount(scope.account));
  },
  outcomes(context, lastDay) {
    const { facts, date, roster } = context;
    if (date > lastDay) return NOT_YET;
    if (absentOpenDays(context).length > 0) return { unknown: 'Trades are missing' };
    const days = openTradeDays(context);
    const open = (account: string): Net[] =>
      days.flatMap((day) => netsOn(facts, day, account)).filter((net) => net.settlementDay > date);
    const accounts = roster.accounts.map(({ account }) => ({ account, nets: open(account) }));
    if (accounts.some(({ nets }) => nets.some((net) => net.settlementDay > lastDay))) return NOT_YET;
    const overdue = overdueOf(context);
    return new Map(accounts.map(({ account, nets }) => [account, peakDebt(overdue(account), nets)]));
  },
};
