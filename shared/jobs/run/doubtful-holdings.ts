import { type Found, filesOf } from '../../clearing/commitments/review.ts';
import { REVIEW } from '../../clearing/commitments/review-parameters.ts';
import { collateral } from '../../clearing/datasets.ts';
import { someOf } from '../../clearing/findings.ts';
import { holdersAmong } from '../../clearing/members/holder.ts';
import { isOfMoney } from '../../clearing/missing/money.ts';
import { controlsOf } from '../../controls/four-eyes.ts';
import { decimal, percentOf } from '../../core/money.ts';
import { entriesOf } from '../../storage/log.ts';
import { getBlob } from '../../storage/records.ts';
import { catalogAt, causedBy, dropsLog, type FileChange } from '../ingest/catalog.ts';
import { type Inquiry, versionIn } from './blame.ts';
import { asBefore, type Cover } from './trials.ts';

/** Collateral that has been corrected or withdrawn, so that most holders are short who would not be. */
export async function doubtfulHoldings(inquiry: Inquiry, cover: Cover): Promise<Found[]> {
  const { store, context, grounds, trials } = inquiry;
  const controls = controlsOf(context);
  const everyone = holdersAmong([...cover.values()]).length;
  const isMost = (some: number): boolean =>
    some >= controls.integer(REVIEW.shortHolders).value &&
    percentOf(controls.decimal(REVIEW.shortPct).value, everyone).lt(some);
  const baselines = new Map(context.ledger.trusted?.holders);
  const fallen = [...cover].filter(([key, row]) => decimal(row.collateral).lt(baselines.get(key)?.collateral ?? 0));
  const short = [...cover].filter(([, { shortfall }]) => decimal(shortfall).gt(0));
  if (fallen.length === 0 || !isMost(short.length)) return [];

  const open = context.ledger.reviews.find(({ kind }) => kind === 'lost-collateral');
  const before = open?.since ? await catalogAt(store, open.since) : inquiry.before;
  // A new statement is the bank's word, and a version that a person has rejected was no collateral.
  const versions = asBefore(before, grounds.catalog).filter(
    ({ dataset, accepted, rejected }) =>
      isOfMoney(dataset) &&
      (accepted || dataset === collateral.name) &&
      !(rejected && rejected.version.sha256 === accepted?.sha256),
  );
  if (versions.length === 0) return [];
  const then = await trials({ versions, members: undefined });
  const newly = holdersAmong(
    short.flatMap(([key, row]) => (decimal(then.get(key)?.shortfall ?? 1).isZero() ? row : [])),
  );
  if (!isMost(newly.length)) return [];

  const named = versions.filter(({ name }) => open && filesOf(open).includes(name));
  const [causes = versions] = [named, versions.filter(({ accepted }) => accepted)].filter((some) => some.length > 0);
  const suspects = causes.map(({ name }) => name);
  const withdrawn = suspects.filter((name) => !versionIn(grounds.catalog, name));
  const [sole] = suspects.length === 1 && withdrawn.length === 0 ? suspects : [];
  const poorer = [...cover].flatMap(([key, row]) =>
    decimal(row.collateral).lt(then.get(key)?.collateral ?? 0) ? row : [],
  );
  const remedy =
    withdrawn.length > 0 ? ` If ${someOf(withdrawn)} was withdrawn by mistake, drop it again under a new name.` : '';
  return [
    {
      kind: 'lost-collateral',
      reason: `${newly.length} of ${everyone} holders are short only because of a change to ${someOf(suspects)}.${remedy}`,
      ...{ file: sole ?? null, line: null, suspects: sole ? undefined : suspects },
      ...{ holders: holdersAmong([...newly, ...poorer]), mayCall: true },
      broughtBy: await changedBy(inquiry, before.revision, suspects),
      since: { revision: before.revision, key: before.key },
    },
  ];
}

/** Under four eyes, whoever withdrew a file cannot approve that either. */
async function changedBy(
  { store, context, grounds }: Inquiry,
  after: number,
  files: readonly string[],
): Promise<string[]> {
  const limit = grounds.catalog.revision - after;
  const people: string[] = [];
  for (const { data } of await entriesOf(store.table, dropsLog(context.market.name), { after, limit })) {
    const changes = await getBlob<FileChange[]>(store.blobs, data.changes);
    for (const change of changes.filter(({ file }) => files.includes(file)))
      people.push(...[causedBy(change), change.rereadBy && change.version.by].flatMap((by) => by || []));
  }
  return people;
}
