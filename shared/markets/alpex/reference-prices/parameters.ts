import { valuesFrom } from '../../../clearing/parameter-values.ts';
import { ALWAYS } from '../../../core/day.ts';
import { type Parameter, parameterType } from '../../../core/parameters.ts';
import { IN_FORCE } from '../parameters.ts';

const since = valuesFrom(IN_FORCE);

function stated(name: string, label: string, type: Parameter['type'], value: string, points: string): Parameter {
  return { name, label, type, article: `Article 2.2.2${points}`, scope: 'market', values: since(value) };
}

export const referenceDays = stated(
  'referenceDays',
  'Delivery days of each type behind a reference price',
  parameterType.count(1, 366),
  '30',
  '(c), (d)',
);

export const referenceBuyPercent = stated(
  'referenceBuyPercent',
  'Share of observations below the buy reference price',
  parameterType.percent,
  '90',
  '(c)',
);

export const referenceSellPercent = stated(
  'referenceSellPercent',
  'Share of observations below the sell reference price',
  parameterType.percent,
  '5',
  '(d)',
);

export const referenceBuyFloor = stated(
  'referenceBuyFloor',
  'Lowest buy reference price',
  parameterType.amount('EUR/MWh'),
  '0',
  '(c)',
);

export const referenceSellCap = stated(
  'referenceSellCap',
  'Highest sell reference price',
  { kind: 'decimal', unit: 'EUR/MWh', max: '0' },
  '0',
  '(d)',
);

export const referenceQuantile = stated(
  'referenceQuantile',
  'How a reference price is picked from its observations',
  parameterType.choice('greater-than', 'nearest-rank', 'interpolated'),
  'greater-than',
  '(c), (d)',
);

export const referenceStaleDays: Parameter = {
  name: 'referenceStaleDays',
  notice: 'none',
  label: 'Age in days of the latest price beyond which the operator is warned',
  type: parameterType.count(0, 366),
  assumption: 'The rulebook does not say how recent the price history must be',
  scope: 'market',
  values: [{ from: ALWAYS, value: '3' }],
};

export const referencePriceParameters = [
  referenceDays,
  referenceBuyPercent,
  referenceSellPercent,
  referenceBuyFloor,
  referenceSellCap,
  referenceQuantile,
  referenceStaleDays,
];
