import type { Market } from '../../shared/clearing/market.ts';
import { type Holder, holderOf } from '../../shared/clearing/members/holder.ts';
import { ALWAYS } from '../../shared/core/day.ts';
import { runsSince } from '../../shared/desk/lives/runs.ts';
import type { OpenMarket } from '../../shared/desk/stored-runs.ts';
import type { Piece } from '../pages/page.ts';
import { notice } from '../pages/pieces.ts';
import { callLink } from './links.ts';

export interface Neighbours {
  readonly before?: string;
  readonly after?: string;
}

/** The holder's calls before and after one, in the order in which they opened. */
export async function callsBeside(source: OpenMarket, id: string, holder: Holder): Promise<Neighbours> {
  const events = (await runsSince(source, ALWAYS)).flatMap((run) => run.events);
  const own = events.filter((one) => one.kind === 'call' && one.holder && holderOf(one.holder) === holderOf(holder));
  const ids = [...new Set(own.map((one) => one.id))];
  const at = ids.indexOf(id);
  return at < 0 ? {} : { before: ids[at - 1], after: ids[at + 1] };
}

export const calledAgain = (market: Market, { after }: Neighbours): Piece =>
  after !== undefined &&
  notice(
    'info',
    'The holder has been called again since. If a payment on this call was returned or corrected, that debt is in a later call. The next is ',
    callLink(market, after),
    '.',
  );
