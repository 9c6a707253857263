import type { LedgerEvent } from '../../clearing/commitments/commitments.ts';
import type { Holder } from '../../clearing/members/holder.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import type { Day } from '../../core/day.ts';
import type { Moment } from '../../core/time.ts';
import type { OpenMarket } from '../stored-runs.ts';
import { isRequest } from '../trail/decision-events.ts';
import { type Fate, fateOf, type Heading, headingsOf } from './letters.ts';
import { dayInId, type RunEvents, runsSince } from './runs.ts';

export interface Happening extends Omit<LedgerEvent, 'kind' | 'id'> {
  readonly run: number;
  readonly today: Day;
  readonly when: Moment;
  readonly letter?: Heading & { readonly fate: Fate };
  /** The review in which a second person was asked to cancel the call. */
  readonly review?: string;
}

const ENDINGS = ['closed', 'cancelled'];

/** Each event of one call, each request to cancel it and each letter about it, earliest first. */
export async function lifeOf(source: OpenMarket, id: string): Promise<Happening[]> {
  const life: Happening[] = [];
  const requests = new Set<string | undefined>();
  let isOpen = true;
  for (const run of await runsSince(source, dayInId(id))) {
    const { revision, entry, when } = run;
    const events = run.events.filter((one) => one.kind === 'call' && one.id === id);
    const answers = run.events.flatMap((one) =>
      one.kind === 'review' && requests.has(one.id) ? { ...one, event: `request ${one.event}`, review: one.id } : [],
    );
    const asked = requestsIn(run, id);
    for (const { review } of asked) requests.add(review);
    if (!isOpen && events.length + answers.length === 0) continue;
    const written = [];
    for (const letter of await headingsOf(source.store, entry)) {
      if (letter.call !== id || letter.member === null) continue;
      const fate = await fateOf(source.store, letter.reference);
      written.push({ holder: null, event: 'letter', cause: letter.subject, letter: { ...letter, fate } });
    }
    // A verdict comes before what it does to the call, and a request lapses after the call has closed.
    const [verdicts, lapses] = [answers.filter(({ by }) => by), answers.filter(({ by }) => !by)];
    const all = [...asked, ...verdicts, ...events, ...lapses, ...written];
    life.push(...all.map((one) => ({ ...one, run: revision, today: entry.inputs.today, when })));
    const last = events.findLast(({ event }) => event !== 'noted')?.event;
    // A closing that was not mailed at once goes with a later run.
    if (last) isOpen = !ENDINGS.includes(last) || written.length === 0;
  }
  return life;
}

function requestsIn({ entry, events }: RunEvents, id: string) {
  return (entry.inputs.decisions ?? []).flatMap((decision) => {
    if (!('call' in decision) || decision.call !== id || !isRequest(decision, events)) return [];
    const review = events.find((one) => one.kind === 'review' && one.event === 'opened' && one.cause.includes(id))?.id;
    return { holder: null, event: 'asked to cancel', cause: decision.reason, by: decision.by, review };
  });
}

const WAYS = new Map([
  ['paid', 'Paid.'],
  ['reduced', 'The requirement fell.'],
  ['corrected', 'The data was corrected.'],
  ['cancelled', 'Cancelled.'],
]);

/** From the events of the run that closed a call. */
export function howClosed(events: readonly Pick<LedgerEvent, 'event' | 'cause'>[]): string {
  const ways = distinct(events.flatMap(({ event }) => WAYS.get(event) ?? []));
  return ways.join(' ') || (events.find(({ event }) => event === 'closed')?.cause ?? '');
}

export interface ClosedCall extends Holder {
  readonly id: string;
  readonly openedOn: Day;
  readonly closedOn: Day;
  readonly how: string;
}

/** The calls that have closed since a day and not been opened again, latest first. */
export async function callsClosedSince(source: OpenMarket, from: Day): Promise<ClosedCall[]> {
  const closed = new Map<string, ClosedCall>();
  for (const { entry, events } of await runsSince(source, from)) {
    const ofCalls = events.filter(({ kind }) => kind === 'call');
    for (const [id, own] of groupBy(ofCalls, (one) => one.id)) {
      const holder = own.find(({ event }) => ENDINGS.includes(event))?.holder;
      if (holder)
        closed.set(id, { id, ...holder, openedOn: dayInId(id), closedOn: entry.inputs.today, how: howClosed(own) });
    }
  }
  for (const { id } of source.book.calls) closed.delete(id);
  return [...closed.values()].reverse();
}
