import { withDefaults } from '../../clearing/defaults/house/assess.ts';
import { gather } from '../../clearing/findings.ts';
import { statedBankDays } from '../../clearing/guarantees/terms.ts';
import { assessHouse, type HouseAssessment, type HouseRules, houseInputs, houseNeeds } from '../../clearing/house.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { releaseRules } from '../../clearing/releases/requests.ts';
import type { ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import { ALBANIA } from '../../core/holidays/countries.ts';
import { type Money, money } from '../../core/money.ts';
import { cashNotices, incompleteNotices } from './cash-notices.ts';
import { cover } from './cover.ts';
import { explainedCreditLimits } from './credit-limit.ts';
import { creditLimitExhibits } from './credit-limit-exhibits.ts';
import { collateral, trades } from './datasets.ts';
import { alpexDesk } from './desk.ts';
import { exposureOf } from './exposure.ts';
import { alpexFund } from './fund.ts';
import { Margins } from './margin.ts';
import { recordOpening } from './opening.ts';
import type { CheckingMarket } from './order-book/rules.ts';
import { assessTrading, orderCheck, tradingDatasets, tradingParameters, tradingWindows } from './orders/trading.ts';
import * as parameter from './parameters.ts';
import { checkTradeDays, openTradeDays, tradeWatch, tradeWindows } from './trade-days.ts';

export type AlpexAssessment = HouseAssessment<{ readonly creditLimit: Money }>;

const rules: HouseRules = {
  cover,
  releases: releaseRules('Article 3.1(d)', 'Article 3.1(e)', parameter.IN_FORCE),
  fund: alpexFund,
  guarantees: {
    bankDays: statedBankDays('Annex II', parameter.IN_FORCE, '7'),
    formalities:
      "Annex II: the legal representative must sign both the demand and its declaration of the breach. Present the originals at the bank's address in the guarantee, in Albanian or English.",
  },
  defaults: {
    layers: ['ownFundShare', 'houseResources', 'members'],
    dueDays: alpexFund.parameters.dueDays,
    informed: { regulator: cover.regulator },
  },
};

export const alpex: ListedMarket<AlpexAssessment> & CheckingMarket = {
  name: 'alpex',
  title: 'ALPEX',
  rulebook: 'Technical Decision No. 3-C',
  timeZone: 'Europe/Tirane',
  runTime: '17:00',
  holidays: [ALBANIA],
  zones: ['AL', 'XK'],
  desk: alpexDesk,
  orderCheck,
  ...houseInputs(
    rules,
    [collateral, trades, cashNotices, ...tradingDatasets],
    [
      parameter.tradingDays,
      parameter.settlementWorkingDays,
      parameter.cashNotificationTime,
      parameter.cashCopyTime,
      ...parameter.bankTiers.flatMap(({ above, limit }) => [above, limit]),
      parameter.smallestBankLimit,
      ...tradingParameters,
    ],
  ),
  needs: (context) => houseNeeds(context, rules, [...tradeWindows(openTradeDays(context)), ...tradingWindows(context)]),
  watches: [tradeWatch],
  assess: withDefaults(rules.defaults, (context) => {
    const margins = new Margins(context);
    const limits = explainedCreditLimits(context);
    const marginOf = ({ account }: Account) => {
      const limit = limits.get(account);
      return {
        ...margins.explained(account, 'Margin'),
        extra: { creditLimit: money(limit?.value ?? 0) },
        workings: limit && [limit.explanation],
      };
    };
    const { findings, ...trading } = assessTrading(context);
    const own = gather(
      checkTradeDays(context),
      incompleteNotices(context),
      recordOpening(context, openTradeDays(context)),
      { exhibits: creditLimitExhibits(context) },
      findings,
    );
    return assessHouse(context, rules, marginOf, own, exposureOf(context, margins, trading));
  }),
};
