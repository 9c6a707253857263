const CURRENCIES: readonly (readonly [string, string])[] = [
  ['EUR', '€|euros?|eur|ευρώ|евро'],
  ['BGN', 'bgn|leva?|лева?|лв\\.?'],
  ['USD', 'usd|us\\$|\\$'],
  ['GBP', 'gbp|£'],
  ['ALL', 'lek[eë]?'],
  ...['CHF', 'PLN', 'RON', 'HUF', 'CZK', 'RSD', 'UAH'].map((code) => [code, code] as const),
];
const PATTERNS = CURRENCIES.map(
  ([code, signs]) => [code, new RegExp(`(?<!\\p{L})(${signs})(?!\\p{L})`, 'iu')] as const,
);

/** The unit of a price in the currency of its day: Bulgaria's was the lev until the end of 2025. */
export const PER_MWH = 'per MWh';

export interface Unit {
  readonly currency?: string;
  /** What is left without the currency, such as `/mwh` or `%`. */
  readonly measure: string;
}

export function parseUnit(text: string): Unit {
  const [currency, pattern] = PATTERNS.find(([, signs]) => signs.test(text)) ?? [];
  const measure = (pattern ? text.replace(pattern, '') : text)
    .toLowerCase()
    .replace(/per ?cent|pct/, '%')
    .replace(/\bper\b/, '/')
    .replace(/^in\b|[\s_()[\]]/g, '')
    .replace(/mwhe$/, 'mwh')
    .replace(/s$/, '');
  return { currency, measure: currency && measure === 'mwh' ? '/mwh' : measure };
}

/** Whether a cell holds a unit and nothing else, as in a row of units under the header. */
export function isUnit(text: string): boolean {
  const { currency, measure } = parseUnit(text);
  return measure ? /^(%|\/?[kmg]wh|min(ute)?|day)$/.test(measure) : currency !== undefined;
}

/** Why a value marked `written` cannot stand in a column of `unit`, in a row whose money is in `rowCurrency`. */
export function unitClash(written: string, unit: string, rowCurrency?: string): string | undefined {
  const [given, wanted] = [parseUnit(written), parseUnit(unit)];
  if (given.measure && given.measure !== wanted.measure) return `the column takes ${unit || 'plain numbers'}`;
  const currency = wanted.currency || unit === PER_MWH ? (rowCurrency ?? wanted.currency) : undefined;
  if (!given.currency || given.currency === currency) return undefined;
  return currency ? `the row is in ${currency}` : `the column takes ${unit || 'plain numbers'}`;
}

export const currencyIn = (label: string): string | undefined => parseUnit(label).currency;
