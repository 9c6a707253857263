import type { Dataset } from '../core/dataset.ts';
import type { Parameter } from '../core/parameters.ts';
import { wording } from '../wording/dataset.ts';
import { accountCodes, closingParameters } from './closing/inputs.ts';
import { lookBackDays } from './commitments/horizon.ts';
import { reviewParameters } from './commitments/review-parameters.ts';
import { conventions, holidays, parameterRows, parametersDataset } from './datasets.ts';
import { headersOf } from './headers.ts';
import { houseFiguresOf } from './house-figures.ts';
import type { Market } from './market.ts';
import { nilReturnsOf } from './missing/nil-returns.ts';
import { warningParameters } from './notices/warning-parameters.ts';
import { openingCallsOf } from './opening-calls.ts';
import { bank, paymentDatasets } from './payments/datasets.ts';
import { setup } from './setup.ts';
import { valuesOf } from './values.ts';

/** A market's own datasets and parameters, with those that every market has. */
export function inputsOf(
  datasets: readonly Dataset[],
  own: readonly Parameter[],
): Pick<Market, 'datasets' | 'parameters'> {
  const parameters = [...own, ...warningParameters, ...reviewParameters, lookBackDays, ...closingParameters];
  const all = [
    ...datasets,
    parametersDataset(parameters),
    holidays,
    conventions,
    wording,
    ...paymentDatasets,
    accountCodes,
    openingCallsOf(datasets),
  ];
  const mapped = all.filter(({ name }) => !['conventions', 'bank', 'forms'].includes(name));
  return {
    parameters,
    datasets: [
      ...all,
      nilReturnsOf([...datasets, parameterRows, bank].map(({ name }) => name)),
      headersOf([...mapped, houseFiguresOf(datasets)]),
      valuesOf(mapped.filter(({ name }) => name !== 'prices')),
      setup,
    ],
  };
}
