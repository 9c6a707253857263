import { CreateBucketCommand, ListObjectsV2Command, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { expect, onTestFinished } from 'vitest';
import { csv } from '../../../examples/generate/invent.ts';
import { awsStore } from '../../../shared/aws/aws-store.ts';
import { sqsClient } from '../../../shared/aws/queues.ts';
import { s3Client } from '../../../shared/aws/s3-blobs.ts';
import { runsLog } from '../../../shared/jobs/run/book.ts';
import { entriesOf } from '../../../shared/storage/log.ts';
import { getBlob } from '../../../shared/storage/records.ts';
import { parseMail } from '../../support/desk.ts';
import { awsError, json, useGateway, xml } from './gateway.ts';
import { startLambda } from './lambda.ts';
import { denied } from './policy.ts';
import { createQueues, poller, queueLength } from './queues.ts';
import { sesSink } from './ses-sink.ts';
import { stsIdentities } from './sts.ts';
import { functionsOf, resolveTemplate, STACK } from './template.ts';
import { versionBucket } from './versioned-bucket.ts';

/**
 * Sets up what a synthesized stack describes on servers at 127.0.0.1. When the test ends, it fails if a function made a
 * request that its policy does not allow, or logged anything but JSON without an address.
 */
export async function localAws({ outdir, template }, start) {
  const gateway = await useGateway();
  const stack = resolveTemplate(template, gateway.endpoint);
  const { all, outputs } = stack;
  const functions = functionsOf(stack);
  const [s3, sqs, log, received] = [s3Client(), sqsClient(), [], sesSink(gateway)];
  const store = awsStore(outputs.BallastTable, outputs.BallastStateBucket);
  const send = (QueueUrl, MessageBody, more) => sqs.send(new SendMessageCommand({ QueueUrl, MessageBody, ...more }));
  const urlOf = (arn) => all('SQS::Queue').find(({ Arn }) => Arn === arn).Ref;
  let now = Date.parse(start);

  await createQueues(sqs, all('SQS::Queue'));
  const notifications = { held: undefined };
  for (const { Ref: Bucket, NotificationConfiguration } of all('S3::Bucket')) {
    await s3.send(new CreateBucketCommand({ Bucket }));
    for (const { Queue } of NotificationConfiguration?.QueueConfigurations ?? []) {
      versionBucket(
        gateway,
        Bucket,
        () => now,
        (event) => notifications.held?.push(event) ?? send(urlOf(Queue), event),
      );
      await send(urlOf(Queue), JSON.stringify({ Service: 'Amazon S3', Event: 's3:TestEvent', Time: start, Bucket }));
    }
  }
  gateway.use(
    ({ service }) => service === 'cloudformation',
    (request) => describeStack(request, outputs),
  );
  onTestFinished(async () => {
    expect(await denied(functions, gateway.requests)).toEqual([]);
    expect(log.filter((line) => !line.startsWith('{') || /\w@\w/.test(line))).toEqual([]);
  });

  const processes = new Map();
  /** Each `instance` is another process, as concurrent invocations are. */
  async function invoke(name, event, instance = 0) {
    const key = name + instance;
    if (!processes.has(key))
      processes.set(key, startLambda(outdir, functions.get(name), gateway.environment(name), log));
    return (await processes.get(key))(event, now);
  }
  stsIdentities(gateway);
  gateway.use(
    ({ service }) => service === 'lambda',
    ({ resources, http }) =>
      invoke([...functions.values()].find(({ Arn }) => Arn === resources[0]).name, JSON.parse(http.body)).then(
        json,
        (error) => ({
          ...json({ errorMessage: error.message }),
          headers: { 'x-amz-function-error': 'Unhandled', 'x-amzn-requestid': 'request' },
        }),
      ),
  );
  const { poll, revealFailed } = poller(sqs, invoke);

  /** Works until the queues of these functions are quiet, the earliest in the pipeline first. */
  async function settle(names = ['ingest', 'set-aside', 'run', 'feedback', 'send', 'close']) {
    for (const name of names) if (await poll(functions.get(name))) return settle(names);
  }

  let mailRead = 0;
  return {
    ...{ gateway, all, outputs, functions, store, received, log, notifications, invoke, send, settle },
    setTime(moment) {
      now = Date.parse(moment);
    },
    /** `{ 'ibex/members.csv': text or rows }`, a second apart. */
    async upload(files, { as = 'exporter', apartMs = 1000 } = {}) {
      const s3 = new S3Client({ credentials: { accessKeyId: as, secretAccessKey: 'test' } });
      for (const [Key, content] of Object.entries(files)) {
        const Body = Buffer.from(Array.isArray(content) ? csv(content) : content);
        await s3.send(new PutObjectCommand({ Bucket: outputs.BallastDropsBucket, Key, Body }));
        now += apartMs;
      }
    },
    /** What Scheduler does with a schedule, such as `IBEX: daily`. It is never early. */
    async fire(description, scheduled = now) {
      const { Target } = all('Scheduler::Schedule').find(({ Description }) => Description === description);
      const time = new Date(scheduled);
      now = Math.max(now, time.getTime());
      const body = Target.Input.replace('<aws.scheduler.scheduled-time>', time.toISOString().replace('.000', ''));
      await send(urlOf(Target.Arn), body, Target.SqsParameters);
    },
    /** One more attempt at what has failed. False if nothing had. */
    async retry() {
      const any = await revealFailed();
      await settle();
      return any;
    },
    length: (output) => queueLength(sqs, outputs[output]),
    newMail() {
      const fresh = received.slice(mailRead);
      mailRead = received.length;
      return Promise.all(fresh.map(async (sent) => ({ ...(await parseMail(sent.raw)), sent })));
    },
    async runs(market) {
      const entries = await entriesOf(store.table, runsLog(market));
      return Promise.all(entries.map(({ data }) => getBlob(store.blobs, data.result)));
    },
    async keys(Prefix) {
      const { Contents = [] } = await s3.send(new ListObjectsV2Command({ Bucket: outputs.BallastStateBucket, Prefix }));
      return Contents.map(({ Key }) => Key);
    },
    /** What the metric that an alarm watches has been, in order. */
    watchedBy(alarm) {
      const { Namespace, MetricName, Dimensions } = all('CloudWatch::Alarm').find(
        (a) => a.AlarmName === `${STACK}-${alarm}`,
      );
      const names = String(Dimensions.map(({ Name }) => Name).sort());
      const counts = (line) => (set) =>
        set.Namespace === Namespace &&
        set.Metrics.some(({ Name }) => Name === MetricName) &&
        set.Dimensions.some((keys) => String(keys.toSorted()) === names) &&
        Dimensions.every(({ Name, Value }) => line[Name] === Value);
      const lines = log.map((line) => JSON.parse(line));
      return lines.filter((line) => line._aws?.CloudWatchMetrics.some(counts(line))).map((line) => line[MetricName]);
    },
  };
}

function describeStack(request, outputs) {
  const { StackName } = request.input;
  if (StackName !== STACK) return awsError(request, 'ValidationError', `Stack with id ${StackName} does not exist`);
  const listed = Object.entries(outputs).map(
    ([key, value]) => `<member><OutputKey>${key}</OutputKey><OutputValue>${value}</OutputValue></member>`,
  );
  const stacks = `<Stacks><member><EnableTerminationProtection>true</EnableTerminationProtection><Outputs>${listed.join('')}</Outputs></member></Stacks>`;
  return xml(`<DescribeStacksResponse><DescribeStacksResult>${stacks}</DescribeStacksResult></DescribeStacksResponse>`);
}
