import { memoize } from '../core/collections.ts';
import type { Chart } from '../core/document.ts';
import { convert, LEV_PER_EURO } from '../core/money.ts';
import { type RunDay, timeline } from './history.ts';
import { chartFigure } from './html/chart.ts';
import type { Content } from './html/html.ts';
import { quiet } from './html/page.ts';
import type { Report } from './report.ts';

/** For drawing only, in the currency of its day. */
export interface Levels {
  readonly required: number;
  readonly collateral: number;
  readonly shortfall: number;
}

const datesOf = memoize((report: Report) => timeline(report).map(({ date }) => date));

/** Requirement against collateral over time. Nothing, until there are two days to join. */
export function trend(report: Report, title: string, levelsOn: (run: RunDay) => Levels | undefined): Content {
  const { currency } = report.result;
  const days = timeline(report).map(({ run }) => ({ run, levels: run && levelsOn(run) }));
  const drawn = days.filter(({ levels }) => levels);
  if (drawn.length < 2) return undefined;
  const rate = ({ currency: from }: RunDay): number => (from === currency ? 1 : convert(1, from, currency).toNumber());
  const points = (figure: keyof Levels, complete: boolean) =>
    days.map(({ run, levels }) => (levels && run?.complete === complete ? levels[figure] * rate(run) : null));
  const shortfalls = points('shortfall', true);
  const provisional = drawn.some(({ run }) => !run?.complete);
  const short = shortfalls.some(Boolean);
  const series: Chart['series'] = [
    { name: 'Required', style: 'step', points: points('required', true) },
    { name: 'Collateral', style: 'step', points: points('collateral', true) },
    ...(short ? [{ name: 'Shortfall', style: 'bars', points: shortfalls } as const] : []),
    ...(provisional
      ? [{ name: 'Required, on incomplete data', style: 'dots', points: points('required', false) } as const]
      : []),
  ];
  const converted = drawn.some(({ run }) => run?.currency !== currency);
  return [
    chartFigure({ kind: 'chart', title, unit: currency, labels: datesOf(report), series }),
    converted && quiet(`Earlier days are converted to ${currency} at the fixed ${LEV_PER_EURO} BGN to the euro.`),
  ];
}
