import { parameterRows } from '../../clearing/datasets.ts';
import { sortBy } from '../../core/collections.ts';
import { addDays, within } from '../../core/day.ts';
import { type Block, count, fields, heading, paragraph, table } from '../../core/document.ts';
import { formatMoney, grouped, type Numeric, sum } from '../../core/money.ts';
import { type Parameter, Parameters, unitOf } from '../../core/parameters.ts';
import { bankBlocks } from '../../reports/closing/journal-files.ts';
import { defaultSections, defaultsOf, fundArrears } from './committee-defaults.ts';
import { backtestSections, breakingText, callSection, concentrationSections, marginSection } from './committee-risk.ts';
import { type PeriodReport, withoutPools } from './report.ts';

function summary(report: PeriodReport): Block {
  const { period, books, members, calls, backtest, otherPools, lateToFund } = report;
  const shownAs = (amount: Numeric): string => formatMoney(amount, books.currency);
  const total = (figure: 'required' | 'collateral' | 'shortfall') =>
    shownAs(sum(members.map((one) => one[figure]))) + withoutPools(otherPools);
  const { breaches, observations, kupiec } = backtest.margin;
  const verdict = kupiec?.verdict === 'too-many' ? ", which is too many by Kupiec's test" : '';
  const realised = books.lines.flatMap(({ kind, member, unit, size }) =>
    kind === 'realisation' && member && unit === books.currency ? size : [],
  );
  const [used, restored] = [true, false].map((isUsed) =>
    sum(realised.filter((size) => size.startsWith('-') === isUsed)).abs(),
  );
  const ifAny = (label: string, amount = sum([])) => (amount.isZero() ? [] : [[label, shownAs(amount)] as const]);
  const late = new Set(calls.flatMap(({ member, lateDays }) => (lateDays.length > 0 ? member : [])));
  return fields(
    ['Period', `${period.from} to ${period.to}. Amounts are in ${books.currency}.`],
    ['Members', `${members.length}`],
    ['Margin on the last day', total('required')],
    ['Collateral, as valued', total('collateral')],
    ['Shortfalls', total('shortfall')],
    ...otherPools.map(
      ({ pool, required, collateral, shortfall }) =>
        [
          `The ${pool} pool`,
          `${shownAs(required)} required, ${shownAs(collateral)} held, ${shownAs(shortfall)} short`,
        ] as const,
    ),
    ['Calls', `${new Set(calls.map(({ id }) => id)).size}, with ${count(late.size, 'late payer')}`],
    ...(lateToFund.length > 0 ? [['Late to the fund', count(lateToFund.length, 'member')] as const] : []),
    [
      'Back-test',
      observations > 0
        ? `${breaches} of ${count(observations, 'margin')} not covered${verdict}`
        : 'No margin could be tested',
    ],
    ...defaultsOf(report).map(
      ({ id, member, amount, owed }) =>
        [`Default ${id}`, `${member}, for ${formatMoney(amount)}. It still owes ${formatMoney(owed)}.`] as const,
    ),
    ...ifAny('Used for defaults', used),
    ...ifAny('Given back after defaults', restored),
    ['The two largest members', breakingText(report) ?? 'The market has no default fund.'],
  );
}

function shown(parameter: Parameter, value: string | undefined): string {
  if (value === undefined) return 'none';
  const unit = unitOf(parameter);
  return unit === undefined ? value : `${grouped(value)}${unit === '' || unit === '%' ? '' : ' '}${unit}`;
}

/** Each row that began or ended, with the value in force before and after. */
function parameterChanges({ context: { market, facts }, period }: PeriodReport): Block {
  const rows = facts.all(parameterRows);
  const changes = rows.flatMap((row) => {
    const parameter = market.parameters.find(({ name }) => name === row.name);
    const days = [row.from, ...(row.until ? [addDays(row.until, 1)] : [])].filter((day) => within(day, period));
    if (!parameter) return [];
    const on = (day: string) => shown(parameter, new Parameters(rows, day).find(parameter, row)?.value);
    const reason = (day: string) => (day === row.from ? (row.reason ?? '') : 'Its term ended');
    return days.map((day) => [
      day,
      parameter.label,
      row.account ?? row.member ?? 'All',
      on(addDays(day, -1)),
      on(day),
      reason(day),
    ]);
  });
  return changes.length > 0
    ? table(
        ['From', 'Parameter', 'For', 'Before', 'After', 'Reason'],
        sortBy(changes, ([day = '']) => day),
      )
    : paragraph('No parameter changed in the period.');
}

function decisionsTaken({ decisions }: PeriodReport): Block {
  const rows = decisions.map(({ date, what, by = '', summary }) => [date, what, by, summary]);
  return rows.length > 0
    ? table(['Day', 'What', 'By', 'Of what, and why'], rows)
    : paragraph('No review was opened, and no decision taken.');
}

function assumptions({ context: { market, parameters } }: PeriodReport): Block {
  const rows = market.parameters.flatMap((parameter) => {
    const setting = parameters.find(parameter);
    const why = setting?.override ? `Set by the house from ${setting.override.from}` : parameter.assumption;
    return parameter.assumption && why ? [[parameter.label, shown(parameter, setting?.value), why]] : [];
  });
  return table(['What the rulebook leaves open', 'Value', 'Why'], rows);
}

/** The risk committee's paper. */
export const committeeBlocks = (report: PeriodReport): Block[] => [
  summary(report),
  ...marginSection(report),
  ...callSection(report),
  ...fundArrears(report),
  ...defaultSections(report),
  ...concentrationSections(report),
  ...backtestSections(report),
  heading('Cash against the bank'),
  ...bankBlocks(report.books.bank),
  heading('Parameter changes'),
  parameterChanges(report),
  heading('Reviews and decisions'),
  decisionsTaken(report),
  heading(`Assumptions in force on ${report.period.to}`),
  assumptions(report),
];
