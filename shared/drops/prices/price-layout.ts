import { zoneInLabel } from '../cells/times.ts';
import { Refusal } from '../findings.ts';
import { bareName, isPrice, lastOf, type PriceColumn, priceColumns } from './price-columns.ts';
import { zoneInTitle } from './zones.ts';

/** The headers that mean each column, the best first. */
const NAMES = {
  start: 'start mtu datetime timestamp deliverystart starttime periodstart time deliveryperiod period from'.split(' '),
  date: 'date day deliveryday deliverydate gasday'.split(' '),
  end: 'end deliveryend endtime periodend to'.split(' '),
  minutes: 'minutes resolution resolutioncode'.split(' '),
  zone: 'zone biddingzone area mapcode areacode country iso3code'.split(' '),
  segment: ['segment', 'contracttype'],
  sequence: ['sequence'],
  currency: ['currency'],
};
type Role = keyof typeof NAMES;

export interface PriceLayout {
  readonly at: Partial<Record<Role, number>>;
  readonly prices: readonly PriceColumn[];
  /** As the header or a title names it. */
  readonly timeZone: string | undefined;
  readonly zone: string | undefined;
  readonly isEntsoe: boolean;
  readonly width: number;
  readonly fullWidth: number;
  readonly unknown: readonly string[];
  /** How many rows above the header are titles. */
  readonly titles: number;
}

const ALL_NAMES = new Set(Object.values(NAMES).flat());

/** The market time unit: ENTSO-E's name for a period. */
export const isMtu = (label: string): boolean => bareName(label) === 'mtu';

export const namedColumns = (labels: readonly string[]): number =>
  labels.filter((label) => isPrice(label) || ALL_NAMES.has(bareName(label))).length;

/** A price column beside a time column, which pandas leaves unnamed and a workbook may name a row higher. */
export function isPriceHeader(labels: readonly string[]): boolean {
  const isTime = (label: string) => [...NAMES.start, ...NAMES.date].includes(bareName(label));
  return labels.some(isPrice) && (labels.some(isTime) || labels[0] === '');
}

function findRole(role: Role, stacks: readonly string[][], line: number): number | undefined {
  for (const name of NAMES[role]) {
    const found = stacks.flatMap((stack, index) => (stack.some((label) => bareName(label) === name) ? [index] : []));
    const inUtc = found.filter((index) => stacks[index]?.some((label) => zoneInLabel(label) === 'UTC'));
    if (found.length > 1 && inUtc.length !== 1)
      throw new Refusal(`${name}: the header names this column twice. Remove or rename one`, line);
    if (found.length > 0) return inUtc[0] ?? found[0];
  }
  return undefined;
}

const isHeaderPart = (labels: readonly string[]): boolean =>
  labels[0] === '' || labels.some((label) => isMtu(label) || /^BZN\|/.test(label));

/** The layout that the rows above the first price give, if they hold a header. In a workbook it has several rows. */
export function priceLayout(above: readonly (readonly string[])[], line: number): PriceLayout | undefined {
  const main = above.findLastIndex(isPriceHeader);
  if (main < 0) return undefined;
  const titles = above.slice(0, main).findLastIndex((labels) => !isHeaderPart(labels)) + 1;
  const rows = above.slice(titles);
  const width = Math.max(...rows.map((labels) => labels.findLastIndex(Boolean) + 1));
  const stacks = Array.from({ length: width }, (_, index) => rows.map((labels) => labels[index] ?? '').filter(Boolean));
  const prices = priceColumns(rows, stacks, line);
  const unpriced = stacks.map((stack, index) => (prices.some((column) => column.index === index) ? [] : stack));
  const at: PriceLayout['at'] = Object.fromEntries(
    Object.keys(NAMES).map((role) => [role, findRole(role as Role, unpriced, line)]),
  );
  if (at.start === undefined && at.date === undefined) at.start = 0;
  const used = new Set(Object.values(at));
  const timeLabels = stacks[at.start ?? at.date ?? 0] ?? [];
  const isKnown = (label: string) => zoneInTitle(label) || /^intraday period/i.test(label);
  return {
    at,
    prices,
    timeZone: lastOf(
      [
        ...above
          .slice(0, titles)
          .flat()
          .filter((label) => !/export|creat|generat/i.test(label)),
        ...timeLabels,
      ],
      zoneInLabel,
    ),
    zone: lastOf(above.flat(), zoneInTitle),
    isEntsoe: timeLabels.some(isMtu),
    width,
    fullWidth: Math.max(...rows.map((labels) => labels.length)),
    unknown: unpriced
      .filter((stack, index) => !used.has(index) && stack.length > 0 && !stack.some(isKnown))
      .map((stack) => stack.join(' ')),
    titles,
  };
}
