import { UNPAID_DEBT } from '../../clearing/defaults/unpaid-debts.ts';
import type { Watch } from '../../clearing/missing/lost-rows.ts';
import { addMonths, within, withinAny } from '../../core/day.ts';
import { decimal, sum } from '../../core/money.ts';
import { allocations, invoices } from './datasets.ts';
import { Flows } from './flows.ts';
import { invoiceName } from './invoices.ts';
import { whole } from './notes.ts';
import { P } from './parameters.ts';
import { isActive, meteringDays, representatives } from './representatives.ts';
import { unsettledDays } from './unsettled.ts';

/** An invoice is needed for as long as 2.2 reads it, paid or not. */
export const invoiceWatch: Watch<typeof invoices.columns> = {
  dataset: invoices,
  lotOf: (row) => ({ owner: row.member, day: row.issued_on, series: invoiceName(row) }),
  sizeOf: (row) => row.amount,
  likenessOf: (row) => [row.member, row.issued_on],
  needOf(context, lost) {
    const { date, parameters, commitments } = context;
    const clearingOf = (name: string): string => name.replace(/ \(.*/, '');
    const gone = new Set(lost.map(({ owner, series }) => `${owner} ${clearingOf(series)}`));
    return ({ owner, day, series }) => {
      const who = representatives(context).get(owner);
      if (!who) return undefined;
      // One that was unpaid is followed as a debt.
      if (day > date || commitments.get(UNPAID_DEBT, `${owner} ${series}`)) return 'later';
      const period = clearingOf(series).slice(-'2026-08'.length);
      const hasFinals = who.groups.some(({ metered }) => metered !== false);
      const isRecent = !who.hasLeft && day > addMonths(date, -parameters.integer(P.firstClearingMonths, who).value);
      const isFinal =
        who.finals.some((one) => one.period === period) || gone.has(`${owner} final clearing of ${period}`);
      const later = who.finals.filter(({ issuedOn }) => issuedOn > day).length;
      const counts = series.startsWith('first')
        ? isRecent || (hasFinals && !isFinal)
        : hasFinals && later < parameters.integer(P.finalsAveraged, who).value;
      return counts ? { what: `row of the invoice to ${owner} for the ${series}`, of: whole(owner) } : undefined;
    };
  },
};

/**
 * From the last settled month on, the rules ask for each gas day. Before it, or without one, they take the rows as they
 * find them: to tell when a group began, and whether it has metering.
 */
export const allocationWatch: Watch<typeof allocations.columns> = {
  dataset: allocations,
  sizeOf: (row) => sum([row.metered_mwh, row.exit_nominated_mwh, decimal(row.imbalance_mwh).abs()]),
  likenessOf: (row) => [row.gas_day],
  needOf(context) {
    const flows = new Flows(context);
    const groups = new Map(
      [...representatives(context).values()].flatMap((who) =>
        who.groups.map((group) => [group.account, { who, group }] as const),
      ),
    );
    return ({ owner, day }) => {
      const { who, group } = groups.get(owner) ?? {};
      if (!who || !group || !isActive(group, day) || (who.settled && day >= who.settled.from)) return undefined;
      if (day >= context.date) return 'later';
      const searched = group.metered === undefined ? meteringDays(context, who) : undefined;
      const mayShowMetering =
        searched &&
        within(day, searched) &&
        flows.of(group, searched).every((row) => decimal(row.metered_mwh).isZero());
      const mayBeFirst = !group.opened_on && withinAny(day, unsettledDays(context, who));
      const what = `allocation of balance group ${owner}`;
      return mayShowMetering || mayBeFirst ? { what, of: group, holders: [whole(who.member)] } : undefined;
    };
  },
};
