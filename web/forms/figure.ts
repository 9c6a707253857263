import { fieldError } from '../../shared/core/errors.ts';
import { decimal, grouped } from '../../shared/core/money.ts';
import type { Field } from './field.ts';
import type { Phrases } from './phrases.ts';

/** The digits before and after the decimal mark, if the text is written with that mark. */
function readWith(text: string, mark: '.' | ','): string | undefined {
  const group = mark === '.' ? "[, ']" : "[. ']";
  const [, whole, part] =
    new RegExp(`^(\\d{1,15}|[1-9]\\d{0,2}(?:${group}\\d{3}){1,4})(?:[${mark}](\\d{1,12}))?$`).exec(text) ?? [];
  return whole && `${whole.replace(/\D/g, '').replace(/^0+(?=\d)/, '')}${part ? `.${part}` : ''}`;
}

/** A figure as the site prints it, or as it is written in the member's country. One that could be either is asked about. */
export function readFigure({ name, kind, unit, isSigned }: Field, typed: string, say: Phrases): string {
  const isMoney = kind === 'amount';
  const bare = [unit ?? (isMoney ? 'EUR' : ''), isMoney && (unit ?? 'EUR') === 'EUR' ? '€' : '']
    .reduce((text, mark) => (mark ? text.replace(mark.toUpperCase(), '') : text), typed.toUpperCase())
    .replace(/\s+/g, ' ')
    .trim();
  const digits = bare.replace(/^[-−] ?/, '');
  const sign = digits === bare ? '' : '-';
  const [byPoint, byComma] = [readWith(digits, '.'), readWith(digits, ',')];
  const figure = say.decimalMark === '.' ? (byPoint ?? byComma) : (byComma ?? byPoint);
  if (!figure) throw fieldError(name, isMoney ? say.needsAmount : say.needsNumber);
  // The site prints money and energy in groups, so they may be typed so. A rate or a price may well have three decimals.
  const isGrouped = isMoney || unit === 'MWh';
  if (byPoint && byComma && byPoint !== byComma && (!isGrouped || digits.includes(say.decimalMark))) {
    const [large, small] = byPoint.includes('.') ? [byComma, byPoint] : [byPoint, byComma];
    const lesser = isMoney ? decimal(small).toFixed(2) : `${small}0`;
    throw fieldError(name, say.twoWays(typed, printed(`${sign}${large}.00`, say), printed(sign + lesser, say)));
  }
  if (sign && !isSigned) throw fieldError(name, say.belowZero);
  if (isMoney && /\.\d{3}/.test(figure)) throw fieldError(name, say.twoDecimals);
  return sign + figure;
}

export const printed = (figure: string, { decimalMark, groupMark }: Phrases): string =>
  grouped(figure).replace(/[.,]/g, (mark) => (mark === '.' ? decimalMark : groupMark));
