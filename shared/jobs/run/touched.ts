import { collateral } from '../../clearing/datasets.ts';
import type { Context } from '../../clearing/market.ts';
import { type Holder, holderOf } from '../../clearing/members/holder.ts';
import { holderOfAccount } from '../../clearing/members/roster.ts';
import type { Crossings } from '../../clearing/scenarios/share.ts';
import { distinct } from '../../core/collections.ts';
import { type Dataset, isTallied } from '../../core/dataset.ts';
import { ALWAYS, addDays, type Day, daysBetween, eachDay, laterOf, toRanges } from '../../core/day.ts';
import type { AnyFact } from '../../core/facts.ts';
import type { Blobs } from '../../storage/ports.ts';
import { loadAmended } from '../ingest/amendments.ts';
import { type AcceptedFile, acceptedFiles, type Catalog } from '../ingest/catalog.ts';
import { loadRows, loadTotals } from '../ingest/load-rows.ts';

/** For each holder, the first day whose figures the files may now give otherwise. */
export type Touched = (holder: Holder) => Day | undefined;

const EVERYONE = '';

/** The columns that say from when a row holds, in a dataset that is not stored by day. */
const BEGINS = [
  'from',
  'deposited_on',
  'booked_on',
  'booked_by',
  'opening_on',
  'closing_on',
  'issued_on',
  'requested_on',
  'date',
];

/** Compares two versions of a market's files row by row, as far as they bear on the runs from `range.from` to `range.to`. */
export async function touchedBetween(
  blobs: Blobs,
  context: Context,
  [before, now]: readonly [Catalog, Catalog],
  range: { readonly from: Day; readonly to: Day },
  crossings: Crossings = {},
): Promise<Touched> {
  const { market, roster, date } = context;
  const first = new Map<string, Day>();
  const touch = (owner: string, day: Day): void => {
    if (day <= range.to && day < (first.get(owner) ?? '9')) first.set(owner, day);
  };
  const { windows } = market.needs(context);
  for (const dataset of market.datasets) {
    const [was, is] = [acceptedFiles(before.files, dataset.name), acceptedFiles(now.files, dataset.name)];
    const changed = changedFiles(was, is);
    if (changed.length === 0) continue;
    const isShared = crossings.datasets?.some(({ name }) => name === dataset.name) || dataset.name === 'events';
    const ownersOf = ({ account, member, kind }: AnyFact): string[] => {
      const isLimited = crossings.hasIssuerLimit && dataset.name === collateral.name && kind === 'guarantee';
      if (isShared || isLimited || (!account && !member)) return [EVERYONE];
      if (!account) return [`member ${member}`];
      return [`account ${account}`, `whole ${member ?? holderOfAccount(roster, String(account))?.member}`];
    };
    if (!dataset.dayOf) {
      for (const row of differing(await loadAmended(blobs, dataset, was), await loadAmended(blobs, dataset, is))) {
        const begins = BEGINS.map((name) => row[name]).find((day) => typeof day === 'string');
        for (const owner of ownersOf(row)) touch(owner, begins ?? ALWAYS);
      }
      continue;
    }
    // A rule may read rows of a later day, as IBEX does those of tomorrow's delivery.
    const own = windows.filter((window) => window.dataset.name === dataset.name);
    const ahead = Math.max(0, ...own.map(({ to }) => daysBetween(date, to)));
    const days = distinct(
      changed.flatMap(({ accepted }) => accepted.index.flatMap(([, ranges]) => ranges.flatMap(eachDay))),
    );
    for (const day of days.filter((one) => one <= addDays(range.to, ahead)).sort()) {
      const from = addDays(day, -ahead);
      if ((first.get(EVERYONE) ?? '9') <= laterOf(from, range.from)) break;
      const [then, today] = [await rowsOn(blobs, dataset, was, day), await rowsOn(blobs, dataset, is, day)];
      // A day that comes or goes can move everyone's window.
      if (then.length === 0 || today.length === 0) touch(EVERYONE, from);
      else for (const owner of differing(then, today).flatMap(ownersOf)) touch(owner, from);
    }
  }
  return (holder) =>
    [EVERYONE, `member ${holder.member}`, holder.account ? `account ${holder.account}` : `whole ${holderOf(holder)}`]
      .flatMap((owner) => first.get(owner) ?? [])
      .sort()[0];
}

/** Both versions of each file that counts otherwise than it did. */
export function changedFiles(was: readonly AcceptedFile[], is: readonly AcceptedFile[]): AcceptedFile[] {
  const keyOf = ({ name, accepted }: AcceptedFile): string =>
    `${name} ${accepted.droppedAt} ${accepted.parts.map(({ key }) => key)}`;
  const [before, now] = [new Set(was.map(keyOf)), new Set(is.map(keyOf))];
  return [...was.filter((file) => !now.has(keyOf(file))), ...is.filter((file) => !before.has(keyOf(file)))];
}

const rowsOn = (
  blobs: Blobs,
  dataset: Dataset,
  files: readonly AcceptedFile[],
  day: Day,
): Promise<readonly AnyFact[]> =>
  isTallied(dataset) ? loadTotals(blobs, dataset, files, [day]) : loadRows(blobs, dataset, files, toRanges([day]));

/** The rows that only one of two lists has, wherever in the files they stand. */
export function differing(was: readonly AnyFact[], is: readonly AnyFact[]): AnyFact[] {
  const [before, now] = [new Set(was), new Set(is)];
  const contentOf = ({ file: _, line: __, ...cells }: AnyFact): string => JSON.stringify(cells);
  const [gone, come] = [was.filter((row) => !now.has(row)), is.filter((row) => !before.has(row))];
  const [had, has] = [new Set(gone.map(contentOf)), new Set(come.map(contentOf))];
  return [...gone.filter((row) => !has.has(contentOf(row))), ...come.filter((row) => !had.has(contentOf(row)))];
}
