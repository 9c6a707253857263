import type { ColumnType } from '../core/column.ts';
import { isNothing } from './cells/cell.ts';
import { splitCurrency } from './cells/currencies.ts';
import type { MappedHeader } from './drop.ts';
import { fold, nearMatch } from './near-match.ts';
import type { Spare } from './survey.ts';

export const MAP_IT = "Map the file's own names in the market's headers file; ballast check proposes its rows";

/** A column that a header lacks. */
export interface Wanted {
  readonly name: string;
  readonly kind: ColumnType['kind'];
  readonly isOptional?: boolean;
  readonly choices?: readonly string[];
}

/** Words that exports use for a column, in the languages of the four markets. */
const HINTS: Readonly<Record<string, RegExp>> = {
  account: /acc|konto|bilanzgruppe|сметка|λογαριασμ|llogari/,
  amount: /amt|nominal|principal|value|sum|balance|betrag|сума|стойност|ποσό|shuma/,
  deposited_on: /valuedate|deposit|received|booked|booking|eingang|valuta|вальор/,
  email: /mail|поща/,
  id: /ref|number|nummer|^n[or]$|номер|αριθμ|numri/,
  kind: /type|^art$|вид|είδος|lloji/,
  member: /participant|mitglied|участник|член|μέλος|anëtar/,
  name: /company|firma|име|όνομα|επωνυμία|emri/,
  price: /base|value|wert|стойност|αξία|vlera/,
  quantity_mwh: /qty|volume|menge|количество|обем|ποσότητα|sasia/,
};
/** The same for columns that a file can do without. To miss one of these is to count what has gone. */
const OPTIONAL_HINTS: Readonly<Record<string, RegExp>> = {
  released_on: /return|releas|repa(id|y)|refund|rückgabe|rückzahl|freigabe|върна|връщане|επιστροφ|kthim/,
  expires_on: /matur|expir|valid(to|until)|ablauf|gültigbis|падеж|валидн|λήξη|skadim/,
  paid_on: /paid(on|date)|paymentdate|bezahlt|zahlungsdatum/,
  issuer: /issu(er|ingbank)|guarantor|emittent|издател|εκδότ/,
};

export const hintsAtOptional = (name: string, label: string): boolean =>
  OPTIONAL_HINTS[name]?.test(fold(label)) ?? false;

/** Words that show a column to be something else, whatever its cells look like. */
const NOT_AN_AMOUNT =
  /fee|gebühr|такса|tax|vat|rate$|pct|percent|interest|(?<!a[cm]|dis)count|^(row|line|no|nr|index|year|version)$/;
const ENERGY =
  /qty|quantity|volume|menge|количество|обем|ποσότητα|όγκος|sasia|^(load|energy)?[kmg]wh?$|^load|demand|generation/;
const ENDING = /matur|expir|until|validto|release|return|due|ablauf|fällig|падеж|λήξη/;

function saysOtherwise({ name, kind }: Wanted, label: string): boolean {
  if (label.includes(fold(name)) && !ENERGY.test(label)) return false;
  if (kind === 'day' || kind === 'instant')
    return ENDING.test(label) && !/expir|until|release|return|due|end|to$/.test(name);
  if (kind !== 'decimal') return false;
  if (name.endsWith('mwh')) return NOT_AN_AMOUNT.test(label) || /price|preis|цена|eur|bgn/.test(label);
  return NOT_AN_AMOUNT.test(label) || ENERGY.test(label) || (name === 'amount' && /price|preis|цена/.test(label));
}

const DAY = /^\d{1,4}[-./]\d\d?[-./]\d{2,4}(?!\d)|^\d\d?[ -]\p{L}{3,9}[ -]\d{2,4}/u;
const isDay = (text: string): boolean => DAY.test(text) && !/^\d{1,3}(\.\d{3})+/.test(text);
const isFigure = (text: string): boolean =>
  /^[-−(]?\d[\d.,'\s]*[-)%]?$/.test(splitCurrency(text).rest.trim()) && !isDay(text);

function hasShape({ kind, choices }: Wanted, text: string): boolean {
  if (choices) return choices.some((choice) => fold(choice) === fold(text));
  if (kind === 'day' || kind === 'instant') return isDay(text) && (kind === 'day' || /\d:\d\d/.test(text));
  if (kind === 'decimal' || kind === 'integer') return isFigure(text);
  return kind === 'emails' ? text.includes('@') : kind === 'id' && /\p{L}/u.test(text) && !isDay(text);
}

/** Whether most of a column's filled cells pass, so that a row of units or totals does not decide. */
function mostly({ samples }: Spare, test: (text: string) => boolean): boolean {
  const filled = samples.filter((text) => text && !isNothing(text));
  return filled.filter(test).length * 2 > filled.length;
}

const fits = (column: Wanted, other: Spare): boolean => mostly(other, (text) => hasShape(column, text));

/** A likely name is not enough: `Value date` holds no amounts. */
function isPossible(column: Wanted, other: Spare): boolean {
  if (saysOtherwise(column, fold(other.label))) return false;
  if (/^(decimal|integer|emails)$/.test(column.kind)) return !mostly(other, (text) => !hasShape(column, text));
  // A day may also be written `46115` or `20260403`.
  if (/^(day|instant)$/.test(column.kind))
    return !mostly(other, (text) => !isDay(text) && !/^(\d{5}(\.\d+)?|\d{8})$|\d:\d\d/.test(text));
  return !/^(id|choice)$/.test(column.kind) || !mostly(other, isDay);
}

/** A guess for the operator to check: by name, or else by the cells where only one column fits. Where none does, `header` is empty. */
export function proposeHeaders(dataset: string, wanted: readonly Wanted[], spare: readonly Spare[]): MappedHeader[] {
  const found = new Map<Wanted, Spare>();
  const tests: ((column: Wanted, other: Spare) => unknown)[] = [
    ({ name }, { label }) => nearMatch(label, [name]),
    ({ name }, { label }) => name.length > 3 && fold(label).includes(fold(name)),
    ({ name, isOptional }, { label }) => (isOptional ? hintsAtOptional(name, label) : HINTS[name]?.test(fold(label))),
    (column, other) => !column.isOptional && column.kind !== 'id' && fits(column, other),
    (column, other) => !column.isOptional && fits(column, other),
  ];
  for (const test of tests) {
    for (const column of wanted.filter((one) => !found.has(one))) {
      const [match, rival] = spare.filter(
        (other) => ![...found.values()].includes(other) && isPossible(column, other) && test(column, other),
      );
      if (match && !rival) found.set(column, match);
    }
  }
  return wanted
    .filter((column) => found.has(column) || !column.isOptional)
    .map((column) => ({ dataset, header: found.get(column)?.label ?? '', column: column.name }));
}
