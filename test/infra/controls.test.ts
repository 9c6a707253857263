import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { AccountRootPrincipal, Role } from 'aws-cdk-lib/aws-iam';
import { afterAll, describe, expect, it } from 'vitest';
import { Ballast } from '../../infra/index.ts';
import { placeDrop } from '../../shared/jobs/ingest/drop-path.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { allows } from '../aws/support/policy.ts';
import { ACCOUNT, CONFIG, functionsOf, REGION, resolveTemplate, synthesized } from '../aws/support/template.ts';

const kmsKeyArn = `arn:aws:kms:${REGION}:${ACCOUNT}:key/1234abcd-12ab-34cd-56ef-1234567890ab`;
const { outdir, stack, template, remove } = await synthesized({
  ...CONFIG,
  ...{ kmsKeyArn, objectLock: { days: 3650, mode: 'compliance' }, dataEvents: true },
  ...{ reservedConcurrency: { orderCheck: 25 }, requireTls: false },
});
afterAll(remove);

describe('a stack with every control', () => {
  const resolved = resolveTemplate(template, 'http://127.0.0.1');
  const { all, outputs } = resolved;
  const functions = functionsOf(resolved);

  it("locks both buckets, and puts them and the table under the customer's key", async () => {
    for (const name of [outputs.BallastDropsBucket, outputs.BallastStateBucket]) {
      expect(all('S3::Bucket').find(({ Ref }) => Ref === name)).toMatchObject({
        ObjectLockConfiguration: { Rule: { DefaultRetention: { Mode: 'COMPLIANCE', Days: 3650 } } },
        BucketEncryption: {
          ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { KMSMasterKeyID: kmsKeyArn } }],
        },
      });
    }
    expect(all('DynamoDB::Table')[0].SSESpecification).toMatchObject({ KMSMasterKeyId: kmsKeyArn });
    for (const { statements } of functions.values())
      for (const action of ['kms:Decrypt', 'kms:GenerateDataKey'])
        expect(statements.filter(({ Resource }) => Resource === kmsKeyArn).flatMap(({ Action }) => Action)).toContain(
          action,
        );
  });

  it('has CloudTrail record the writes, in a locked bucket', () => {
    const [{ EventSelectors, S3BucketName }] = all('CloudTrail::Trail');
    expect(EventSelectors[0].DataResources.flatMap(({ Values }) => Values)).toEqual([
      `arn:aws:s3:::${outputs.BallastDropsBucket}/`,
      `arn:aws:s3:::${outputs.BallastStateBucket}/`,
      all('DynamoDB::Table')[0].Arn,
      outputs.BallastOperate,
    ]);
    expect(all('S3::Bucket').find(({ Ref }) => Ref === S3BucketName).ObjectLockEnabled).toBe(true);
  });

  it('reserves for each function as much as its queue may ask', () => {
    const reserved = [...functions.values()].map(({ name, source, ReservedConcurrentExecutions: count }) => {
      if (source) expect([name, count]).toEqual([name, source.ScalingConfig.MaximumConcurrency]);
      return count;
    });
    // Ingest 4, set-aside 2, four markets, 20 senders, feedback 2, operate 2, close 2 and the order check's 25.
    expect(reserved.reduce((sum, count) => sum + count)).toBe(61);
  });

  it('is protected from deletion, and leaves its buckets their policies', () => {
    expect(stack.terminationProtection).toBe(true);
    const policies = Object.values(template.Resources).filter(({ Type }) => Type === 'AWS::S3::BucketPolicy');
    expect(policies.map(({ DeletionPolicy }) => DeletionPolicy)).toEqual(Array(4).fill('Retain'));
  });

  it('gives every function time for five attempts at a dead connection', () => {
    for (const { Timeout, Environment } of functions.values())
      expect(5 * Environment.Variables.BALLAST_SILENCE_MS).toBeLessThan((Timeout * 1000) / 4);
  });
});

describe('grants', () => {
  const own = new Stack(new App({ outdir: join(outdir, 'own') }), 'Own');
  const ballast = new Ballast(own, 'Margins', {
    ...CONFIG,
    markets: { ibex: {}, agcs: {} },
    bundles: join(outdir, 'functions'),
  });
  const [exporter, officer] = ['Exporter', 'Officer'].map(
    (id) => new Role(own, id, { assumedBy: new AccountRootPrincipal() }),
  );
  ballast.grantUpload(exporter, 'ibex', ['trades']);
  ballast.grantOperate(officer);
  const { all, outputs } = resolveTemplate(Template.fromStack(own).toJSON(), 'http://127.0.0.1');
  const may = (role, action, resource) =>
    allows(all('IAM::Policy').find(({ id }) => id.startsWith(role)).PolicyDocument.Statement, {
      action,
      resources: [resource],
    });
  const [drops, state] = [outputs.BallastDropsBucket, outputs.BallastStateBucket].map((name) => `arn:aws:s3:::${name}`);

  it('let a trade export change nothing but trades', async () => {
    const keys = [
      'ibex/trades.csv',
      'ibex/trades/a.csv',
      'ibex/collateral.csv',
      'ibex/collateral/trades.csv',
      'agcs/trades.csv',
    ];
    const odd = ['ibex/trades/../collateral.csv', 'ibex/trades.collateral.csv', 'ibex/trades./collateral/a.csv'];
    const reached = [];
    for (const key of [...keys, ...odd])
      if (await may('Exporter', 's3:PutObject', `${drops}/${key}`)) reached.push(placeDrop(MARKETS, key).dataset?.name);
    expect(reached).toEqual(['trades', 'trades', undefined, 'trades', undefined]);
  });

  it('refuse a market or a dataset that is not there', () => {
    expect(() => ballast.grantUpload(exporter, 'alpex')).toThrow('not among');
    for (const datasets of [['trade'], []])
      expect(() => ballast.grantUpload(exporter, 'ibex', datasets)).toThrow('datasets of ibex');
  });

  it.each([
    ['lambda:InvokeFunction', outputs.BallastOperate, true],
    ['dynamodb:Query', all('DynamoDB::Table')[0].Arn, true],
    ['s3:GetObject', `${state}/runs/x`, true],
    ['s3:PutObject', `${drops}/.doctor/x`, true],
    ['dynamodb:PutItem', all('DynamoDB::Table')[0].Arn, false],
    ['s3:PutObject', `${state}/runs/x`, false],
    ['s3:PutObject', `${drops}/ibex/parameters.csv`, false],
    ['sqs:SendMessage', all('SQS::Queue').find(({ Ref }) => Ref === outputs.BallastIngestQueue).Arn, false],
  ])('give an operator %s on %s: %s', async (action, resource, allowed) => {
    expect(await may('Officer', action, resource)).toBe(allowed);
  });
});
