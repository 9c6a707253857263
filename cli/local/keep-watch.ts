import { existsSync } from 'node:fs';
import type { Market } from '../../shared/clearing/market.ts';
import { localTime } from '../../shared/core/time.ts';
import { issueDue } from '../../shared/desk/closing/issue.ts';
import type { Fault } from '../../shared/desk/faults.ts';
import { closeDue } from '../../shared/jobs/close/by-schedule.ts';
import { readRegister, unissuedIn } from '../../shared/jobs/close/log.ts';
import { catalogHead, readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { checkCalls, runAfterDrop, runMissed } from '../../shared/jobs/run/cycle.ts';
import { runAgain } from '../../shared/jobs/run/enter-and-run.ts';
import { lastCallCheck, lastScheduledDate } from '../../shared/jobs/run/occasions.ts';
import { mailFirst, publishAfterMail } from '../../shared/jobs/run/publish-after-mail.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { noProgress } from '../output/progress.ts';
import { longestWaitMs, STILL_GROWING, watchArrivals } from './arrivals.ts';
import { readStamps } from './changed-files.ts';
import { type Addresses, writeMail } from './local-mail.ts';
import { markLostPages } from './lost-pages.ts';
import { isLostFolder, type PlacedFile, placeFiles } from './place-files.ts';
import { scanFolder } from './scan-folder.ts';
import type { OpenStore } from './state-folder.ts';
import { takeFolder } from './take-folder.ts';
import { watchFault } from './watch-note.ts';

export interface Watch {
  readonly store: OpenStore;
  readonly folder: string;
  readonly state: string;
  readonly addresses: Addresses;
  readonly by: string;
  /** Without it, only a change of the files makes a run. */
  readonly schedule: boolean;
  /** How long a file must stay as it is to be taken for whole. */
  readonly settleMs: number;
}

const SWEEP_MS = 60_000;
/** How long the papers of a closed period may keep a run waiting. */
const PAPERS_MS = 20_000;
const RETRY_MS = 10_000;
const NO_FOLDER = 'The folder of drops cannot be read, so no run is made';
const BACK_EMPTY =
  'It has come back without any drop, like a share that is not mounted. Mount it, or put a drop in it, and Ballast goes on by itself.';

/** How far the watch has come with a market. */
interface Standing {
  readonly market: Market;
  /** The files when they were last taken in. */
  taken?: string;
  /** Since when it has waited for files that are arriving. */
  waitingSince?: number;
  /** Its catalog's revision before files came that have not had their run. */
  ranWith?: number;
  /** The run after which the schedule last looked for a period to close. */
  closedAfter?: number;
  /** The path of its folder, from when that could not be read until it is put right. */
  lostAt?: string;
}

const signatureOf = (files: readonly PlacedFile[]): string =>
  files.map(({ path, stamp, arrivingSince, problem }) => (arrivingSince ? path : path + (problem ?? stamp))).join('\n');

/** What a stack's triggers, schedules and sweeps do. Call `look` often: it does what is due, and gives what is failing. */
export function keepWatch({ folder, state, by, schedule, addresses, settleMs, ...watch }: Watch) {
  const store = mailFirst(watch.store);
  const { clock } = store;
  const arrivals = watchArrivals(clock, settleMs);
  const standings = MARKETS.map((market): Standing => ({ market }));
  const names = MARKETS.map(({ name }) => name);
  const swept = { at: -Infinity, signature: '' };
  let faults: Fault[] = [];
  // An empty folder alone is no fault: drops may be cleared away once they are taken in.
  let wasLost = false;

  /** Without the folder no run is made: a member could be found overdue whose payment is in it. */
  function scan(): { files?: PlacedFile[]; error?: unknown; signature: string } {
    try {
      const files = arrivals(placeFiles(scanFolder(folder, state)).placed);
      if (files.length > 0) wasLost = false;
      return { files, signature: signatureOf(files) };
    } catch (error) {
      wasLost = true;
      return { error, signature: 'no folder' };
    }
  }

  /** A catalog that cannot be read counts, so that the doubt keeps the fault and the mail is still tried. */
  const hasHadDrops = (market: string): Promise<boolean> =>
    readCatalog(store, market).then(
      ({ files }) => files.some(({ latest }) => latest.sha256),
      () => true,
    );

  /** As `scan`, but a folder that was lost and is back empty is still lost. */
  async function scanMounted(): Promise<ReturnType<typeof scan>> {
    const scanned = scan();
    if (!scanned.files || !wasLost) return scanned;
    wasLost = (await Promise.all(names.map(hasHadDrops))).includes(true);
    return wasLost ? { error: new Error(BACK_EMPTY), signature: scanned.signature } : scanned;
  }

  /** Throws while a market's own folder is lost, which stops its runs for the same reason. */
  async function checkOwnFolder(standing: Standing, own: readonly PlacedFile[]): Promise<void> {
    const { market, lostAt } = standing;
    const lost = own.find(isLostFolder);
    const isBackEmpty = lostAt && own.length === 0 && existsSync(lostAt) && (await hasHadDrops(market.name));
    standing.lostAt = isBackEmpty ? lostAt : lost?.path;
    if (!standing.lostAt) return;
    // The files that come back must get their whole wait.
    standing.waitingSince = undefined;
    throw new Error(`Its folder ${market.name}/ is lost. ${lost?.problem ?? BACK_EMPTY}`);
  }

  /** False while the market waits: the trades of a transfer must not be run without the deposits that follow them. */
  async function takeIn(standing: Standing, found: readonly PlacedFile[]): Promise<boolean> {
    const { market } = standing;
    const now = clock.now();
    const catalog = await readCatalog(store, market.name);
    const reported = new Set(catalog.files.flatMap(({ name, unreadable }) => (unreadable ? name : [])));
    const stamps = found.some(({ arrivingSince }) => arrivingSince) && (await readStamps(store.blobs, market.name));
    const isNew = (file: PlacedFile): boolean =>
      Boolean(stamps && file.arrivingSince && !stamps.has(file.path + file.stamp));
    if (found.some((file) => isNew(file) && !reported.has(file.name))) {
      standing.waitingSince ??= now;
      if (now - standing.waitingSince < longestWaitMs(settleMs)) return false;
    }
    standing.waitingSince = undefined;
    // The wait is over. A file that has only just come is left for the next run, and one that does not end is reported.
    const files = found.map((file): PlacedFile => {
      const { arrivingSince = now, ...whole } = file;
      if (!isNew(file)) return whole;
      return now - arrivingSince > settleMs ? { problem: STILL_GROWING, ...whole } : file;
    });
    if (standing.taken === undefined) await markLostPages(store, market.name);
    if (signatureOf(files) === standing.taken && reported.size === 0) return true;
    standing.ranWith ??= catalog.revision;
    await takeFolder(store, { files, markets: [market], date: localTime(now, market.timeZone).day, by }, noProgress);
    standing.taken = signatureOf(files);
    return true;
  }

  async function advance(standing: Standing): Promise<void> {
    const { market, ranWith = Infinity } = standing;
    if (schedule) {
      const now = clock.now();
      while (await runMissed(store, market, lastScheduledDate(market, now)));
      await runAfterDrop(store, market);
      await checkCalls(store, market, lastCallCheck(market, now));
    } else if ((await catalogHead(store, market.name)).revision > ranWith) await runAgain(store, market, by);
    standing.ranWith = undefined;
  }

  /** A period becomes whole only by a run. */
  async function closeIfDue(standing: Standing): Promise<void> {
    const { revision } = await readBook(store, standing.market.name);
    if (revision !== standing.closedAfter) await closeDue(store, standing.market);
    standing.closedAfter = revision;
  }

  /** No step that fails keeps another from being tried. */
  async function work(): Promise<Fault[]> {
    // An upload may have replaced a file while this waited for its turn.
    const { files, error, signature } = await scanMounted();
    swept.signature = signature;
    const found = files ? [] : [watchFault(null, NO_FOLDER, error)];
    const attempt = (market: string | null, what: string, step: () => Promise<unknown>) =>
      step().catch((cause) => found.push(watchFault(market, what, cause)));
    for (const standing of files ? standings : []) {
      const { market } = standing;
      const own = files?.filter((file) => file.market === market) ?? [];
      await attempt(market.name, `${market.title} cannot be run`, async () => {
        await checkOwnFolder(standing, own);
        if (await takeIn(standing, own)) await advance(standing);
        else found.push(...faults.filter((fault) => fault.market === market.name));
      });
    }
    await attempt(null, 'Mail cannot be sent', () => writeMail(store, names, addresses, noProgress));
    for (const { name, title } of MARKETS)
      await attempt(null, `The pages of ${title} cannot be made`, () => publishAfterMail(store, name));
    // Last, since a call must not wait for a statement. The next look mails them.
    for (const standing of schedule ? standings : [])
      await attempt(null, `A period of ${standing.market.title} cannot be closed`, () => closeIfDue(standing));
    for (const market of MARKETS)
      await attempt(null, `The papers of ${market.title} cannot be made`, async () => {
        if (!unissuedIn(await readRegister(store, market.name))) return;
        await issueDue(store, market, PAPERS_MS);
        swept.signature = 'papers';
      });
    return found;
  }

  return {
    async look(): Promise<readonly Fault[]> {
      const { signature } = scan();
      const pauseMs = faults.length > 0 ? RETRY_MS : SWEEP_MS;
      if (signature === swept.signature && clock.now() - swept.at < pauseMs) return faults;
      swept.signature = signature;
      faults = await store.inTurn(work).catch((error) => [watchFault(null, 'The state cannot be used', error)]);
      swept.at = clock.now();
      return faults;
    },
  };
}
