import { describe, expect, test } from 'vitest';
import { csv } from '../../../examples/generate/invent.ts';
import { movementsOf } from '../../../shared/desk/movements.ts';
import { findRun } from '../../../shared/desk/stored-runs.ts';
import { ibex } from '../../../shared/markets/ibex/index.ts';
import { openMarket } from '../../../web/open-market.ts';
import { openControls } from '../../jobs/controls-support.ts';
import { cash, kindsTo } from '../../support/small-market.ts';
import { fileOf, operatorAt } from './support.ts';

const DAY = '2026-10-02';
const ITEM = 'return?id=s0&account=S-1';

/** S-1 must hold 33,300, and holds 77,777 by the house's list. */
async function opened(files) {
  const desk = await openControls(files);
  await desk.run('2026-10-01');
  await desk.run(DAY);
  const ada = await operatorAt(desk, 'Ada', { keep: async (name, content) => desk.drop({ [name]: content }) });
  const n0 = { ...cash('n0', 'N-1', 10_000, '2026-01-05'), released_on: '' };
  const s0 = { ...cash('s0', 'S-1', 77_777, '2026-01-05'), released_on: '' };
  return {
    ...{ ...desk, ada },
    enter: async (what, fields) => (await (await ada.open(`/desk/ibex/enter/${what}`)).send(fields)).confirm(),
    /** Uploads the list again, with a new row and these changes to s0. Gives what the preview said. */
    async list(changes = {}, name = 'opening.csv') {
      const rows = [n0, ...(changes ? [{ ...s0, ...changes }] : []), { ...n0, id: 'n9', amount: 1 }];
      const asked = await ada.ask('/desk/ibex/upload', fileOf('collateral', name, csv(rows)));
      expect((await asked.confirm()).location).toContain('done=');
      return asked.text;
    },
    held: async () =>
      (await desk.run(DAY)).markets.ibex.requirements.find(({ account }) => account === 'S-1').collateral,
  };
}

describe.each([
  ['under the same name', {}, 'opening.csv'],
  ['as the next full list', { 'ibex/conventions.csv': 'collateral\nfull-list\n' }, 'next.csv'],
])('a list that comes again %s', (_, files, name) => {
  test('does not undo a return, which only withdrawing the entry does', async () => {
    const desk = await opened(files);
    await desk.enter(ITEM, {});
    await desk.newMail();
    expect(await desk.list({}, name)).toMatch(/What Ada entered for id s0, account S-1 still stands/);
    expect([kindsTo({ mail: await desk.newMail() }, 'south'), await desk.held()]).toEqual([[], '0.00']);
    await desk.act('withdraw', { file: 'ibex/collateral/entered-1.jsonl' });
    expect(await desk.held()).toBe('77777.00');
  });

  test('is heard after the return of a part, when it returns the whole', async () => {
    const desk = await opened(files);
    await desk.enter(ITEM, { part: '3,000' });
    await desk.newMail();
    await desk.list({ released_on: '2026-10-01' }, name);
    expect([kindsTo({ mail: await desk.newMail() }, 'south'), await desk.held()]).toEqual([['call-opened'], '0.00']);
    const source = await openMarket(desk.store, ibex);
    const moved = await movementsOf(source, await findRun(source, {}), { from: '2026-10-01', to: DAY });
    const sizes = moved.filter(({ item }) => item === 's0').map(({ amount }) => Number(amount));
    // The part was no payout of its own, so it is corrected away.
    expect(sizes.sort((a, b) => a - b)).toEqual([-77_777, -3000, 3000]);
    expect(await desk.replaysAll()).toBe(true);
  });
});

test('after the return of 3,000, a later amount neither undoes it nor counts it twice', async () => {
  const desk = await opened();
  await desk.enter(ITEM, { part: '3,000' });
  for (const [changes, held] of [
    [{}, '74777.00'],
    [{ amount: 74_777 }, '74777.00'],
    [{ amount: 76_000 }, '73000.00'],
    [{ amount: 60_000 }, '57000.00'],
    [{ amount: 87_777 }, '84777.00'],
    [null, '0.00'],
  ]) {
    await desk.list(changes);
    expect([changes, await desk.held()]).toEqual([changes, held]);
  }
});

test('a list that shows the entered return, and then no longer does, leaves one return and no correction', async () => {
  const desk = await opened();
  await desk.enter(ITEM, { part: '3,000' });
  for (const amount of [74_777, 77_777]) await desk.list({ amount });
  const source = await openMarket(desk.store, ibex);
  const moved = await movementsOf(source, await findRun(source, {}), { from: '2026-10-01', to: DAY });
  expect(moved.filter(({ item }) => item === 's0')).toMatchObject([{ kind: 'return', amount: '-3000.00' }]);
});

test("a members file is heard in what it changes, and a person's entry stands in what it repeats", async () => {
  const desk = await opened();
  await desk.enter('members?member=SOUTH', { email: 'right@south.example' });
  async function south(email) {
    const rows = `member,name,email\nNORTH,North Power,risk@north.example\nSOUTH,South AD,${email}\n`;
    const asked = await desk.ada.ask('/desk/ibex/upload', fileOf('members', 'members.csv', rows));
    await asked.confirm();
    return [asked.text, (await desk.ada.open('/desk/ibex/members/SOUTH')).text];
  }
  expect(await south('risk@south.example')).toEqual([
    expect.stringMatching(/still stands.*email is right@south.example, not risk@south.example/),
    expect.stringContaining('Name South AD Letters go to right@south.example'),
  ]);
  expect((await south('third@south.example'))[1]).toContain('Letters go to third@south.example');
});

test('a slip in the list is laid to the list, and rejecting it leaves the return', async () => {
  const desk = await opened();
  await desk.enter(ITEM, { part: '3,000' });
  await desk.list({ amount: 77_777_000 });
  const [review] = (await desk.run(DAY)).markets.ibex.reviews;
  expect(review.file).toBe('ibex/collateral/opening.csv');
  await desk.act('reject', { review: review.id });
  expect(await desk.held()).toBe('74777.00');
});
