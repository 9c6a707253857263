import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import { AwsSolutionsChecks } from 'cdk-nag';
import { afterAll, describe, expect, it } from 'vitest';
import { Ballast } from '../../infra/index.ts';
import { allows } from '../aws/support/policy.ts';
import { CONFIG, functionsOf, OPERATOR, resolveTemplate, STACK, synthesized } from '../aws/support/template.ts';

const { outdir, stack, template, remove } = await synthesized();
afterAll(remove);
const resolved = resolveTemplate(template, 'http://127.0.0.1');
const { all, outputs } = resolved;
const functions = functionsOf(resolved);
const findings = (scope) => new AwsSolutionsChecks().validateScope(scope).violations.map(({ ruleName }) => ruleName);

function inOwnStack(change = {}, context = {}) {
  const own = new Stack(new App({ outdir: join(outdir, 'own'), context }), 'Own');
  return { own, ballast: new Ballast(own, 'Margins', { ...CONFIG, bundles: join(outdir, 'functions'), ...change }) };
}

describe('the stack', () => {
  it('passes the AWS Solutions rules, which still catch a wildcard that is added', () => {
    expect(findings(stack)).toEqual([]);
    const { own, ballast } = inOwnStack();
    ballast.orderCheck.addToRolePolicy(new PolicyStatement({ actions: ['s3:GetObject'], resources: ['*'] }));
    expect(findings(own)).toEqual(['AwsSolutions-IAM5[Resource::*]']);
  });

  it('keeps its data private, versioned, recoverable and beyond its own deletion', () => {
    const data = Object.values(template.Resources).filter(({ Type }) => /::(Bucket|Table)$/.test(Type));
    expect(data.map((r) => [r.DeletionPolicy, r.UpdateReplacePolicy])).toEqual(Array(4).fill(['Retain', 'Retain']));
    for (const name of [outputs.BallastDropsBucket, outputs.BallastStateBucket]) {
      const bucket = all('S3::Bucket').find(({ Ref }) => Ref === name);
      expect(bucket.VersioningConfiguration.Status).toBe('Enabled');
      expect(Object.values(bucket.PublicAccessBlockConfiguration)).toEqual([true, true, true, true]);
    }
    const [table] = all('DynamoDB::Table');
    expect(table).toMatchObject({
      KeySchema: [{ AttributeName: 'pk' }, { AttributeName: 'sk' }],
      PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      DeletionProtectionEnabled: true,
    });
  });

  it('is triggered only by the drops bucket, to which no function can write', () => {
    const notifying = all('S3::Bucket').filter((bucket) => bucket.NotificationConfiguration);
    expect(notifying.map(({ Ref }) => Ref)).toEqual([outputs.BallastDropsBucket]);
    const actions = all('IAM::Policy')
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
      .flatMap(({ Action, Resource }) => (String(Resource).includes(outputs.BallastDropsBucket) ? Action : []));
    expect([...new Set(actions)].sort()).toEqual([
      's3:GetObject',
      's3:GetObjectVersion',
      's3:ListBucket',
      's3:ListBucketVersions',
    ]);
  });

  it.each([
    ['s3:PutObject', 'facts/ibex/trades/x', ['ingest', 'operate', 'set-aside']],
    ['s3:PutObject', 'runs/ibex/results/x', ['operate', 'run']],
    ['s3:GetObject', 'facts/ibex/trades/x', ['close', 'ingest', 'operate', 'run', 'set-aside']],
    ['s3:GetObject', 'letters/runs/ibex/x', ['operate', 'send']],
    ['s3:DeleteObject', 'runs/ibex/results/x', []],
    ['dynamodb:PutItem', 'drops#ibex', ['ingest', 'operate', 'set-aside']],
    ['dynamodb:PutItem', 'runs#ibex', ['operate', 'run']],
    ['dynamodb:PutItem', 'closings#ibex', ['close', 'operate']],
    ['dynamodb:PutItem', 'mail#X', ['feedback', 'send']],
    ['dynamodb:PutItem', 'orders#2026-10-01#A1', ['operate', 'order-check', 'run']],
    ['dynamodb:DeleteItem', 'runs#ibex', []],
    ['dynamodb:Scan', 'runs#ibex', []],
  ])('allows %s on %s to %j alone', async (action, key, allowed) => {
    const resource = action.startsWith('s3')
      ? `arn:aws:s3:::${outputs.BallastStateBucket}/${key}`
      : all('DynamoDB::Table')[0].Arn;
    const request = { action, resources: [resource], context: { 'dynamodb:LeadingKeys': [key] } };
    const verdicts = [...functions].map(async ([name, { statements }]) =>
      (await allows(statements, request)) ? name : [],
    );
    expect((await Promise.all(verdicts)).flat().sort()).toEqual(allowed);
  });

  it("schedules in each market's zone, into a queue, so that a handler's error is retried and dead-lettered", () => {
    const daily = all('Scheduler::Schedule').filter(({ Description }) => Description.endsWith('daily'));
    expect(
      daily.map((s) => [s.ScheduleExpression, s.ScheduleExpressionTimezone, s.Target.SqsParameters.MessageGroupId]),
    ).toEqual([
      ['cron(0 17 * * ? *)', 'Europe/Athens', 'enexclear'],
      ['cron(0 17 * * ? *)', 'Europe/Tirane', 'alpex'],
      ['cron(0 17 * * ? *)', 'Europe/Sofia', 'ibex'],
      ['cron(0 16 * * ? *)', 'Europe/Vienna', 'agcs'],
    ]);
    const { queue } = functions.get('run');
    expect(queue).toMatchObject({ FifoQueue: true, ContentBasedDeduplication: true, DelaySeconds: 30 });
    expect(new Set(all('Scheduler::Schedule').map(({ Target }) => Target.Arn))).toEqual(new Set([queue.Arn]));
  });

  it.each(['ingest', 'set-aside', 'run', 'send', 'feedback'])(
    'lets nobody take over from %s while it can be alive or throttled',
    (name) => {
      const { Timeout, Environment, queue, source } = functions.get(name);
      expect(Timeout).toBeLessThanOrEqual(900);
      expect(Math.min(queue.VisibilityTimeout, Environment.Variables.LEASE_SECONDS)).toBeGreaterThan(Timeout);
      expect(source.FunctionResponseTypes).toEqual(['ReportBatchItemFailures']);
      expect(queue.RedrivePolicy.maxReceiveCount).toBeGreaterThanOrEqual(5);
      expect(queue.VisibilityTimeout).toBeGreaterThanOrEqual(6 * Timeout);
    },
  );

  it.each([...functions.keys()])('runs %s on Node 24 and arm64, from a small bundle', (name) => {
    expect(functions.get(name)).toMatchObject({ Runtime: 'nodejs24.x', Architectures: ['arm64'] });
    // Those that read files carry 0.8 MB for old workbooks and code pages. `set-aside` has ingest's other readers.
    // Only `close` has the PDF library and its fonts.
    const mostBytes =
      { close: 5_500_000, ingest: 2_500_000, operate: 3_000_000, 'set-aside': 2_000_000 }[name] ?? 1_750_000;
    expect(statSync(join(outdir, 'functions', name, 'index.mjs')).size).toBeLessThan(mostBytes);
  });

  it('requires TLS, and passes what became of each letter to the feedback queue', () => {
    const [{ ConfigurationSetName, EventDestination }] = all('SES::ConfigurationSetEventDestination');
    expect(ConfigurationSetName).toBe(functions.get('send').Environment.Variables.CONFIGURATION_SET);
    expect(EventDestination.MatchingEventTypes).toEqual(['bounce', 'complaint', 'reject', 'delivery', 'deliveryDelay']);
    expect(all('SES::ConfigurationSet')).toMatchObject([{ DeliveryOptions: { TlsPolicy: 'REQUIRE' } }]);
    expect(
      all('SNS::Subscription').filter(({ TopicArn }) => TopicArn === EventDestination.SnsDestination.TopicARN),
    ).toMatchObject([{ Endpoint: functions.get('feedback').queue.Arn, RawMessageDelivery: true }]);
  });
});

