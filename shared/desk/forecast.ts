import { restraintsOf } from '../clearing/commitments/review.ts';
import { type Requirement, ROUNDING, shortfallOf } from '../clearing/cover/requirement.ts';
import { isCompleteFor } from '../clearing/day-result.ts';
import { type Holder, holderOf } from '../clearing/members/holder.ts';
import { concerns } from '../clearing/missing/gaps.ts';
import { laidOver } from '../clearing/scenarios/amend.ts';
import type { ListedMarket } from '../clearing/scenarios/desk-rules.ts';
import { addDays, type Day, eachDay } from '../core/day.ts';
import { type Currency, convert, decimal, grouped, type Money, money } from '../core/money.ts';
import { catalogAt } from '../jobs/ingest/catalog.ts';
import { bookAt } from '../jobs/run/book.ts';
import { prepare } from '../jobs/run/calculate.ts';
import { laterDay, lessReleases, type Vantage } from '../jobs/run/later-day.ts';
import { ledgerOn } from '../jobs/run/read-ledger.ts';
import { type Change, type ChangePart, changeOf, DEPOSITED, type FigureChange, RELEASED } from './explain/change.ts';
import { isOwnToday, type OpenShare, vantageOf } from './open-share.ts';
import { isSelected, type Selection } from './selection.ts';
import { aboutRun, type OpenMarket, type OpenRun, reopen } from './stored-runs.ts';
import { type Headroom, headroom, headroomOf, least } from './withdrawable.ts';

interface ComingDay {
  /** The same rows once what has been allowed out has left. */
  readonly left: ReadonlyMap<string, Requirement>;
  readonly date: Day;
  readonly currency: Currency;
  /** False if data that the holder's figures need for the day has yet to come. */
  isKnown(holder: Holder): boolean;
  readonly rows: ReadonlyMap<string, Requirement>;
}

const COMMON = [
  'Collateral, parameters and accounts change only as the files already say, and no call is paid.',
  "What is safe to withdraw leaves each day covered, both at its forecast margin and at today's.",
  'What can be withdrawn leaves out any release that has been allowed and has not yet left.',
];

/** Where a forecast starts from, in the whole market or in one member's share of it. */
interface Start extends Pick<ComingDay, 'date' | 'currency'>, Vantage {
  readonly requirements: readonly Requirement[];
  isComplete(holder: Holder): boolean;
}

/** The days after a run, from the files that it pinned, and what each holder could take out. */
export async function forecast(source: OpenMarket, run: OpenRun, length: number, selection: Selection) {
  const { store, market } = source;
  const { entry, result } = run;
  const state = { catalog: await catalogAt(store, entry.inputs.catalog), book: await bookAt(store.blobs, entry.book) };
  const start: Start = {
    ...result,
    isComplete: (holder) => isCompleteFor(result, holder),
    today: (await reopen(source, run)).context,
    ledger: await ledgerOn(store, market, state.book, result.date),
    contextOn: async (occasion, layers) =>
      (await prepare(store, market, state, occasion, (facts) => laidOver(facts, layers))).context,
  };
  return { ...aboutRun(run), ...(await outlooks(market, start, length, selection)) };
}

export type Forecast = Awaited<ReturnType<typeof forecast>>;

/** The same for one member, from its share of the latest run. */
export async function memberForecast(share: OpenShare, length: number) {
  const { market, day } = share;
  const start: Start = {
    ...day,
    isComplete: ({ account }) => (account && day.incomplete ? !day.incomplete.includes(account) : day.isComplete),
    ...(await vantageOf(share)),
  };
  const { requirements, ...rest } = await outlooks(market, start, length, { member: day.member });
  return { currency: day.currency, ...rest, requirements: requirements.filter((row) => isOwnToday(start.today, row)) };
}

export type Outlooks = Awaited<ReturnType<typeof memberForecast>>;

