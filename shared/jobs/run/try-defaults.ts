import { defaultsIn } from '../../clearing/defaults/sections.ts';
import { contentOf, DEFAULT, type Default } from '../../clearing/defaults/terms.ts';
import type { Market } from '../../clearing/market.ts';
import { whole } from '../../clearing/members/holder.ts';
import { concerns, textsOf } from '../../clearing/missing/gaps.ts';
import { laidOver } from '../../clearing/scenarios/amend.ts';
import { needsFourEyes } from '../../controls/four-eyes.ts';
import type { Day } from '../../core/day.ts';
import type { Store } from '../../storage/ports.ts';
import { readCatalog } from '../ingest/catalog.ts';
import { readBook, withoutRehearsal } from './book.ts';
import { prepare } from './calculate.ts';
import { releaseOccasion } from './cycle.ts';

/**
 * What a run made now would make of some further rows of `defaults`, and of those that wait for a second person, once
 * they are approved. Nothing is stored.
 */
export async function tryDefaults(store: Store, market: Market, rowsOn: (today: Day) => readonly Default[]) {
  const { book } = await withoutRehearsal(store, await readBook(store, market.name));
  const occasion = releaseOccasion(store, market, book);
  const rows = rowsOn(occasion.today);
  const layers = market.datasets.flatMap((dataset) =>
    dataset.name === 'defaults' ? { dataset, rows: rows.map((row) => ({ ...row })) } : [],
  );
  const state = { catalog: await readCatalog(store, market.name), book };
  const { context } = await prepare(store, market, state, occasion, (facts) => laidOver(facts, layers));
  const { reviews } = context.ledger;
  const assessment = market.assess({
    ...context,
    ledger: { ...context.ledger, reviews: reviews.filter(({ defaults }) => !defaults) },
  });
  const after = context.commitments.after(assessment.changes);
  const isDone = (row: Default): boolean => {
    const terms = after.get(DEFAULT, row.id)?.terms;
    return Boolean(terms && contentOf(terms.row) === contentOf(row));
  };
  const all = defaultsIn(assessment);
  const defaults = all.filter(({ id }) => rows.some((row) => row.id === id && isDone(row)));
  const stuck = rows.filter((row) => !isDone(row));
  const isUnshared = defaults.some(({ unshared }) => unshared !== '0.00');
  const gaps = [...context.gaps, ...assessment.gaps].filter(
    (gap) => (!gap.review || gap.money) && (isUnshared || stuck.some(({ member }) => concerns([gap], whole(member)))),
  );
  const waiting = reviews.flatMap(({ defaults = [] }) => defaults);
  return {
    ...{ today: occasion.today, defaults, isStuck: stuck.length > 0, needsAnother: needsFourEyes(context) },
    /** Why a row is not carried out, or its loss not shared out. */
    obstacles: textsOf(gaps),
    awaited: all.filter(({ id }) => waiting.includes(id)),
  };
}
