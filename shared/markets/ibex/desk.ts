import { parameterRows } from '../../clearing/datasets.ts';
import { defaultCrossings } from '../../clearing/defaults/house/assess.ts';
import { prices } from '../../clearing/prices.ts';
import { laidOver, scaled } from '../../clearing/scenarios/amend.ts';
import {
  type DeskRules,
  SAMPLE_ACCOUNTS,
  SAMPLE_COLLATERAL,
  SAMPLE_MEMBERS,
} from '../../clearing/scenarios/desk-rules.ts';
import { ALWAYS, addDays } from '../../core/day.ts';
import { ibexBacktest } from './backtest.ts';
import { bilateralRows } from './bilateral-rows.ts';
import { trades } from './datasets.ts';
import { legsOn } from './net-position.ts';
import { riskIndicator } from './parameters.ts';

const { name } = riskIndicator;

/** Article 8's value as a row, which every dropped row beats, so that it can be scaled with them. */
const BUILT_IN = { name, from: ALWAYS, value: riskIndicator.values.at(-1)?.value, file: '--price-shock', line: 1 };

export const ibexDesk: DeskRules = {
  pools: bilateralRows,
  shock: {
    moves:
      'The margin has no market price in it, so the shock scales what stands for one: the risk indicator, and the prices that it is fitted to.',
    apply(facts, factor) {
      const stated = laidOver(facts, [{ dataset: parameterRows, rows: [BUILT_IN] }]);
      const indicated = scaled(stated, parameterRows, 'value', factor, (row) => row.name === name);
      return scaled(indicated, prices, 'price', factor);
    },
  },
  outlook: {
    assumptions: [
      "Trades that have not come are taken to repeat those behind today's margin, so each account keeps today's net position. A longer position would raise the margin.",
    ],
    standIns({ facts, date }, day) {
      const known = legsOn(date);
      return legsOn(day).map(({ segment, day: delivery_day }, leg) => {
        const onFile = facts.index(trades).get(segment)?.includes(delivery_day);
        const todays = onFile ? [] : facts.on(trades, known[leg]?.day ?? date).filter((row) => row.segment === segment);
        return { dataset: trades, rows: todays.map((row) => ({ ...row, delivery_day })) };
      });
    },
  },
  trial: {
    dataset: trades,
    asked: [
      { column: 'side', choices: ['buy', 'sell'] },
      { column: 'quantity_mwh' },
      { column: 'segment', choices: ['day-ahead', 'intraday'] },
      { column: 'delivery_day', isOptional: true },
    ],
    usual: ({ segment }, _, next) => ({ id: 'what-if', delivery_day: addDays(next, segment === 'intraday' ? 0 : 1) }),
    // Article 5.
    countsOn: ({ segment, delivery_day }) => addDays(String(delivery_day), segment === 'intraday' ? 1 : -1),
  },
  crossings: defaultCrossings,
  backtest: ibexBacktest,
  samples: {
    members: SAMPLE_MEMBERS,
    accounts: SAMPLE_ACCOUNTS,
    collateral: SAMPLE_COLLATERAL,
    trades: [
      'delivery_day,id,account,segment,side,quantity_mwh',
      '2026-10-14,T1,A1,intraday,sell,20',
      '2026-10-16,T2,A1,day-ahead,buy,220',
    ],
    parameters: ['name,from,value', 'riskIndicator,2026-01-01,250', 'dayFactor,2026-01-01,2'],
    prices: ['date,price', '2026-10-15,112.40'],
  },
};
