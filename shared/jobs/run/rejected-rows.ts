import { isOpen } from '../../clearing/commitments/call.ts';
import type { Journal } from '../../clearing/commitments/journal.ts';
import { collateral } from '../../clearing/datasets.ts';
import type { Context } from '../../clearing/market.ts';
import { type Holder, holderOf } from '../../clearing/members/holder.ts';
import { holderOfAccount } from '../../clearing/members/roster.ts';
import { capped, type Gap } from '../../clearing/missing/gaps.ts';
import { lotOf } from '../../clearing/missing/lost-rows.ts';
import { gapIn } from '../../clearing/missing/money.ts';
import { findGaps } from '../../clearing/missing/needs.ts';
import { attribute } from '../../clearing/payments/attribute.ts';
import { bank } from '../../clearing/payments/datasets.ts';
import { bankFrom } from '../../clearing/payments/house.ts';
import { isMembers } from '../../clearing/payments/rules.ts';
import { contentOf } from '../../controls/files.ts';
import { distinct, groupBy } from '../../core/collections.ts';
import { type Dataset, rowKeyOf } from '../../core/dataset.ts';
import { type DayRange, eachDay, toRanges } from '../../core/day.ts';
import { type AnyFact, Facts, latestByKey } from '../../core/facts.ts';
import type { Blobs } from '../../storage/ports.ts';
import { type AcceptedFile, acceptedFiles, type Catalog, type RejectedVersion } from '../ingest/catalog.ts';
import { loadRows, visitRows } from '../ingest/load-rows.ts';

/**
 * Rejecting a version takes its true rows out with the slip. They are missing for their holders until the file is dropped
 * again, or another gives them.
 */
export async function rejectedRows(blobs: Blobs, context: Context, { files }: Catalog): Promise<Gap[]> {
  const gaps: Gap[] = [];
  for (const file of files) {
    const { name, rejected } = file;
    const dataset = rejected && context.market.datasets.find((one) => one.name === file.dataset);
    if (!rejected || !dataset) continue;
    const version = { ...file, accepted: rejected.version };
    const rows = await (dataset.name === bank.name
      ? absentPayments(blobs, context, version)
      : absentRows(blobs, context, dataset, version, acceptedFiles(files, dataset.name)));
    // A deposit that was mistyped may still stand for a payment of a call that was then open, and nobody is to be late for our slip.
    const mayMeetCall = (row: AnyFact): boolean =>
      [collateral.name, bank.name].includes(dataset.name) &&
      context.ledger.journals.some(
        (one) => holderOf(one.call) === (row.account ?? row.member) && isOpenSince(one, rejected),
      );
    const missing = distinct([...otherThanDoubted(dataset, rows, rejected), ...rows.filter(mayMeetCall)]);
    const byHolder = groupBy(missing, (row) => row.account ?? row.member);
    const needs = [...byHolder.values()].flatMap((own) =>
      own.slice(0, 1).flatMap((first) => {
        const of = holderIn(context, first);
        if (!of) return [];
        return {
          ...{ dataset, of, holders: [context.market.payments?.perMember ? { ...of, account: null } : of] },
          what: `${dataset.name} of ${of.account ?? of.member}`,
          days: own.map((row) => dataset.dayOf?.(row) ?? rejected.on),
          has: () => false,
          why: `${name} had some, on line ${first.line}, and was rejected in review ${rejected.review}. Drop the corrected file.`,
        };
      }),
    );
    gaps.push(...findGaps(context, needs).map((gap) => gapIn(dataset.name, gap)));
  }
  return capped(gaps);
}

/** Whether the holder's call is open, and was so before the review began. */
function isOpenSince({ call, steps }: Journal, { on, review }: RejectedVersion): boolean {
  const began = steps.findIndex(({ reviews }) => reviews?.includes(review));
  return isOpen(call) && (call.openedOn < on || steps.some(({ asked }, at) => at < began && asked?.call === call.id));
}

