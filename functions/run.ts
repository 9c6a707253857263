import { enqueue } from '../shared/aws/queues.ts';
import { probeTask, type RunTask, runMessage, runTask } from '../shared/aws/run-task.ts';
import type { Market } from '../shared/clearing/market.ts';
import { epochMs, localTime, MINUTE_MS } from '../shared/core/time.ts';
import { nextToClose } from '../shared/jobs/close/due.ts';
import { readRegister, unissuedIn } from '../shared/jobs/close/log.ts';
import { readBook, runsLog } from '../shared/jobs/run/book.ts';
import { catchUp, checkCalls, runAfterDrop, runScheduled } from '../shared/jobs/run/cycle.ts';
import { lastScheduledDate } from '../shared/jobs/run/occasions.ts';
import { publishAbandoned } from '../shared/jobs/run/publish.ts';
import type { Run } from '../shared/jobs/run/run.ts';
import { alertsLog } from '../shared/jobs/send/alerts.ts';
import { mailLogs } from '../shared/jobs/send/mail-logs.ts';
import { batchesOf, unsentBatches } from '../shared/jobs/send/outbox.ts';
import { configuredMarkets } from './support/markets.ts';
import { post, queueHandler, sqs } from './support/queue-handler.ts';
import { leaseMs, setting } from './support/setting.ts';
import { store } from './support/store.ts';
import { logger, measure } from './support/telemetry.ts';

const markets = configuredMarkets();

/** By then a later sweep is in the queue, and a backlog of them would only keep the daily run waiting. */
const SWEEP_STALE_MS = 15 * MINUTE_MS;
/** A younger batch is most likely still in the send queue. */
const REQUEUE_AFTER_MS = 10 * MINUTE_MS;

class UnknownMarketError extends Error {
  override name = 'UnknownMarketError';
}

export const handler = queueHandler(runTask.or(probeTask), async (task, attempt) => {
  if (task.task === 'probe') return post(await unsentBatches(store.table, alertsLog));
  const market = markets.find(({ name }) => name === task.market);
  if (!market) throw new UnknownMarketError();
  logger.appendKeys({ market: market.name, task: task.task });
  const run = await perform(market, task);
  if (run) {
    const { revision, entry, committed, result } = run;
    logger.info('Run done', {
      date: result.date,
      revision,
      committed,
      status: result.status,
      calls: result.calls.length,
    });
    if (committed) measure('RunsCommitted', 1, market.name);
    await post(batchesOf(runsLog(market.name), revision, entry));
  } else if (attempt > 1) {
    // The attempt before may have committed its run, and stopped short of queueing the letters.
    await post(await unsentBatches(store.table, runsLog(market.name)));
  }
  await reportStanding(market);
  if (task.task === 'sweep') await publishAbandoned(store, market.name, leaseMs());
  await askToClose(market, run?.committed === true || task.task === 'close');
});

/** Another function closes periods and makes their papers, so that no run waits for it. A period becomes whole only by a run. */
async function askToClose({ name }: Market, hasRun: boolean): Promise<void> {
  const register = await readRegister(store, name);
  if (unissuedIn(register) || (hasRun && nextToClose((await readBook(store, name)).book, register)))
    await enqueue(sqs, setting('CLOSE_QUEUE'), [runMessage({ task: 'close', market: name })]);
}

async function perform(market: Market, task: RunTask): Promise<Run | undefined> {
  if (!('scheduledTime' in task)) return runAfterDrop(store, market);
  const scheduled = epochMs(task.scheduledTime);
  if (task.task === 'daily') return runScheduled(store, market, localTime(scheduled, market.timeZone).day);
  if (task.task === 'calls') return checkCalls(store, market, scheduled);
  if (store.clock.now() - scheduled > SWEEP_STALE_MS) return undefined;
  // Mail comes first: a run that keeps failing must not hold back the calls of an earlier one.
  await sweepMail(market);
  return catchUp(store, market);
}

async function sweepMail({ name }: Market): Promise<void> {
  const age = ({ postedAt }: { postedAt: string }): number => store.clock.now() - epochMs(postedAt);
  const unsent = (await Promise.all(mailLogs([name]).map((log) => unsentBatches(store.table, log)))).flat();
  const oldest = unsent.reduce((most, batch) => Math.max(most, age(batch)), 0);
  measure('OldestUnsentMinutes', Math.floor(oldest / MINUTE_MS));
  await post(unsent.filter((batch) => age(batch) >= REQUEUE_AFTER_MS));
}

/** The silence alarm needs a steady 1. It fires on 0 and on nothing at all, so it needs no working function. */
async function reportStanding(market: Market): Promise<void> {
  const { latest, days, reviews } = (await readBook(store, market.name)).book;
  const upToDate = latest !== null && latest.date >= lastScheduledDate(market, store.clock.now());
  measure('RunUpToDate', Number(upToDate), market.name);
  measure('MarketIncomplete', Number(days.at(-1)?.complete === false), market.name);
  measure('ReviewsOpen', reviews?.open ?? 0, market.name);
}
