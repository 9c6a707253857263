import type { Log } from '../../storage/log.ts';
import { closingsLog } from '../close/log.ts';
import { dropsLog } from '../ingest/catalog.ts';
import { runsLog } from '../run/book.ts';
import { alertsLog } from './alerts.ts';

/** Every log that posts letters for these markets. Alerts come last, since sending the others can raise one. */
export const mailLogs = (markets: readonly string[]): Log[] => [
  ...markets.flatMap((market): Log[] => [dropsLog(market), runsLog(market), closingsLog(market)]),
  alertsLog,
];
