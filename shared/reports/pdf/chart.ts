import type { CanvasElement, Content } from 'pdfmake/js/index.js';
import type { Chart } from '../../core/document.ts';
import { axisLabels, valueAxis } from '../html/axis.ts';
import { printable } from '../text.ts';
import { GREY, RULE, SERIES, WIDTH } from './style.ts';

type Series = Chart['series'][number];

const [LEFT, TOP, HEIGHT, BELOW] = [40, 8, 130, 18];
const PLOT = WIDTH - LEFT - 10;
const [LABEL_WIDTH, MOST_NAMES, CHARACTER_WIDTH] = [80, 10, 4.5];
/** However small a shortfall is beside the requirement, its bar shows. */
const LEAST_BAR = 1.5;

const isValue = (point: number | null | undefined): point is number => Number.isFinite(point);
const colourOf = (index: number): string => SERIES[index % SERIES.length] ?? GREY;
const dot = (x: number, y: number, color: string): CanvasElement => ({ type: 'ellipse', x, y, r1: 2, r2: 2, color });

/** Every other line is dashed, for grey printers and colour-blind readers. */
const stroke = (points: { x: number; y: number }[], index: number): CanvasElement => ({
  ...{ type: 'polyline', points, lineWidth: 1.3, lineColor: colourOf(index) },
  ...(index % 2 === 1 && { dash: { length: 4, space: 2 } }),
});

function shortened(text: string, width: number): string {
  const [characters, most] = [[...text], Math.floor(width / CHARACTER_WIDTH)];
  return characters.length > most + 1 ? `${characters.slice(0, most).join('')}…` : text;
}

function swatch({ style }: Series, index: number): CanvasElement {
  if (style === 'bars') return { type: 'rect', x: 4, y: 2, w: 8, h: 7, color: colourOf(index) };
  const ends = [0, 16].map((x) => ({ x, y: 6 }));
  return style === 'dots' ? dot(8, 6, colourOf(index)) : stroke(ends, index);
}

function shapes({ labels, series }: Chart, y: (value: number) => number): CanvasElement[] {
  const slot = PLOT / labels.length;
  const x = (at: number): number => LEFT + at * slot;
  const bars = series.filter(({ style }) => style === 'bars');
  const width = (0.8 * slot) / Math.max(bars.length, 1);
  return [...bars, ...series.filter(({ style }) => style !== 'bars')].flatMap((one) => {
    const index = series.indexOf(one);
    const color = colourOf(index);
    const runs: { x: number; y: number }[][] = [];
    const marks = one.points.slice(0, labels.length).flatMap((point, at): CanvasElement[] => {
      if (!isValue(point)) return [];
      if (one.style === 'bars') {
        const h = Math.max(Math.abs(y(point) - y(0)), LEAST_BAR);
        const left = x(at + 0.1) + bars.indexOf(one) * width;
        return point === 0 ? [] : [{ type: 'rect', x: left, y: point > 0 ? y(0) - h : y(0), w: width, h, color }];
      }
      const isFirst = !isValue(one.points[at - 1]);
      const isLone = one.style === 'line' && isFirst && !isValue(one.points[at + 1]);
      if (one.style === 'dots' || isLone) return [dot(x(at + 0.5), y(point), color)];
      if (isFirst) runs.push([]);
      runs.at(-1)?.push(...(one.style === 'step' ? [0, 1] : [0.5]).map((part) => ({ x: x(at + part), y: y(point) })));
      return [];
    });
    return [...runs.map((points) => stroke(points, index)), ...marks];
  });
}

/** The same axes as on a page. */
export function chartContent(chart: Chart): Content {
  const { labels, series } = chart;
  const title = printable(chart.unit ? `${chart.title} (${chart.unit})` : chart.title);
  const values = series.flatMap(({ points }) => points.slice(0, labels.length).filter(isValue));
  if (values.length === 0) return { text: `${title}: nothing to draw.`, color: GREY, margin: [0, 4] };
  const { low, high, ticks } = valueAxis(values);
  const y = (value: number): number => TOP + ((high - value) / (high - low)) * HEIGHT;
  const label = (text: string, left: number, top: number, width: number, alignment: 'right' | 'center'): Content => ({
    columns: [{ text: printable(text), width, alignment, fontSize: 7, color: GREY }],
    relativePosition: { x: left, y: top },
  });
  const grid = ticks.map(
    ({ value }): CanvasElement => ({
      ...{ type: 'line', x1: LEFT, x2: LEFT + PLOT, y1: y(value), y2: y(value) },
      ...{ lineWidth: 0.5, lineColor: value === 0 ? GREY : RULE },
    }),
  );
  const legend = series.flatMap((one, index) => [
    { width: 16, stack: [{ canvas: [swatch(one, index)] }] },
    { width: 'auto', text: printable(one.name), fontSize: 8, marginRight: 8 },
  ]);
  // A few labels are names, and each bar needs its own.
  const isFew = labels.length <= MOST_NAMES;
  const across = isFew ? PLOT / labels.length - 2 : LABEL_WIDTH;
  const named = isFew ? labels.map((text, index) => ({ index, text: shortened(text, across) })) : axisLabels(labels);
  const centre = (index: number): number => LEFT + ((index + 0.5) * PLOT) / labels.length;
  return {
    unbreakable: true,
    margin: [0, 8, 0, BELOW],
    stack: [
      { text: title, bold: true },
      { columns: legend, columnGap: 4, margin: [0, 2] },
      ...ticks.map((tick) => label(tick.label, 0, y(tick.value) - 5, LEFT - 5, 'right')),
      ...named.map(({ index, text }) => label(text, centre(index) - across / 2, TOP + HEIGHT + 3, across, 'center')),
      { canvas: [...grid, ...shapes(chart, y)] },
    ],
  };
}
