import { laidOver } from '../../clearing/scenarios/amend.ts';
import { groupBy, memoize } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import { fingerprint } from '../../core/digest.ts';
import { type Override, termsOf } from '../../core/parameters.ts';
import { announce } from '../../ledger/announcements/announce.ts';
import type { Foreseen } from '../../ledger/announcements/foreseen.ts';
import type { Concluded, Mailing } from '../../ledger/conclude.ts';
import type { Store } from '../../storage/ports.ts';
import { hasMailed } from './book.ts';
import type { Prepared } from './calculate.ts';
import { withAnswers } from './conclude-run.ts';
import { foresee, type Vantage } from './later-day.ts';
import { loadContext } from './load-context.ts';
import { cashWatch } from './read-ledger.ts';
import { coverOn } from './trials.ts';

interface Tried {
  readonly rows: readonly Override[];
  readonly day: Day;
}

/** Adds the letters about changes of parameters to a run that mails. Without a change, nothing is worked out. */
export async function withAnnouncements(
  store: Store,
  prepared: Prepared,
  concluded: Concluded,
  mailing: Mailing,
): Promise<Concluded> {
  const { context, grounds } = prepared;
  if (grounds.restated || mailing === 'skip' || mailing === 'defer') return concluded;
  const { ledger } = concluded;
  const vantage: Vantage = {
    ...{ today: context, ledger },
    contextOn(occasion, layers) {
      const after = { ...grounds, ledger, cash: cashWatch(grounds.book, ledger, occasion.today) };
      return loadContext(store.blobs, context.market, after, occasion, (facts) => laidOver(facts, layers));
    },
  };
  const coverOf = async ({ rows: parameters, day }: Tried): Promise<Iterable<Foreseen>> =>
    day > context.date ? foresee(vantage, day, parameters) : (await coverOn(store, prepared, { parameters })).values();
  const termsOn = memoize((rows: readonly Override[]) => fingerprint(rows.map(termsOf)));
  return withAnswers(
    async (tried: Tried) => groupBy([...(await coverOf(tried))], ({ member }) => member),
    (ask) => announce(context, concluded, hasMailed(grounds.book), (rows, day = context.date) => ask({ rows, day })),
    ({ rows, day }) => `${day} ${termsOn(rows)}`,
  );
}
