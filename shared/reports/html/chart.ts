import { memoize } from '../../core/collections.ts';
import type { Chart } from '../../core/document.ts';
import { grouped } from '../../core/money.ts';
import { type AxisLabel, axisLabels, valueAxis } from './axis.ts';
import { barsPath, dotsPath, HEIGHT, type Heights, lonePoints, SLOT, strokePath } from './chart-paths.ts';
import { type Content, html } from './html.ts';
import { quiet } from './page.ts';

type Series = Chart['series'][number];

const COLOURS = 6;
const DENSE_LABELS = 200;
const LEAST_BAR = 8;
const EDGE_PERCENT = 8;
const SWATCHES = { line: 'M0 5h22', step: 'M0 5h22', bars: 'M5 0h12v10H5z', dots: 'M11 5h.01' };

const isValue = (point: number | null | undefined): point is number => Number.isFinite(point);

// Every other line is dashed, for grey printers and colour-blind readers.
function classOf({ style }: Series, index: number): string {
  return `s${index % COLOURS} ${style}${index % 2 === 1 && (style === 'line' || style === 'step') ? ' dashed' : ''}`;
}

/** Only the paths are stretched to the page's width. Text is placed in percentages, so it is legible at any width. */
export function chartFigure(chart: Chart): Content {
  const { title, unit, labels, series } = chart;
  const values = series.flatMap(({ points }) => points.slice(0, labels.length).filter(isValue));
  if (values.length === 0) return quiet(title, ': nothing to draw.');
  const { low, high, ticks } = valueAxis(values);
  const height = (value: number): number => Math.round(((high - value) / (high - low)) * HEIGHT);
  const grid = ticks.map(({ value, label }) => {
    const y = `${(height(value) * 100) / HEIGHT}%`;
    return html`<line x2="100%" y1="${y}" y2="${y}"${value === 0 && html` class="zero"`}/><text x="-8" y="${y}" dy="4">${label}</text>`;
  });
  const legend = series.map(
    (one, index) =>
      html`<span><svg aria-hidden="true"><path class="${classOf(one, index)}" d="${SWATCHES[one.style]}"/></svg>${one.name}</span>`,
  );
  return html`
    <figure>
      <figcaption><b>${title}</b>${legend}</figcaption>
      <div class="plot${labels.length > DENSE_LABELS && ' dense'}"><svg role="img" aria-label="${description(chart)}">
        <text x="-42" y="-14">${unit}</text>
        <g text-anchor="end">${grid}</g>
        <g text-anchor="middle">${labelTexts(labels)}</g>
        <svg viewBox="0 0 ${labels.length * SLOT} ${HEIGHT}" preserveAspectRatio="none">${paths(chart, height)}</svg>
      </svg></div>
    </figure>`;
}

// The charts of every account share one list of days.
const labelTexts = memoize(
  (labels: readonly string[]) => html`${axisLabels(labels).map((label) => labelText(label, labels.length))}`,
);

function labelText({ index, text, minor }: AxisLabel, slots: number): Content {
  const x = ((index + 0.5) * 100) / slots;
  const atEdge = x > 100 - EDGE_PERCENT && text.length > 10;
  return html`<text x="${x.toFixed(1)}%" y="100%" dy="18"${(minor || atEdge) && html` class="minor"`}>${text}</text>`;
}

function paths({ labels, series }: Chart, height: (value: number) => number): Content {
  const bars = series.filter(({ style }) => style === 'bars');
  const zero = height(0);
  // However small a shortfall is beside the requirement, its bar shows.
  const barTops = ({ points }: Series): Heights =>
    points.slice(0, labels.length).map((point) => {
      if (!isValue(point) || point === 0) return undefined;
      return zero - Math.sign(point) * Math.max(Math.abs(zero - height(point)), LEAST_BAR);
    });
  const path = (classes: string, d: string): Content => d !== '' && html`<path class="${classes}" d="${d}"/>`;
  return [...bars, ...series.filter(({ style }) => style !== 'bars')].map((one) => {
    const index = series.indexOf(one);
    const classes = classOf(one, index);
    if (one.style === 'bars') return path(classes, barsPath(barTops(one), zero, bars.indexOf(one), bars.length));
    const heights = one.points.slice(0, labels.length).map((point) => (isValue(point) ? height(point) : undefined));
    if (one.style === 'dots') return path(classes, dotsPath(heights));
    const lone = one.style === 'line' && path(`s${index % COLOURS} dots`, dotsPath(lonePoints(heights)));
    return [path(classes, strokePath(heights, one.style)), lone];
  });
}

/** What a screen reader says in place of the picture. */
function description({ title, unit, labels, series }: Chart): string {
  const worded = (value: number): string => grouped(String(Number(value.toFixed(2))));
  const ranges = series.map(({ name, points }) => {
    const values = points.filter(isValue);
    if (values.length === 0) return `${name}: no values.`;
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return `${name}: ${worded(least)} to ${worded(most)} ${unit}.`;
  });
  return `${title}, from ${labels[0]} to ${labels.at(-1)}. ${ranges.join(' ')}`;
}