describe('alarms', () => {
  const alarms = all('CloudWatch::Alarm');

  it('reach the operator without SES, through a topic to which CloudWatch may publish', () => {
    const { TopicArn } = all('SNS::Subscription').find(
      ({ Protocol, Endpoint }) => Protocol === 'email' && Endpoint === OPERATOR,
    );
    expect(new Set(alarms.map(({ AlarmActions }) => String(AlarmActions)))).toEqual(new Set([TopicArn]));
    expect(
      all('SNS::TopicPolicy').find(({ Topics }) => Topics.includes(TopicArn)).PolicyDocument.Statement,
    ).toContainEqual(expect.objectContaining({ Effect: 'Allow', Principal: { Service: 'cloudwatch.amazonaws.com' } }));
  });

  it('watch every queue', () => {
    const watched = alarms.flatMap(({ Namespace, Dimensions }) => (Namespace === 'AWS/SQS' ? Dimensions[0].Value : []));
    expect(watched.sort()).toEqual(
      all('SQS::Queue')
        .map(({ QueueName }) => QueueName)
        .sort(),
    );
  });

  it.each(Object.keys(CONFIG.markets))('take 30 minutes of silence from %s for failure', (market) => {
    expect(alarms.find(({ AlarmName }) => AlarmName === `${STACK}-RunLate-${market}`)).toMatchObject({
      ...{ TreatMissingData: 'breaching', ComparisonOperator: 'LessThanThreshold', Threshold: 1 },
      ...{ Statistic: 'Maximum', Period: 300, EvaluationPeriods: 6 },
    });
  });

  it('are each in the manual', () => {
    const manual = readFileSync(join(import.meta.dirname, '../../docs/technical/operations.md'), 'utf8');
    expect(
      alarms.map(({ AlarmName }) => AlarmName.split('-')[1]).filter((name) => !manual.includes(`\`${name}`)),
    ).toEqual([]);
  });
});

