import { expect, test } from 'vitest';
import { csv } from '../../examples/generate/invent.ts';
import { perform } from '../../shared/jobs/operations/index.ts';
import { stage } from '../../shared/jobs/operations/upload.ts';
import { readBook } from '../../shared/jobs/run/book.ts';
import { MARKETS } from '../../shared/markets/index.ts';
import { ballast, extraFile } from '../desk/support.ts';
import { openDesk } from '../support/desk.ts';
import { marginOf, smallMarket } from '../support/small-market.ts';

test('a market that is not live is compared from its files, and going live keeps its open calls', async () => {
  const { store, state } = await openDesk();
  const act = (name, input) => perform({ store, markets: MARKETS, by: 'Ada' }, name, { market: 'ibex', ...input });
  const files = smallMarket({ 'ibex/trades/north.csv': marginOf(25_000, '2026-09-30', '2026-10-02') });
  for (const [path, rows] of Object.entries(files)) {
    const sha256 = await stage(store, Buffer.from(csv(rows)));
    await act('upload', { dataset: path.split(/[/.]/)[1], name: path.split('/').at(-1), sha256 });
  }
  await act('enter', {
    dataset: 'opening-calls',
    rows: [{ account: 'N-1', due: '2026-10-06 14:00', amount: '15000' }],
  });

  const own = ['2026-09-30', '2026-10-01'].flatMap((date) => [
    { date, account: 'N-1', required: 25_000, collateral: 10_000 },
    { date, account: 'S-1', required: 33_300, collateral: 77_777 },
  ]);
  const { code, json } = await ballast(
    'compare',
    extraFile('ours.csv', own),
    '--market',
    'ibex',
    '--state',
    state,
    '--json',
  );
  expect([code, json.days.map(({ run }) => run), (await readBook(store, 'ibex')).revision]).toEqual([
    0,
    [null, null],
    0,
  ]);

  const { effect } = await perform({ store, markets: MARKETS, by: 'Ada' }, 'preview', {
    operation: 'go-live',
    input: { market: 'ibex', date: '2026-10-01' },
  });
  expect(effect.letters.filter(({ kind }) => kind.startsWith('call-'))).toEqual([]);
  const { calls } = await act('go-live', { date: '2026-10-01' });
  expect(calls).toMatchObject([{ account: 'N-1', amount: '15000.00', due: '2026-10-06T14:00:00+03:00' }]);
});
