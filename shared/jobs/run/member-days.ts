import { type BankAccount, restrainedBy } from '../../clearing/commitments/review.ts';
import type { Requirement } from '../../clearing/cover/requirement.ts';
import { type DayResult, isCompleteFor } from '../../clearing/day-result.ts';
import type { Context } from '../../clearing/market.ts';
import { holderOf, overlap } from '../../clearing/members/holder.ts';
import { usageWarningPct } from '../../clearing/notices/warning-parameters.ts';
import { type Progress, RELEASE_KINDS, reasonIn } from '../../clearing/releases/progress.ts';
import { accountOnLetters } from '../../controls/payments.ts';
import { groupBy, memoize } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import type { Day } from '../../core/day.ts';
import { sha256 } from '../../core/digest.ts';
import type { Currency, Money } from '../../core/money.ts';
import { Recent } from '../../core/recent.ts';
import type { Text } from '../../core/text.ts';
import type { Moment } from '../../core/time.ts';
import { changesAhead } from '../../ledger/announcements/schedule.ts';
import type { Concluded } from '../../ledger/conclude.ts';
import { type Statement, statementsOf } from '../../reports/statement/statement.ts';
import type { Blobs, Store } from '../../storage/ports.ts';
import { type BlobKey, blobKeyOf, getBlob, putBlob } from '../../storage/records.ts';
import { type BookDay, runAt } from './book.ts';
import { type Affairs, affairsOf } from './member-affairs.ts';

// A run also stores its result in small groups of members. One member's page then reads one group, and the next run of
// the day can tell whose statement has changed.

/** All that a run found of one member. Nothing in it names another. */
export interface MemberDay extends Statement {
  readonly date: Day;
  readonly currency: Currency;
  readonly isComplete: boolean;
  /** Which of its accounts lack data. Left out, `isComplete` speaks for them all. */
  readonly incomplete?: readonly string[];
  readonly isUnderReview: boolean;
  /** The use of collateral above which it is warned. */
  readonly warningPct?: string;
  readonly releases: readonly Release[];
  /** The days ahead on which its parameters change. Left out where there are none. */
  readonly changesOn?: readonly Day[];
  /** Left out where it has none, and by runs of an earlier release. */
  readonly affairs?: Affairs;
}

/** What the markets publish of a release request. The clearing houses name an account, and AGCS an item. */
export interface Release {
  readonly id: string;
  readonly member: string;
  readonly account?: string;
  readonly requestedOn?: Day;
  readonly guarantee?: string | null;
  readonly collateral?: string;
  readonly decision: string;
  readonly reason?: string;
  /** The reason, for any language. */
  readonly words?: Text;
  readonly allowedOn?: Day;
  readonly returnOn: Day | null;
  readonly amount: Money | null;
  readonly amountToReturn?: Money | null;
  readonly quantityMwh?: string | null;
  readonly quantityToReturnMwh?: string | null;
}

export interface MemberIndex {
  readonly groups: readonly BlobKey[];
  /** Where members pay. */
  readonly account?: BankAccount;
  /** It is here, and not in the groups, since it differs with every run. */
  readonly asOf?: Moment;
}

const GROUP_MEMBERS = 20;

const groupOf = (member: string, groups: number): number => Number.parseInt(sha256(member).slice(0, 8), 16) % groups;

/** A result has a refusal's reason in English alone. The ledger also has the facts that it was worded from. */
function withWords(releases: readonly Release[], context: Context | undefined): readonly Release[] {
  if (!context || !releases.some(({ reason }) => reason)) return releases;
  const stem = (reason = ''): string => reason.replace(/\.$/, '');
  const terms = context.ledger.commitments.flatMap((one) =>
    RELEASE_KINDS.includes(one.kind) ? (one.terms as Progress) : [],
  );
  const words = new Map(terms.map((one) => [stem(one.reason), reasonIn(one)]));
  return releases.map((release) => (release.reason ? { ...release, words: words.get(stem(release.reason)) } : release));
}

