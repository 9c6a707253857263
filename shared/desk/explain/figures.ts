import type { DayResult, Standing } from '../../clearing/day-result.ts';
import type { Explanation } from '../../core/explanation.ts';
import { nodesOf } from '../../core/explanation.ts';
import { poolRows } from '../../reports/pools.ts';
import { idsOf } from '../differences.ts';

/** A published figure that has an explanation. */
export interface Figure {
  /** What `ballast explain` calls it. */
  readonly figure: string;
  readonly member?: string;
  readonly account?: string | null;
  /** The ids that tell it from the others of its name. */
  readonly of: readonly string[];
  readonly explanation: Explanation;
}

const WORKINGS = new Map([
  ['Cash shortfall', 'cash-shortfall'],
  ['Credit limit', 'credit-limit'],
]);

const RENAMED = new Map([
  ['default-fund-shares', 'default-fund'],
  ['default-fund-in-force-shares', 'default-fund'],
  ['defaults-shares', 'liability-shares'],
]);

export function figuresIn(result: DayResult): Figure[] {
  const { requirements, sections } = result;
  const published = sectionFigures(sections, [], []);
  const shortPools = poolRows(result).flatMap(({ member, account, pool = '', shortfall, explanation }) =>
    shortfall === '0.00'
      ? []
      : { figure: 'shortfall', member, account, of: [...idsOf({ member, account }), pool], explanation },
  );
  return [
    ...requirements.flatMap(requirementFigures),
    ...shortPools,
    ...appliedIndicator(requirements, published),
    ...published,
  ];
}

/** Where IBEX explains its fitted indicator, the value that the margins use instead belongs beside it. */
function appliedIndicator(requirements: readonly Standing[], published: readonly Figure[]): Figure[] {
  const fitted = published.find(({ figure, explanation }) => figure === 'risk-indicator' && !explanation.parameter);
  const used = fitted ? requirements.flatMap((row) => nodesOf(row.explanation)) : [];
  const values = new Map(
    used.filter(({ parameter }) => parameter === 'riskIndicator').map((node) => [node.value, node]),
  );
  return [...values.values()].map((node) => ({
    figure: 'risk-indicator',
    of: ['applied'],
    explanation: { ...node, label: 'Applied risk indicator' },
  }));
}

function requirementFigures(row: Standing): Figure[] {
  const { member, account, explanation } = row;
  const [required, collateral, ...workings] = explanation.parts ?? [];
  const named: (readonly [string | undefined, Explanation | undefined])[] = [
    ['shortfall', explanation],
    ['required', required],
    ['collateral', collateral],
    ...workings.map((part) => [WORKINGS.get(part.label), part] as const),
  ];
  const of = idsOf({ member, account });
  return named.flatMap(([figure, part]) => (figure && part ? { figure, member, account, of, explanation: part } : []));
}

const kebab = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Whatever a market publishes with an `explanation`, named for the fields that lead to it. */
function sectionFigures(value: unknown, path: readonly string[], outer: readonly string[]): Figure[] {
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((entry) => sectionFigures(entry, path, outer));
  const { explanation, ...fields } = value as Partial<Figure> & { id?: string };
  const name = path.map(kebab).join('-');
  const { member, account, id } = fields;
  const of = [...idsOf(fields), ...outer];
  return [
    ...(explanation ? [{ figure: RENAMED.get(name) ?? name, member, account, of, explanation }] : []),
    ...Object.entries(fields).flatMap(([field, inner]) =>
      sectionFigures(inner, [...path, field], id === undefined ? outer : [...outer, id]),
    ),
  ];
}

/** Whether each word is one of the figure's ids, in any case. */
export const hasIds = ({ of }: Figure, words: readonly string[]): boolean =>
  words.every((word) => of.some((id) => id.toLowerCase() === word.toLowerCase()));
