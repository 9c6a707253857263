import { type Dataset, givenColumns } from '../../core/dataset.ts';
import { type Cell, textOf } from '../cells/cell.ts';
import { namesCurrency } from '../cells/marks.ts';
import { namesTimeZone } from '../cells/zone-cells.ts';
import { type Findings, quoted } from '../findings.ts';
import type { Pass } from '../formats/table.ts';
import { IGNORED, mappedLabels, splitLabel } from '../header-mapping.ts';
import { hintsAtOptional } from '../header-proposal.ts';
import { fold, nearMatch } from '../near-match.ts';

/** Where one of the dataset's columns is in the file. */
export interface Slot {
  readonly index: number;
  /** What the header adds to its name, as in `Amount (EUR)`. */
  note?: string;
}

export interface Header {
  readonly labels: readonly string[];
  readonly slots: ReadonlyMap<string, Slot>;
  /** The columns that the operator has said to leave out. */
  readonly ignored: readonly number[];
  /** Required columns that it lacks. */
  readonly missing: readonly string[];
  readonly repeated: readonly string[];
}

export const isComplete = ({ slots, missing }: Header): boolean => slots.size > 0 && missing.length === 0;

const LONGEST_LABEL = 200;

export function headerReader(pass: Pass): (cells: readonly Cell[]) => Header {
  const columns = Object.entries(pass.options.dataset.columns);
  const spellings = columns.flatMap(([name, { aliases = [] }]) => aliases.map((alias) => [fold(alias), name] as const));
  const named = new Map([...spellings, ...columns.map(([name]) => [fold(name), name] as const)]);
  return (cells) => {
    const labels = cells.map((cell) => textOf(cell).slice(0, LONGEST_LABEL));
    const [exact, noted] = [new Map<string, Slot[]>(), new Map<string, Slot[]>()];
    const mapped = mappedLabels(labels, pass);
    for (const [index, label] of mapped.entries()) {
      const [name = label, note] = named.has(fold(label)) ? [] : (splitLabel(label.normalize('NFKC')) ?? []);
      const column = named.get(fold(name));
      const found = note === undefined ? exact : noted;
      if (column) found.set(column, [...(found.get(column) ?? []).slice(0, 1), { index, note }]);
    }
    const currency = mapped.findIndex(namesCurrency);
    if (named.has('currency') && currency >= 0 && !noted.has('currency')) noted.set('currency', [{ index: currency }]);
    // `amount` outranks `amount (BGN)` beside it.
    const best = [...new Map([...noted, ...exact])];
    const slots = new Map(best.flatMap(([name, [slot]]) => (slot ? [[name, slot] as const] : [])));
    return {
      labels,
      slots,
      ignored: mapped.flatMap((label, index) => (label === IGNORED ? [index] : [])),
      missing: columns.filter(([name, { optional }]) => !optional && !slots.has(name)).map(([name]) => name),
      repeated: best.filter(([, found]) => found.length > 1).map(([name]) => name),
    };
  };
}

/** The columns that are neither the dataset's nor left out on purpose. */
export function otherColumns({ labels, slots, ignored }: Header): { index: number; label: string }[] {
  const used = new Set([...[...slots.values()].map(({ index }) => index), ...ignored]);
  return labels.flatMap((label, index) => (used.has(index) ? [] : [{ index, label }]));
}

const absentFrom = ({ slots }: Header, dataset: Dataset): string[] =>
  givenColumns(dataset).flatMap(([name]) => (slots.has(name) ? [] : name));

/** Tells whoever surveys the file what a row has in the other columns. */
export function surveyRow({ options: { survey, dataset } }: Pass, header: Header, cells: readonly Cell[]): void {
  if (!survey) return;
  survey.absent = absentFrom(header, dataset);
  for (const { index, label } of otherColumns(header)) survey.noteCell(label, textOf(cells[index]));
}

export const zoneColumn = (header: Header): number | undefined =>
  otherColumns(header).find(({ label }) => namesTimeZone(label))?.index;

const unknownLabels = (header: Header): string[] =>
  otherColumns(header).flatMap(({ label }) => (label && !namesTimeZone(label) ? label : []));

export function warnOfUnknown(header: Header, dataset: Dataset, findings: Findings): void {
  warnOfColumns(unknownLabels(header), absentFrom(header, dataset), findings);
}

export function warnOfColumns(unknown: readonly string[], candidates: readonly string[], findings: Findings): void {
  for (const label of unknown.slice(0, 20)) {
    const near = nearMatch(label, candidates) ?? candidates.find((name) => hintsAtOptional(name, label));
    findings.warn(`The unknown column ${quoted(label)} was ignored${near ? `. Did you mean ${near}?` : ''}`);
  }
}

export function missingMessage(header: Header, name: string): string {
  const near = unknownLabels(header).find((label) => nearMatch(label, [name]));
  return `this column is missing${near ? `. If ${quoted(near)} is meant, rename or map it` : ''}`;
}