async function outlooks(market: ListedMarket, start: Start, length: number, selection: Selection) {
  const { outlook } = market.desk;
  const { ledger } = start;
  const byHolder = (rows: readonly Requirement[]) => new Map(rows.map((row) => [holderOf(row), row]));
  const now = byHolder(start.requirements);
  const isComplete = (holder: Holder): boolean =>
    start.isComplete(now.has(holderOf(holder)) ? holder : { member: holder.member, account: null });
  const through = addDays(start.date, length);
  const days: ComingDay[] = [];
  for (const date of eachDay({ from: addDays(start.date, 1), to: through })) {
    const { assessment, isAssumed, left } = await laterDay(start, date);
    const { currency, requirements, gaps } = assessment;
    const isKnown = (holder: Holder): boolean => !isAssumed && isComplete(holder) && !concerns(gaps, holder);
    // A member's forecast of an account ends when the account passes to another.
    const rows = requirements.filter((row) => isSelected(selection, row));
    days.push({ date, currency, isKnown, rows: byHolder(rows), left: byHolder(rows.map(left)) });
  }
  const first = {
    date: start.date,
    currency: start.currency,
    isKnown: isComplete,
    rows: now,
    left: byHolder(start.requirements.map(lessReleases(start.today, ledger))),
  };
  const holders = new Map([...days.flatMap(({ rows }) => [...rows]), ...now]);
  const doubts = restraintsOf(ledger.reviews);
  return {
    through,
    assumptions: [...outlook.assumptions, ...COMMON],
    requirements: [...holders.values()]
      .filter((row) => isSelected(selection, row))
      .map((row) => outlookOf(row, first, days, isComplete(row) && !concerns(doubts, row))),
  };
}

function outlookOf(holder: Requirement, start: ComingDay, coming: readonly ComingDay[], complete: boolean) {
  const id = holderOf(holder);
  const today = start.rows.get(id);
  const all = [start, ...coming];
  const todaysMargin = (currency: Currency) => ({
    required: money(convert(today?.required ?? 0, start.currency, currency)),
    cashRequired: money(convert(today?.cashRequired ?? 0, start.currency, currency)),
  });
  const days = all.flatMap(({ date, currency, isKnown, rows, left }, index) => {
    const row = rows.get(id);
    if (!row) return [];
    const { required, collateral, shortfall, cashShortfall } = row;
    const basis: 'known' | 'assumed' = isKnown(holder) ? 'known' : 'assumed';
    const eve = all[index - 1];
    const before = eve && { currency: eve.currency, row: eve.rows.get(id) };
    return {
      ...{ date, currency, basis, required, collateral, shortfall, cashShortfall },
      shortfallAtTodaysMargin: money(shortfallOf(todaysMargin(currency), row)),
      shortfallAfterReleases: left.get(id)?.shortfall ?? shortfall,
      causes: before ? causesOf(changeOf(holder, before, { currency, row })) : [],
    };
  });
  const later = coming.flatMap(({ currency, left: rows }) => {
    const inToday = ({ total, cash }: Headroom): Headroom => ({
      total: convert(total, currency, start.currency),
      cash: convert(cash, currency, start.currency),
    });
    const left = rows.get(id);
    return left ? [headroomOf(left), headroom(todaysMargin(currency), left)].map(inToday) : [];
  });
  const spare = start.left.get(id);
  const free = spare && complete ? headroomOf(spare) : undefined;
  return {
    member: holder.member,
    account: holder.account,
    firstShortfallOn: days.find(({ shortfall }) => decimal(shortfall).gt(0))?.date ?? null,
    /** Null while the holder's data is incomplete or under review: nothing is released then. */
    withdrawable: free ? { today: published(free), throughout: published(least(free, ...later)) } : null,
    days,
  };
}

const ROUND_DOWN = 1;
const published = ({ total, cash }: Headroom): Record<keyof Headroom, Money> => ({
  total: total.toFixed(2, ROUND_DOWN),
  cash: cash.toFixed(2, ROUND_DOWN),
});

function causesOf({ required, collateral, parameters }: Change): string[] {
  const moves = ({ parts }: FigureChange) => parts.filter(({ label }) => label !== ROUNDING);
  const by = ({ label, change }: ChangePart): string =>
    `${label} ${change.startsWith('-') ? '' : '+'}${grouped(change)}`;
  const ofCollateral = (part: ChangePart): string => {
    const { label, before, after, note } = part;
    if (note === DEPOSITED || note === RELEASED) return `${label} ${note.toLowerCase()}`;
    return after === '0.00' ? `${label} stops counting` : before === '0.00' ? `${label} starts counting` : by(part);
  };
  return [
    ...parameters.map(({ name, before, after }) => `${name} goes from ${before} to ${after}`),
    ...moves(required).map(by),
    ...moves(collateral).map(ofCollateral),
  ];
}