describe("the construct in a user's own stack", () => {
  it('has no dependency cycle, and the outputs that the command line looks for', () => {
    const { own } = inOwnStack(
      {},
      { '@aws-cdk/aws-iam:minimizePolicies': true, '@aws-cdk/core:enablePartitionLiterals': true },
    );
    expect(Object.keys(Template.fromStack(own).toJSON().Outputs).sort()).toEqual(Object.keys(outputs).sort());
  });

  it('uses a restored table and bucket in place of new ones, and has no order check without ALPEX', () => {
    const { own, ballast } = inOwnStack({
      markets: { ibex: {} },
      existing: { table: 'restored', stateBucket: 'kept' },
    });
    const made = Template.fromStack(own);
    made.resourceCountIs('AWS::DynamoDB::Table', 0);
    made.allResourcesProperties('AWS::Lambda::Function', {
      Environment: { Variables: { TABLE: 'restored', STATE_BUCKET: 'kept' } },
    });
    expect([ballast.orderCheck, findings(own)]).toEqual([undefined, []]);
  });

  it('takes uploads in while it is paused, but makes no run and sends no mail', () => {
    const sources = Template.fromStack(inOwnStack({ paused: true }).own).findResources(
      'AWS::Lambda::EventSourceMapping',
    );
    const enabled = Object.keys(sources).filter((id) => sources[id].Properties.Enabled);
    expect(enabled.map((id) => id.match(/^Margins(\w+?)Job/)[1])).toEqual(['Ingest', 'SetAside', 'Feedback']);
  });

  it('says so when the bundles are not there', () => {
    expect(() => inOwnStack({ bundles: join(outdir, 'nowhere') })).toThrow('There is no bundle');
  });
});
