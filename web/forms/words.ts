import type { Market } from '../../shared/clearing/market.ts';
import { grouped, money } from '../../shared/core/money.ts';
import { cityOf, inZoneWords } from '../../shared/core/time.ts';
import { plain } from '../desk/words.ts';
import type { Field } from './field.ts';

/** `Sofia time`. */
export const zoneName = (timeZone: string | undefined): string => (timeZone ? `${cityOf(timeZone)} time` : 'UTC');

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
  return inDeskWords(plain(forPage(message, fields), market), market);
}

const AMOUNTS = /\bamount (?:was|is) (?:\d+(?:\.\d\d?)?|empty)(?:, (?:is now|not) \d+(?:\.\d\d?)?)?(?![\d,]|\.\d)/g;
const MISSING = /(?:\w+: this column is missing(?:; (?=\w+: this))?)+/g;

/** What is stored about files and rows, as the desk prints amounts, columns and times. No sentence is left out. */
export function inDeskWords(stored: string, market: Market | undefined): string {
  if (!market) return stored;
  const text = stored
    .replace(AMOUNTS, (words) => words.replace(/\d+(\.\d+)?/g, (figure) => grouped(money(figure))))
    .replace(/(?<=\b(?:is|was|now|not) )(true|false)(?=[.,;:)]| from \d| for (?:member|account) |$)/g, (flag) =>
      flag === 'true' ? 'yes' : 'no',
    )
    .replace(/\(\S+\/entered-\d+\.jsonl, line \d+\)/g, '(entered on a form)')
    .replace(
      MISSING,
      (list) => `no column is found for ${list.replaceAll(': this column is missing', '').replaceAll(';', ',')}`,
    );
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
