import { defaultCrossings } from '../../clearing/defaults/house/assess.ts';
import { prices } from '../../clearing/prices.ts';
import { scaled } from '../../clearing/scenarios/amend.ts';
import {
  type DeskRules,
  SAMPLE_ACCOUNTS,
  SAMPLE_COLLATERAL,
  SAMPLE_MEMBERS,
} from '../../clearing/scenarios/desk-rules.ts';
import { alpexBacktest } from './backtest.ts';
import { trades } from './datasets.ts';
import { settlementWorkingDays } from './parameters.ts';

export const alpexDesk: DeskRules = {
  shock: {
    moves:
      'The shock moves the price of every trade, as if it had been concluded at the new price, and the exchange prices behind the reference prices.',
    apply: (facts, factor) => scaled(scaled(facts, trades, 'price', factor), prices, 'price', factor),
  },
  outlook: {
    assumptions: [
      "The margin is that of the trades on file, as they settle. New trades are not known and will add to it: a margin that falls to zero does not mean that there will be no risk. The shortfall at today's margin shows an account that goes on trading as it has.",
    ],
  },
  trial: {
    dataset: trades,
    asked: [
      { column: 'side', choices: ['buy', 'sell'] },
      { column: 'quantity_mwh' },
      { column: 'price' },
      { column: 'trade_day', isOptional: true },
      { column: 'settlement_day', isOptional: true },
    ],
    usual(given, { calendar, parameters }, next) {
      const { trade_day = next } = given;
      const cycle = parameters.integer(settlementWorkingDays).value;
      return { id: 'what-if', trade_day, settlement_day: calendar.addWorkingDays(trade_day, cycle) };
    },
    countsOn: ({ trade_day }) => String(trade_day),
  },
  crossings: { ...defaultCrossings, hasIssuerLimit: true },
  isUnpaidInMargin: true,
  backtest: alpexBacktest,
  samples: {
    members: SAMPLE_MEMBERS,
    accounts: SAMPLE_ACCOUNTS,
    issuers: ['issuer,asset_share_pct', 'Example Bank,12.5'],
    collateral: SAMPLE_COLLATERAL,
    trades: [
      'trade_day,id,account,side,quantity_mwh,price,settlement_day',
      '2026-10-14,T1,A1,buy,400,105.50,2026-10-16',
      '2026-10-15,T2,A1,buy,350,98.00,2026-10-19',
    ],
    prices: ['start,minutes,zone,price', '2026-10-15T10:00+02:00,60,AL,101.25'],
  },
};