/** A row that names nobody, such as a price, is for the rules' own needs to miss. */
function holderIn({ roster }: Context, { account, member }: AnyFact): Holder | undefined {
  if (typeof account === 'string') return holderOfAccount(roster, account);
  return typeof member === 'string' ? { member, account: null } : undefined;
}

function otherThanDoubted({ dayOf }: Dataset, rows: readonly AnyFact[], { line, doubted }: RejectedVersion): AnyFact[] {
  const slip = rows.find((row) => row.line === line);
  return rows.filter((row) => row.line !== line && !(slip && doubted === 'day' && dayOf?.(row) === dayOf?.(slip)));
}

/** The rows that a rule would read today, and that neither count as they were nor have been stated anew since. */
async function absentRows(
  blobs: Blobs,
  context: Context,
  dataset: Dataset,
  version: AcceptedFile,
  files: readonly AcceptedFile[],
): Promise<AnyFact[]> {
  const all = await loadRows(blobs, dataset, [version], dataset.dayOf && daysNeeded(context, dataset, version));
  const keyOf = rowKeyOf(dataset);
  const absent = new Map(all.filter(countsIn(context, dataset, all)).map((row) => [keyOf(row), row]));
  if (absent.size === 0) return [];
  const later = new Set(
    files.flatMap(({ name, accepted }) => (accepted.droppedAt > version.accepted.droppedAt ? name : [])),
  );
  const days = dataset.dayOf && toRanges([...new Set(all.flatMap((row) => dataset.dayOf?.(row) ?? []))].sort());
  await visitRows(blobs, dataset, files, days, (row) => {
    const own = absent.get(keyOf(row));
    if (own && (version.rejected?.doubted === 'changes' || later.has(row.file) || contentOf(row) === contentOf(own)))
      absent.delete(keyOf(row));
  });
  return [...absent.values()];
}

/** The rules choose their windows as if the version still counted. */
function daysNeeded(context: Context, dataset: Dataset, { accepted }: AcceptedFile): DayRange[] {
  const index = new Map(context.facts.index(dataset));
  for (const [series, ranges] of accepted.index)
    index.set(series, [...new Set([...(index.get(series) ?? []), ...ranges.flatMap(eachDay)])].sort());
  const facts = new Facts(
    new Map([...context.facts.loaded, [dataset.name, { rows: [], part: { ranges: [], index } }]]),
  );
  const { windows } = context.market.needs({ ...context, facts });
  return windows.filter((window) => window.dataset.name === dataset.name && !window.optional);
}

function countsIn(context: Context, dataset: Dataset, rows: readonly AnyFact[]): (row: AnyFact) => boolean {
  const from = bankFrom(context.facts);
  if (dataset.name === collateral.name) return ({ kind }) => kind !== 'cash' || !from || from > context.today;
  const watch = context.market.watches?.find((one) => one.dataset.name === dataset.name && one.onlyIfSavedOver);
  if (!watch) return () => true;
  const needOf = watch.needOf(
    context,
    rows.map((row) => lotOf(watch, row)),
  );
  return (row) => typeof needOf(lotOf(watch, row)) === 'object';
}

/** The bank's rows name no holder: their references do. */
async function absentPayments(blobs: Blobs, { market, facts }: Context, version: AcceptedFile): Promise<AnyFact[]> {
  const rows = latestByKey(bank, [
    ...(await loadRows(blobs, bank, [version])),
    ...(facts.loaded.get(bank.name)?.rows ?? []),
  ]);
  const { ids } = attribute(market, facts);
  return attribute(market, new Facts(new Map([...facts.loaded, [bank.name, { rows }]])))
    .owned.filter(({ id, entry = id, file }) => file === version.name && !ids.has(entry))
    .map(({ owner, file, line }) => {
      const isMember = isMembers(owner.purpose) || market.payments?.perMember;
      return { [isMember ? 'member' : 'account']: owner.id, file, line };
    });
}
