import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { count } from '../../shared/core/document.ts';
import { readCatalog } from '../../shared/jobs/ingest/catalog.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import type { Store } from '../../shared/storage/ports.ts';
import { databaseOf, openStateCopy } from '../local/state-folder.ts';
import { DATABASE, hasState, isWritable, TURN } from '../local/state-layout.ts';
import { type Finding, failed, ok, trying, warning } from './finding.ts';

const RESTORE =
  'Check that this user may read the state. If it is damaged, restore it from a backup: docs/technical/local-state.md says how.';

/** Reads what the next run starts from. Returns how many markets have files. */
export async function readHeads(store: Store): Promise<number> {
  let markets = 0;
  for (const { name } of MARKETS) {
    await readBook(store, name);
    if ((await readCatalog(store, name)).files.length > 0) markets++;
  }
  return markets;
}

/** On a copy, so that nothing is made, upgraded or kept waiting. */
export async function fromState<T>(state: string, read: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStateCopy(state);
  return read(store).finally(() => store.close());
}

async function damageIn(state: string): Promise<string | undefined> {
  const database = await databaseOf(state);
  try {
    const [{ quick_check: verdict }] = database.prepare('PRAGMA quick_check(1)').all() as [{ quick_check: string }];
    return verdict === 'ok' ? undefined : verdict;
  } finally {
    database.close();
  }
}

export const examineState = (state: string): Promise<Finding[]> =>
  trying('state', RESTORE, async () => {
    const barred = [DATABASE, TURN]
      .map((name) => join(state, name))
      .find((path) => existsSync(path) && !isWritable(path));
    if (barred)
      return [failed('state', `You may not write to ${barred}.`, 'Run Ballast as the user who owns the state.')];
    const damage = await damageIn(state);
    if (damage) return [failed('state', `The database is damaged (${damage.split('\n').at(-1)}).`, RESTORE)];
    if (!hasState(state))
      return [
        warning(
          'state',
          `There is no state in ${resolve(state)} yet.`,
          'The first run makes it. If you have one elsewhere, name it with --state.',
        ),
      ];
    return [
      ok('state', `${resolve(state)} opens, and has files of ${count(await fromState(state, readHeads), 'market')}.`),
    ];
  });
