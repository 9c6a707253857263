import type { Contribution, Requirement } from '../../clearing/cover/requirement.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { distinct, groupBy, sortBy } from '../../core/collections.ts';
import { ALWAYS, type Day } from '../../core/day.ts';
import { UsageError } from '../../core/errors.ts';
import { type Currency, convert, decimal, type Money, money, sum } from '../../core/money.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { type Ours, oursOn } from './our-figures.ts';
import type { TheirRow, Theirs } from './their-figures.ts';

export interface Question {
  /** The day of rows that name none. Of rows that do, only this day is compared, or `from` up to it. */
  readonly date?: Day;
  readonly from?: Day;
  /** A difference of no more than this is passed over. */
  readonly tolerance?: Money;
  /** Every day is worked out by today's files, whatever its run gave. */
  readonly afresh?: boolean;
}

export interface Difference {
  readonly date: Day;
  /** Where a market works per member, the member. */
  readonly account: string;
  readonly member: string | null;
  readonly field: 'required' | 'collateral';
  /** Null on the side that does not have the holder. */
  readonly theirs: Money | null;
  readonly ours: Money | null;
  /** Ours less theirs. */
  readonly difference: Money;
  readonly currency: Currency;
  /** In their file. */
  readonly line: number | null;
  readonly run: number | null;
  /** What our figure is made of. */
  readonly working: readonly Contribution[];
}

export interface ComparedDay extends Pick<Ours, 'run' | 'filesRevision'> {
  readonly date: Day;
  readonly currency: Currency;
  readonly figures: number;
  readonly differences: number;
  /** How many differ by no more than the tolerance. */
  readonly tolerated: number;
  /** The totals of `required`. */
  readonly theirs: Money;
  readonly ours: Money;
  /** Why our figures cannot be relied on: what is missing, and the open reviews. */
  readonly doubts: readonly string[];
}

const workingOf = (row: Requirement, field: Difference['field']): readonly Contribution[] =>
  field === 'required'
    ? row.contributions
    : row.holdings.map(({ id, kind, value, note }) => ({
        label: `${kind} ${id}${note ? ` (${note})` : ''}`,
        amount: value,
      }));

function compareDay(rows: readonly TheirRow[], { run, filesRevision, result }: Ours, tolerance: Money) {
  const { date, currency, requirements, missing, reviews = [] } = result;
  const theirs = new Map(rows.map((row) => [row.account ?? row.member ?? '', row]));
  const ours = new Map(requirements.map((row) => [holderOf(row), row]));
  const theirFigure = (row: TheirRow | undefined, field: Difference['field']): Money | null =>
    row?.[field] === undefined ? null : money(convert(row[field], row.currency ?? currency, currency));
  const pairs = distinct([...theirs.keys(), ...ours.keys()])
    .sort()
    .flatMap((account) => {
      const [their, our] = [theirs.get(account), ours.get(account)];
      // An empty cell of collateral says nothing, and a holder that one side lacks is one difference.
      const fields =
        our && their?.collateral !== undefined ? (['required', 'collateral'] as const) : (['required'] as const);
      return fields.map((field): Difference => {
        const sides = { theirs: theirFigure(their, field), ours: our?.[field] ?? null };
        return {
          ...{ date, account, member: our?.member ?? null, field, ...sides },
          difference: money(decimal(sides.ours ?? 0).minus(sides.theirs ?? 0)),
          ...{ currency, line: their?.line ?? null, run, working: our ? workingOf(our, field) : [] },
        };
      });
    });
  const unequal = pairs.filter(({ theirs, ours, difference }) => !theirs || !ours || !decimal(difference).isZero());
  const differences = unequal.filter(
    ({ theirs, ours, difference }) => !theirs || !ours || decimal(difference).abs().gt(tolerance),
  );
  const day: ComparedDay = {
    ...{ date, run, filesRevision, currency, figures: pairs.length },
    ...{ differences: differences.length, tolerated: unequal.length - differences.length },
    theirs: money(sum(rows.map((row) => theirFigure(row, 'required') ?? 0))),
    ours: money(sum(requirements.map(({ required }) => required))),
    doubts: [...missing, ...reviews.map(({ reason }) => `Under review: ${reason}`)],
  };
  return { day, differences };
}

function rowsByDay({ market, book }: OpenMarket, { rows, file }: Theirs, { date, from }: Question) {
  const undated = rows.find((row) => !row.date);
  if (undated && rows.some((row) => row.date))
    throw new UsageError(`${file}, line ${undated.line}, has no date, and other lines have one.`);
  if (undated) {
    const day = date ?? book.latest?.date;
    if (from) throw new UsageError(`${file} has no column of dates, so it is of one day, and not of a run of days.`);
    if (!day) throw new UsageError(`${market.title} has no run yet, and ${file} names no day. Say which day it is of.`);
    return [[day, rows] as const];
  }
  const [first, last] = [from ?? date ?? ALWAYS, date ?? '9999-12-31'];
  const days = [...groupBy(rows, (row) => row.date ?? '')].filter(([day]) => first <= day && day <= last);
  if (days.length === 0) throw new UsageError(`${file} has no figures for the days that were asked for.`);
  return sortBy(days, ([day]) => day);
}

/** Sets the house's own figures beside ours. They agree only if every day was compared, and ours are beyond doubt. */
export async function compare(source: OpenMarket, theirs: Theirs, question: Question) {
  const tolerance = money(question.tolerance ?? 0);
  const [days, found, notCompared]: [ComparedDay[], Difference[][], Day[]] = [[], [], []];
  for (const [date, rows] of rowsByDay(source, theirs, question)) {
    const ours = await oursOn(source, date, question.afresh);
    if (!ours) notCompared.push(date);
    else {
      const { day, differences } = compareDay(rows, ours, tolerance);
      days.push(day);
      found.push(differences);
    }
  }
  const { name: market, title } = source.market;
  if (days.length === 0)
    throw new UsageError(`${title} has not come to ${notCompared[0]}, so it has no figures for it.`);
  const { file, sha256, warnings } = theirs;
  return {
    agrees: notCompared.length === 0 && days.every(isClean),
    ...{
      market,
      title,
      file,
      sha256,
      tolerance,
      hasCollateral: theirs.rows.some((row) => row.collateral !== undefined),
    },
    ...{ days, notCompared, differences: found.flat(), warnings },
  };
}

export const isClean = ({ differences, doubts }: ComparedDay): boolean => differences + doubts.length === 0;

export type Comparison = Awaited<ReturnType<typeof compare>>;
