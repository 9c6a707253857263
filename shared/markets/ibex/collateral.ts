import { onDeposit, whyUnregistered } from '../../clearing/cover/holdings.ts';
import type { Holding } from '../../clearing/cover/requirement.ts';
import { withDraws } from '../../clearing/defaults/collateral-left.ts';
import type { Day } from '../../core/day.ts';
import { figure, sourcesOf } from '../../core/explanation.ts';
import { currencyOn } from '../../core/lev.ts';
import { decimal, percentOf, ZERO } from '../../core/money.ts';
import type { Parameters, Scope } from '../../core/parameters.ts';
import { exchange } from './currency.ts';
import type { Deposit } from './datasets.ts';
import { guaranteeValuePct, levPerEuro } from './parameters.ts';

export interface Valuation {
  readonly date: Day;
  /** The day whose deposits are taken, if it is not `date`. */
  readonly today?: Day;
  readonly parameters: Parameters;
}

/** One pool of one account, from all of that account's collateral rows, in the currency of the day. */
export function poolOf(rows: readonly Deposit[], pool: Deposit['pool'], on: Valuation, scope: Scope): Holding[] {
  return onDeposit(rows, on.today ?? on.date)
    .filter((row) => row.pool === pool)
    .map((row) => withDraws(holdingOf(row, on, scope), row));
}

function holdingOf(row: Deposit, { date, parameters }: Valuation, scope: Scope): Holding {
  const currency = currencyOn(date);
  const face = exchange(decimal(row.amount), row.currency, currency, parameters);
  const share = row.kind === 'guarantee' ? parameters.decimal(guaranteeValuePct, scope) : undefined;
  const lastDay = share && row.expires_on;
  const expired = lastDay !== undefined && lastDay < date;
  const unregistered = whyUnregistered(row);
  const value = expired || unregistered ? ZERO : percentOf(share?.value ?? 100, face);
  const parts = [
    ...(row.currency === currency ? [] : [parameters.decimal(levPerEuro).explanation]),
    ...(share && !expired ? [share.explanation] : []),
  ];
  const reduced = value.lt(face) ? `Counts for ${share?.value}% of its face value` : undefined;
  return {
    id: row.id,
    kind: row.kind,
    issuer: row.issuer,
    face,
    value,
    asCash: row.kind === 'cash',
    lastDay: expired || unregistered ? undefined : lastDay,
    explanation: figure(`${share ? 'Guarantee' : 'Cash'} ${row.id}`, value, currency, {
      note: expired ? `Expired on ${lastDay}` : (unregistered ?? reduced),
      sources: sourcesOf([row]),
      parts: parts.length > 0 ? [figure('Face value', row.amount, row.currency), ...parts] : undefined,
    }),
  };
}
