import { openDefaults } from '../../clearing/defaults/files.ts';
import { DEFAULT } from '../../clearing/defaults/terms.ts';
import { prices } from '../../clearing/prices.ts';
import { scaled } from '../../clearing/scenarios/amend.ts';
import type { DeskRules } from '../../clearing/scenarios/desk-rules.ts';
import { addDays, eachDay } from '../../core/day.ts';
import { agcsBacktest } from './backtest.ts';
import { leaving } from './collateral/leaving.ts';
import { allocations } from './datasets.ts';
import { filing } from './default/grounds.ts';
import { contributions, defaults } from './optional-datasets.ts';

export const agcsDesk: DeskRules = {
  shock: {
    moves:
      'The shock moves every exchange price and settlement price, and with them the allocation amount, the open positions and the value of stored gas. Invoices stay as issued, and past defaults as announced.',
    apply: (facts, factor) => scaled(scaled(facts, prices, 'price', factor), allocations, 'settlement_price', factor),
  },
  outlook: {
    assumptions: [
      'For gas days that have no allocations yet, the last value of the open positions stands, as in section 2.3, and so does the latest exchange price. New imbalances and invoices would change the requirement.',
      'Here "cash" is all that counts towards the 50% rule: guarantees, pledged cash and cash.',
    ],
  },
  trial: {
    dataset: allocations,
    asked: [
      { column: 'imbalance_mwh' },
      { column: 'gas_day', isOptional: true },
      { column: 'settlement_price', isOptional: true },
    ],
    usual: (_, __, next) => ({ gas_day: addDays(next, -1), metered_mwh: '0', exit_nominated_mwh: '0' }),
    // Section 2.3 values the gas days before the run.
    countsOn: ({ gas_day }) => addDays(String(gas_day), 1),
    // Without rows the allocations would count as failed, and the last value would stand over the new one.
    standIns({ facts, roster, date }, day) {
      const onFile = new Set(facts.days(allocations));
      const latest = new Map(facts.on(allocations, addDays(date, -1)).map((row) => [row.account, row]));
      const days = eachDay({ from: date, to: addDays(day, -1) }).filter((one) => !onFile.has(one));
      const rows = days.flatMap((gas_day) =>
        roster.accounts.map(({ account }) => {
          const { metered_mwh = '0', exit_nominated_mwh = '0' } = latest.get(account) ?? {};
          return { gas_day, account, metered_mwh, exit_nominated_mwh, imbalance_mwh: '0', file: '(assumed)', line: 1 };
        }),
      );
      return [{ dataset: allocations, rows }];
    },
  },
  leaving,
  crossings: {
    datasets: [defaults, contributions],
    commitments: [DEFAULT],
    // A share of a loss rests on every liable member's basic collateral. Once it is in the ledger, it stands.
    needsEveryone: (context) => openDefaults(context, filing).length > 0,
  },
  backtest: agcsBacktest,
  samples: {
    members: ['member,name,email,credit_rating,own_funds,country', 'M1,Example Gas,risk@member.example,3,2000000,AT'],
    accounts: ['account,member,opened_on,balanced_daily', 'BG1,M1,2026-10-13,no'],
    issuers: ['issuer,country,rating', 'Example Bank,AT,A'],
    collateral: [
      'id,member,kind,amount,deposited_on,issuer,expires_on',
      'G1,M1,guarantee,200000,2026-10-01,Example Bank,2030-09-30',
    ],
    prices: [
      'date,price',
      ...['09-15', '09-22', '09-29', '10-06'].map((day) => `2026-${day},34.00`),
      '2026-10-13,35.20',
      '2026-10-14,36.10',
    ],
    allocations: [
      'gas_day,account,metered_mwh,exit_nominated_mwh,imbalance_mwh',
      '2026-10-13,BG1,410,400,10',
      '2026-10-14,BG1,425,400,25',
    ],
    invoices: ['member,period,clearing,amount,issued_on,paid_on'],
    'starting-estimates': ['account,metered_mwh,exit_nominated_mwh', 'BG1,400,400'],
  },
};
