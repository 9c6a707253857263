import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { statementsOf } from '../../shared/clearing/closing/statements.ts';
import { holderOf } from '../../shared/clearing/members/holder.ts';
import { count, fields, heading, numeric, table } from '../../shared/core/document.ts';
import { messageOf, UserError } from '../../shared/core/errors.ts';
import { MINUTE_MS } from '../../shared/core/time.ts';
import { issueDue } from '../../shared/desk/closing/issue.ts';
import { isRefusal } from '../../shared/jobs/close/close-period.ts';
import { type ClosedPeriod, closedIn, readRegister } from '../../shared/jobs/close/log.ts';
import { bytesOf, filesOf } from '../../shared/jobs/close/papers.ts';
import { booksOf } from '../../shared/jobs/close/stored-books.ts';
import type { OutcomeOf } from '../../shared/jobs/operations/index.ts';
import { marketNamed } from '../../shared/markets/index.ts';
import { bankBlocks } from '../../shared/reports/closing/journal-files.ts';
import { statementsJson } from '../../shared/reports/closing/statement-json.ts';
import { printable } from '../../shared/reports/text.ts';
import type { Store } from '../../shared/storage/ports.ts';
import { type DecidingOptions, decide } from '../decide.ts';
import { print } from '../output/print.ts';
import { withProgress } from '../output/progress.ts';
import { withWorkspace } from '../workspace.ts';

interface CloseOptions extends DecidingOptions {
  readonly market: string;
  readonly period: string;
  readonly out?: string;
}

const [LOOK_MS, LONGEST_WAIT_MS, TURN_MS] = [3000, 30 * MINUTE_MS, MINUTE_MS];

/** Locally it makes them, and lets a run that is waiting have its turn each minute. A stack makes its own. */
async function awaitPapers(options: CloseOptions, { market, period }: OutcomeOf<'close'>): Promise<void> {
  for (let isDone = false; !isDone; )
    isDone = await withWorkspace(options, options.stack ? 'read' : 'write', async ({ store, sendMail }) => {
      if (!options.stack) return issueDue(store, marketNamed(market), TURN_MS).finally(() => sendMail([market]));
      for (let waited = 0; waited < LONGEST_WAIT_MS; waited += LOOK_MS) {
        if (closedIn(await readRegister(store, market), period)?.papers) return true;
        await store.clock.sleep(LOOK_MS);
      }
      throw new UserError(`${period} is closed, but the stack has not made its papers. Give the same command later.`);
    });
}

async function writePapers({ blobs }: Store, closed: ClosedPeriod, folder: string): Promise<string[]> {
  const paths: string[] = [];
  for await (const file of filesOf(blobs, closed)) {
    const path = join(folder, file.name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, bytesOf(file));
    paths.push(path);
  }
  return paths;
}

async function report(options: CloseOptions, outcome: OutcomeOf<'close'>): Promise<void> {
  const { market, period, closedAt, closedBy, closedWith } = outcome;
  await withProgress((progress) => {
    progress(`Making the papers of ${period}`);
    return awaitPapers(options, outcome);
  });
  const usual = options.stack ? `${market}-${period}` : join(options.state, 'reports', market, 'closed', period);
  const folder = resolve(options.out ?? usual);
  await withWorkspace(options, 'read', async ({ store }) => {
    const register = await readRegister(store, market);
    const [closed, books] = [closedIn(register, period), await booksOf(store, register, period)];
    const files = closed ? await writePapers(store, closed, folder) : [];
    const statements = statementsOf(books);
    const pockets = statements.flatMap((one) => one.pockets);
    print(
      options.json,
      () => ({ ...outcome, currency: books.currency, ...statementsJson(statements), bank: books.bank, files }),
      () => [
        heading(`${marketNamed(market).title}: ${period} is closed`),
        table(
          ['Member', 'Holder', 'Currency', ...['Opening cash', 'Movements', 'Closing cash', 'Interest'].map(numeric)],
          pockets.map((one) => [
            ...[one.member, [holderOf(one), one.pool].filter(Boolean).join(', '), one.unit],
            ...[one.opening, `${one.lines.length}`, one.closing, one.interest],
          ]),
        ),
        ...bankBlocks(books.bank),
        fields(
          ['Closed', `${closedAt}, by ${closedBy ?? 'the schedule'}${closedWith ? `, with ${closedWith}` : ''}`],
          ['Papers', `${count(files.length, 'file')} in ${folder}`],
        ),
      ],
    );
  });
}

export async function close(options: CloseOptions): Promise<number> {
  const { market, period } = options;
  try {
    return await decide(options, 'close', { market, period }, (outcome) => report(options, outcome));
  } catch (error) {
    if (!isRefusal(error)) throw error;
    process.stderr.write(`ballast: ${printable(messageOf(error))}\n`);
    if (options.json)
      print(
        true,
        () => ({ market, period, refused: messageOf(error) }),
        () => [],
      );
    return 1;
  }
}
