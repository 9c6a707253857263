import { hasFund } from '../../clearing/closing/fund-lines.ts';
import { contributions } from '../../clearing/funds/datasets.ts';
import type { FundSections } from '../../clearing/funds/index.ts';
import { numeric, type Table, table } from '../../core/document.ts';
import { type Decimal, decimal, formatMoney, max, money, type Numeric, sum } from '../../core/money.ts';
import { isBreach } from '../backtest/tally.ts';
import { type PeriodReport, shareOf, totalHeld, withoutPools } from './report.ts';

// The quantitative disclosures of CPMI-IOSCO (2015), under their numbers and in words of our own.

/** No value is no data. */
type Figure = readonly [reference: string, what: string, value?: string | undefined, unit?: string, basis?: string];

const WITHOUT_DATA: readonly Figure[] = [
  ['4.1.1-3', "The house's own prefunded resources"],
  ['4.1.6-10', 'Other prefunded resources, and committed ones'],
  ['4.2', 'Capital charge for the default fund'],
  ['4.3', 'Prefunded default resources, by where they are held'],
  ['4.4.1-2', 'The standard of cover, and the days to close out'],
  ['4.4.4-6', 'Days on which the largest stress loss passed the resources, and the largest actual exposure'],
  ['4.4.8-10', 'The same of the two largest'],
  ['5', 'Eligible collateral, and the testing of haircuts'],
  ['6.3-6.4', 'Margin rates, and the margin model'],
  ['6.6-6.7', 'Variation margin'],
  ['7', 'Liquidity risk'],
  ['12', 'Settlement by value and by volume'],
  ['13', 'Defaults'],
  ['14', 'Client positions'],
  ['15', 'General business risk'],
  ['16.2-16.3', 'How cash is invested, and the reuse of collateral'],
  ['17', 'Operational availability'],
  ['18.2', 'Concentration of open positions'],
  ['19', 'Tiered participation'],
  ['20', 'Links to other infrastructures'],
  ['23', 'Volumes and values cleared'],
];

/** The standard asks for the largest ten only from so many members. */
const MANY_MEMBERS = 25;

function largest(reference: string, of: string, amounts: readonly Decimal[], basis: string): Figure[] {
  const sorted = amounts.toSorted((a, b) => b.comparedTo(a));
  const share = (top: number) => shareOf(sum(sorted.slice(0, top)), sum(sorted)) || undefined;
  const isMany = amounts.length >= MANY_MEMBERS;
  const ifSo = (applies: boolean, top: number) =>
    applies || amounts.length === 0
      ? ([share(top), '%', basis] as const)
      : ([undefined, '', 'Not asked for at this number of members'] as const);
  return [
    [
      `${reference}.1`,
      `Share of the largest five in ${of}, with fewer than ${MANY_MEMBERS} members`,
      ...ifSo(!isMany, 5),
    ],
    [`${reference}.2`, `Share of the largest five in ${of}, from ${MANY_MEMBERS} members`, ...ifSo(isMany, 5)],
    [`${reference}.3`, `Share of the largest ten in ${of}, from ${MANY_MEMBERS} members`, ...ifSo(isMany, 10)],
  ];
}

