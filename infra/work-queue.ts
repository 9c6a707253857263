import { Duration, Validations } from 'aws-cdk-lib';
import type { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { type CfnQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { allow } from './access.ts';
import type { Alarms } from './alarms.ts';
import { JobFunction, type JobFunctionProps } from './job-function.ts';

const KEPT = { encryption: QueueEncryption.SQS_MANAGED, enforceSSL: true };

/** A queue for work that has failed, with an alarm that says what is at stake. */
export function deadLetterQueue(scope: Construct, alarms: Alarms, name: string, atStake: string, fifo?: true): Queue {
  const queue = new Queue(scope, 'DeadLetters', { ...KEPT, fifo, retentionPeriod: Duration.days(14) });
  Validations.of(queue).acknowledge({ id: 'AwsSolutions-SQS3', reason: 'This is itself a dead-letter queue.' });
  alarms.whenAny(
    `${name}DeadLetters`,
    queue.metricApproximateNumberOfMessagesVisible(),
    `${atStake} Read the log, put the cause right, and run "ballast redrive" within ten days.`,
  );
  return queue;
}

export interface WorkQueueProps {
  readonly alarms: Alarms;
  /** What it means for the clearing house if this work is not done. */
  readonly atStake: string;
  readonly timeout: Duration;
  readonly attempts: number;
  /** The most invocations at once. */
  readonly concurrency: number;
  /** Whether as many executions are reserved for it. */
  readonly reserve: boolean;
  /** Another queue's, in place of its own. */
  readonly deadLetters?: Queue;
  /** One message of a group at a time, in order. */
  readonly fifo?: true;
  readonly delay?: Duration;
  readonly paused?: boolean;
}

/** A queue, its dead letters, their alarms, and the function that works on it. */
export class WorkQueue extends Construct {
  readonly queue: Queue;
  readonly deadLetters: Queue;
  readonly #props: WorkQueueProps;

  constructor(scope: Construct, id: string, props: WorkQueueProps) {
    super(scope, id);
    this.#props = props;
    const { alarms, atStake, fifo } = props;
    this.deadLetters = props.deadLetters ?? deadLetterQueue(this, alarms, id, atStake, fifo);
    this.queue = new Queue(this, 'Queue', {
      ...KEPT,
      fifo,
      // Scheduler gives no id of its own.
      contentBasedDeduplication: fifo,
      deliveryDelay: props.delay,
      // A message keeps its age among the dead letters, where it must have time left.
      retentionPeriod: Duration.days(4),
      // As AWS advises, so that a throttled function does not use up a message's attempts.
      visibilityTimeout: Duration.seconds(6 * props.timeout.toSeconds()),
      deadLetterQueue: { queue: this.deadLetters, maxReceiveCount: props.attempts },
    });
    alarms.whenAtLeast(
      `${id}Backlog`,
      this.queue.metricApproximateAgeOfOldestMessage(),
      Duration.minutes(45).toSeconds(),
      `Work has waited 45 minutes in the ${id.toLowerCase()} queue. ${atStake} Look for throttling or timeouts.`,
    );
  }

  get sendMessage(): PolicyStatement {
    return allow(['sqs:SendMessage'], [this.queue.queueArn]);
  }

  /** Sends what has failed by way of another queue, which must pass it on to the dead letters. */
  failBy(other: WorkQueue): void {
    const redrivePolicy = { deadLetterTargetArn: other.queue.queueArn, maxReceiveCount: this.#props.attempts };
    (this.queue.node.defaultChild as CfnQueue).redrivePolicy = redrivePolicy;
  }

  workWith(props: Omit<JobFunctionProps, 'timeout'>): JobFunction {
    const { timeout, concurrency, reserve, paused } = this.#props;
    const environment = { ...props.environment, OWN_QUEUE: this.queue.queueUrl };
    // One message an invocation: each has the whole time limit, and one that kills the function takes no other with it.
    const job = new JobFunction(this, 'Job', {
      ...props,
      timeout,
      environment,
      reserved: reserve ? concurrency : undefined,
    });
    job.lambda.addEventSource(
      new SqsEventSource(this.queue, {
        batchSize: 1,
        reportBatchItemFailures: true,
        maxConcurrency: concurrency,
        enabled: !paused,
      }),
    );
    return job;
  }
}
