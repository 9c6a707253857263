import { currencyIn } from '../cells/units.ts';
import { quoted, Refusal } from '../findings.ts';
import { fold } from '../near-match.ts';
import { zoneInTitle } from './zones.ts';

/** A column of prices, with what the headers above it say. */
export interface PriceColumn {
  readonly index: number;
  readonly zone: string | undefined;
  readonly currency: string | undefined;
  readonly sequence: number | undefined;
  readonly isIntraday: boolean;
}

export const bareName = (label: string): string =>
  fold(label.replace(/[([].*/s, '').replace(/[\s_](utc|ces?t|ees?t|local)$/i, ''));
export const isPrice = (label: string): boolean => /price(?!s)|preis|цена|τιμή|çmimi/i.test(label);

export const sequenceIn = (label: string): number | undefined =>
  Number(/^(?:sequence\W*)*(\d+)$/i.exec(label)?.[1]) || undefined;

export const lastOf = <T>(labels: readonly string[], find: (label: string) => T | undefined): T | undefined =>
  labels.map(find).findLast((found) => found !== undefined);

export function priceColumns(
  rows: readonly (readonly string[])[],
  stacks: readonly string[][],
  line: number,
): PriceColumn[] {
  const all = stacks.flatMap((stack, index) => (stack.some(isPrice) ? [{ stack, index }] : []));
  const plain = all.filter(({ stack }) => stack.some((label) => bareName(label) === 'price'));
  const isStacked = stacks.some((stack) => stack.length > 1);
  const columns = (plain.length > 0 && !isStacked ? plain : all).map(({ stack, index }) => {
    const text = stack.join(' ');
    if (/[kg]wh|\bc(en)?ts?\b|therm|mmbtu/i.test(text.replaceAll('_', ' '))) {
      throw new Refusal(`price: the header ${quoted(text)} names another unit than EUR/MWh. Convert the prices`, line);
    }
    // A label over several columns is stored in the first of them.
    const spanning = isStacked ? rows.map((labels) => labels.slice(0, index + 1).findLast(Boolean) ?? '') : stack;
    const zone = lastOf(spanning, zoneInTitle);
    return {
      index,
      zone,
      currency: currencyIn(text),
      sequence: lastOf(spanning, sequenceIn),
      isIntraday: /intraday/i.test(text),
    };
  });
  const dayAhead = columns.filter(({ isIntraday }) => !isIntraday);
  const inEuros = dayAhead.filter(({ currency }) => currency === 'EUR');
  const kept =
    inEuros.length > 0
      ? columns.filter((column) => column.isIntraday || (column.currency ?? 'EUR') === 'EUR')
      : columns;
  const series = kept.filter(({ isIntraday }) => !isIntraday).map(({ zone, sequence }) => `${zone} ${sequence}`);
  if (new Set(series).size < series.length) {
    const labels = kept.map(({ index }) => quoted(stacks[index]?.join(' ') ?? '')).join(', ');
    throw new Refusal(
      `price: several columns could be the price (${labels}). Name one of them "price", and no other`,
      line,
    );
  }
  return kept;
}