function figuresOf(report: PeriodReport): Figure[] {
  const { period, books, context, end, members, called, backtest, otherPools } = report;
  const [atEnd, during] = [`On ${period.to}`, `${period.from} to ${period.to}`];
  const amount = (value: Numeric | undefined | false, basis = atEnd) =>
    [value === undefined || value === false ? undefined : money(value), books.currency, basis] as const;
  const { defaultFund, defaultFundInForce } = end.sections as FundSections;
  const fund = [defaultFund, defaultFundInForce].find((one) => one && one.status !== 'no-history');
  const posted = hasFund(context) && context.facts.all(contributions).length > 0 && totalHeld(books, 'fund');
  const { coverTwo, margin } = backtest;
  const stress = `${atEnd} only, at a shock of ${coverTwo?.stressPct}%`;
  const tested = `The ${margin.daysTested} days of ${during} that could be tested, and not twelve months`;
  const ifTested = (value: string | null, unit = '') =>
    [margin.observations > 0 ? (value ?? undefined) : undefined, unit, tested] as const;
  const excesses = margin.accounts
    .flatMap(({ days }) => days.filter(isBreach))
    .map((day) => decimal(day.outcome).minus(day.margin));
  const isBreached = excesses.length > 0;
  const ofMargin = atEnd + withoutPools(otherPools);
  const margins = (figure: 'required' | 'collateral') => {
    const beside = otherPools.map(
      (one) => `. The ${one.pool} pool has ${formatMoney(one[figure], books.currency)} more`,
    );
    return amount(sum(members.map((one) => one[figure])), ofMargin + beside.join(''));
  };
  const ofType = (type: string) => [...context.roster.members.values()].filter((one) => one.type === type).length;
  const areTyped = ofType('general') + ofType('direct') === context.roster.members.size;
  return [
    ['4.1.4', "Members' contributions to the default fund, as required", ...amount(fund?.total)],
    ['4.1.5', "Members' contributions to the default fund, as posted", ...amount(posted)],
    ['4.4.3', 'Stress loss beyond margin of the largest member', ...amount(coverTwo?.largest[0]?.loss, stress)],
    ['4.4.7', 'Stress loss beyond margin of the two largest members', ...amount(coverTwo?.loss, stress)],
    ['6.1.1', 'Margin required', ...margins('required')],
    ['6.2', 'Margin held, as valued', ...margins('collateral')],
    ['6.5.1', 'Times that a margin did not cover what followed', ...ifTested(`${margin.breaches}`)],
    ['6.5.2', 'Margins tested', ...ifTested(`${margin.observations}`)],
    ['6.5.3', 'Coverage achieved', ...ifTested(margin.coveragePct, '%')],
    ['6.5.4', 'Largest amount not covered', ...amount(isBreached && margin.largestExcess, tested)],
    ['6.5.5', 'Average amount not covered', ...amount(isBreached && sum(excesses).div(excesses.length), tested)],
    [
      '6.8.1',
      'Most that was called on one day',
      ...amount(called.size > 0 && max(0, ...called.values()), `The ${called.size} days of ${during} that had a run`),
    ],
    ['16.1.1', 'Cash held as margin', ...amount(totalHeld(books, 'cash'))],
    ['16.1.2', 'Cash held in the default fund', ...amount(posted)],
    ['18.1', 'Clearing members', `${context.roster.members.size}`, '', atEnd],
    ['18.1.1.1', 'General clearing members', areTyped ? `${ofType('general')}` : undefined, '', atEnd],
    ['18.1.1.2', 'Direct clearing members', areTyped ? `${ofType('direct')}` : undefined, '', atEnd],
    ...largest(
      '18.3',
      'the margin',
      members.map(({ required }) => required),
      ofMargin,
    ),
    ...largest('18.4', 'the default fund', fund?.shares.map(({ share }) => decimal(share)) ?? [], atEnd),
  ];
}

const order = ([reference]: Figure): string =>
  reference.replace(/-.*/, '').replace(/\d+/g, (part) => part.padStart(2, '0'));

export function disclosuresOf(report: PeriodReport): Table {
  const figures = [...figuresOf(report), ...WITHOUT_DATA].sort((a, b) => (order(a) < order(b) ? -1 : 1));
  return table(
    ['Disclosure', 'What', numeric('Value'), 'Unit', 'Basis'],
    figures.map(([reference, what, value, unit = '', basis = '']) =>
      value === undefined
        ? [reference, what, '', '', basis.startsWith('Not asked') ? basis : 'No data']
        : [reference, what, value, unit, basis],
    ),
  );
}
