import type { ListedMarket } from '../../clearing/scenarios/desk-rules.ts';
import { issuePapers } from '../../jobs/close/issue.ts';
import type { Store } from '../../storage/ports.ts';

/** Has the papers made that a market's closed periods lack, for up to a time. The press is loaded only if there are any. */
export function issueDue(store: Store, market: ListedMarket, forMs = Infinity): Promise<boolean> {
  const until = store.clock.now() + forMs;
  return issuePapers(
    store,
    market.name,
    async (register, closed) => (await import('./press.ts')).pressFor(store, market, register, closed),
    () => store.clock.now() < until,
  );
}
