import { standardDeadline } from '../../clearing/cover/deadlines.ts';
import { assessCover, type Requirement, standingRow } from '../../clearing/cover/requirement.ts';
import type { Context } from '../../clearing/market.ts';
import type { Account } from '../../clearing/members/roster.ts';
import { type Explained, figure } from '../../core/explanation.ts';
import { currencyOn } from '../../core/lev.ts';
import { type Decimal, max, money } from '../../core/money.ts';
import { poolOf } from './collateral.ts';
import { exchange } from './currency.ts';
import type { Deposit } from './datasets.ts';
import type { NetPosition } from './net-position.ts';
import { dayFactor, levPerEuro } from './parameters.ts';

export interface MarginFields {
  /** MWh. Positive is long. */
  readonly netPosition: string;
}

export interface MarginInputs {
  readonly position: NetPosition;
  readonly indicator: Explained<Decimal>;
  readonly deposits: readonly Deposit[];
}

/** Article 9: an account's daily margin, against its spot pool. */
export function dailyMargin(context: Context, holder: Account, inputs: MarginInputs): Requirement<MarginFields> {
  const { date, parameters } = context;
  const { position, indicator, deposits } = inputs;
  const holdings = poolOf(deposits, 'spot', context, holder);
  const known = standingRow(context.assessed?.get(holder.account), holdings);
  if (known) return known as Requirement<MarginFields>;
  const currency = currencyOn(date);
  const days = parameters.decimal(dayFactor, holder);
  const rate = parameters.decimal(levPerEuro).explanation;
  const long = position.value.gt(0);
  const eurosPerMwh = indicator.value.times(days.value);
  const euros = max(position.value, 0).times(eurosPerMwh);
  const lev = exchange(euros, 'EUR', 'BGN', parameters);
  const product = {
    article: long ? 'Article 9' : 'Articles 6(2) and 9',
    note: long ? 'Net position × risk indicator × day factor' : 'Only a long net position needs margin',
    parts: [position.explanation, indicator.explanation, days.explanation],
  };
  const explanation =
    currency === 'BGN'
      ? figure('Daily margin', lev, 'BGN', {
          article: 'Articles 9 and 10',
          note: 'The margin in euros × the official exchange rate',
          parts: [figure('Margin in euros', euros, 'EUR', product), rate],
        })
      : figure('Daily margin', euros, 'EUR', product);
  const inLev = figure('Daily margin in lev', money(lev), 'BGN', {
    article: 'Articles 9 and 10',
    note: 'For information: the margin before rounding × the official exchange rate',
    parts: [rate],
  });
  return assessCover({
    ...holder,
    currency,
    required: { value: currency === 'BGN' ? lev : euros, explanation },
    unfloored: exchange(position.value.times(eurosPerMwh), 'EUR', currency, parameters),
    contributions: (long ? position.legs : []).map(({ label, value }) => ({
      label,
      amount: exchange(value.times(eurosPerMwh), 'EUR', currency, parameters),
    })),
    holdings,
    collateralArticle: 'Article 2',
    deadlines: (shortfall) => [{ amount: money(shortfall), due: standardDeadline(context, holder), basis: 'margin' }],
    extra: { netPosition: position.value.toFixed() },
    workings: currency === 'EUR' && long ? [inLev] : [],
  });
}
