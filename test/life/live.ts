import assert from 'node:assert/strict';
import { addressesOf, writeMail } from '../../cli/local/local-mail.ts';
import { placeDrop } from '../../shared/jobs/ingest/drop-path.ts';
import { ingest } from '../../shared/jobs/ingest/ingest.ts';
import { scheduledOccasion } from '../../shared/jobs/run/occasions.ts';
import { runMarket } from '../../shared/jobs/run/run.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { resultJson } from '../../shared/reports/result-json.ts';
import { memoryBlobs } from '../../shared/storage/memory-blobs.ts';
import { getBlob } from '../../shared/storage/records.ts';
import { chanceOf } from '../simulation/chance.ts';
import { memoryTable } from '../simulation/services.ts';
import { dropOf } from '../support/drops.ts';
import { checksOf } from './checks.ts';
import { FIRST, LAST, LIVES, span } from './markets.ts';
import { membersOf } from './members.ts';
import { postOf } from './post.ts';
import { TRADING } from './trading.ts';

/** The code under test: files go in, and a day's published results and letters come out. */
export function clearingHouse(name) {
  const market = MARKETS.find((one) => one.name === name);
  let [now, nonce] = [0, 0];
  const store = { table: memoryTable(), blobs: memoryBlobs(), clock: { now: () => now, nonce: () => `${nonce++}` } };
  return async (date, files) => {
    now = Date.parse(`${date}T12:00Z`);
    const drops = Object.entries(files).map(([path, text]) => ({
      file: dropOf(`${name}/${path}`, text),
      dataset: placeDrop(MARKETS, `${name}/${path}`).dataset,
      arrival: { droppedAt: now },
    }));
    const { changes } = await ingest(store, market, drops);
    assert.deepEqual(
      changes.filter(({ errors }) => errors),
      [],
    );
    const { result, entry } = await runMarket(store, market, scheduledOccasion(market, date), 'send');
    await writeMail(store, [name], addressesOf(), () => {});
    const letters = (await Promise.all(entry.letters.map((key) => getBlob(store.blobs, key)))).flat();
    const mail = letters.map(({ kind, to, blocks }) => ({ kind, member: to.member, text: JSON.stringify(blocks) }));
    return { result: resultJson(result), gaps: result.gaps, mail };
  };
}

/** Plays a month of one market, and checks each day. Gives what happened in it. */
export async function live(name, seed) {
  const [life, chance] = [LIVES[name], chanceOf(seed)];
  const members = membersOf(life, chance);
  const accounts = members.holders.map(({ account }) => account);
  const post = postOf(
    life,
    accounts,
    chance,
    (account, { day, due }) => !members.hasLeft(account, [day, due].sort()[name === 'ibex' ? 1 : 0]),
  );
  const trading = TRADING[name]({ members, post, chance });
  const [run, check] = [clearingHouse(name), checksOf({ life, members, post })];
  const seen = new Set(post.sheets.flatMap(({ mishap }) => mishap || []));
  for (const date of span(FIRST, LAST)) {
    const opening = date === FIRST ? { ...members.opening, ...life.files } : {};
    const { result, gaps, mail } = await run(date, {
      ...opening,
      ...post.deliver(date),
      ...members.act(date),
      ...trading.act(date),
    });
    const isComplete = (holder) =>
      gaps.every(({ holders }) => holders?.every((one) => (one.account ?? one.member) !== members.owner(holder)));
    try {
      assert.deepEqual(result.reviews, []);
      trading.check(date, result, isComplete);
      check(date, result, mail, isComplete);
      if (date === LAST) assert.deepEqual(result.missing, []);
    } catch (error) {
      error.message = `${name}, seed ${seed}, ${date}: ${error.message}\nMissing: ${result.missing.join('\n')}`;
      throw error;
    }
    for (const { kind } of mail) seen.add(kind);
    for (const { closedBy } of result.closedCalls) seen.add(`closed by ${closedBy}`);
  }
  return seen;
}
