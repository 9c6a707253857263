import { statSync } from 'node:fs';
import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { AwsSolutionsChecks } from 'cdk-nag';
import { afterAll, describe, expect, it } from 'vitest';
import { checkConfig } from '../../infra/config.ts';
import { Ballast } from '../../infra/index.ts';
import { allows } from '../aws/support/policy.ts';
import {
  ACCOUNT,
  CONFIG,
  functionsOf,
  OPERATOR,
  REGION,
  resolveTemplate,
  synthesized,
} from '../aws/support/template.ts';

const BASE = { ...CONFIG, markets: { ibex: {} } };
const operators = [OPERATOR];
const { outdir, stack, template, remove } = await synthesized({ ...BASE, web: { operators } });
afterAll(remove);

function described(own, json) {
  const resolved = resolveTemplate(json, 'http://127.0.0.1');
  const findings = new AwsSolutionsChecks().validateScope(own).violations.map(({ ruleName }) => ruleName);
  return { ...resolved, json, findings, functions: functionsOf(resolved) };
}

function stackWith(change) {
  const own = new Stack(new App({ outdir: join(outdir, 'own') }), 'Own');
  new Ballast(own, 'Ballast', { ...BASE, bundles: join(outdir, 'functions'), ...change });
  return described(own, Template.fromStack(own).toJSON());
}

it('adds nothing for the login area unless it is asked for', () => {
  expect(JSON.stringify(stackWith({}).json)).not.toMatch(/ApiGateway|Cognito|Web|WEB_|access#|uploads\//);
});

describe('the login area with a pool of its own', () => {
  const { all, outputs, functions, findings } = described(stack, template);

  it('passes the AWS Solutions rules, from a bundle of under 3.6 MB', () => {
    expect(findings).toEqual([]);
    expect(statSync(join(outdir, 'functions/web/index.mjs')).size).toBeLessThan(3_600_000);
  });

  it('is throttled, and logs no path, query or header', () => {
    const [{ DefaultRouteSettings, AccessLogSettings, StageName }] = all('ApiGatewayV2::Stage');
    expect([StageName, DefaultRouteSettings]).toEqual([
      '$default',
      { ThrottlingRateLimit: 20, ThrottlingBurstLimit: 40 },
    ]);
    expect(AccessLogSettings.Format).toContain('$context.status');
    expect(AccessLogSettings.Format).not.toMatch(/path|query|header|message/i);
  });

  it('lets nobody sign up, change an address or do without a second factor, and asks at every sign-in', () => {
    expect(all('Cognito::UserPool')).toMatchObject([
      {
        AdminCreateUserConfig: { AllowAdminCreateUserOnly: true },
        ...{ MfaConfiguration: 'ON', EnabledMfas: ['SOFTWARE_TOKEN_MFA'] },
        Schema: [{ Name: 'email', Mutable: false }],
      },
    ]);
    const [client] = all('Cognito::UserPoolClient');
    expect(client).toMatchObject({
      ...{ AllowedOAuthFlows: ['code'], AllowedOAuthScopes: ['openid', 'email'] },
      CallbackURLs: [`${outputs.BallastWebUrl}/callback`],
    });
    expect(all('Cognito::UserPoolDomain')).toMatchObject([{ ManagedLoginVersion: 2 }]);
    expect(all('Cognito::ManagedLoginBranding')).toMatchObject([{ ClientId: client.Ref }]);
    expect(functions.get('web').Environment.Variables).toMatchObject({
      ...{ ISSUER: `https://cognito-idp.test/${outputs.BallastUserPool}`, CLIENT_ID: client.Ref },
    });
  });

  it('tells whoever is invited where to sign in', () => {
    const { EmailMessage } = all('Cognito::UserPool')[0].AdminCreateUserConfig.InviteMessageTemplate;
    for (const part of [`href="${outputs.BallastWebUrl}"`, '{username}', '{####}<br>'])
      expect(EmailMessage).toContain(part);
  });

  it('expires staged uploads, and nothing else of the state', () => {
    const { Rules } = all('S3::Bucket').find(({ Ref }) => Ref === outputs.BallastStateBucket).LifecycleConfiguration;
    expect(Rules.filter((rule) => rule.ExpirationInDays || rule.NoncurrentVersionExpiration)).toMatchObject([
      { Prefix: 'uploads/', ExpirationInDays: 7 },
    ]);
  });

  it.each([
    ['PutItem', 'access#sessions', ['web']],
    ['PutItem', 'access#tokens', ['operate', 'web']],
    ['PutItem', 'mail#X', ['feedback', 'send']],
    ['DeleteItem', 'access#tokens', []],
    ['DeleteItem', 'runs#ibex', []],
  ])('allows %s on %s to %j alone', async (action, key, allowed) => {
    const resources = [all('DynamoDB::Table')[0].Arn];
    const request = { action: `dynamodb:${action}`, resources, context: { 'dynamodb:LeadingKeys': [key] } };
    const names = [...functions].map(async ([name, { statements }]) =>
      (await allows(statements, request)) ? name : [],
    );
    expect((await Promise.all(names)).flat().sort()).toEqual(allowed);
  });
});

describe("the login area with the house's provider", () => {
  const clientSecretArn = `arn:aws:secretsmanager:${REGION}:${ACCOUNT}:secret:ballast-AbC123`;
  const provider = { issuer: 'https://id.house.test', clientId: 'ballast', clientSecretArn };
  const domain = { name: 'margin.house.test', certificateArn: `arn:aws:acm:${REGION}:${ACCOUNT}:certificate/1` };

  it('has no pool, may read one secret, and answers only at its own domain', () => {
    const { all, outputs, functions, findings } = stackWith({ web: { operators, provider, domain } });
    expect([findings, all('Cognito::UserPool')]).toEqual([[], []]);
    expect(functions.get('web').statements.filter(({ Action }) => String(Action).includes('secrets'))).toEqual([
      { Effect: 'Allow', Action: 'secretsmanager:GetSecretValue', Resource: clientSecretArn },
    ]);
    expect(all('ApiGatewayV2::Api')).toMatchObject([{ DisableExecuteApiEndpoint: true }]);
    expect(all('ApiGatewayV2::ApiMapping')).toHaveLength(1);
    expect(outputs).toMatchObject({
      BallastWebUrl: 'https://margin.house.test',
      BallastWebTarget: 'd-1.execute-api.test',
    });
  });

  it.each([
    [{ operators: [] }, 'web.operators'],
    [{ provider: { ...provider, issuer: 'http://id.house.test' } }, 'https address'],
    [{ provider: { ...provider, clientSecretArn: 'open sesame' } }, 'never the secret itself'],
    [{ origin: 'https://house.test/margin' }, 'no path'],
    [{ origin: 'https://house.test', domain }, 'not both'],
  ])('refuses %j', (change, message) => {
    expect(() => checkConfig({ ...BASE, web: { operators, ...change } })).toThrow(message);
  });
});
