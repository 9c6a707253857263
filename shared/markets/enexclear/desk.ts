import { defaultCrossings } from '../../clearing/defaults/house/assess.ts';
import { scaled } from '../../clearing/scenarios/amend.ts';
import {
  type DeskRules,
  SAMPLE_ACCOUNTS,
  SAMPLE_COLLATERAL,
  SAMPLE_MEMBERS,
} from '../../clearing/scenarios/desk-rules.ts';
import { addDays, daysBetween } from '../../core/day.ts';
import { enexclearBacktest } from './backtest.ts';
import { allClearingDays, lookback } from './clearing-days.ts';
import { positions } from './datasets.ts';

const WEEK = 7;

export const enexclearDesk: DeskRules = {
  shock: {
    moves:
      "The margin has no price in it, so the shock scales what stands for one: every position's amount, debts and credits alike.",
    apply: (facts, factor) => scaled(facts, positions, 'amount', factor),
  },
  outlook: {
    assumptions: [
      "Each weekly clearing day to come is taken to repeat the latest one's positions, so old peaks leave the window and no new one enters. A worse week would raise the margin.",
    ],
    standIns(today, day) {
      const latest = lookback(today).at(-1);
      const lastKnown = allClearingDays(today.facts).at(-1);
      if (!latest || !lastKnown) return [];
      const weeks = Math.max(0, Math.floor(daysBetween(lastKnown, day) / WEEK));
      const coming = Array.from({ length: weeks }, (_, week) => addDays(lastKnown, WEEK * (week + 1)));
      const rows = today.facts.on(positions, latest);
      return [
        { dataset: positions, rows: coming.flatMap((clearing_day) => rows.map((row) => ({ ...row, clearing_day }))) },
      ];
    },
  },
  trial: {
    dataset: positions,
    asked: [{ column: 'type', choices: ['energy', 'imbalance', 'capacity', 'losses'] }, { column: 'amount' }],
    // Any other day would be a further clearing day, and push a week out of the window.
    usual(_, { facts, date }) {
      const known = allClearingDays(facts);
      const last = known.at(-1) ?? date;
      const weekly = addDays(last, WEEK * (Math.floor(daysBetween(last, date) / WEEK) + 1));
      return { version: 1, clearing_day: known.find((day) => day > date) ?? weekly };
    },
    countsOn: ({ clearing_day }) => String(clearing_day),
  },
  crossings: { ...defaultCrossings, hasIssuerLimit: true },
  backtest: enexclearBacktest,
  samples: {
    members: SAMPLE_MEMBERS,
    accounts: SAMPLE_ACCOUNTS,
    issuers: ['issuer,ecb_supervised,rating', 'Example Bank,yes,A-'],
    collateral: SAMPLE_COLLATERAL,
    positions: [
      'clearing_day,account,type,version,delivery_period,amount',
      '2026-10-06,A1,energy,1,2026-W40,42000.00',
      '2026-10-13,A1,energy,1,2026-W41,38000.00',
      '2026-10-13,A1,losses,1,2026-W41,3000.00',
    ],
  },
};
