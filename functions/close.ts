import { runTask } from '../shared/aws/run-task.ts';
import { MINUTE_MS } from '../shared/core/time.ts';
import { issueDue } from '../shared/desk/closing/issue.ts';
import { closeDue } from '../shared/jobs/close/by-schedule.ts';
import { closingsLog } from '../shared/jobs/close/log.ts';
import { unsentBatches } from '../shared/jobs/send/outbox.ts';
import { configuredMarkets } from './support/markets.ts';
import { post, queueHandler } from './support/queue-handler.ts';
import { store } from './support/store.ts';
import { logger } from './support/telemetry.ts';

const markets = configuredMarkets();

/** No piece is begun after this, so that the last has time to end. The next sweep asks for the rest. */
const WORKING_MS = 8 * MINUTE_MS;

/** Closes the periods that are due, and makes the papers of those that are closed. */
export const handler = queueHandler(runTask, async (task) => {
  const started = store.clock.now();
  for (const market of markets.filter(({ name }) => name === task.market)) {
    logger.appendKeys({ market: market.name });
    await closeDue(store, market);
    const isDone = await issueDue(store, market, started + WORKING_MS - store.clock.now());
    logger.info('Closing worked', { isDone });
    await post(await unsentBatches(store.table, closingsLog(market.name)));
  }
});
