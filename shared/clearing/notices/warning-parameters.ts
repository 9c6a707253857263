import { ALWAYS } from '../../core/day.ts';
import { type Parameter, parameterType } from '../../core/parameters.ts';

const assumption = 'A courtesy that no rulebook asks for';

export const usageWarningPct: Parameter = {
  name: 'usageWarningPct',
  notice: 'none',
  label: 'Use of collateral above which a member is warned',
  type: parameterType.percent,
  assumption,
  values: [{ from: ALWAYS, value: '80' }],
};

export const lapseWarningDays: Parameter = {
  name: 'lapseWarningDays',
  notice: 'none',
  label: "Calendar days' warning before collateral stops counting",
  type: parameterType.count(0, 366),
  assumption,
  values: [{ from: ALWAYS, value: '14' }],
};

export const warningParameters = [usageWarningPct, lapseWarningDays];
