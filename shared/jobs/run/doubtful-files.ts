import type { Doubt } from '../../clearing/commitments/review.ts';
import { onDeposit } from '../../clearing/cover/holdings.ts';
import { collateral, conventions } from '../../clearing/datasets.ts';
import type { Context } from '../../clearing/market.ts';
import { doubtfulCollateral, doubtfulDays, holdersIn } from '../../controls/files.ts';
import type { Dataset } from '../../core/dataset.ts';
import { type Day, withinAny } from '../../core/day.ts';
import type { AnyFact } from '../../core/facts.ts';
import { latestByKey } from '../../core/facts.ts';
import type { Blobs } from '../../storage/ports.ts';
import { type AcceptedFile, acceptedFiles, type Catalog, isEntered } from '../ingest/catalog.ts';
import { loadRows } from '../ingest/load-rows.ts';

/** What is doubtful about the files that one catalog has and an earlier one had not. */
export async function doubtfulFiles(blobs: Blobs, context: Context, before: Catalog, now: Catalog): Promise<Doubt[]> {
  return [...(await ofCollateral(blobs, context, before, now)), ...(await ofDays(blobs, context, before, now))];
}

async function ofCollateral(blobs: Blobs, context: Context, before: Catalog, now: Catalog): Promise<Doubt[]> {
  const dataset = context.market.datasets.find(({ name }) => name === collateral.name);
  const stated = context.facts.all(conventions).at(-1)?.collateral;
  if (!dataset || stated === 'full-list') return [];
  const known = new Set(acceptedFiles(before.files, dataset.name).map(({ name }) => name));
  const files = acceptedFiles(now.files, dataset.name);
  const first = files.findIndex(({ name }) => !known.has(name));
  if (first < 0) return [];
  const doubts: Doubt[] = [];
  let earlier = await loadRows(blobs, dataset, files.slice(0, first));
  for (const file of files.slice(first)) {
    const rows = await loadRows(blobs, dataset, [file]);
    const held = onDeposit(earlier as (AnyFact & { id: string; deposited_on: Day })[], context.today);
    if (!known.has(file.name))
      doubts.push(...doubtfulCollateral(context, rows, held, stated !== undefined || isEntered(file.name)));
    earlier = latestByKey(dataset, [...earlier, ...rows]);
  }
  return doubts;
}

async function ofDays(blobs: Blobs, context: Context, before: Catalog, now: Catalog): Promise<Doubt[]> {
  // A file that is under review, and is dropped again with the same slip, is doubted again.
  const isSettled = ({ name, accepted }: AcceptedFile): boolean =>
    !context.ledger.reviews.some(({ file }) => file === name) ||
    now.files.some((file) => file.name === name && file.accepted?.sha256 === accepted.sha256);
  const isNew = (dataset: Dataset, day: Day): boolean =>
    !acceptedFiles(before.files, dataset.name).some(
      (old) => old.accepted.index.some(([, days]) => withinAny(day, days)) && isSettled(old),
    );
  const doubts: Doubt[] = [];
  for (const { kind, dataset, day, reason } of doubtfulDays(context, isNew)) {
    const rows = await loadRows(blobs, dataset, acceptedFiles(now.files, dataset.name), [{ from: day, to: day }]);
    const [first] = rows;
    const holders = kind === 'close-days' ? context.roster.accounts : holdersIn(context, rows);
    if (first) doubts.push({ kind, reason, file: first.file, line: first.line, holders });
  }
  return doubts;
}
