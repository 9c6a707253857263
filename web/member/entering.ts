import type { Act } from '../../shared/jobs/operations/confirm.ts';
import type { Occasion } from '../../shared/jobs/run/book.ts';
import { enterAndRun } from '../../shared/jobs/run/enter-and-run.ts';
import type { Place } from '../forms/definition.ts';

/** The act of filing one row in the member's name. The run that follows answers it. */
export const entering = (
  { market }: Place,
  dataset: string,
  name: string,
  rowOn: (occasion: Occasion) => object,
): Act<void> => ({
  request: [market.name, dataset, name],
  async perform({ store, by }) {
    await enterAndRun(store, market, dataset, name, rowOn, by);
  },
});
