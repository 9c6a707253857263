import { sortBy } from '../../../shared/core/collections.ts';
import type { Column, ColumnType } from '../../../shared/core/column.ts';
import type { Dataset } from '../../../shared/core/dataset.ts';
import { grouped, money } from '../../../shared/core/money.ts';
import { inZone } from '../../../shared/core/time.ts';
import { lastRows } from '../../../shared/jobs/operations/row-changes.ts';
import type { Place } from '../../forms/definition.ts';
import type { Choice, Field } from '../../forms/field.ts';
import { inWords } from '../../forms/words.ts';

const LABELS: Readonly<Record<string, string>> = {
  ...{ id: 'Reference', from: 'Holds from', email: 'E-mail addresses', to_member: 'Receiving member' },
  ...{ bank_from: 'Cash comes from bank statements from', ecb_supervised: 'Supervised by the ECB', due: 'Deadline' },
};

export const labelOf = (name: string): string => LABELS[name] ?? inWords(name);

/** A description as a hint: without code marks, or what only the command line needs. */
export const hintOf = (description: string): string =>
  description.replace(/[;:.] `ballast [^;.]*/, '').replaceAll('`', '');

const isMoney = (unit: string): boolean => /^(EUR|BGN)( or BGN)?$/.test(unit);

const LANGUAGE_NAMES = new Intl.DisplayNames('en', { type: 'language' });

export function fieldOfType(type: ColumnType): Partial<Field> {
  switch (type.kind) {
    case 'decimal': {
      const unit = type.unit.includes(' or ') ? undefined : type.unit || undefined;
      return { kind: isMoney(type.unit) ? 'amount' : 'number', unit, isSigned: !type.min || type.min.startsWith('-') };
    }
    case 'integer':
      return { kind: 'number', isSigned: (type.min ?? -1) < 0 };
    case 'boolean':
      return {
        choices: [
          ['true', 'Yes'],
          ['false', 'No'],
        ],
      };
    case 'choice':
      return {
        choices: type.choices.map((one): Choice => [one, /^[a-z]{3,}(-[a-z]+)*$/.test(one) ? inWords(one) : one]),
      };
    case 'day':
      return { kind: 'day' };
    case 'instant':
    case 'deadline':
      return { kind: 'time' };
    case 'json':
      return { kind: 'lines' };
    default:
      return {};
  }
}

/** A longer list is slower than typing. */
const MOST_CHOICES = 300;

/** The members or the accounts that are on file, to choose from. */
async function known({ site, market }: Place, name: 'members' | 'accounts'): Promise<Choice[] | undefined> {
  const dataset = market.datasets.find((one) => one.name === name);
  const rows = dataset ? await lastRows(site.store, market, dataset) : new Map();
  if (rows.size === 0 || rows.size > MOST_CHOICES) return undefined;
  return sortBy(rows, ([id]) => id).map(([id, row]) => [id, `${id} (${row.name ?? row.member})`]);
}

export async function fieldOfColumn(place: Place, dataset: Dataset, name: string, column: Column): Promise<Field> {
  const { type, optional, fallback, description } = column;
  const among = name.endsWith('member') ? 'members' : name === 'account' ? 'accounts' : undefined;
  return {
    ...{ name, label: labelOf(name), hint: hintOf(description), isOptional: optional && fallback === undefined },
    ...(name === 'from' &&
      optional && { hint: 'Earlier days stay as they were. Leave it empty if this has always held' }),
    ...(among && among !== dataset.name && { choices: await known(place, among) }),
    value: fallback === undefined ? undefined : String(fallback),
    ...fieldOfType(type),
    ...(name === 'language' &&
      type.kind === 'choice' && {
        choices: type.choices.map((code): Choice => [code, LANGUAGE_NAMES.of(code) ?? code]),
      }),
  };
}

/** A stored cell as a form holds it. A figure with three decimals gets a fourth, so that it reads in only one way. */
export function typedCell({ type }: Column, value: unknown, timeZone: string): string | undefined {
  if (value === undefined) return undefined;
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  if (type.kind === 'instant') return inZone(Date.parse(text), timeZone).slice(0, 16);
  if (type.kind === 'deadline' && text.length === 10) return text;
  return type.kind === 'decimal' ? (isMoney(type.unit) ? grouped(money(text)) : text.replace(/\.\d{3}$/, '$&0')) : text;
}

/** A stored cell as a table shows it. */
export function shownCell({ type }: Column, value: unknown): string {
  if (value === undefined) return '';
  if (type.kind === 'decimal' && isMoney(type.unit)) return money(String(value));
  return typeof value === 'boolean'
    ? value
      ? 'yes'
      : 'no'
    : typeof value === 'object'
      ? JSON.stringify(value)
      : String(value);
}
