import { collateral } from '../../clearing/datasets.ts';
import { withDefaults } from '../../clearing/defaults/house/assess.ts';
import { statedBankDays } from '../../clearing/guarantees/terms.ts';
import { assessHouse, type HouseAssessment, type HouseRules, houseInputs, houseNeeds } from '../../clearing/house.ts';
import { releaseRules } from '../../clearing/releases/requests.ts';
import type { ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import { GREECE, TARGET } from '../../core/holidays/countries.ts';
import { decimal } from '../../core/money.ts';
import { allClearingDays, lookback, lookbackWindows } from './clearing-days.ts';
import { cover } from './cover.ts';
import { positions } from './datasets.ts';
import { enexclearDesk } from './desk.ts';
import { enexclearFund } from './fund.ts';
import { Margins } from './margin.ts';
import { checkLookback, positionWatch } from './missing.ts';
import * as parameter from './parameters.ts';

export type EnexclearAssessment = HouseAssessment;

const rules: HouseRules = {
  cover,
  releases: releaseRules('Section 3.1(4)', 'Section 3.1(5)', parameter.IN_FORCE),
  fund: enexclearFund,
  guarantees: { bankDays: statedBankDays('Annex II', parameter.IN_FORCE, '3') },
  defaults: {
    layers: ['ownFundShare', 'houseResources', 'members', 'prefundedResources'],
    dueDays: enexclearFund.parameters.dueDays,
    article: 'Article 24.1 of the Balancing Market Rulebook',
    informed: { regulator: cover.regulator, 'system-operator': 'the transmission system operator' },
  },
};

export const enexclear: ListedMarket<EnexclearAssessment> = {
  name: 'enexclear',
  title: 'EnExClear',
  rulebook: 'Resolution 9',
  timeZone: 'Europe/Athens',
  runTime: '17:00',
  holidays: [GREECE, TARGET],
  zones: ['GR'],
  desk: enexclearDesk,
  ...houseInputs(
    rules,
    [collateral, positions],
    [
      parameter.marginWeeks,
      parameter.lookbackClearingDays,
      parameter.clearingDayToleranceDays,
      parameter.minimumIssuerRating,
      parameter.issuerLimit,
    ],
  ),
  needs: (context) => houseNeeds(context, rules, lookbackWindows(context)),
  watches: [positionWatch],
  clearingDays: ({ facts }) => ({ dataset: positions, days: allClearingDays(facts) }),
  assess: withDefaults(rules.defaults, (context) => {
    const days = lookback(context);
    const margins = new Margins(context, days);
    const own = { ...checkLookback(context, days), sections: { clearingDays: days } };
    return assessHouse(context, rules, (account) => margins.explained(account), own, {
      marginsOn({ parameters }) {
        const later = new Margins({ ...context, parameters }, days);
        return (scope) => later.amount(scope);
      },
      flowsOf: (accounts) =>
        context.facts
          .between(positions, { from: days[0] ?? context.date, to: context.date })
          .filter(({ account, amount }) => accounts.has(account) && !decimal(amount).isZero())
          .map((row) => ({ ...row, day: row.clearing_day })),
    });
  }),
};
