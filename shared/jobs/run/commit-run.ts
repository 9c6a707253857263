import type { Ledger } from '../../clearing/commitments/ledger.ts';
import { stillWaiting } from '../../clearing/commitments/review.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { sortBy } from '../../core/collections.ts';
import { epochMs, type Moment, utcInstant } from '../../core/time.ts';
import type { Mailing } from '../../ledger/conclude.ts';
import { correspond } from '../../ledger/letters/correspondence.ts';
import { append } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { putBlob } from '../../storage/records.ts';
import { publishLimits } from '../orders/publish-limits.ts';
import { letterPrefix, writeLetters } from '../send/outbox.ts';
import { addressNotices } from './address-notices.ts';
import { withAnnouncements } from './announce-changes.ts';
import {
  type Book,
  type BookDay,
  type BookHead,
  figuresOf,
  type Inputs,
  isRestatement,
  type RunEntry,
  resultPrefix,
  runsLog,
  type StoredRun,
} from './book.ts';
import type { Prepared } from './calculate.ts';
import { concludeRun } from './conclude-run.ts';
import { writeMemberDays } from './member-days.ts';
import { postingDay } from './posting.ts';
import { hasPagesDue, markPagesDue, publishPages, reportOf, standingOf } from './publish.ts';
import { alreadyAssessed, RULES } from './reassess.ts';
import type { Unsent } from './unsent.ts';
import { awaitedAfter } from './unsent-calls.ts';
import { demandedAfter } from './unsent-demands.ts';

export interface Run extends StoredRun {
  readonly result: DayResult;
  /** False if the day's stored run already said all this, so that nothing was written. */
  readonly committed: boolean;
}

export interface Attempt {
  readonly head: BookHead;
  readonly inputs: Inputs;
  readonly mailing: Mailing;
  readonly rehearsal?: true;
  /** What has become of the letters of earlier runs. A restatement does not look. */
  readonly unsent: Unsent | undefined;
  /** Who asked for the run, if a person did. */
  readonly by?: string;
}

/** Commits a day's result, calls and letters with one write, then writes its pages. Undefined if another run was first. */
export async function commitRun(store: Store, attempt: Attempt, prepared: Prepared): Promise<Run | undefined> {
  const { blobs, table, clock } = store;
  const { head, inputs, mailing, rehearsal } = attempt;
  const { name } = prepared.context.market;
  const revision = head.revision + 1;
  const restated = isRestatement(head.book, inputs.date);
  const assessed = await alreadyAssessed(store, prepared, attempt);
  const concluded = await concludeRun(store, prepared, mailing, inputs.decisions, assessed);
  const { result } = concluded;
  const { outgoing, ledger } = correspond(
    prepared.context,
    await withAnnouncements(store, prepared, concluded, mailing),
    mailing,
  );

  const superseded = head.book.days.find(({ date }) => date === inputs.date);
  const after = { ...prepared.context, ledger };
  const members = await writeMemberDays(blobs, after, concluded, superseded?.members);
  const day: BookDay = {
    date: inputs.date,
    revision,
    complete: result.status === 'complete',
    mailed: Boolean(superseded?.mailed) || (!restated && (mailing === 'send' || mailing === 'release')),
    figures: await putBlob(blobs, `runs/${name}/figures`, figuresOf(result)),
    ledger: await putBlob(blobs, `runs/${name}/ledgers`, ledger),
    members: members.key,
  };
  const { date, today, asOf, catalog } = inputs;
  const book: Book = {
    ...(restated
      ? head.book
      : {
          latest: { date, today, asOf, catalog: catalog.revision },
          calls: result.calls,
          delivers: attempt.unsent?.delivers,
          reviews: reviewsIn(ledger, asOf),
          limits: await publishLimits(blobs, prepared.context, ledger),
          voided: head.book.voided,
          opening: head.book.opening,
        }),
    rehearsal: rehearsal && (head.book.rehearsal ?? { real: head.key }),
    days: sortBy([...head.book.days.filter((other) => other !== superseded), day], ({ date }) => date),
  };
  const report = await reportOf(blobs, result, revision, book, standingOf({ restated, rehearsal }));
  const letters = await addressNotices(store, after, report, outgoing);
  const postedOn = postingDay(store, prepared.context.market, inputs);
  const awaited = !restated &&
    !rehearsal && {
      awaited: awaitedAfter(attempt.unsent?.awaited ?? [], { date, today, asOf }, ledger.journals, letters, postedOn),
      demanded: demandedAfter(attempt.unsent?.demanded ?? [], letters, today, postedOn),
    };
  const entry: RunEntry = {
    at: utcInstant(clock.now()),
    by: attempt.by,
    inputs,
    rules: RULES,
    mailing,
    restated,
    rehearsal,
    events: result.events?.length ? await putBlob(blobs, `runs/${name}/events`, result.events) : undefined,
    status: result.status,
    result: await putBlob(blobs, resultPrefix(name), result),
    book: await putBlob(blobs, `runs/${name}/books`, { ...book, ...awaited }),
    letters: await writeLetters(blobs, letterPrefix('runs', name), letters),
  };
  // The other statements stand if the run just before wrote all of this day's pages, and to the same effect.
  const isAmendment =
    superseded?.revision === head.revision &&
    superseded.complete === day.complete &&
    !restated &&
    !rehearsal &&
    !(await hasPagesDue(store, name, date));
  const marker = await markPagesDue(store, name, inputs.date);
  if (!(await append(table, runsLog(name), { revision, data: entry }))) {
    await table.delete(marker.key);
    return undefined;
  }
  await publishPages(store, marker, report, isAmendment ? members.changed : undefined);
  return { revision, entry, result, committed: true };
}

function reviewsIn({ reviews }: Ledger, asOf: Moment): Book['reviews'] {
  const [waitsUntil] = sortBy(
    stillWaiting(reviews, asOf).flatMap((review) => review.waitsUntil ?? []),
    epochMs,
  );
  return { open: reviews.length, waitsUntil };
}
