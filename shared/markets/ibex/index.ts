import type { Requirement } from '../../clearing/cover/requirement.ts';
import { collateralLeft } from '../../clearing/defaults/collateral-left.ts';
import { custodyIfRealised } from '../../clearing/defaults/custody.ts';
import { withDefaults } from '../../clearing/defaults/house/assess.ts';
import { houseConsequences } from '../../clearing/defaults/house/consequences.ts';
import { defaultDatasets, defaultParameters, type HouseDefaultRules } from '../../clearing/defaults/house/rules.ts';
import { gather } from '../../clearing/findings.ts';
import { demands } from '../../clearing/guarantees/datasets.ts';
import { assumedBankDays } from '../../clearing/guarantees/terms.ts';
import { inputsOf } from '../../clearing/inputs.ts';
import type { Assessment, Context } from '../../clearing/market.ts';
import { withDebtors } from '../../clearing/members/debtors.ts';
import { followMembers } from '../../clearing/members/follow.ts';
import { prices } from '../../clearing/prices.ts';
import type { ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import { groupBy } from '../../core/collections.ts';
import { BULGARIA } from '../../core/holidays/countries.ts';
import { currencyOn } from '../../core/lev.ts';
import { appliedIndicator, defaultsWarning, missingFit } from './applied-indicator.ts';
import { bilateralAccounts } from './bilateral.ts';
import { callAddenda, lapseNotices } from './bilateral-notices.ts';
import type { BilateralSection } from './bilateral-pool.ts';
import { bilateralExhibits, strayWarnings } from './bilateral-report.ts';
import { exchange, perEuro } from './currency.ts';
import { type Deposit, datasets, orders, trades, ZONE } from './datasets.ts';
import { ibexDesk } from './desk.ts';
import { fitIndicator, lookback } from './fitted-indicator.ts';
import {
  deviation,
  historyWarnings,
  type IndicatorSection,
  indicatorExhibit,
  indicatorSection,
} from './indicator-report.ts';
import { dailyMargin, type MarginFields } from './margin.ts';
import { absentTrades, countingTrades, legsOn, netPosition, tradeWatch } from './net-position.ts';
import { daysTakenIn, orderWindow } from './order-window.ts';
import { applyFittedIndicator, parameters } from './parameters.ts';
import { takenBackEnded } from './taken-back.ts';
import { unappliedRows } from './unapplied.ts';

export interface IbexAssessment extends Assessment {
  readonly requirements: readonly Requirement<MarginFields>[];
  readonly sections: { readonly riskIndicator: IndicatorSection; readonly bilateral: readonly BilateralSection[] };
}

const defaults: HouseDefaultRules = {
  layers: ['houseResources'],
  informed: { regulator: 'EWRC' },
  inEuros: ({ currency }, size, parameters) => exchange(size, currency === 'BGN' ? 'BGN' : 'EUR', 'EUR', parameters),
};

export const ibex: ListedMarket<IbexAssessment> = {
  name: 'ibex',
  title: 'IBEX',
  rulebook: 'IBEX Instruction No 4 of 19 June 2020',
  timeZone: 'Europe/Sofia',
  runTime: '17:00',
  holidays: [BULGARIA],
  zones: [ZONE],
  desk: ibexDesk,
  payments: { pools: ['bilateral'], perEuro },
  followMembers: (...run) => followMembers({ guarantees: { bankDays: assumedBankDays } }, ...run),
  ...inputsOf(
    [...datasets, ...defaultDatasets, demands],
    [...parameters, assumedBankDays, ...defaultParameters(defaults)],
  ),
  custody: custodyIfRealised,
  needs: (context) => ({
    windows: [
      ...legsOn(context.date).map(({ day }) => ({ dataset: trades, from: day, to: day })),
      { dataset: prices, ...lookback(context), optional: !context.parameters.flag(applyFittedIndicator).value },
      // Order events that vanish are found for each account, so that they hold up no other.
      { dataset: orders, ...orderWindow(context), optional: true },
    ],
  }),
  watches: [tradeWatch],
  assess: withDefaults(defaults, assess),
  consequences: (context, calls, assessment, isMailed) =>
    gather(
      { notices: callAddenda(calls, assessment.otherCover ?? []) },
      houseConsequences(defaults)(context, calls, assessment, isMailed),
    ),
};

function assess(context: Context): IbexAssessment {
  const { date } = context;
  const traded = countingTrades(context);
  const deposits = groupBy(collateralLeft<Deposit>(context), (row) => row.account);
  const fitting = fitIndicator(context);
  const applied = appliedIndicator(context, fitting);
  const bilateral = bilateralAccounts(context, deposits);
  const pools = bilateral.map(({ shown }) => shown);
  const positionOf = (account: string) => netPosition(traded.get(account) ?? [], date);
  const { roster } = withDebtors(context, (account) => positionOf(account).value.gt(0));
  return {
    ...gather(
      absentTrades(context),
      { gaps: missingFit(context, fitting), warnings: defaultsWarning(context, fitting) },
      deviation(context, applied, fitting),
      { warnings: historyWarnings(context, fitting), exhibits: [indicatorExhibit(context, applied, fitting)] },
      ...bilateral.map(({ changes, gaps }) => ({ changes, gaps })),
      {
        changes: [...daysTakenIn(context), ...takenBackEnded(context)],
        warnings: strayWarnings(
          context,
          bilateral.flatMap(({ strays }) => strays),
        ),
        notices: pools.flatMap((pool) => lapseNotices(context, pool)),
        exhibits: bilateralExhibits(context, pools),
      },
      unappliedRows(context, traded, pools),
    ),
    currency: currencyOn(date),
    requirements: roster.accounts.map((holder) =>
      dailyMargin(context, holder, {
        position: positionOf(holder.account),
        indicator: appliedIndicator(context, fitting, holder),
        deposits: deposits.get(holder.account) ?? [],
      }),
    ),
    otherCover: bilateral.map(({ pool }) => pool.cover),
    sections: { riskIndicator: indicatorSection(applied, fitting), bilateral: pools.map(({ section }) => section) },
  };
}
