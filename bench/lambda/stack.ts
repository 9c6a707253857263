import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Setting } from '../../functions/support/setting.ts';
import type { FunctionName } from '../../infra/function-names.ts';
import type { RunTask } from '../../shared/aws/run-task.ts';
import { s3EventOf } from '../../shared/aws/s3-event.ts';
import type { DayResult } from '../../shared/clearing/day-result.ts';
import { isRun, runsLog } from '../../shared/jobs/run/book.ts';
import { lastEntry } from '../../shared/storage/log.ts';
import { getBlob } from '../../shared/storage/records.ts';
import { EMBEDDED_TABLE } from '../../test/support/embedded-table.ts';
import type { House } from '../data/house.ts';
import { type Measured, measure, succeeded } from '../support/measure.ts';
import { built } from '../support/setup.ts';
import { Meter } from './meter.ts';
import type { Answered, Invocation } from './runtime.ts';
import { DROPS_BUCKET, type Services, startServices } from './services.ts';

/** The stack's defaults. */
export const MEMORY_MB = {
  ingest: 3008,
  run: 3008,
  send: 512,
  feedback: 256,
  'order-check': 3008,
  operate: 3008,
  close: 3008,
  'set-aside': 1024,
  'adopt-bucket': 256,
  web: 3008,
};
export const TIMEOUT_SECONDS = {
  ingest: 900,
  run: 900,
  send: 600,
  feedback: 60,
  'order-check': 120,
  operate: 900,
  close: 900,
  'set-aside': 120,
  'adopt-bucket': 120,
  web: 120,
};

const SETTINGS: Partial<Record<Setting, string>> = {
  ...{ TABLE: EMBEDDED_TABLE, STATE_BUCKET: 'state', DROPS_BUCKET, LEASE_SECONDS: '960' },
  ...{ RUN_QUEUE: 'run', SEND_QUEUE: 'send', CLOSE_QUEUE: 'close', OWN_QUEUE: 'own', CONFIGURATION_SET: 'bench' },
  ...{ SENDER: 'clearing@ballast.example', OPERATOR: 'operator@ballast.example' },

  ...{ SEND_RATE: '1000', SENDERS: '1', DEAD_LETTERS: 'dead', QUEUES: '{}' },
  RUN_TIMES: JSON.stringify({ enexclear: '17:00', alpex: '17:00' }),
};

const RUNTIME = fileURLToPath(new URL('runtime.ts', import.meta.url));

export type Invoked = Measured &
  Answered & { readonly name: FunctionName; readonly memory: number; readonly meter: Meter };

export const bundleOf = (name: FunctionName): string => built(`functions/${name}/index.mjs`);

/** The built handlers, each started cold in a process of its own against servers on 127.0.0.1. */
export class Stack {
  readonly services: Services;
  readonly #exchange: string;

  constructor(services: Services, folder: string) {
    this.services = services;
    this.#exchange = join(folder, 'invocations.json');
  }

  /** A process that dies has no answers. */
  async attempt(name: FunctionName, invocations: readonly Invocation[]): Promise<Invoked> {
    const memory = MEMORY_MB[name];
    const meter = new Meter();
    this.services.meter = meter;
    writeFileSync(this.#exchange, JSON.stringify(invocations));
    // As Lambda's own Node is started.
    const heap = [
      `--max-semi-space-size=${Math.floor(memory / 20)}`,
      `--max-old-space-size=${Math.ceil(memory * 0.9)}`,
    ];
    const measured = await measure([process.execPath, ...heap, RUNTIME, bundleOf(name), this.#exchange], {
      ...SETTINGS,
      ...{ AWS_ENDPOINT_URL: this.services.endpoint, AWS_REGION: 'us-east-1', AWS_EC2_METADATA_DISABLED: 'true' },
      ...{ AWS_ACCESS_KEY_ID: 'bench', AWS_SECRET_ACCESS_KEY: 'bench' },
      ...{ AWS_CONFIG_FILE: '/dev/null', AWS_SHARED_CREDENTIALS_FILE: '/dev/null' },
    });
    const answered: Answered =
      measured.status === 0 ? JSON.parse(readFileSync(this.#exchange, 'utf8')) : { loadMs: 0, answers: [] };
    const seconds = answered.answers.reduce((ms, answer) => ms + answer.ms, answered.loadMs) / 1000;
    meter.add('invocations', invocations.length).add('gbSeconds', (seconds * memory) / 1024);
    return {
      ...measured,
      ...answered,
      name,
      memory,
      meter: meter.add('logBytes', measured.stdout.length + measured.stderr.length),
    };
  }

  /** Gives a function one queue message for each invocation. */
  async deliver(name: FunctionName, bodies: readonly string[], now: number): Promise<Invoked> {
    const invocations = bodies.map((body, index) => ({ event: sqsEvent(body), now: now + index }));
    return worked(await this.attempt(name, invocations));
  }

  async upload({ folder }: House, paths: readonly string[], now: number): Promise<Invoked> {
    const bodies = paths.map((path) => {
      const key = relative(dirname(folder), path).replaceAll('\\', '/');
      this.services.drops.set(key, { path, time: new Date(now) });
      return s3EventOf({ bucket: DROPS_BUCKET, key });
    });
    const invoked = await this.deliver('ingest', bodies, now);
    for (const path of paths) invoked.meter.add('s3Writes').add('s3Bytes', statSync(path).size);
    return invoked;
  }

  /** Has the run function do these tasks, each at its own time. */
  async run(tasks: readonly (readonly [RunTask, number])[]): Promise<Invoked> {
    return worked(await this.attempt('run', tasks.map(taskInvocation)));
  }

  async latestResult(market: string): Promise<DayResult> {
    const entry = await lastEntry(this.services.table, runsLog(market));
    const blobs = { get: async (key: string) => this.services.objects.get(key), put: async () => {} };
    return getBlob<DayResult>(blobs, entry && isRun(entry.data) ? entry.data.result : '');
  }
}

const sqsEvent = (body: string) => ({
  Records: [{ messageId: '1', receiptHandle: '1', body, attributes: { ApproximateReceiveCount: '1' } }],
});

const taskInvocation = ([task, now]: readonly [RunTask, number]): Invocation => ({
  event: sqsEvent(JSON.stringify(task)),
  now,
});

export function worked(invoked: Invoked): Invoked {
  const failed = succeeded(invoked).answers.some(({ result }) => JSON.stringify(result).includes('itemIdentifier'));
  if (failed) throw new Error(`The ${invoked.name} function failed:\n${invoked.stderr}`);
  return invoked;
}

export async function withStack<T>(folder: string, use: (stack: Stack) => Promise<T>): Promise<T> {
  const services = await startServices();
  return use(new Stack(services, folder)).finally(services.close);
}
