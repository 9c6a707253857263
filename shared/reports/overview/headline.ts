import { count } from '../../core/document.ts';
import { type Decimal, decimal, grouped, money, sum } from '../../core/money.ts';
import { doubtMark, doubtOf } from '../doubt.ts';
import { signed } from '../frame.ts';
import { type Figures, previousDay, restated } from '../history.ts';
import { blocksHtml } from '../html/blocks.ts';
import { type Content, html } from '../html/html.ts';
import { bullets, keyFigures } from '../html/page.ts';
import { LAPSE_DAYS, type Lapse } from '../lapses.ts';
import type { Report } from '../report.ts';
import { reviewJson } from '../result-json.ts';
import { reviewBlocks } from '../reviews.ts';
import { cutShort, holderNoun, MOST_LISTED } from './listing.ts';

function problems({ desk }: Report, items: readonly string[]): Content {
  const rest = !desk && html`<code>ballast run --json</code> prints all.`;
  const shown = items.slice(0, MOST_LISTED).map((text) => desk?.say(text) ?? text);
  return [bullets(shown), cutShort(MOST_LISTED, items.length, rest)];
}

export function incompleteBanner(report: Report): Content {
  const { status, missing } = report.result;
  return (
    status === 'incomplete' &&
    html`<div class="alert"><b>Data is missing, so these figures may be too low.</b> No call of a holder concerned is closed or reduced until it is there.${problems(report, missing)}</div>`
  );
}

export function reviewsBanner({ result: { reviews = [] }, desk }: Report): Content {
  if (!desk) return blocksHtml(reviewBlocks(reviews.map(reviewJson)), 3);
  const items = reviews
    .slice(0, MOST_LISTED)
    .map(({ id, reason }) => html`${desk.say(reason)} <a href="${desk.review(id)}">See the review</a>`);
  return (
    reviews.length > 0 &&
    html`<div class="caution"><b>${count(reviews.length, 'open review')}</b>${bullets(items)}</div>`
  );
}

export function warningsBanner(report: Report): Content {
  const { warnings } = report.result;
  return (
    warnings.length > 0 &&
    html`<div class="caution"><b>${count(warnings.length, 'warning')}</b>${problems(report, warnings)}</div>`
  );
}

// One account's negative margin covers no other account.
export const allRequired = (rows: readonly Figures[]): Decimal =>
  sum(rows.map(({ required }) => required).filter((required) => !required.startsWith('-')));
export const allCollateral = (rows: readonly Figures[]): Decimal => sum(rows.map(({ collateral }) => collateral));

export function totals(report: Report, lapses: readonly Lapse[]): Content {
  const { result } = report;
  const { calls, requirements } = result;
  const before = previousDay(report);
  const mark = doubtMark(doubtOf(result));
  const total = (label: string, of: typeof allRequired) => {
    const now = of(requirements);
    const change = before && now.minus(restated(report, before, money(of(before.rows))));
    const moved = change && `${change.isZero() ? 'Unchanged' : signed(change)} since ${before.date}`;
    return { label, mark, value: grouped(money(now)), remark: moved ?? count(requirements.length, holderNoun(result)) };
  };
  const overdue = calls.filter(({ stage }) => stage === 'overdue').length;
  return keyFigures(
    {
      label: 'Called',
      value: grouped(money(sum(calls.map(({ amount }) => decimal(amount))))),
      remark: `${count(calls.length, 'open call')}${overdue > 0 ? `, ${overdue} overdue` : ''}`,
      bad: calls.length > 0,
      mark,
    },
    total('Required', allRequired),
    total('Collateral, as valued', allCollateral),
    {
      label: `Lapsing within ${LAPSE_DAYS} days`,
      value: grouped(money(sum(lapses.map(({ holding }) => holding.value)))),
      remark: count(lapses.length, 'holding'),
    },
  );
}
