import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { queryAll } from '../../shared/storage/queries.ts';
import { decodeRecord, getBlob, putBlob } from '../../shared/storage/records.ts';
import { soleWriter } from '../../shared/storage/sole-writer.ts';
import { requestCounter } from '../markets/alpex/orders/desk-support.ts';
import { memoryTable } from '../simulation/services.ts';
import { testStore } from '../support/store.ts';

const item = (sk, revision = 1, body = 'x') => ({ pk: 'p', sk, revision, body });

describe.each([
  ['DynamoDB through the SDK', async () => (await testStore()).table],
  ['the same for its only writer', async () => (await testStore()).ownTable],
  ["the simulation's table", async () => memoryTable()],
])('%s', (_, open) => {
  test('writes only the next revision', async () => {
    const table = await open();
    const outcomes = [];
    for (const revision of [2, 1, 1, 3, 2]) outcomes.push(await table.putIf(item('a', revision, `r${revision}`)));
    expect(outcomes).toEqual([false, true, false, false, true]);
    expect(await table.get({ pk: 'p', sk: 'a' })).toEqual(item('a', 2, 'r2'));
    await table.delete({ pk: 'p', sk: 'a' });
    expect(await table.get({ pk: 'p', sk: 'a' })).toBeUndefined();
  });

  test('queries one partition in order, from a key, in either direction', async () => {
    const table = await open();
    expect(await table.putBatch([...['c', 'a', 'b#1', 'b'].map((sk) => item(sk)), { ...item('z'), pk: 'p2' }])).toEqual(
      [],
    );
    const keys = async (query) => (await queryAll(table, { pk: 'p', ...query })).map(({ sk }) => sk);
    expect(await keys({})).toEqual(['a', 'b', 'b#1', 'c']);
    expect(await keys({ after: 'b' })).toEqual(['b#1', 'c']);
    expect(await keys({ descending: true, after: 'c', limit: 2 })).toEqual(['b#1', 'b']);
  });

  test('counts bytes, not letters, against the size limit', async () => {
    await expect((await open()).putIf(item('a', 1, 'Ω'.repeat(205_000)))).rejects.toThrow('400 KB');
  });
});

describe("a table's only writer", () => {
  const many = (count, revision, body) => Array.from({ length: count }, (_, sk) => item(`${sk}`, revision, body));

  test('gives writes that are made together the outcomes that they would have one by one', async () => {
    const { ownTable, table } = await testStore();
    const write = fc.record({ sk: fc.nat(11).map(String), revision: fc.constantFrom(0, 1, 1, 1, 2, 2, 3) });
    let round = 0;
    const holds = async (writes) => {
      round++;
      const make = (on, pk, { sk, revision }, index) =>
        revision === 0 ? on.delete({ pk, sk }) : on.putIf({ pk, sk, revision, body: `${index}` });
      const together = await Promise.all(writes.map((one, index) => make(ownTable, `own${round}`, one, index)));
      const oneByOne = [];
      for (const [index, one] of writes.entries()) oneByOne.push(await make(table, `plain${round}`, one, index));
      expect(together).toEqual(oneByOne);
      const stored = async (pk) => (await queryAll(table, { pk: pk + round })).map((one) => ({ ...one, pk: '' }));
      expect(await stored('own')).toEqual(await stored('plain'));
    };
    await fc.assert(fc.asyncProperty(fc.array(write, { maxLength: 40, size: 'max' }), holds), { seed: 1, numRuns: 25 });
  });

  test('makes two requests for each 25 writes', async () => {
    const store = await testStore();
    const requests = await requestCounter(store)(() => Promise.all(many(50).map(store.ownTable.putIf)));
    expect(requests).toEqual(['BatchGetItem', 'BatchWriteItem', 'BatchGetItem', 'BatchWriteItem']);
  });

  test('sees items that are too large for one reply', async () => {
    const { ownTable } = await testStore();
    await Promise.all(many(6, 1, 'x'.repeat(390_000)).map(ownTable.putIf));
    expect(await Promise.all(many(6).map(ownTable.putIf))).toEqual(Array(6).fill(false));
  });

  test('fails every write of a group that fails, and goes on', async () => {
    const table = soleWriter((await testStore()).table, () => Promise.reject(new Error('No reply')));
    const outcomes = await Promise.allSettled(many(5).map(table.putIf));
    expect(outcomes.map(({ reason }) => reason?.message)).toEqual(Array(5).fill('No reply'));
    expect(await table.putIf(item('0'))).toBe(true);
  });
});

test('a record of a later format, or a damaged one, is refused', async () => {
  expect(() => decodeRecord('{"format":2,"data":{}}')).toThrow('Upgrade Ballast');
  const { blobs } = await testStore();
  const [key, other] = [await putBlob(blobs, 'x', { amount: '1.00' }), await putBlob(blobs, 'x', { amount: '2.00' })];
  await blobs.put(key, await blobs.get(other));
  await expect(getBlob(blobs, key)).rejects.toThrow('damaged');
});
