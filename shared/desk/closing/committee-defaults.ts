import { figuresOfDefault } from '../../clearing/defaults/sections.ts';
import { STAGE_WORDS } from '../../clearing/guarantees/demand.ts';
import { within } from '../../core/day.ts';
import { type Block, heading, numeric, paragraph, table } from '../../core/document.ts';
import { decimal, money } from '../../core/money.ts';
import type { PeriodReport } from './report.ts';

/** Those that were carried out in the period, that something came or went for in it, or that still owe. */
export const defaultsOf = ({ outstanding, period, books }: PeriodReport) =>
  outstanding.defaults.filter(
    ({ id, realisedOn, recoveries, owed }) =>
      decimal(owed).gt(0) ||
      [realisedOn, ...recoveries.map(({ receivedOn }) => receivedOn)].some((day) => within(day, period)) ||
      books.lines.some(({ kind, entry }) => kind === 'realisation' && entry === id),
  );

export function defaultSections(report: PeriodReport): Block[] {
  return defaultsOf(report).flatMap((one) => {
    const demands = report.outstanding.guaranteeDemands
      .filter((demand) => demand.default === one.id)
      .map(({ guarantee, issuer, stage, amount, paid }) => [guarantee, issuer ?? '', STAGE_WORDS[stage], amount, paid]);
    const columns = ['Demand under guarantee', 'Bank', 'Stage', ...['Demanded', 'Paid'].map(numeric)];
    return [
      heading(`Default ${one.id}: ${one.member}, on ${one.defaultedOn}`),
      table(
        [`As it stood on ${report.period.to}`, numeric('EUR')],
        figuresOfDefault(one).map((row) => [...row]),
      ),
      ...(demands.length > 0 ? [table(columns, demands)] : []),
    ];
  });
}

export function fundArrears({ lateToFund, outstanding }: PeriodReport): Block[] {
  if (lateToFund.length === 0) return [];
  const dues = new Map(outstanding.fundDues.map((one) => [one.member, one]));
  const rows = lateToFund.map((member) => {
    const { overdue = money(0), due = '' } = dues.get(member) ?? {};
    return [member, decimal(overdue).gt(0) ? due.slice(0, 10) : 'No longer', overdue];
  });
  return [
    paragraph('These members missed a deadline to pay into the default fund.', 'alert'),
    table(['Late to the fund', 'Overdue since', numeric('Overdue at the end')], rows),
  ];
}
