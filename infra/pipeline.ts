import { Duration } from 'aws-cdk-lib';
import type { Construct } from 'constructs';
import { allow, readingDrops } from './access.ts';
import type { Alarms } from './alarms.ts';
import type { Settings } from './config.ts';
import { Mail } from './mail.ts';
import type { Storage } from './storage.ts';
import { WorkQueue } from './work-queue.ts';

/** One sender manages about five letters a second, and Lambda takes no limit below two. */
const sendersFor = (sendRate: number): number => Math.min(Math.max(Math.ceil(sendRate / 4), 2), 20);

export const runTimesOf = ({ timetables }: Pick<Settings, 'timetables'>): string =>
  JSON.stringify(Object.fromEntries(timetables.map(({ market, runTime }) => [market.name, runTime])));

/** Upload → ingest → run → send → feedback: the queues, and the function behind each. */
export function addPipeline(
  scope: Construct,
  { timetables, memoryMb, sender, operator, sendRate, paused, requireTls, reservedConcurrency }: Settings,
  { alarms, ...common }: { bundles: string; storage: Storage; alarms: Alarms },
) {
  const senders = sendersFor(sendRate);
  const each = { alarms, reserve: reservedConcurrency !== undefined };
  const ingest = new WorkQueue(scope, 'Ingest', {
    atStake: 'An upload has not been taken in, so margins are being worked out without it.',
    // Files of one market commit one after the other, so more would only wait.
    ...{ ...each, timeout: Duration.minutes(15), attempts: 5, concurrency: 4 },
  });
  const setAside = new WorkQueue(scope, 'SetAside', {
    atStake: 'An upload has failed, and its market does not know of it yet.',
    // Some nine hours of attempts: what stopped ingest may be an outage of the table.
    ...{ ...each, timeout: Duration.minutes(2), attempts: 40, concurrency: 2, deadLetters: ingest.deadLetters },
  });
  ingest.failBy(setAside);
  const run = new WorkQueue(scope, 'Run', {
    atStake: 'A run has not been made, so calls may be late, or stand against members who have paid.',
    // The delay lets a burst of uploads be taken in, so that its first run sees them all and the rest find nothing new.
    ...{ ...each, paused, timeout: Duration.minutes(15), attempts: 5, fifo: true, delay: Duration.seconds(30) },
    concurrency: Math.max(timetables.length, 2),
  });
  const close = new WorkQueue(scope, 'Close', {
    atStake: 'A period has not been closed, or its statements have not been made.',
    // A task that is re-driven goes by the run queue, which passes it on.
    ...{ ...each, paused, timeout: Duration.minutes(15), attempts: 5, fifo: true, deadLetters: run.deadLetters },
    concurrency: 2,
  });
  const send = new WorkQueue(scope, 'Send', {
    atStake: 'Letters have not gone out, and the deadlines in them are running.',
    // The pauses between attempts must add up to more than the lease of a sender that has died.
    ...{ ...each, paused, timeout: Duration.minutes(10), attempts: 7, concurrency: senders },
  });
  const feedback = new WorkQueue(scope, 'Feedback', {
    atStake: 'A bounce has not been reported, so a member may not know of a call.',
    ...{ ...each, timeout: Duration.minutes(1), attempts: 10, concurrency: 2 },
  });
  const mail = new Mail(scope, 'Mail', feedback, requireTls);
  common.storage.announceDrops(ingest.queue);

  const { drops } = common.storage;
  const SEND_QUEUE = send.queue.queueUrl;
  const RUN_TIMES = runTimesOf({ timetables });
  const environment = { DROPS_BUCKET: drops.bucketName, RUN_QUEUE: run.queue.queueUrl, SEND_QUEUE, RUN_TIMES };
  const filing = () => [...readingDrops(common.storage), run.sendMessage, send.sendMessage];
  ingest.workWith({
    ...common,
    name: 'ingest',
    description: 'Checks an upload, and commits its rows',
    memoryMb,
    environment,
    statements: filing(),
  });
  setAside.workWith({
    ...common,
    name: 'set-aside',
    description: "Makes a failed upload's market incomplete, and passes it on to the dead letters",
    memoryMb: 1024,
    environment: { ...environment, DEAD_LETTERS: ingest.deadLetters.queueUrl },
    statements: [...filing(), allow(['sqs:SendMessage'], [ingest.deadLetters.queueArn])],
  });
  const runner = run.workWith({
    ...common,
    name: 'run',
    description: "Works out a market's margins, calls, letters and pages",
    memoryMb,
    environment: { SEND_QUEUE, RUN_TIMES, CLOSE_QUEUE: close.queue.queueUrl },
    statements: [send.sendMessage, close.sendMessage],
  });
  const closer = close.workWith({
    ...common,
    name: 'close',
    description: 'Closes the periods that are due, and makes their statements and papers',
    memoryMb,
    environment: { SEND_QUEUE, RUN_TIMES },
    statements: [send.sendMessage],
  });
  send.workWith({
    ...common,
    name: 'send',
    description: 'Sends a batch of letters',
    memoryMb: 512,
    environment: {
      SEND_QUEUE,
      SENDER: sender,
      OPERATOR: operator.join(','),
      SEND_RATE: String(sendRate),
      SENDERS: String(senders),
      CONFIGURATION_SET: mail.configurationSetName,
    },
    statements: [mail.sendAs(sender), send.sendMessage],
  });
  feedback.workWith({
    ...common,
    name: 'feedback',
    description: 'Records what became of a letter, and tells the operator if it is late or lost',
    memoryMb: 256,
    environment: { SEND_QUEUE },
    statements: [send.sendMessage],
  });
  return { writers: [runner, closer], ingest, run, send, feedback };
}
