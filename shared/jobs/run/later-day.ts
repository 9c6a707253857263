import { callKey } from '../../clearing/commitments/call.ts';
import { type Change, Commitments } from '../../clearing/commitments/commitments.ts';
import type { Ledger } from '../../clearing/commitments/ledger.ts';
import { type Requirement, shortfallOf } from '../../clearing/cover/requirement.ts';
import { parameterRows } from '../../clearing/datasets.ts';
import { type Context, coverOf, type Market } from '../../clearing/market.ts';
import { pendingReleases } from '../../clearing/releases/commitment.ts';
import type { Layer } from '../../clearing/scenarios/amend.ts';
import type { DeskRules, ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import type { Day } from '../../core/day.ts';
import { convert, decimal, money } from '../../core/money.ts';
import type { Override } from '../../core/parameters.ts';
import type { Foreseen } from '../../ledger/announcements/foreseen.ts';
import { asOn } from '../../ledger/announcements/schedule.ts';
import type { Occasion } from './book.ts';
import { scheduledOccasion } from './occasions.ts';

// The one calculation of a day that has yet to be run. Forecasts, notices and a member's standing all rest on it.

/** A run to look ahead from, in the whole market or in one member's share of it. */
export interface Vantage {
  /** What the run saw, and the ledger that it left. */
  readonly today: Context;
  readonly ledger: Ledger;
  /** A context under that ledger. */
  contextOn(occasion: Occasion, layers: readonly Layer[]): Promise<Context>;
}

const deskOf = (market: Market): DeskRules | undefined => (market as Partial<ListedMarket>).desk;

/**
 * The cover once what has been allowed out has left. `changes` are those of the context's own day. A release that they
 * would stop may have been paid by then, so only a return takes it off.
 */
export function lessReleases(
  context: Context,
  ledger: Ledger,
  changes: readonly Change[] = [],
): (row: Requirement) => Requirement {
  const returns = changes.filter(({ event }) => event === 'returned' || event === 'partly returned');
  const promised = { ...context, commitments: new Commitments(ledger.commitments).after(returns) };
  return (row) => {
    if (row.pool) return row;
    const { total, cash } =
      deskOf(context.market)?.leaving?.(promised, row) ?? pendingReleases(promised, row.account ?? '', row.holdings);
    const held = { collateral: money(total.neg().plus(row.collateral)), cash: money(cash.neg().plus(row.cash)) };
    return { ...row, ...held, shortfall: money(shortfallOf(row, held)) };
  };
}

/** What stands in for the data that a later day needs and that has not come. */
const standInsOn = (today: Context, date: Day): Layer[] =>
  deskOf(today.market)
    ?.outlook.standIns?.(today, date)
    .filter(({ rows }) => rows.length > 0) ?? [];

/** A day's scheduled run, with `layers` over the files. */
export async function laterDay(
  { today, ledger, contextOn }: Vantage,
  date: Day,
  layers: readonly Layer[] = [],
  standIns: readonly Layer[] = standInsOn(today, date),
) {
  const context = await contextOn(scheduledOccasion(today.market, date), [...standIns, ...layers]);
  const assessment = today.market.assess(context);
  return { assessment, isAssumed: standIns.length > 0, left: lessReleases(context, ledger, assessment.changes) };
}

const inPlaceOfFiles = (rows: readonly Override[]): Layer[] => [
  { dataset: parameterRows, rows: rows.map((row) => ({ ...row })), replaces: true },
];

/** Each holder's cover on a later day, under these rows of `parameters`. */
export async function foresee(vantage: Vantage, date: Day, parameters: readonly Override[]): Promise<Foreseen[]> {
  const { today } = vantage;
  const { assessment, left } = await laterDay(vantage, date, inPlaceOfFiles(parameters));
  const { currency } = assessment;
  // Where nothing stands in for new business the margin runs off, and would hide what a change does to it.
  const kept = deskOf(today.market)?.outlook.standIns
    ? undefined
    : today.market.assess(await vantage.contextOn(today, inPlaceOfFiles(asOn(parameters, date, today.date))));
  const keptRows = kept && coverOf(kept);
  const atLeastTodays = (row: Requirement): Requirement => {
    const now = keptRows?.get(callKey(row));
    if (!kept || !now) return row;
    const [required, cashRequired] = [
      money(convert(now.required, kept.currency, currency)),
      money(convert(now.cashRequired, kept.currency, currency)),
    ];
    const needed = { required, cashRequired };
    return decimal(required).gt(row.required) ? { ...row, ...needed, shortfall: money(shortfallOf(needed, row)) } : row;
  };
  return [...coverOf(assessment).values()]
    .map(atLeastTodays)
    .map((row) => ({ ...left(row), shortfallBeforeReleases: row.shortfall }));
}
