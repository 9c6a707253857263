import type { Market } from '../../clearing/market.ts';
import { sortBy } from '../../core/collections.ts';
import { mapLimit } from '../../core/concurrency.ts';
import { type Day, type DayRange, within } from '../../core/day.ts';
import { closingsLog } from '../../jobs/close/log.ts';
import { dropsLog, type FileChange } from '../../jobs/ingest/catalog.ts';
import { isRun, runsLog } from '../../jobs/run/book.ts';
import type { Letter } from '../../mail/letter.ts';
import { entriesOf, type LogEntry } from '../../storage/log.ts';
import type { Store } from '../../storage/ports.ts';
import { getBlob } from '../../storage/records.ts';
import { accessEvents } from './access-events.ts';
import { alertEvents } from './alert-events.ts';
import { changedFigures } from './changed-figures.ts';
import { closingEvents } from './closing-events.ts';
import { decisionEvents, voidEvent } from './decision-events.ts';
import { enteredRows } from './entered-rows.ts';
import { type AuditEvent, fileEvents, noticeEvents, runEvent } from './events.ts';
import { postedBy, recipientOf } from './letters.ts';
import { type Narrowing, toMember, toWords } from './narrow.ts';

export interface AuditFilter {
  /** An event is in it by its business date, or by the UTC day on which it was committed. */
  readonly range: DayRange;
  readonly kinds?: readonly string[];
  /** A part of a file's name. */
  readonly file?: string;
  readonly reference?: string;
  readonly problems?: boolean;
  /** Words that must all occur. */
  readonly search?: string;
}

/** The markets to list, each with the one member whose events are wanted, if there is one. */
export type AuditScope = ReadonlyMap<Market, string | undefined>;

const COMMITS_AT_ONCE = 4;

/** The logs of drops, runs, alerts and access, and the deliveries of their letters, as one list in order of time. */
export async function auditTrail(store: Store, scope: AuditScope, filter: AuditFilter): Promise<AuditEvent[]> {
  const events: AuditEvent[][] = [];
  for (const [{ name }, member] of scope) events.push(await marketEvents(store, name, member, filter));
  events.push(await alertEvents(store, [...scope.keys()], (entry) => inRange(filter, entry)));
  events.push(
    await accessEvents(
      store,
      [...scope.keys()].map(({ name }) => name),
      (entry) => inRange(filter, entry),
    ),
  );
  const members = new Map<string | null, Narrowing>();
  for (const [market, member] of scope)
    if (member !== undefined) members.set(market.name, await toMember(store, market, member));
  const { kinds, file, reference, problems, search = '' } = filter;
  const wanted = (event: AuditEvent): boolean =>
    (!kinds || kinds.includes(event.kind)) &&
    (file === undefined || event.file?.includes(file) === true) &&
    (reference === undefined || event.reference === reference) &&
    (!problems || event.problem);
  const [ofWords, ofAll]: [Narrowing, Narrowing] = [toWords(search), (event) => (members.size > 0 ? undefined : event)];
  const narrowed = events
    .flat()
    .filter(wanted)
    .flatMap((event) => (members.get(event.market) ?? ofAll)(event) ?? [])
    .flatMap((event) => ofWords(event) ?? []);
  // Times are to the second. The sort is stable, so within one second each market keeps the order of its commits.
  return sortBy(narrowed, ({ at }) => at);
}

const inRange = ({ range }: AuditFilter, { at }: LogEntry, date?: Day): boolean =>
  within(at.slice(0, 10), range) || (date !== undefined && within(date, range));

async function marketEvents(
  store: Store,
  market: string,
  member: string | undefined,
  filter: AuditFilter,
): Promise<AuditEvent[]> {
  const drops = await entriesOf(store.table, dropsLog(market));
  const log = await entriesOf(store.table, runsLog(market));
  const runs = log.flatMap(({ revision, data }) => (isRun(data) ? { revision, data } : []));
  const standing = new Map(runs.map(({ revision, data }) => [data.inputs.date, revision]));
  const notices = async (entry: LogEntry, date?: Day): Promise<AuditEvent[]> => {
    if (filter.file !== undefined || filter.kinds?.includes('notice') === false) return [];
    const addressed = (letter: Letter) => member === undefined || recipientOf(letter) === member;
    const posted = await postedBy(store, entry, addressed);
    return posted.flatMap((letter) => noticeEvents({ at: entry.at, market, date }, letter));
  };
  const commits = [
    ...drops
      .filter(({ data }) => inRange(filter, data))
      .map(({ revision, data }) => ({
        filesRevision: revision,
        revision: 0,
        async events() {
          const changes = await getBlob<FileChange[]>(store.blobs, data.changes);
          const files = await mapLimit(changes, 16, async (change) =>
            fileEvents(market, data.at, revision, change, await enteredRows(store.blobs, change)),
          );
          return [...files.flat(), ...(await notices(data))];
        },
      })),
    ...runs
      .filter(({ data }) => inRange(filter, data, data.inputs.date))
      .map(({ revision, data }) => ({
        filesRevision: data.inputs.catalog.revision,
        revision,
        async events() {
          const last = standing.get(data.inputs.date) ?? revision;
          const run = runEvent(market, { revision, entry: data }, last > revision ? last : null);
          const changes = filter.kinds?.includes('run') === false ? [] : await changedFigures(store.blobs, data);
          return [
            ...(await decisionEvents(store.blobs, market, { revision, entry: data })),
            { ...run, changes },
            ...(await notices(data, data.inputs.date)),
          ];
        },
      })),
    ...log.flatMap(({ revision, data }) =>
      isRun(data) || !inRange(filter, data)
        ? []
        : {
            filesRevision: runs.findLast((run) => run.revision < revision)?.data.inputs.catalog.revision ?? 0,
            revision,
            events: async () => [voidEvent(market, data), ...(await notices(data))],
          },
    ),
    ...(await entriesOf(store.table, closingsLog(market)))
      .filter(({ data }) => inRange(filter, data))
      .map(({ revision, data }) => ({
        filesRevision: Infinity,
        revision,
        events: async () => [...closingEvents(market, data), ...(await notices(data))],
      })),
  ];
  const inOrder = sortBy(
    commits,
    ({ filesRevision }) => filesRevision,
    ({ revision }) => revision,
  );
  return (await mapLimit(inOrder, COMMITS_AT_ONCE, (commit) => commit.events())).flat();
}
