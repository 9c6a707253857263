import { addressesOf, writeMail } from '../../cli/local/local-mail.ts';
import { noProgress } from '../../cli/output/progress.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { createApp } from '../../web/app.ts';

export const ORIGIN = 'https://margin.example';

/** The application over a desk's state, called in process. */
export function siteOf({ store }, more = {}) {
  const faults = [];
  const app = createApp({
    ...{ store, markets: MARKETS, origin: ORIGIN, operators: [], mostUploadBytes: 100_000, ...more },
    report: (error) => faults.push(error),
    async change(job) {
      const outcome = await job();
      await writeMail(
        store,
        MARKETS.map(({ name }) => name),
        addressesOf(),
        noProgress,
      );
      return outcome;
    },
  });
  const clientWith = (headers) => ({
    get: (path) => app.request(ORIGIN + path, { headers }),
    text: async (path) => (await app.request(ORIGIN + path, { headers })).text(),
    post: (path, fields = {}, origin = ORIGIN) =>
      app.request(ORIGIN + path, {
        method: 'POST',
        headers: { ...headers, Origin: origin },
        body: fields instanceof FormData ? fields : new URLSearchParams(fields),
      }),
  });
  async function signIn(who) {
    const issued = await perform({ store, markets: MARKETS, by: 'admin', origin: ORIGIN }, 'token', who);
    const cookie = (await app.request(issued.link, { method: 'POST' })).headers.get('Set-Cookie');
    return {
      ...clientWith({ Cookie: cookie.split(';')[0] }),
      ...issued,
      cookie,
      script: clientWith({ Authorization: `Bearer ${issued.token}` }),
    };
  }
  return { app, faults, signIn, clientWith, stranger: clientWith({}) };
}
