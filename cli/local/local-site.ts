import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf, UserError } from '../../shared/core/errors.ts';
import { issueDue } from '../../shared/desk/closing/issue.ts';
import { mailFirst } from '../../shared/jobs/run/publish-after-mail.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { printable } from '../../shared/reports/text.ts';
import type { Site } from '../../web/site.ts';
import { noProgress } from '../output/progress.ts';
import { reopened } from './changed-files.ts';
import type { Watch } from './keep-watch.ts';
import { writeMail } from './local-mail.ts';
import { writeDuePages } from './local-pages.ts';
import { scanFolder } from './scan-folder.ts';
import type { OpenStore } from './state-folder.ts';

/** What `ballast serve` has been asked for. Plain data, since both of its threads need it. */
export type Serving = Omit<Watch, 'store'> & Pick<Site, 'origin' | 'operators' | 'provider'>;

const MOST_UPLOAD_BYTES = 50e6;
/** How long a form that has closed a period waits for its papers. */
const PAPERS_MS = 5000;

/** The login area over a drop folder and a state folder. */
export function localSite(opened: OpenStore, { folder, state, addresses, origin, operators, provider }: Serving): Site {
  const store = mailFirst(opened);
  const report = (error: unknown): void => void process.stderr.write(`ballast: ${printable(messageOf(error))}\n`);
  const names = MARKETS.map(({ name }) => name);
  return {
    ...{ store, markets: MARKETS, origin, operators, provider, mostUploadBytes: MOST_UPLOAD_BYTES, report },
    change: (job) =>
      store.inTurn(async () => {
        const outcome = await job();
        // The watch makes what is left of them.
        for (const market of MARKETS) await issueDue(store, market, PAPERS_MS).catch(report);
        await writeMail(store, names, addresses, noProgress).catch(report);
        await writeDuePages(store, [...store.heldPages.keys()]).catch(report);
        return outcome;
      }),
    reopen: (name, version) => reopened(scanFolder(folder, state), name, version),
    keep: (name, content) => putInFolder(join(folder, name), content),
  };
}

/** Whole or not at all: the watch leaves hidden files alone. */
async function putInFolder(path: string, content: Uint8Array): Promise<void> {
  const draft = join(dirname(path), `.upload-${process.pid}`);
  await mkdir(dirname(path), { recursive: true });
  await writeFile(draft, content);
  await rename(draft, path).catch(async ({ code }) => {
    await rm(draft, { force: true });
    throw new UserError(`${path} cannot be replaced (${code}), so nothing was done. If it is open in Excel, close it.`);
  });
}
