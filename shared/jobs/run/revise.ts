import { callKey, isSameRunDay } from '../../clearing/commitments/call.ts';
import { horizonOf } from '../../clearing/commitments/horizon.ts';
import type { Journal, Step } from '../../clearing/commitments/journal.ts';
import { contextFor } from '../../clearing/context.ts';
import { type Assessment, type Context, coverOf } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { concerns } from '../../clearing/missing/gaps.ts';
import { custodyOf } from '../../clearing/movements/custody.ts';
import { crossingsOf } from '../../clearing/scenarios/desk-rules.ts';
import { shareOf } from '../../clearing/scenarios/share.ts';
import type { Reviewed } from '../../controls/review-day.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import { ALWAYS, type Day } from '../../core/day.ts';
import { Facts, type Loaded } from '../../core/facts.ts';
import { isLive } from '../../ledger/calls.ts';
import { callableIn } from '../../ledger/conclude.ts';
import { exposureOf } from '../../ledger/exposures.ts';
import { nextWanted, staleFrom, type Wanted, withHindsight, withoutFigure } from '../../ledger/look-back.ts';
import type { Store } from '../../storage/ports.ts';
import type { Occasion } from './book.ts';
import type { Prepared } from './calculate.ts';
import { catalogOfLastRun } from './files-since.ts';
import { loadContext } from './load-context.ts';
import { shareLoader } from './load-share.ts';
import { scheduledOccasion } from './occasions.ts';
import { touchedBetween } from './touched.ts';

/** Works out again, by today's files, the steps that they have touched and that bear on what is owed. */
export async function revise(store: Store, prepared: Prepared, assessment: Assessment, reviewed: Reviewed) {
  const { context, grounds } = prepared;
  const { market, ledger } = context;
  const horizon = horizonOf(context);
  const { revised, warnings } = await marked(store, prepared, reviewed);
  const { callable, gaps } = callableIn(context, assessment, reviewed);
  // A default or a deal that this run has corrected is corrected for the past too.
  const commitments = context.commitments.after(assessment.changes).all();
  const promised = { context, grounds: { ...grounds, ledger: { ...grounds.ledger, commitments } } };
  const days = grounds.book.days
    .filter(({ date }) => date >= horizon && date < context.date)
    .map(({ date }): Wanted => ({ ...scheduledOccasion(market, date), since: date }));
  // Until a holder's data is whole and beyond doubt, its past stays as it was.
  const free = ledger.journals.filter((journal) => {
    const row = callable.get(callKey(journal.call));
    return isLive(journal, row) && !concerns(gaps, row ?? journal.call);
  });
  for (let open = free; open.length > 0; ) {
    const asked = open.flatMap((journal) => {
      const wanted = nextWanted(journal.call, revised.get(callKey(journal.call)) ?? [], days, horizon);
      return wanted ? { journal, wanted } : [];
    });
    for (const same of groupBy(asked, ({ wanted }) => `${wanted.date} ${wanted.today}`).values()) {
      const on = same[0]?.wanted ?? context;
      const members = distinct(same.flatMap(({ journal }) => membersOf(journal, callable.get(callKey(journal.call)))));
      const then = isSameRunDay(on, context) ? { context, assessment } : await assessOn(store, promised, on, members);
      const cover = coverOf(then.assessment);
      for (const { journal, wanted } of same) {
        const key = callKey(journal.call);
        const row = cover.get(key);
        const exposure = row && exposureOf(then.context, row, then.assessment.currency, wanted.since);
        const hasGaps = concerns(then.assessment.gaps, row ?? journal.call);
        revised.set(key, withHindsight(revised.get(key) ?? [], wanted, { exposure, hasGaps }));
      }
    }
    open = asked.map(({ journal }) => journal);
  }
  return { revised, warnings };
}

const membersOf = ({ call, steps }: Journal, row: { readonly member: string } | undefined): string[] => [
  call.member,
  ...(row ? [row.member] : []),
  ...steps.map(({ exposure }) => exposure.member),
];

/** Each journal's steps, with those marked that the files have touched since the last run. */
async function marked(store: Store, { context, grounds }: Prepared, { thrownOut }: Reviewed) {
  const { market, ledger } = context;
  const horizon = horizonOf(context);
  const before = ledger.journals.length > 0 ? await catalogOfLastRun(store, market, grounds) : grounds.catalog;
  const [from = horizon] = ledger.journals.flatMap(({ steps }) => steps[0]?.today ?? []).sort();
  const range = { from, to: ledger.on?.today ?? ALWAYS };
  const touched = await touchedBetween(store.blobs, context, [before, grounds.catalog], range, crossingsOf(market));
  const trusted = new Map(grounds.ledger.trusted?.holders);
  const [revised, warnings]: [Map<string, readonly Step[]>, string[]] = [new Map(), []];
  for (const { call, steps } of ledger.journals) {
    const key = callKey(call);
    const day = touched(call);
    const own = thrownOut.reduce(
      (all, { id, kind }) => withoutFigure(all, id, kind === 'requirement' ? trusted.get(key)?.required : undefined),
      steps,
    );
    const [first] = [day ?? [], returnedSinceUpgrade(context, call, steps)].flat().sort();
    revised.set(key, first ? staleFrom(own, first, horizon) : own);
    if (day && day < horizon && (steps[0]?.today ?? horizon) < horizon && steps[0]?.opening?.parts.length)
      warnings.push(
        `The files have changed for days before ${horizon}, which lookBackDays does not reach. What ${holderOf(call)} has owed since before then keeps its deadline: check call ${call.id}.`,
      );
  }
  return { revised, warnings };
}

/** The days of payments that the bank has returned. The steps of an earlier format do not say which parts those had met. */
function returnedSinceUpgrade(context: Context, call: Journal['call'], steps: readonly Step[]): Day[] {
  const last = steps.findLast(({ opening, isOpeningCall }) => opening && !isOpeningCall)?.today;
  if (!last || last < horizonOf(context)) return [];
  const movements = custodyOf(context).movementsOf(holderOf(call));
  return movements.flatMap(({ date, reversedOn }) => (reversedOn && date <= last ? date : []));
}

/** Some members' figures on an earlier run's days, from their share of the files. */
async function assessOn({ blobs }: Store, { context, grounds }: Prepared, on: Occasion, members: readonly string[]) {
  const { market } = context;
  const crossings = crossingsOf(market);
  const share = shareOf(outlineOf(context), members, crossings);
  const ledger = share.ledgerOf(grounds.ledger);
  const given = { today: on.today, asOf: on.asOf, ledger, only: share.accounts, restated: true };
  const bare = contextFor(market, share.facts, on.date, given);
  const load = shareLoader(blobs, market.datasets, grounds.catalog, share);
  const then = crossings?.needsEveryone?.(bare)
    ? await loadContext(blobs, market, { ...grounds, restated: true }, on)
    : contextFor(market, await load(market.needs(bare).windows), on.date, given);
  const own: Context = { ...then, gaps: [], rejected: context.rejected };
  return { context: own, assessment: market.assess(own) };
}

/** The run's facts without the rows that are stored by day. */
function outlineOf({ facts }: Context): Facts {
  const outline = [...facts.loaded].map(([name, loaded]): [string, Loaded] => [
    name,
    loaded.part ? { rows: [], part: { ranges: [], index: loaded.part.index } } : loaded,
  ]);
  return new Facts(new Map(outline));
}
