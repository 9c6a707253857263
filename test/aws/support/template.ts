import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { synthesize } from '../../../infra/app.ts';
import { EMBEDDED_TABLE } from '../../support/embedded-table.ts';

export const [STACK, REGION, ACCOUNT] = ['Desk', 'eu-central-1', '000000000000'];
export const [SENDER, OPERATOR] = ['clearing@house.test', 'risk@house.test'];

export const CONFIG = {
  markets: { enexclear: {}, alpex: {}, ibex: {}, agcs: {} },
  sender: SENDER,
  operator: [OPERATOR],
  sendRate: 1000,
};

/** What `npm run synth` would write for a configuration. Call `remove` when done. */
export async function synthesized(config = CONFIG) {
  const outdir = mkdtempSync(join(tmpdir(), 'ballast-synth-'));
  const stack = await synthesize(outdir, STACK, config);
  const template = JSON.parse(readFileSync(join(outdir, stack.templateFile), 'utf8'));
  return { outdir, stack, template, remove: () => rmSync(outdir, { recursive: true, force: true }) };
}

/** The template as CloudFormation would fill it in, with queues at this endpoint. */
export function resolveTemplate({ Resources, Outputs }, endpoint) {
  const pseudo = {
    'AWS::Partition': 'aws',
    'AWS::Region': REGION,
    'AWS::AccountId': ACCOUNT,
    'AWS::StackId': `arn:aws:cloudformation:${REGION}:${ACCOUNT}:stack/${STACK}/1`,
  };
  const identify = (id) => {
    const { Type, Properties } = Resources[id];
    const name = id.toLowerCase() + (Properties?.FifoQueue ? '.fifo' : '');
    const arn = (service, resource) => `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;
    if (Type === 'AWS::S3::Bucket') return { Ref: name, Arn: `arn:aws:s3:::${name}` };
    if (Type === 'AWS::DynamoDB::Table')
      return { Ref: EMBEDDED_TABLE, Arn: arn('dynamodb', `table/${EMBEDDED_TABLE}`) };
    if (Type === 'AWS::SQS::Queue')
      return { Ref: `${endpoint}/${ACCOUNT}/${name}`, Arn: arn('sqs', name), QueueName: name };
    if (Type === 'AWS::Lambda::Function') return { Ref: name, Arn: arn('lambda', `function:${name}`) };
    if (Type === 'AWS::Logs::LogGroup') return { Ref: name, Arn: arn('logs', `log-group:${name}:*`) };
    if (Type === 'AWS::ApiGatewayV2::Api') return { Ref: 'api', ApiEndpoint: 'https://api.execute-api.test' };
    if (Type === 'AWS::ApiGatewayV2::DomainName') return { Ref: name, RegionalDomainName: 'd-1.execute-api.test' };
    if (Type === 'AWS::Cognito::UserPool') return { Ref: name, ProviderURL: `https://cognito-idp.test/${name}` };
    return { Ref: name, Arn: name };
  };
  const resolve = (value) => {
    if (Array.isArray(value)) return value.map(resolve);
    if (typeof value !== 'object') return value;
    if (value.Ref) return pseudo[value.Ref] ?? identify(value.Ref).Ref;
    if (value['Fn::GetAtt']) return identify(value['Fn::GetAtt'][0])[value['Fn::GetAtt'][1]];
    if (value['Fn::Join']) return resolve(value['Fn::Join'][1]).join(value['Fn::Join'][0]);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, resolve(inner)]));
  };
  const resources = Object.entries(Resources).map(([id, { Type, Properties = {} }]) => ({
    ...{ id, Type, ...identify(id) },
    ...resolve(Properties),
  }));
  return {
    all: (type) => resources.filter(({ Type }) => Type === `AWS::${type}`),
    outputs: Object.fromEntries(Object.entries(Outputs).map(([key, { Value }]) => [key, resolve(Value)])),
  };
}

const FUNCTIONS = {
  Ingest: 'ingest',
  Run: 'run',
  Send: 'send',
  Feedback: 'feedback',
  OrderCheck: 'order-check',
  Operate: 'operate',
  SetAside: 'set-aside',
  Close: 'close',
  AdoptBucket: 'adopt-bucket',
  Web: 'web',
};

/** Each function by name, with the statements of its role and the queue that feeds it. */
export function functionsOf({ all }) {
  return new Map(
    all('Lambda::Function').map((lambda) => {
      const name = FUNCTIONS[Object.keys(FUNCTIONS).find((part) => lambda.id.startsWith(`Ballast${part}`))];
      const policies = all('IAM::Policy').filter(({ Roles }) => Roles.includes(lambda.Role));
      const source = all('Lambda::EventSourceMapping').find(({ FunctionName }) => FunctionName === lambda.Ref);
      const queue = all('SQS::Queue').find(({ Arn }) => Arn === source?.EventSourceArn);
      const statements = policies.flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
      return [name, { ...lambda, name, statements, source, queue }];
    }),
  );
}
