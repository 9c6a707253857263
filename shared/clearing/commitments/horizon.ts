import { ALWAYS, addDays, type Day } from '../../core/day.ts';
import { type Parameter, type Parameters, parameterType } from '../../core/parameters.ts';

export const lookBackDays: Parameter = {
  name: 'lookBackDays',
  notice: 'none',
  label: 'Calendar days for which a correction still moves a call',
  type: parameterType.count(1, 366),
  scope: 'market',
  assumption: 'No rulebook says how far back a correction reaches',
  values: [{ from: ALWAYS, value: '92' }],
};

/** The first day that a correction still reaches. */
export const horizonOf = ({ parameters, today }: { parameters: Parameters; today: Day }): Day =>
  addDays(today, -parameters.integer(lookBackDays).value);
