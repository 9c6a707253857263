import { Annotations, CfnOutput, Duration } from 'aws-cdk-lib';
import type { IUserPool } from 'aws-cdk-lib/aws-cognito';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { Grant, type IGrantable } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import type { IBucket } from 'aws-cdk-lib/aws-s3';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import { OUTPUTS, type StackOutputs } from '../shared/aws/stack-outputs.ts';
import type { Market } from '../shared/clearing/market.ts';
import { UserError } from '../shared/core/errors.ts';
import { adoptStateBucket } from './adopted-bucket.ts';
import { Alarms } from './alarms.ts';
import { findBundles } from './bundles.ts';
import { type BallastConfig, checkConfig } from './config.ts';
import { addDataTrail } from './data-trail.ts';
import { grantProbe, grantRead, grantUpload } from './grants.ts';
import { JobFunction } from './job-function.ts';
import { addOperate, urlsOf } from './operate.ts';
import { addPipeline } from './pipeline.ts';
import { Schedules } from './schedules.ts';
import { Storage } from './storage.ts';
import { Web } from './web.ts';

export interface BallastProps extends BallastConfig {
  /** The folder of the handlers' bundles. The default is the one that comes with the package. */
  readonly bundles?: string;
}

/** All of Ballast on AWS. A stack can hold one, since the command line finds it by the stack's outputs. */
export class Ballast extends Construct {
  /** Upload `MARKET/DATASET…` here. `grantUpload` gives no more than a system needs. */
  readonly dropsBucket: IBucket;
  /** The pages are under `reports/`. */
  readonly stateBucket: IBucket;
  readonly table: ITable;
  /** The operator is subscribed by mail. Add a pager here. */
  readonly alarmTopic: ITopic;
  /** Only with ALPEX. Let the trading system's role invoke it. */
  readonly orderCheck: IFunction | undefined;
  /** Only with `web`: the address of the login area. */
  readonly webUrl: string | undefined;
  /** Only with `web`, and no provider of your own. */
  readonly userPool: IUserPool | undefined;
  readonly #operate: IFunction;
  readonly #storage: Storage;
  readonly #markets: readonly Market[];

  constructor(scope: Construct, id: string, { bundles: folder, ...config }: BallastProps) {
    super(scope, id);
    const settings = checkConfig(config);
    const { timetables, memoryMb, sender, operator } = settings;
    if ([sender, ...operator].some((address) => address.endsWith('.example'))) {
      Annotations.of(this).addWarningV2(
        'ballast:example',
        'Set the sender and the operator: no mail reaches .example.',
      );
    }
    const bundles = findBundles(folder);
    const storage = new Storage(this, 'Storage', settings);
    const alarms = new Alarms(this, 'Alarms', settings);
    const { writers, ingest, run, send, feedback } = addPipeline(this, settings, { bundles, storage, alarms });
    const schedules = new Schedules(this, 'Schedules', { timetables, runs: run.queue, alarms });
    const queues = {
      ...{ BallastIngestQueue: ingest.queue, BallastIngestDeadLetters: ingest.deadLetters },
      ...{ BallastRunQueue: run.queue, BallastRunDeadLetters: run.deadLetters },
      ...{ BallastSendQueue: send.queue, BallastSendDeadLetters: send.deadLetters },
      ...{ BallastFeedbackQueue: feedback.queue, BallastFeedbackDeadLetters: feedback.deadLetters },
      BallastScheduleDeadLetters: schedules.deadLetters,
    };
    const web = settings.web && new Web(this, 'Web', settings, settings.web, { bundles, storage, alarms, run, send });
    if (web) for (const { lambda } of writers) lambda.addEnvironment('WEB_ORIGIN', web.origin);
    this.webUrl = web?.origin;
    this.userPool = web?.userPool;
    this.#operate = addOperate(this, settings, queues, { bundles, storage }, web?.origin);
    this.#output('BallastOperate', this.#operate.functionArn, 'The function through which operators act');
    if (settings.existing.stateBucket) adoptStateBucket(this, settings, { bundles, storage });
    if (settings.dataEvents) addDataTrail(this, storage, this.#operate);
    this.#storage = storage;
    this.#markets = timetables.map(({ market }) => market);
    this.dropsBucket = storage.drops;
    this.stateBucket = storage.state;
    this.table = storage.table;
    this.alarmTopic = alarms.topic;

    if (timetables.some(({ market }) => market.name === 'alpex')) {
      const { lambda } = new JobFunction(this, 'OrderCheck', {
        name: 'order-check',
        description: 'Accepts or refuses one ALPEX order event',
        // The first event after a drop loads the trades that the credit limits rest on.
        ...{ bundles, storage, memoryMb, timeout: Duration.minutes(2) },
        reserved: settings.reservedConcurrency?.orderCheck,
      });
      const atStake = 'The trading system got no answer to an order.';
      alarms.whenAny('OrderCheckErrors', lambda.metricErrors(), `${atStake} Read the log of the order check.`);
      alarms.whenAny(
        'OrderCheckThrottled',
        lambda.metricThrottles(),
        `${atStake} Raise the quota of concurrent Lambdas.`,
      );
      this.orderCheck = lambda;
      this.#output('BallastOrderCheck', lambda.functionArn, 'The function that answers an ALPEX order event');
    }

    const outputs: StackOutputs = {
      BallastDropsBucket: storage.drops.bucketName,
      BallastStateBucket: storage.state.bucketName,
      BallastTable: storage.table.tableName,
      ...urlsOf(queues),
    };
    for (const key of Object.keys(OUTPUTS) as (keyof typeof OUTPUTS)[]) this.#output(key, outputs[key], OUTPUTS[key]);
  }

  /** Lets a system or a person upload these datasets of one market, or all of them if none are named. */
  grantUpload(grantee: IGrantable, market: string, datasets?: readonly string[]): void {
    const cleared = this.#markets.find(({ name }) => name === market);
    if (!cleared) throw new UserError(`Cannot grant uploads for "${market}", which is not among the stack's markets.`);
    grantUpload(this.#storage, grantee, cleared, datasets);
  }

  /** Allows the commands that only read, with `--stack`. */
  grantRead(grantee: IGrantable): void {
    grantRead(this.#storage, grantee);
  }

  /** Allows every command with `--stack`, and no write to the table, a queue, the state or a market's drops. */
  grantOperate(grantee: IGrantable): void {
    this.grantRead(grantee);
    grantProbe(this.#storage, grantee);
    Grant.addToPrincipal({ grantee, actions: ['lambda:InvokeFunction'], resourceArns: [this.#operate.functionArn] });
  }

  #output(key: string, value: string, description: string): void {
    new CfnOutput(this, key, { key, value, description });
  }
}
