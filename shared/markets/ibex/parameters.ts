import { callTime, callWorkingDays } from '../../clearing/cover/deadlines.ts';
import { stalePriceDays } from '../../clearing/missing/stale-prices.ts';
import { valuesFrom } from '../../clearing/parameter-values.ts';
import { LEV_PER_EURO } from '../../core/money.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

const { amount, count, flag, percent } = parameterType;

/** In force since Instruction 4 took effect. */
const initially = valuesFrom('2020-06-19');

export const riskIndicator: Parameter = {
  name: 'riskIndicator',
  label: 'Risk indicator',
  type: amount('EUR/MWh'),
  article: 'Article 8(1)',
  values: initially('83'),
};

export const dayFactor: Parameter = {
  name: 'dayFactor',
  label: 'Day factor',
  type: amount('days'),
  article: 'Article 8(2)',
  values: initially('3'),
};

export const levPerEuro: Parameter = {
  name: 'levPerEuro',
  label: 'Official exchange rate',
  type: { kind: 'decimal', unit: 'BGN/EUR', min: '1', max: '10' },
  article: 'Article 10',
  values: initially(LEV_PER_EURO),
  scope: 'market',
};

export const guaranteeValuePct: Parameter = {
  name: 'guaranteeValuePct',
  label: 'Part of an unexpired guarantee that counts',
  type: percent,
  assumption: 'Instruction 4 does not say how collateral is valued',
  values: initially('100'),
};

export const fitLookbackYears: Parameter = {
  name: 'fitLookbackYears',
  label: 'Years of base prices to fit',
  type: count(1, 10),
  article: 'Article 6(1)',
  values: initially('3'),
  scope: 'market',
};

export const fitConfidencePct: Parameter = {
  name: 'fitConfidencePct',
  label: 'Confidence level',
  type: { kind: 'decimal', unit: '%', min: '50', max: '99.999' },
  article: 'Article 6(1)',
  values: initially('99.7'),
  scope: 'market',
};

export const fitMinimumDays: Parameter = {
  name: 'fitMinimumDays',
  notice: 'none',
  label: 'Fewest base prices from which a fit is made',
  type: count(10, 3660),
  article: 'Article 6(1)',
  assumption: 'Instruction 4 does not provide for a short history',
  values: initially('30'),
  scope: 'market',
};

export const fitCoveragePct: Parameter = {
  name: 'fitCoveragePct',
  notice: 'none',
  label: 'Part of the lookback that must have base prices before a fit may be applied',
  type: percent,
  article: 'Article 6(1)',
  assumption: 'Instruction 4 does not provide for a short history',
  values: initially('95'),
  scope: 'market',
};

export const fitDeviationPct: Parameter = {
  name: 'fitDeviationPct',
  notice: 'none',
  label: 'Gap between the fitted and the applied indicator above which the operator is told',
  type: amount('%'),
  assumption: 'A safeguard that Instruction 4 does not ask for',
  values: initially('10'),
  scope: 'market',
};

export const applyFittedIndicator: Parameter = {
  name: 'applyFittedIndicator',
  label: "Use each day's fitted indicator in place of the market's risk indicator",
  type: flag,
  article: 'Article 6(1)',
  assumption: 'Article 6 fits the indicator daily, while Article 8 fixes its value',
  values: initially('false'),
  scope: 'market',
};

export const forecastBaseloadPrice: Parameter = {
  name: 'forecastBaseloadPrice',
  label: "The regulator's forecast baseload price, in the currency of the day from which it holds",
  type: { kind: 'decimal', unit: 'per MWh', min: '0.01' },
  article: 'Article 18',
  values: [],
};

export const shortProductDays: Parameter = {
  name: 'shortProductDays',
  label: 'Longest delivery period of a short product, in days',
  type: count(1, 366),
  article: 'Articles 14 and 16',
  assumption: 'Exactly 32 days falls between the articles, and takes the higher rate',
  values: initially('32'),
};

export const dayProductDays: Parameter = {
  name: 'dayProductDays',
  label: 'Longest delivery period of a day product, in days',
  type: count(1, 366),
  article: 'Article 16(1)',
  values: initially('1'),
};

function rate(name: string, label: string, article: string, value: string): Parameter {
  return { name, label, type: percent, article, values: initially(value) };
}

export const auctionShortPct = rate('auctionShortPct', 'Rate for a short product at auction', 'Article 14(1)', '4');
export const auctionLongPct = rate('auctionLongPct', 'Rate for a long product at auction', 'Article 14(2)', '1');
export const continuousDayPct = rate('continuousDayPct', 'Rate for a continuous day product', 'Article 16(1)', '100');
export const continuousShortPct = rate(
  'continuousShortPct',
  'Rate for a continuous short product',
  'Article 16(2)',
  '4',
);
export const continuousLongPct = rate('continuousLongPct', 'Rate for a continuous long product', 'Article 16(3)', '1');

export const orderNoticeDays: Parameter = {
  name: 'orderNoticeDays',
  notice: 'none',
  label: 'Days of the order history loaded at the start whose refusals and deactivations are still mailed',
  type: count(0, 366),
  assumption: 'Instruction 4 does not provide for notices',
  values: initially('7'),
  scope: 'market',
};

export const parameters: readonly Parameter[] = [
  ...[riskIndicator, dayFactor, levPerEuro, guaranteeValuePct],
  ...[
    fitLookbackYears,
    fitConfidencePct,
    fitMinimumDays,
    fitCoveragePct,
    fitDeviationPct,
    applyFittedIndicator,
    stalePriceDays,
  ],
  ...[forecastBaseloadPrice, shortProductDays, dayProductDays, auctionShortPct, auctionLongPct],
  ...[continuousDayPct, continuousShortPct, continuousLongPct, orderNoticeDays],
  ...[callWorkingDays, callTime],
];
