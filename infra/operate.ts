import { Duration, Stack } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import type { Queues } from '../shared/aws/dead-letters.ts';
import { allow, ISSUING_TOKENS, readingDrops, statementsFor } from './access.ts';
import type { Settings } from './config.ts';
import { JobFunction } from './job-function.ts';
import { runTimesOf } from './pipeline.ts';
import type { Storage } from './storage.ts';

export const urlsOf = (queues: Record<keyof Queues, IQueue>): Queues =>
  Object.fromEntries(Object.entries(queues).map(([name, { queueUrl }]) => [name, queueUrl])) as Queues;

/** The function through which operators change the state, so that none of them needs to write to it. */
export function addOperate(
  scope: Construct,
  settings: Settings,
  queues: Record<keyof Queues, IQueue>,
  common: { bundles: string; storage: Storage },
  webOrigin?: string,
): IFunction {
  const { drops } = common.storage;
  const arnsOf = (ending: string) =>
    Object.entries(queues).flatMap(([name, queue]) => (name.endsWith(ending) ? queue.queueArn : []));
  return new JobFunction(scope, 'Operate', {
    ...common,
    name: 'operate',
    description: "Does what an operator asks, under the operator's own name",
    memoryMb: settings.memoryMb,
    timeout: Duration.minutes(15),
    reserved: settings.reservedConcurrency && 2,
    environment: {
      RUN_QUEUE: queues.BallastRunQueue.queueUrl,
      SEND_QUEUE: queues.BallastSendQueue.queueUrl,
      QUEUES: Stack.of(scope).toJsonString(urlsOf(queues)),
      DROPS_BUCKET: drops.bucketName,
      RUN_TIMES: runTimesOf(settings),
      ...(webOrigin && { WEB_ORIGIN: webOrigin }),
    },
    statements: [
      allow(['sqs:SendMessage'], arnsOf('Queue')),
      allow(['sqs:ReceiveMessage', 'sqs:DeleteMessage'], arnsOf('DeadLetters')),
      allow(['s3:ListBucketVersions'], [drops.bucketArn]),
      ...readingDrops(common.storage),
      ...(webOrigin ? statementsFor(ISSUING_TOKENS, common.storage) : []),
    ],
  }).lambda;
}
