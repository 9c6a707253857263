import { groupBy, sortBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { decimal, min, money, sum } from '../../core/money.ts';
import { collateral } from '../datasets.ts';
import { paidFor } from '../guarantees/paid-for-defaults.ts';
import { realisations, takeOver } from '../guarantees/payouts.ts';
import type { Context } from '../market.ts';
import { whole } from '../members/holder.ts';
import { concerns, contradiction, type Gap } from '../missing/gaps.ts';
import { type Filed, hasBounced, paidByBanks, place, rankOf } from './files.ts';
import { lapsedFor } from './lapsed.ts';
import { bear } from './layers.ts';
import type { Procedure } from './rules.ts';
import { shareOut } from './sharing.ts';
import { ANNOUNCED, DEFAULT, type DefaultTerms, dayOf, type Entry, keyOf, realisedOn } from './terms.ts';
import { ownerOf } from './vault.ts';
import { stillOwing, Waterfall } from './waterfall.ts';

interface Work {
  readonly procedure: Procedure;
  readonly terms: Map<string, DefaultTerms>;
  readonly gaps: Gap[];
}

/** What cannot be taken back is not done on doubtful data. */
export const isInDoubt = ({ gaps }: Context, member: string): boolean =>
  concerns(
    gaps.filter(({ review }) => !review),
    whole(member),
  );

/** Applies what is new in the files, in order of day. What lacks data waits, and is tried again by the next run. */
export function carryOut(procedure: Procedure, open: readonly Filed[]): Omit<Work, 'procedure'> {
  const { context } = procedure;
  const standing = context.commitments.of(DEFAULT);
  const work: Work = { procedure, terms: new Map(standing.map((one) => [one.id, one.terms])), gaps: [] };
  const mayChange = ({ row }: Filed): boolean =>
    !isInDoubt(context, row.member) || context.commitments.get(ANNOUNCED, row.id) !== undefined;
  const ready = open.filter(mayChange);
  for (const { known } of ready) if (known) put(work, { ...known, entries: [] });
  const together = groupBy(ready, ({ row }) => realisedOn(row) + row.defaulted_on);
  const steps = [
    ...sortBy(together, ([days]) => days).map(([days, same]) => ({
      ...{ day: days.slice(0, 10), rank: 0 },
      run: () => {
        for (const filed of same) if (filed.isToRealise) realiseOwn(work, filed);
        share(work, same, ready);
      },
    })),
    ...ready.flatMap((filed) =>
      filed.entries.map((entry) => ({ day: dayOf(entry), rank: rankOf(entry), run: () => enter(work, filed, entry) })),
    ),
  ];
  for (const step of sortBy(
    steps,
    ({ day }) => day,
    ({ rank }) => rank,
  ))
    step.run();
  return work;
}

function put({ procedure, terms }: Work, one: DefaultTerms): void {
  terms.set(one.row.id, procedure.fund?.booked(one) ?? one);
}

function realiseOwn(work: Work, { row, proceeds, paidBefore, grounds, known }: Filed): void {
  const { procedure, terms, gaps } = work;
  const { context } = procedure;
  const account = procedure.accountOf?.(row);
  if (typeof account === 'object') {
    gaps.push(account);
    return;
  }
  const own = context.facts.all(collateral).filter((item) => ownerOf(item) === (account ?? row.member));
  const strange = proceeds
    .filter((given) => !own.some(({ id }) => id === given.collateral))
    .map((given) => `${place(given)} names ${given.collateral}, which is not an item of the member in default.`);
  const paid = min(paidBefore, row.amount);
  if (paidBefore.gt(paid))
    procedure.warn(`Default ${row.id} was overpaid before its realisation: refund the difference`);
  const lapsed = lapsedFor(context, row, account);
  const { draws, gaps: lacking } = procedure.realise(
    {
      ...{ member: row.member, account, day: realisedOn(row), proceeds, before: known?.draws },
      amount: decimal(row.amount).minus(paid),
      paid: paidFor(context.market, context.facts, row.id),
      lapsed: new Map(lapsed),
    },
    realisations(context, [...terms.values()], row.id),
  );
  gaps.push(...lacking, ...strange.map((text) => contradiction(text, row.member)));
  if (lacking.length + strange.length > 0) return;
  const takenOver = takeOver(context.facts, row.id, draws, [...terms.values()]);
  const byBanks = paidByBanks(context, row.id);
  put(work, {
    row,
    account,
    grounds,
    paidBefore: money(paid),
    draws,
    ...(takenOver.length > 0 && { takenOver }),
    ...(byBanks.gt(0) && { paidByBanks: money(byBanks) }),
    ...(lapsed.length > 0 && { lapsed }),
    shares: null,
    askedBefore: known && askedIn(known, context.today),
    due: procedure.sharesDue(row, realisedOn(row)),
    dueFor: known?.dueFor,
    entries: [],
  });
}

function askedIn(known: DefaultTerms, today: Day): DefaultTerms['askedBefore'] {
  const parts = [...new Waterfall(known, today).liabilities.values()];
  return [
    ...new Map([...(known.askedBefore ?? []), ...parts.map((part) => [part.member, money(part.repaid)] as const)]),
  ];
}

/** The defaults of one day are shared out together. */
function share(work: Work, filed: readonly Filed[], all: readonly Filed[]): void {
  const { procedure, terms } = work;
  const { context } = procedure;
  const fix = (one: DefaultTerms, shares: DefaultTerms['shares'] | undefined, due = one.due): void =>
    put(work, { ...one, shares: shares ?? null, due });
  const dueNow = ({ row }: DefaultTerms) =>
    procedure.sharesDue(row, context.ledger.on ? context.today : realisedOn(row));
  const waiting = filed.flatMap(({ row, known, isNew }) => {
    const one = terms.get(row.id);
    if (!one || one.shares) return [];
    const { loss } = new Waterfall(one, context.today);
    const announced = context.commitments.get(ANNOUNCED, row.id)?.terms.shares;
    if (loss.isZero() || announced) fix(one, announced ?? []);
    // Corrected proceeds change the loss, and not who bears which part of it.
    else if (!isNew && known?.shares?.length && !known.layers) {
      const shares = shareOut(new Map([[row.id, loss]]), known.shares).get(row.id);
      fix(one, shares, JSON.stringify(shares) === JSON.stringify(known.shares) ? known.due : dueNow(one));
    } else return { one, loss };
    return [];
  });
  if (!waiting[0]) return;
  const rows = all.map(({ row }) => row);
  const losses = waiting.map(({ one: { row }, loss }) => ({ id: row.id, member: row.member, amount: loss }));
  const bearers = procedure.bearers(waiting[0].one.row, [...terms.values()], rows, losses);
  work.gaps.push(...bearers.gaps);
  if (bearers.gaps.length > 0) return;
  const borne = bear(losses, procedure.layers, bearers);
  for (const { one } of waiting) {
    const { shares, layers = [] } = borne.get(one.row.id) ?? {};
    const shown = bearers.shownBy?.length ? { ...one, shownBy: bearers.shownBy } : one;
    fix(layers.some(([layer]) => layer !== 'members') ? { ...shown, layers } : shown, shares, dueNow(one));
  }
}

function enter(work: Work, { row, known }: Filed, entry: Entry): void {
  const one = work.terms.get(row.id);
  const added = one?.shares && applied(work, one, entry, known);
  if (added) put(work, { ...one, entries: [...one.entries, added] });
}

/** An entry with what it realises. Undefined if it cannot be applied yet. */
function applied(work: Work, one: DefaultTerms, entry: Entry, known: DefaultTerms | undefined): Entry | undefined {
  const { procedure, terms, gaps } = work;
  const { context } = procedure;
  const { row } = one;
  if ('receipt' in entry) {
    // What was set off and what was paid back stays as announced, while the shares do.
    const told = known?.shares === one.shares && known?.entries.find((other) => keyOf(other) === keyOf(entry));
    if (told && 'lacking' in told) return told;
    const lacking = procedure.fund?.lacking([...terms.values()], dayOf(entry));
    return lacking ? { ...entry, lacking: [...lacking].map(([member, amount]) => [member, money(amount)]) } : entry;
  }
  const { contribution } = entry;
  const { member, date, amount } = contribution;
  const part = new Waterfall(one, date).liabilities.get(member);
  // Its share is withdrawn: a transfer is owed back, and nothing is realised.
  if (!part && one.askedBefore?.some(([asked]) => asked === member)) return entry;
  if (!part || date < realisedOn(row)) {
    const text = `${place(contribution)} has a contribution of ${member}, which has no share in ${row.id} on ${date}.`;
    gaps.push(contradiction(text, member));
    return undefined;
  }
  if (contribution.source === 'transfer') return entry;
  const wanted = min(stillOwing(part), amount ?? part.share);
  const done = known?.entries.find((other) => keyOf(other) === keyOf(entry));
  const stands = done && 'draws' in done && !hasBounced(context, done.draws);
  if (stands && sum(done.draws.map((draw) => draw.amount)).lte(wanted)) return done;
  if (date < part.due.slice(0, 10)) {
    procedure.warn(`${place(contribution)} realises collateral of ${member} before the deadline for its transfer`);
  }
  const order = { member, day: date, amount: wanted };
  const { draws, gaps: lacking } = procedure.realise(order, realisations(context, [...terms.values()]));
  gaps.push(...lacking);
  return lacking.length === 0 && (done || !isInDoubt(context, member)) ? { contribution, draws } : undefined;
}
