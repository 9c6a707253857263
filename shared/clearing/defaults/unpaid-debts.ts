import type { Dataset } from '../../core/dataset.ts';
import type { Day } from '../../core/day.ts';
import type { Sourced } from '../../core/explanation.ts';
import { decimal, formatMoney, type Money } from '../../core/money.ts';
import { type Change, type Commitment, change, type Kind } from '../commitments/commitments.ts';
import type { Findings } from '../findings.ts';
import type { Context } from '../market.ts';
import type { Holder } from '../members/holder.ts';
import type { Gap } from '../missing/gaps.ts';
import { findGaps } from '../missing/needs.ts';

/** A debt, as a row of the operator's files has it. */
export interface Debt extends Sourced {
  /** The row's key. */
  readonly id: string;
  readonly holder: Holder;
  /** As it reads after "the". */
  readonly name: string;
  /** The day that a nil return for it must cover. */
  readonly day: Day;
  /** What the run counts of it. */
  readonly unpaid: Money;
}

export const UNPAID_DEBT: Kind<Debt> = { name: 'unpaid-debt' };

function gapsFor(context: Context, dataset: Dataset, { holder, name, day, unpaid, file }: Debt): Gap[] {
  const why = `An earlier run counted ${formatMoney(unpaid)} of it as unpaid, from ${file}. Restore its row, with paid_on if it was paid, or with an amount of 0 if it was a mistake.`;
  return findGaps(context, [{ dataset, what: `row of the ${name}`, days: [day], has: () => false, of: holder, why }]);
}

function notOnFile({ commitments }: Context, filed: readonly Pick<Debt, 'id'>[]): Commitment<Debt>[] {
  const ids = new Set(filed.map(({ id }) => id));
  return commitments.of(UNPAID_DEBT).filter(({ id }) => !ids.has(id));
}

/** The debts that a run has counted, and of which neither a row nor a nil return says what has become. */
export const vanishedDebts = (context: Context, dataset: Dataset, filed: readonly Pick<Debt, 'id'>[]): Debt[] =>
  notOnFile(context, filed).flatMap(({ terms }) => (gapsFor(context, dataset, terms).length > 0 ? terms : []));

/** A debt does not end by dropping out of the files. `filed` has every row of the dataset, paid or not. */
export function followDebts(context: Context, dataset: Dataset, filed: readonly Debt[]): Findings {
  const moved = filed.flatMap((debt): Change[] => {
    const { id, holder, unpaid: amount, file, line } = debt;
    const known = context.commitments.get(UNPAID_DEBT, id)?.terms;
    if (decimal(amount).eq(known?.unpaid ?? 0)) return [];
    const terms = decimal(amount).isZero() ? undefined : debt;
    const cause = `${file}, line ${line}, leaves ${terms ? formatMoney(amount) : 'nothing'} of it unpaid.`;
    return [change(UNPAID_DEBT, { id, holder, terms, amount, cause, event: terms ? 'counted' : 'ended' })];
  });
  const gone = notOnFile(context, filed).map((one) => ({ ...one, gaps: gapsFor(context, dataset, one.terms) }));
  const cause = 'Its row is gone, and a nil return says that there is no such debt.';
  const denied = gone
    .filter(({ gaps }) => gaps.length === 0)
    .map(({ id, holder }) => change(UNPAID_DEBT, { id, holder, terms: undefined, event: 'ended', cause }));
  return { changes: [...moved, ...denied], gaps: gone.flatMap(({ gaps }) => gaps) };
}
