import { groupBy, sortBy } from '../../core/collections.ts';
import { formatDays } from '../../core/day.ts';
import { type Block, type Chart, count, heading, numeric, paragraph, table } from '../../core/document.ts';
import { type Decimal, decimal, max, money, sum } from '../../core/money.ts';
import { backtestBlocks } from '../answers/backtest.ts';
import { heldAtEnd, type PeriodReport, shareOf, withoutPools } from './report.ts';
import { MOST_STRESS, type Totals } from './risk.ts';

const MOST_LISTED = 10;
const MOST_CHARTS = 3;

const DAYS_OVERDUE =
  "Days overdue are the period's calendar days from the deadline to the payment or the end of the call, with both of those.";

export function marginSection({ days, books, otherPools }: PeriodReport): Block[] {
  const series = (name: string, style: Chart['series'][number]['style'], figure: keyof Totals) => ({
    ...{ name, style },
    points: days.map(({ totals }) => totals?.[figure].toNumber() ?? null),
  });
  const gaps = days.flatMap(({ day, totals }) => (totals ? [] : day));
  return [
    heading('Margin and collateral'),
    {
      ...{
        kind: 'chart',
        title: `All members together, as published each day${withoutPools(otherPools)}`,
        unit: books.currency,
      },
      labels: days.map(({ day }) => day.slice(5)),
      series: [
        series('Margin', 'step', 'required'),
        series('Collateral', 'step', 'collateral'),
        series('Shortfalls', 'bars', 'shortfall'),
      ],
    },
    ...(gaps.length > 0 ? [paragraph(`Not drawn, since they had no complete run: ${formatDays(gaps)}.`, 'quiet')] : []),
  ];
}

export function callSection({ calls, called, days, books, outstanding }: PeriodReport): Block[] {
  if (calls.length === 0) return [heading('Calls and late payers'), paragraph('No call was open in the period.')];
  const late = [
    ...groupBy(
      calls.filter(({ lateDays }) => lateDays.length > 0),
      ({ member }) => member,
    ),
  ]
    .map(([member, own]) => ({
      ...{ member, own, most: max(0, ...own.map(({ overdue }) => overdue)) },
      days: new Set(own.flatMap(({ lateDays }) => lateDays)).size,
    }))
    .sort((a, b) => b.most.comparedTo(a.most));
  const outcomes = {
    ...{
      collateral: 'Met by collateral',
      requirement: 'The requirement fell',
      correction: 'Withdrawn after a correction',
    },
    ...{ operator: 'Cancelled', default: 'Replaced by a default', open: 'Open at the end', passed: '' },
  };
  const ended = groupBy(
    calls.filter(({ outcome }) => outcome !== 'passed'),
    ({ outcome }) => outcomes[outcome],
  );
  const total = (some: typeof calls, figure: 'highest' | 'left') => money(sum(some.map((call) => call[figure])));
  return [
    heading('Calls and late payers'),
    {
      ...{ kind: 'chart', title: 'Newly called', unit: books.currency, labels: days.map(({ day }) => day.slice(5)) },
      series: [
        {
          name: 'Called on the day',
          style: 'bars',
          points: days.map(({ day }) => called.get(day)?.toNumber() ?? null),
        },
      ],
    },
    table(
      ['Outcome', ...['Calls', 'Highest amounts', 'Still due'].map(numeric)],
      [...ended].map(([outcome, some]) => [outcome, `${some.length}`, total(some, 'highest'), total(some, 'left')]),
    ),
    late.length === 0
      ? paragraph('No member missed the deadline of a call.', 'good')
      : table(
          [
            'Late payer',
            ...['Calls', 'Days overdue', 'Most overdue', 'Still due at the end', 'Owed in default'].map(numeric),
          ],
          late.map(({ member, own, most, days: late }) => [
            member,
            `${own.length}`,
            `${late}`,
            money(most),
            total(own, 'left'),
            money(sum(outstanding.defaults.flatMap((one) => (one.member === member ? one.owed : [])))),
          ]),
        ),
    ...(late.length > 0 ? [paragraph(DAYS_OVERDUE, 'quiet')] : []),
  ];
}

