import type { Dataset } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Context } from '../market.ts';
import type { Layer } from './amend.ts';

/** How a member tries out business that it has yet to do: a trade, a position or an imbalance. */
export interface TrialRules {
  readonly dataset: Dataset;
  /** The columns that the member is asked for beside the account, each with the choices that are offered, if any. */
  readonly asked: readonly {
    readonly column: string;
    readonly choices?: readonly string[];
    readonly isOptional?: true;
  }[];
  /** The columns that it has left out, for business that is done before the run of `next`. */
  usual(given: Readonly<Record<string, string>>, today: Context, next: Day): Readonly<Record<string, unknown>>;
  /** The first day whose run reads a row. */
  countsOn(row: AnyFact): Day;
  /** In place of the forecast's stand-ins. */
  standIns?(today: Context, day: Day): Layer[];
}
