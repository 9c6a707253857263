import type { Call } from '../../clearing/commitments/call.ts';
import { viewOf } from '../../clearing/commitments/call-view.ts';
import { restraintsOf, stillWaiting } from '../../clearing/commitments/review.ts';
import type { DayResult } from '../../clearing/day-result.ts';
import { blocksIn, defaultsIn, figuresOfDefault, unpaidIn } from '../../clearing/defaults/sections.ts';
import type { Market } from '../../clearing/market.ts';
import { holderOf } from '../../clearing/members/holder.ts';
import { concerns } from '../../clearing/missing/gaps.ts';
import { distinct, sortBy } from '../../core/collections.ts';
import type { Block } from '../../core/document.ts';
import { formatMoney } from '../../core/money.ts';
import { epochMs, formatMoment, type Moment } from '../../core/time.ts';
import type { Letter } from '../../mail/letter.ts';
import { entriesOf, lastEntry } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { closingEffect } from '../close/effect.ts';
import { closingsLog } from '../close/log.ts';
import { dropsLog } from '../ingest/catalog.ts';
import { readBook, runOn, runsLog } from '../run/book.ts';
import { mailLogs } from '../send/mail-logs.ts';
import { type ChangedLater, laterEffect } from './later-effect.ts';
import { type Changed, decisionsVoided, filesChanged } from './logged-changes.ts';

/** What an operation does: to the figures, and in the mail. */
export interface Effect {
  readonly changes: readonly Changed[];
  /** What it will change in runs that have yet to be made, by their forecast. */
  readonly later?: readonly ChangedLater[];
  /** The calls that wait on a review, and then go by themselves. */
  readonly waiting?: readonly { readonly member: string; readonly call: string; readonly until: Moment }[];
  /** A null `member` is the operator. */
  readonly letters: readonly { readonly kind: string; readonly member: string | null; readonly subject: string }[];
  /** What it does to the files: each row that is replaced or removed, and what the reader remarks on. */
  readonly notes?: readonly string[];
  /** The warnings that the market did not have before. */
  readonly warnings?: readonly string[];
  /** What a form shows of it in its own words. */
  readonly shown?: readonly Block[];
}

/** The last revision of each log that an operation can add to. */
export type Heads = ReadonlyMap<string, number>;

export async function headsOf({ table }: Store, markets: readonly Market[]): Promise<Heads> {
  const logs = mailLogs(markets.map(({ name }) => name));
  return new Map(
    await Promise.all(logs.map(async (log) => [log.pk, (await lastEntry(table, log))?.revision ?? 0] as const)),
  );
}

function termsOf(call: Call): string {
  const { instalments } = viewOf(call);
  const parts = instalments.map(({ amount, due }) => `${formatMoney(amount, call.currency)} by ${formatMoment(due)}`);
  return `${parts.join('; ') || 'posted in full'}${call.disputedOn ? ', disputed' : ''}`;
}

/** All that an officer would want to see move, by subject and by what it is. */
function figuresOf(result: DayResult | undefined): Map<string, string> {
  if (!result) return new Map();
  const { date, currency, requirements, calls, reviews = [], missing } = result;
  const { releases = [] } = result.sections as { releases?: Record<'id' | 'member' | 'decision', string>[] };
  const figures = [
    ['The market', 'latest run', date],
    ...missing.map((text) => ['Missing', text, 'missing']),
    ...reviews.map(({ id, reason }) => [`Review ${id}`, reason, 'open']),
    ...defaultsIn(result).flatMap((one) =>
      figuresOfDefault(one).map(([what, amount]) => [`Default ${one.id}`, what, formatMoney(amount)]),
    ),
    ...unpaidIn(result).map((one) => [one.account, `unpaid since ${one.settlementDay}`, formatMoney(one.amount)]),
    ...blocksIn(result).map(({ member, blockedOn }) => [member, 'blocked since', blockedOn]),
    ...calls.map((call) => [`Call ${call.id}`, 'to pay', termsOf(call)]),
    ...releases.map(({ id, member, decision }) => [`Release ${id} of ${member}`, 'answer', decision]),
    ...requirements.flatMap((row) =>
      (['required', 'collateral', 'shortfall'] as const).map((what) => [
        holderOf(row),
        what,
        formatMoney(row[what], currency),
      ]),
    ),
  ];
  return new Map(figures.map(([subject, what, value = '']) => [JSON.stringify([subject, what]), value]));
}

