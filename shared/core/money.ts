import { Decimal as DecimalJs } from 'decimal.js';

/** Wide enough that sums and products of any accepted input are exact. */
const Exact = DecimalJs.clone({ precision: 80, rounding: DecimalJs.ROUND_HALF_UP, toExpNeg: -90, toExpPos: 90 });

export type Decimal = DecimalJs;
/** A published amount: a string with two decimals. */
export type Money = string;
export type Currency = 'EUR' | 'BGN';
/** A plain decimal string, a Decimal, or a whole number such as a count of days. */
export type Numeric = Decimal | string | number;

export function decimal(value: Numeric): Decimal {
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new RangeError(`${value} is a binary fraction: pass it as a string`);
  }
  return typeof value === 'object' ? value : new Exact(value);
}

export const ZERO = decimal(0);

/** The same value in half the memory, for where a million are kept: a copy has no spare room for digits. */
export const compact = (value: Decimal): Decimal => new Exact(value);

export function sum(values: Iterable<Numeric>): Decimal {
  let total = ZERO;
  for (const value of values) total = total.plus(decimal(value));
  return total;
}

export function max(first: Numeric, ...rest: Numeric[]): Decimal {
  return rest.reduce<Decimal>((most, value) => (most.gte(value) ? most : decimal(value)), decimal(first));
}

export function min(first: Numeric, ...rest: Numeric[]): Decimal {
  return rest.reduce<Decimal>((least, value) => (least.lte(value) ? least : decimal(value)), decimal(first));
}

export function percentOf(percent: Numeric, value: Numeric): Decimal {
  return decimal(value).times(decimal(percent)).div(100);
}

// A quotient such as x / 31 is cut off in the 80th digit, so x / 31 * 31 can fall a hair short of a true half cent.
const NOISE_PLACES = 40;

/** Rounds to the cent, half away from zero. */
export function cents(value: Numeric): Decimal {
  const exact = decimal(value);
  return exact.decimalPlaces() <= 2 ? exact : exact.toDecimalPlaces(NOISE_PLACES).toDecimalPlaces(2);
}

export function money(value: Numeric): Money {
  return cents(value).toFixed(2);
}

/** 1234567.5 as `1,234,567.5`, keeping every decimal that it was given. */
export function grouped(value: string): string {
  const start = value.startsWith('-') ? 1 : 0;
  let end = start;
  while (value.charAt(end) >= '0' && value.charAt(end) <= '9') end++;
  let rest = value.slice(end);
  for (; end - start > 3; end -= 3) rest = `,${value.slice(end - 3, end)}${rest}`;
  return value.slice(0, end) + rest;
}

/** `1,234.50 EUR`, for a sentence. */
export function formatMoney(value: Numeric, currency: Currency = 'EUR'): string {
  return `${grouped(money(value))} ${currency}`;
}

/** The fixed rate at which the lev was pegged to the euro and then converted (Regulation (EU) 2025/1409). */
export const LEV_PER_EURO = '1.95583';

export function convert(value: Numeric, from: Currency, to: Currency): Decimal {
  if (from === to) return decimal(value);
  return to === 'BGN' ? decimal(value).times(LEV_PER_EURO) : decimal(value).div(LEV_PER_EURO);
}
