import type { Day } from './day.ts';
import type { Currency } from './money.ts';

/** The day on which Bulgaria adopted the euro. */
export const EURO_DAY: Day = '2026-01-01';

/** Bulgaria's currency. */
export const currencyOn = (day: Day): Currency => (day < EURO_DAY ? 'BGN' : 'EUR');