function waitingIn(result: DayResult | undefined): NonNullable<Effect['waiting']> {
  if (!result) return [];
  const reviews = stillWaiting(result.reviews ?? [], result.asOf);
  return result.calls.flatMap((call) => {
    const waits = reviews.filter((review) => concerns(restraintsOf([review]), call));
    const until = sortBy(
      waits.flatMap(({ waitsUntil }) => waitsUntil ?? []),
      epochMs,
    ).at(-1);
    return until && viewOf(call).held !== '0.00' ? { member: call.member, call: call.id, until } : [];
  });
}

async function latestResult(store: Store, market: string): Promise<DayResult | undefined> {
  const { book } = await readBook(store, market);
  const run = await runOn(store, market, book, book.latest?.date);
  return run && getBlob<DayResult>(store.blobs, run.entry.result);
}

/** How one state differs from the one, at `heads`, that it was made from. */
export async function effectBetween(
  before: Store,
  after: Store,
  heads: Heads,
  markets: readonly Market[],
): Promise<Effect> {
  const [changes, letters, notes, warnings]: [Changed[], Letter[], string[], string[]] = [[], [], [], []];
  for (const log of mailLogs(markets.map(({ name }) => name))) {
    for (const { data } of await entriesOf(after.table, log, { after: heads.get(log.pk) }))
      for (const batch of data.letters) letters.push(...(await getBlob<Letter[]>(after.blobs, batch)));
  }
  const now = await headsOf(after, markets);
  const promised: Effect['letters'][number][] = [];
  const [ahead, waiting]: [ChangedLater[], NonNullable<Effect['waiting']>[number][]] = [[], []];
  for (const one of markets) {
    const market = one.name;
    if (now.get(closingsLog(market).pk) !== heads.get(closingsLog(market).pk)) {
      const closing = await closingEffect(before, after, market);
      changes.push(...closing.changes);
      promised.push(...closing.letters);
    }
    if (
      mailLogs([market])
        .slice(0, 2)
        .every(({ pk }) => now.get(pk) === heads.get(pk))
    )
      continue;
    const filed = await filesChanged(before, after, one, heads.get(dropsLog(market).pk));
    changes.push(...filed.changes, ...(await decisionsVoided(after, market, heads.get(runsLog(market).pk))));
    notes.push(...filed.notes);
    const [earlier, later] = [await latestResult(before, market), await latestResult(after, market)];
    warnings.push(...(later?.warnings ?? []).filter((text) => !earlier?.warnings.includes(text)));
    ahead.push(...(await laterEffect(before, after, one)));
    const known = new Set(waitingIn(earlier).map(({ call }) => call));
    waiting.push(...waitingIn(later).filter(({ call }) => !known.has(call)));
    const [was, is] = [figuresOf(earlier), figuresOf(later)];
    for (const key of distinct([...was.keys(), ...is.keys()]).filter((key) => was.get(key) !== is.get(key))) {
      const [subject, what] = JSON.parse(key) as [string, string];
      changes.push({ market, subject, what, before: was.get(key) ?? null, after: is.get(key) ?? null });
    }
  }
  const addressed = letters.map(({ kind, to, subject }) => ({
    kind,
    member: to === 'operator' ? null : to.member,
    subject,
  }));
  return {
    changes,
    letters: [...addressed, ...promised],
    notes,
    warnings,
    ...(ahead.length > 0 && { later: ahead }),
    ...(waiting.length > 0 && { waiting }),
  };
}
