import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { getRequestListener } from '@hono/node-server';
import { messageOf, UsageError, UserError } from '../../shared/core/errors.ts';
import { giveToken } from '../../shared/jobs/access/changes.ts';
import { rememberOrigin } from '../../shared/jobs/access/grants.ts';
import { isDelivering } from '../../shared/jobs/send/delivering.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { isLoopback } from '../../web/access/provider.ts';
import { createApp } from '../../web/app.ts';
import { noteState } from '../local/known-states.ts';
import { addressesOf, chooseMailer, NO_SERVER } from '../local/local-mail.ts';
import { localSite, type Serving } from '../local/local-site.ts';
import { checkFolder } from '../local/scan-folder.ts';
import { postSentry } from '../local/sentry.ts';
import { openStateFolder } from '../local/state-folder.ts';
import { watchFault } from '../local/watch-note.ts';
import { actorOf, type StateOptions } from '../options.ts';
import { guardState } from './run.ts';

export interface ServeOptions extends StateOptions {
  readonly port: number;
  readonly host: string;
  readonly url?: string;
  readonly schedule: boolean;
  /** In seconds. */
  readonly settle: number;
  readonly issuer?: string;
  readonly clientId?: string;
  readonly desk?: readonly string[];
  readonly isStateNamed?: boolean;
  /** Also prints a link that signs this operator in. */
  readonly signIn?: string;
}

/** How long the last answers have to reach their browsers. */
const PARTING_MS = 250;
const ROUND_MS = 1000;

function checkOptions({ host, url, issuer, clientId }: ServeOptions): void {
  const isSafe = (text: string): boolean =>
    URL.canParse(text) && (text.startsWith('https:') || isLoopback(new URL(text).hostname));
  if (url === undefined ? !isLoopback(host) : !isSafe(url)) {
    throw new UsageError(
      'Beyond this machine, sessions need TLS: put a proxy in front, and give its https address with --url.',
    );
  }
  if ((issuer === undefined) !== (clientId === undefined))
    throw new UsageError('--issuer and --client-id go together.');
  if (issuer !== undefined && !isSafe(issuer)) throw new UsageError('--issuer must be an https address.');
}

/** The whole product on one machine, until it is told to stop. It finishes the job in hand first. */
export async function serve(folder: string, options: ServeOptions): Promise<number> {
  const { state, host, port, issuer, clientId, schedule } = options;
  checkOptions(options);
  checkFolder(folder);
  await guardState(folder, options, MARKETS);
  const addresses = addressesOf(options);
  // Imported here, it is a file of its own in the bundle, which a thread can run.
  const { startJobs } = await import('../local/job-thread.ts');
  const server = createServer();
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw new UserError(`Cannot listen on ${host}, port ${port}: ${messageOf(error)}`);
  });
  const store = await openStateFolder(state).catch((error) => {
    server.close();
    throw error;
  });
  noteState(state);
  const url = new URL(
    options.url ?? `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  ).origin;
  await rememberOrigin(store, url);
  await chooseMailer(store, addresses);

  const subject = options.signIn && { operator: options.signIn };
  const link = subject && (await giveToken({ store, markets: MARKETS }, subject, actorOf(options), url)).link;

  const serving: Serving = {
    ...{ folder, state, addresses, schedule, by: actorOf(options), origin: url, operators: options.desk ?? [] },
    settleMs: options.settle * 1000,
    provider: issuer && clientId ? { issuer, clientId, clientSecret: process.env.BALLAST_CLIENT_SECRET } : undefined,
  };
  const withoutServer = (await isDelivering(store.table))
    ? NO_SERVER
    : 'Without --smtp, letters are written to a folder and not delivered.';
  const sentry = postSentry(store, serving);
  const jobs = startJobs(serving, sentry.hear);
  const site = { ...localSite(store, serving), answerForm: jobs.answer, faults: sentry.faults };
  server.on('request', getRequestListener(createApp(site).fetch));
  const rounds = setInterval(sentry.round, ROUND_MS);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, jobs.stop);

  const way = link
    ? `Open this in a browser: ${link}`
    : 'For a link that signs you in: ballast token --operator YOUR-NAME';
  const mail = addresses.smtp ? '' : `\n${withoutServer}`;
  process.stdout.write(
    options.json
      ? `${JSON.stringify({ url, link })}\n`
      : `Serving ${folder} at ${url}. Ctrl-C stops it.${mail}\n${way}\n`,
  );

  try {
    await jobs.ended;
  } catch (error) {
    sentry.hear([watchFault(null, `"ballast serve" has stopped, and must be started again`, error)]);
    throw error;
  } finally {
    clearInterval(rounds);
    await sentry.leave();
    const closed = once(server.close(), 'close');
    await Promise.race([closed, setTimeout(PARTING_MS)]);
    server.closeAllConnections();
    await closed;
    await store.close();
  }
  return 0;
}
