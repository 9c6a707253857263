import type { Market } from '../../shared/clearing/market.ts';
import { inZoneWords } from '../../shared/core/time.ts';
import { plain } from '../desk/words.ts';
import type { Field } from './field.ts';

/** `Sofia time`. */
export const zoneName = (timeZone: string | undefined): string =>
  timeZone ? `${timeZone.replace(/^.*\//, '').replace('Tirane', 'Tirana').replaceAll('_', ' ')} time` : 'UTC';

/** `deposited_on` or `cashSharePct`, as words. */
export function inWords(name: string): string {
  const words = name
    .replace(/[_-]|(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/\bpct\b/, 'in per cent')
    .replace(/\bmwh\b/, 'in MWh')
    .replace(/\b(iban|bic|ecb|vat)\b/, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

const COLUMN = /(?<![\w/"-])[a-z]+(_[a-z]+)+(?![\w/"-]|\.\w)/g;

/** A message of the jobs as a page says it: with labels for columns, and nothing about the command line. */
export function forPage(message: string, fields: readonly Field[] = []): string {
  const text = message
    .replace(/ \(for ballast [^)]*\)|; [`"]?ballast [^.;]*/g, '')
    .replace(/in the market's conventions file/g, 'under Add or change, Conventions')
    .replace(/\.? Map the file's own names in the market's headers file/g, '')
    .replace(/(?<=\.) "ballast [^"]*"[^.]*\./g, '')
    .replace(COLUMN, (name) => {
      const label = fields.find((field) => field.name === name)?.label;
      return label ? `"${label}"` : name;
    });
  return text;
}

/** The same for an operator, with parameters and columns in words, and times in the market's zone. */
export function forDesk(message: string, market: Market | undefined, fields: readonly Field[] = []): string {
  const text = plain(forPage(message, fields), market);
  if (!market) return text;
  const isColumn = (name: string): boolean => market.datasets.some(({ columns }) => Object.hasOwn(columns, name));
  return inZoneWords(text, market.timeZone).replace(COLUMN, (name) =>
    isColumn(name) ? name.replaceAll('_', ' ') : name,
  );
}

/** What a reader says of a cell follows the cell's name. Beside a field it is a sentence. */
export function besideField(message: string, fields: readonly Field[]): string {
  const text = forPage(message, fields).replace(/^(?=(is|must|has|needs) )/, 'This ');
  // A file's name keeps its case.
  if (/^\S*\//.test(text)) return text;
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? '' : '.'}`;
}
