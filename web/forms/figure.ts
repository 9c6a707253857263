import { fieldError } from '../../shared/core/errors.ts';
import { decimal, grouped } from '../../shared/core/money.ts';
import type { Field } from './field.ts';

/** The digits before and after the decimal mark, if the text is written with that mark. */
function readWith(text: string, mark: '.' | ','): string | undefined {
  const group = mark === '.' ? "[, ']" : "[. ']";
  const [, whole, part] =
    new RegExp(`^(\\d{1,15}|[1-9]\\d{0,2}(?:${group}\\d{3}){1,4})(?:[${mark}](\\d{1,12}))?$`).exec(text) ?? [];
  return whole && `${whole.replace(/\D/g, '')}${part ? `.${part}` : ''}`;
}

/** A figure as the site prints it, or as it is written in the member's country. One that could be either is asked about. */
export function readFigure({ name, kind, unit, isSigned }: Field, typed: string): string {
  const isMoney = kind === 'amount';
  const bare = [unit ?? (isMoney ? 'EUR' : ''), isMoney && (unit ?? 'EUR') === 'EUR' ? '€' : '']
    .reduce((text, mark) => (mark ? text.replace(mark.toUpperCase(), '') : text), typed.toUpperCase())
    .replace(/\s+/g, ' ')
    .trim();
  const digits = bare.replace(/^[-−] ?/, '');
  const sign = digits === bare ? '' : '-';
  const [byPoint, byComma] = [readWith(digits, '.'), readWith(digits, ',')];
  const figure = byPoint ?? byComma;
  if (!figure) throw fieldError(name, `Write ${isMoney ? 'an amount, such as 25,000.00' : 'a number, such as 12.5'}.`);
  // Money has no third decimal, so `10,000` is what the site would mean by it.
  if (byPoint && byComma && byPoint !== byComma && !(isMoney && digits.includes(','))) {
    const [large, small] = byPoint.includes('.') ? [byComma, byPoint] : [byPoint, byComma];
    const lesser = isMoney ? decimal(small).toFixed(2) : `${small}0`;
    throw fieldError(
      name,
      `${typed} can be read in two ways. Write ${sign}${grouped(`${large}.00`)} or ${sign}${lesser}.`,
    );
  }
  if (sign && !isSigned) throw fieldError(name, 'This cannot be below zero.');
  if (isMoney && /\.\d{3}/.test(figure)) throw fieldError(name, 'An amount has at most two decimals.');
  return sign + figure;
}