function memberDaysOf(result: DayResult, context?: Context, otherCover?: readonly Requirement[]): MemberDay[] {
  const { date, currency, reviews = [] } = result;
  const { releases = [] } = result.sections as { releases?: MemberDay['releases'] };
  const own = groupBy(withWords(releases, context), ({ member }) => member);
  const affairs = affairsOf(result, otherCover);
  const ahead = context && changesAhead(context);
  const doubted = reviews.flatMap(restrainedBy);
  return [...statementsOf(result).values()].map((statement) => {
    const whole = { member: statement.member, account: null };
    const isComplete = isCompleteFor(result, whole);
    const incomplete = statement.requirements.filter((row) => !isCompleteFor(result, row)).map(holderOf);
    const changesOn = ahead?.(statement.member);
    return {
      ...{ ...statement, date, currency, releases: own.get(statement.member) ?? [] },
      warningPct: context?.parameters.text(usageWarningPct, whole).value,
      changesOn: changesOn?.length ? changesOn : undefined,
      affairs: affairs.get(statement.member),
      isComplete,
      incomplete: isComplete && incomplete.length === 0 ? undefined : incomplete,
      isUnderReview: doubted.some((holder) => overlap(holder, whole)),
    };
  });
}

/** Writes the groups that differ from those of the day's earlier run, and says which members do. */
export async function writeMemberDays(
  blobs: Blobs,
  context: Context,
  { result, otherCover }: Pick<Concluded, 'result' | 'otherCover'>,
  earlier: BlobKey | undefined,
): Promise<{ key: BlobKey; changed: Set<string> }> {
  const prefix = `runs/${result.market}/members`;
  const days = memberDaysOf(result, context, otherCover);
  const count = Math.max(1, Math.ceil(days.length / GROUP_MEMBERS));
  const grouped = groupBy(days, ({ member }) => groupOf(member, count));
  const before = earlier ? (await getBlob<MemberIndex>(blobs, earlier)).groups : [];
  const changed = new Set<string>();
  const groups = await mapLimit([...Array(count).keys()], 16, async (index) => {
    const [group, old] = [grouped.get(index) ?? [], before[index]];
    if (old && old === blobKeyOf(prefix, group)) return old;
    const known = new Set((old ? await getBlob<MemberDay[]>(blobs, old) : []).map((day) => JSON.stringify(day)));
    for (const day of group) if (known.size === 0 || !known.has(JSON.stringify(day))) changed.add(day.member);
    return putBlob(blobs, prefix, group);
  });
  return {
    key: await putBlob(blobs, prefix, {
      groups,
      account: accountOnLetters(context),
      asOf: result.asOf,
    } satisfies MemberIndex),
    changed,
  };
}

const CACHED_GROUPS = 300;
const cacheOf = memoize((_: Blobs) => ({
  indexes: new Recent<MemberIndex>(CACHED_GROUPS),
  groups: new Recent<readonly MemberDay[]>(CACHED_GROUPS),
  whole: new Recent<readonly MemberDay[]>(1),
}));

/** Undefined if the run does not know the member. */
export async function readMemberDay({ blobs, table }: Store, market: string, day: BookDay, member: string) {
  const cache = cacheOf(blobs);
  const key = day.members;
  const index = key ? await cache.indexes.recall(key, () => getBlob<MemberIndex>(blobs, key)) : undefined;
  const group = index?.groups[groupOf(member, index.groups.length)];
  // Format 1 has only the whole result.
  const fromResult = async () =>
    memberDaysOf(await getBlob<DayResult>(blobs, (await runAt(table, market, day.revision))?.result ?? ''));
  const days = group
    ? await cache.groups.recall(group, () => getBlob<MemberDay[]>(blobs, group))
    : await cache.whole.recall(`${market} ${day.revision}`, fromResult);
  const found = days.find((one) => one.member === member);
  return found && { ...found, account: index?.account, asOf: index?.asOf };
}
