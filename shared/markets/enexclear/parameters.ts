import { cutOffParameter } from '../../clearing/cover/guarantees.ts';
import { increaseRules } from '../../clearing/cover/increase.ts';
import { ratingColumn } from '../../clearing/cover/ratings.ts';
import { valuesFrom } from '../../clearing/parameter-values.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

/** Ten days before the balancing market opened on 1 November 2020, as the Resolution's closing words provide. */
export const IN_FORCE = '2020-10-22';
const since = valuesFrom(IN_FORCE);

export const marginWeeks: Parameter = {
  name: 'marginWeeks',
  label: 'Weeks of risk covered',
  type: parameterType.factor,
  article: 'Section 2.1(2)',
  values: since('2'),
};

export const lookbackClearingDays: Parameter = {
  name: 'lookbackClearingDays',
  label: 'Clearing days looked back on',
  type: parameterType.count(1, 104),
  article: 'Section 2.1(2)',
  values: since('12'),
  scope: 'market',
};

export const clearingDayToleranceDays: Parameter = {
  name: 'clearingDayToleranceDays',
  notice: 'none',
  label: 'Days beyond a week after which a clearing day counts as missing',
  type: parameterType.count(0, 366),
  article: 'Section 2.1(2)',
  assumption: 'Clearing is weekly, and a holiday weekend can put it off by four days',
  values: since('4'),
  scope: 'market',
};

export const increase = increaseRules('Section 2.1(3)', IN_FORCE);

export const minimumIssuerRating: Parameter = {
  name: 'minimumIssuerRating',
  label: 'Lowest rating accepted of an issuer that the ECB does not supervise',
  type: ratingColumn.type,
  article: 'Section 3.1(1)(b)',
  values: since('BBB-'),
  scope: 'market',
};

export const guaranteeCutOffDays = cutOffParameter('Section 3.1(2)', since('5'));

export const cashSharePct: Parameter = {
  name: 'cashSharePct',
  label: 'Share of the margin that must be cash',
  type: parameterType.percent,
  article: 'Section 3.2(1)(a)',
  values: since('40'),
};

export const issuerLimit: Parameter = {
  name: 'issuerLimit',
  label: "Limit on one issuer's guarantees over all accounts",
  type: parameterType.amount(),
  article: 'Section 3.2(1)(b)',
  values: since('20000000'),
  scope: 'market',
};
