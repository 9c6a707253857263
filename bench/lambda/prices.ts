import type { Meter, Unit } from './meter.ts';

const MILLION = 1e6;
const GB = 2 ** 30;

/** AWS's list prices for us-east-1, in US dollars for one unit, with no free tier. docs/technical/performance.md gives their source. */
const PRICES = {
  Lambda: { invocations: 0.2 / MILLION, gbSeconds: 0.0000133334 },
  'S3 requests': { s3Writes: 5 / MILLION, s3Reads: 0.4 / MILLION },
  'DynamoDB requests': { writeUnits: 0.625 / MILLION, readUnits: 0.125 / MILLION },
  SQS: { sqsRequests: 0.5 / MILLION },
  SES: { mails: 100 / MILLION, mailBytes: (0.12 + 0.09) / GB },
  Logs: { logBytes: 0.5 / GB },
  // Twelve months of what one month writes. The table's price includes its point-in-time recovery.
  'Storage, after a year': { s3Bytes: (12 * 0.023) / GB, tableBytes: (12 * (0.25 + 0.2)) / GB },
} satisfies Record<string, Partial<Record<Unit, number>>>;

export const ALARM_MONTH = 0.1;
export const METRIC_MONTH = 0.3;

/** What each service charges for what a meter has counted. */
export function chargesFor(meter: Meter): Map<string, number> {
  return new Map(
    Object.entries(PRICES).map(([service, prices]) => [
      service,
      Object.entries(prices).reduce((dollars, [unit, price]) => dollars + meter.get(unit as Unit) * price, 0),
    ]),
  );
}
