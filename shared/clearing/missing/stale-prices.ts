import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

export const stalePriceDays: Parameter = {
  name: 'stalePriceDays',
  notice: 'none',
  label: 'Days by which a price may be older than the day that it stands for',
  type: parameterType.count(0, 366),
  scope: 'market',
  assumption: 'The rulebook does not say how old a price may be',
  values: [{ from: ALWAYS, value: '7' }],
};
