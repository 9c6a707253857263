import { sortBy } from '../../core/collections.ts';
import type { Fact } from '../../core/dataset.ts';
import { addDays, addMonths, type Day, type DayRange } from '../../core/day.ts';
import { earliest } from '../../core/days.ts';
import { Parameters } from '../../core/parameters.ts';
import { parameterRows } from '../datasets.ts';
import type { Context } from '../market.ts';
import { FUND, FUND_ID, type Occasion } from './commitments.ts';
import { readjustments } from './datasets.ts';
import type { FundRules } from './rules.ts';

function periodBefore(day: Day, months: number): DayRange {
  const start = addMonths(`${day.slice(0, 7)}-01`, -((Number(day.slice(5, 7)) - 1) % months));
  return { from: addMonths(start, -months), to: addDays(start, -1) };
}

function named(range: DayRange, months: number): DayRange & { period: string } {
  const { from, to } = range;
  const regular = periodBefore(addDays(to, 1), months);
  if (regular.from !== from || regular.to !== to) return { from, to, period: `${from}/${to}` };
  return { from, to, period: months === 1 ? to.slice(0, 7) : `${to.slice(0, 4)}-Q${Number(to.slice(5, 7)) / 3}` };
}

function latestRegular({ calendar }: Context, months: number, day: Day): Occasion {
  const after = (range: DayRange): Occasion => ({
    ...named(range, months),
    kind: 'regular',
    setOn: calendar.addWorkingDays(range.to, 1),
  });
  const latest = after(periodBefore(day, months));
  return latest.setOn <= day ? latest : after(periodBefore(latest.from, months));
}

function regularFrom(context: Context, { months }: FundRules, day: Day): Day {
  const { to } = latestRegular(context, months, addDays(day, -1));
  return context.calendar.addWorkingDays(addDays(addMonths(addDays(to, 1), months), -1), 1);
}

function onDemand({ calendar, facts }: Context, rules: FundRules, row: Fact<typeof readjustments>): Occasion {
  const { date, kind, reason } = row;
  const lead =
    kind === 'initial' && new Parameters(facts.all(parameterRows), date).integer(rules.parameters.initialLeadDays);
  const setOn = lead ? calendar.addWorkingDays(date, -lead.value) : date;
  const eve = addDays(setOn, -1);
  const usual = lead ? periodBefore(date, rules.months) : { from: addMonths(date, -rules.months), to: eve };
  const to = earliest(row.period_to ?? usual.to, eve);
  return {
    ...named({ from: row.period_from ?? usual.from, to }, rules.months),
    kind,
    setOn,
    reason,
  };
}

/** The market's first day, if it is stated. Any later initial fund is a further segment's. */
export const statedOpening = ({ facts }: Context): Day | undefined =>
  facts
    .all(readjustments)
    .flatMap(({ kind, date }) => (kind === 'initial' ? date : []))
    .sort()[0];

/** A market has no regular fund before its initial one, unless it was already running when that was filed. */
function isOpenBefore(context: Context, rules: FundRules, day: Day): boolean {
  const [opening, standing] = [statedOpening(context), context.commitments.get(FUND, FUND_ID)?.terms];
  if (!opening || opening < day) return true;
  return (
    rules.hasOpened?.(context) ?? (standing !== undefined && standing.kind !== 'initial' && standing.clearingDays > 0)
  );
}

/** The day on which the fund is first set from a day on. While it waits for data, that cannot be before tomorrow. */
export function settingAfter(context: Context, rules: FundRules, day: Day): Day {
  const { calendar, commitments, facts, today } = context;
  const standing = commitments.get(FUND, FUND_ID)?.terms;
  if (standing && standing.setOn >= day)
    return earliest(standing.announcedOn ?? standing.setOn, regularFrom(context, rules, day));
  const asked = facts.all(readjustments).map((row) => onDemand(context, rules, row).setOn);
  const next = earliest(regularFrom(context, rules, day), ...asked.filter((setOn) => setOn >= day));
  return next > today ? next : calendar.addWorkingDays(today, 1);
}

/** The occasion that set the fund in force on the date. */
export function latestOccasion(context: Context, rules: FundRules): Occasion | undefined {
  const rows = context.facts.all(readjustments);
  const regular = latestRegular(context, rules.months, context.date);
  const open = isOpenBefore(context, rules, regular.setOn);
  const occasions = [...(open ? [regular] : []), ...rows.map((row) => onDemand(context, rules, row))];
  // The sort is stable, so on one day a readjustment that was asked for beats the regular one.
  return sortBy(occasions, ({ setOn }) => setOn).findLast(({ setOn }) => setOn <= context.date);
}