function concentration(
  what: string,
  titles: readonly string[],
  all: readonly (readonly [string, Decimal, Decimal?])[],
): Block[] {
  const whole = sum(all.map(([, amount]) => amount));
  const sorted = all.toSorted((a, b) => b[1].comparedTo(a[1]));
  const [top, rest] = [sorted.slice(0, MOST_LISTED), sorted.slice(MOST_LISTED)];
  const row = (name: string, some: typeof all) => {
    const amount = sum(some.map((one) => one[1]));
    return [name, money(amount), shareOf(amount, whole), money(sum(some.map((one) => one[2] ?? 0)))].slice(
      0,
      titles.length + 1,
    );
  };
  const points = top.map(([, amount]) => (whole.isZero() ? null : Number(shareOf(amount, whole))));
  return [
    {
      ...{ kind: 'chart', title: `Share of each ${what.toLowerCase()}`, unit: '%', labels: top.map(([name]) => name) },
      series: [{ name: titles[0] ?? '', style: 'bars', points }],
    },
    table(
      [what, ...titles.map(numeric)],
      [
        ...top.map((one) => row(one[0], [one])),
        ...(rest.length > 0 ? [row(count(rest.length, 'other'), rest)] : []),
        row('All', all),
      ],
    ),
  ];
}

export function concentrationSections({ members, books, period, otherPools }: PeriodReport): Block[] {
  const letters = heldAtEnd(books, 'guarantee').filter(
    ({ amount, expiresOn = period.to }) => amount.gt(0) && expiresOn >= period.to,
  );
  const issuers = [...groupBy(letters, ({ issuer = 'Not given' }) => issuer)];
  return [
    heading(`Concentration by member on ${period.to}${withoutPools(otherPools)}`),
    ...concentration(
      'Member',
      ['Margin', 'Share %', 'Collateral'],
      members.map((one) => [one.member, one.required, one.collateral]),
    ),
    heading(`Concentration by issuer on ${period.to}`),
    ...(issuers.length === 0
      ? [paragraph('No unexpired guarantee is held.')]
      : concentration(
          'Issuer',
          ['Unexpired guarantees, at face value', 'Share %'],
          issuers.map(([issuer, own]) => [issuer, sum(own.map(({ amount }) => amount))]),
        )),
  ];
}

export function breakingText({ runsOutAt, backtest: { coverTwo } }: PeriodReport): string | undefined {
  if (!coverTwo || runsOutAt === undefined) return undefined;
  const resource = coverTwo.resource === 'default-fund' ? 'fund' : 'pool';
  if (runsOutAt === null) return `The ${resource} does not run out at any shock up to ${decimal(MOST_STRESS)}%.`;
  return runsOutAt === 0
    ? `The ${resource} runs out even with no shock.`
    : `The ${resource} runs out at a shock of ${runsOutAt}%.`;
}

/** The blocks of `ballast backtest`, with only the holders that fared worst. */
export function backtestSections(report: PeriodReport): Block[] {
  const { margin } = report.backtest;
  const accounts = sortBy(margin.accounts, ({ breaches }) => -breaches);
  const section = (name: string) =>
    heading(name.startsWith('The two') || name === 'Default fund' ? name : `Back-test: ${name.toLowerCase()}`);
  const [, ...blocks] = backtestBlocks({ ...report.backtest, margin: { ...margin, accounts } }, section);
  const charts: readonly Block[] = blocks.filter(({ kind }) => kind === 'chart').slice(MOST_CHARTS);
  const breaking = breakingText(report);
  return [
    ...blocks.flatMap((block): Block[] => {
      if (block.kind !== 'table' || block.rows.length <= MOST_LISTED) return charts.includes(block) ? [] : [block];
      const more = `These are the ${MOST_LISTED} of ${block.rows.length} with the most days not covered. "ballast backtest" lists all.`;
      return [{ ...block, rows: block.rows.slice(0, MOST_LISTED) }, paragraph(more, 'quiet')];
    }),
    ...(breaking ? [paragraph(`${breaking} That is the same test, with the shock raised by whole per cent.`)] : []),
  ];
}
