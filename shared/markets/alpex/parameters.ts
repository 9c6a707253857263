import { cutOffParameter } from '../../clearing/cover/guarantees.ts';
import { increaseRules } from '../../clearing/cover/increase.ts';
import { valuesFrom } from '../../clearing/parameter-values.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

/** Article 6. */
export const IN_FORCE = '2023-09-07';
const since = valuesFrom(IN_FORCE);

export const tradingDays: Parameter = {
  name: 'tradingDays',
  notice: 'none',
  label: 'Days on which a market without trades lacks data',
  type: parameterType.choice('as-observed', 'every-day', 'working-days', 'none'),
  article: 'Article 2.1(c)',
  assumption: 'Trades are expected on working days, and on every day once there have been some on a day off',
  values: since('as-observed'),
  scope: 'market',
};

export const settlementWorkingDays: Parameter = {
  name: 'settlementWorkingDays',
  notice: 'none',
  label: 'Working days for which an absent day of trades would have stayed unsettled',
  type: parameterType.count(1, 30),
  article: 'Article 2.1(c)',
  assumption: 'The Decision does not give the settlement cycle',
  values: since('2'),
  scope: 'market',
};

export const increase = increaseRules('Article 2.1(d)', IN_FORCE);

export const guaranteeCutOffDays = cutOffParameter('Article 3.1(b)', since('5'));

export const cashSharePct: Parameter = {
  name: 'cashSharePct',
  label: 'Share of the margin and of the credit limit that must be cash',
  type: parameterType.percent,
  article: 'Article 3.2(a)(i)',
  values: since('70'),
};

export const cashNotificationTime: Parameter = {
  name: 'cashNotificationTime',
  label: "Latest market time at which new cash raises that day's credit limit",
  type: parameterType.time,
  article: 'Annex III',
  values: since('11:00'),
};

export const cashCopyTime: Parameter = {
  name: 'cashCopyTime',
  label: "Latest market time at which the original must be posted for new cash to raise that day's credit limit",
  type: parameterType.time,
  article: 'Annex III',
  values: since('11:45'),
};

export const TIER_ARTICLE = 'Article 3.2(a)(ii)';

const tierLimit = (tier: number, value: string): Parameter => ({
  name: `issuerLimitTier${tier}`,
  label: `Limit on the guarantees of a tier ${tier} bank over all accounts`,
  type: parameterType.amount(),
  article: TIER_ARTICLE,
  values: since(value),
  scope: 'market',
});

const tierShare = (tier: number, value: string): Parameter => ({
  name: `assetShareTier${tier}Pct`,
  label: `Share of the banking system's assets that a tier ${tier} bank exceeds`,
  type: parameterType.percent,
  article: TIER_ARTICLE,
  values: since(value),
  scope: 'market',
});

/** Largest banks first. */
export const bankTiers = [
  { above: tierShare(1, '10'), limit: tierLimit(1, '2000000') },
  { above: tierShare(2, '5'), limit: tierLimit(2, '1200000') },
  { above: tierShare(3, '3'), limit: tierLimit(3, '700000') },
  { above: tierShare(4, '1'), limit: tierLimit(4, '300000') },
];

export const smallestBankLimit = tierLimit(5, '150000');
