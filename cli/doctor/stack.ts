import { GetSendQuotaCommand, SESClient } from '@aws-sdk/client-ses';
import { CLIENT_CONFIG } from '../../shared/aws/client-config.ts';
import { count, numeral } from '../../shared/core/document.ts';
import type { Clock } from '../../shared/storage/ports.ts';
import { onAws } from '../stack/aws-failure.ts';
import { callStack } from '../stack/call-stack.ts';
import { type FoundStack, findStack } from '../stack/find-stack.ts';
import { openStack } from '../stack/open-stack.ts';
import { causeOf, type Finding, failed, notTried, ok, trying, warning } from './finding.ts';
import { followProbe } from './probe.ts';
import { readHeads } from './state.ts';

const GRANT = 'Your role needs grantOperate: docs/technical/aws.md lists its permissions.';
const SANDBOX_MESSAGES_A_DAY = 200;
const PAGE_PATIENCE_MS = 35_000;

async function quota(): Promise<Finding[]> {
  const {
    Max24HourSend: most = 0,
    SentLast24Hours: sent = 0,
    MaxSendRate: rate,
  } = await onAws('ask SES for its quota', () => new SESClient(CLIENT_CONFIG).send(new GetSendQuotaCommand()));
  if (most === SANDBOX_MESSAGES_A_DAY)
    return [
      failed(
        'quota',
        'SES has the quota of its sandbox, where only verified addresses get mail.',
        'Request production access in the SES console.',
      ),
    ];
  // A quota of -1 is none.
  if (most >= 0 && sent >= most)
    return [
      failed(
        'quota',
        `The account has used its ${numeral(most)} messages a day.`,
        'Ask for a higher quota in the SES console.',
      ),
    ];
  return [ok('quota', `SES is out of its sandbox, and takes ${rate} messages a second. Set "sendRate" no higher.`)];
}

/** To send a browser on, the web function must have read its secret and found the provider. */
async function loginArea(origin: string): Promise<Finding[]> {
  const { status, headers } = await fetch(`${origin}/login`, {
    redirect: 'manual',
    signal: AbortSignal.timeout(PAGE_PATIENCE_MS),
  });
  const provider = status === 303 && headers.get('Location');
  return provider
    ? [ok('sign-in', `${origin} leads to ${new URL(provider, origin).host}. Sign in once to try the rest.`)]
    : [
        failed(
          'sign-in',
          `${origin}/login answers with ${status}.`,
          "Check the provider's issuer and secret, and read the log of the web function.",
        ),
      ];
}

export async function examineStack(name: string, waitMs: number, clock: Clock): Promise<Finding[]> {
  let stack: FoundStack;
  try {
    stack = await findStack(name);
  } catch (error) {
    return [failed('stack', causeOf(error), 'Nothing else can be tried. Put this right, and give the command again.')];
  }
  const { BallastWebUrl: origin, BallastDropsBucket: bucket } = stack;
  const store = { ...(await openStack(name)).store, clock };
  const checks = [
    trying('state', GRANT, async () => [
      ok('state', `It can be read, and has files of ${count(await readHeads(store), 'market')}.`),
    ]),
    trying('commands', `${GRANT} A stack that is older than this command line must be deployed again.`, async () => [
      ok('commands', `The stack takes your commands, as ${await callStack<string>(name, 'whoami', {})}.`),
    ]),
    trying('upload', GRANT, () => followProbe(store, bucket, waitMs)),
    trying('quota', GRANT, quota),
    origin
      ? trying('sign-in', 'If the login area has a name of its own, point that at the output BallastWebTarget.', () =>
          loginArea(origin),
        )
      : [],
  ];
  return [
    stack.isProtected
      ? ok('stack', `${name} is deployed, and protected from deletion.`)
      : warning('stack', `${name} is not protected from deletion.`, 'Deploy again, without "firstDeployment".'),
    ...(await Promise.all(checks)).flat(),
    notTried(
      'stack',
      'The schedules and the alarms.',
      'Confirm the mail from SNS. After the first daily run, look at "ballast status".',
    ),
  ];
}
