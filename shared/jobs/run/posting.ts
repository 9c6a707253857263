import type { Market } from '../../clearing/market.ts';
import type { Day } from '../../core/day.ts';
import { epochMs, localTime, type Moment } from '../../core/time.ts';
import type { Store } from '../../storage/ports.ts';
import { sentAt } from '../send/delivery.ts';
import type { Occasion } from './book.ts';
import { LIVE_MS } from './occasions.ts';

/** What is known of the mail when a run looks whether earlier letters went. */
export interface Posting {
  /** The day by the clock on which this run's own letters have to go. */
  readonly day: Day;
  /** When a letter went, unless that was after the day on which it had to. Undefined if it has yet to go. */
  wentAt(reference: string, postedOn: Day): Promise<Moment | 'late' | undefined>;
  /** Whether a letter that went at a time gave a deadline which could still be kept. */
  isInTime(at: Moment, due: Moment): boolean;
}

export function postingDay({ clock }: Store, { timeZone }: Market, { today }: Occasion): Day {
  const { day } = localTime(clock.now(), timeZone);
  return day > today ? day : today;
}

/** The day on which a run is made, which may be after the one that it shows. Past dates that are played keep their own. */
export const dayMade = (store: Store, market: Market, run: Occasion): Day =>
  store.clock.now() - epochMs(run.asOf) < LIVE_MS ? postingDay(store, market, run) : run.today;

export const postingOf = (store: Store, market: Market, run: Occasion, delivers: boolean): Posting => ({
  day: postingDay(store, market, run),
  async wentAt(reference, postedOn) {
    const at = await sentAt(store.table, reference);
    return at && localTime(epochMs(at), market.timeZone).day > postedOn ? 'late' : at;
  },
  // A local run can be given for yesterday, and its deadline have passed by the clock.
  isInTime: (at, due) => !delivers || epochMs(at) < epochMs(due) || epochMs(at) - epochMs(due) > LIVE_MS,
});
