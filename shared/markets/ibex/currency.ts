import type { Currency, Decimal } from '../../core/money.ts';
import type { Parameters } from '../../core/parameters.ts';
import { levPerEuro } from './parameters.ts';

/** Article 10. Not rounded. */
export function exchange(amount: Decimal, from: Currency, to: Currency, parameters: Parameters): Decimal {
  if (from === to) return amount;
  const rate = parameters.decimal(levPerEuro).value;
  return to === 'BGN' ? amount.times(rate) : amount.div(rate);
}
