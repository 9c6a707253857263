import { groupBy, memoize } from '../../core/collections.ts';
import { fingerprint } from '../../core/digest.ts';
import { type Override, termsOf } from '../../core/parameters.ts';
import { announce } from '../../ledger/announcements/announce.ts';
import { inForceOn } from '../../ledger/announcements/schedule.ts';
import type { Concluded, Mailing } from '../../ledger/conclude.ts';
import type { Store } from '../../storage/ports.ts';
import { hasMailed } from './book.ts';
import type { Prepared } from './calculate.ts';
import { withAnswers } from './conclude-run.ts';
import { coverOn } from './trials.ts';

/** Adds the letters about changes of parameters to a run that mails. Without a change, nothing is worked out. */
export async function withAnnouncements(
  store: Store,
  prepared: Prepared,
  concluded: Concluded,
  mailing: Mailing,
): Promise<Concluded> {
  const { context, grounds } = prepared;
  if (grounds.restated || mailing === 'skip' || mailing === 'defer') return concluded;
  return withAnswers(
    async (parameters: readonly Override[]) =>
      groupBy((await coverOn(store, prepared, { parameters })).values(), ({ member }) => member),
    (coverWith) => announce(context, concluded, hasMailed(grounds.book), coverWith),
    memoize((rows: readonly Override[]) => fingerprint(inForceOn(rows, context.date).map(termsOf))),
  );
}
