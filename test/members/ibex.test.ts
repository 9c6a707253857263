import { expect, test } from 'vitest';
import { openDesk } from '../support/desk.ts';
import { cash, kindsTo, smallMarket } from '../support/small-market.ts';

test('a leaver at IBEX is owed both of its pools, and a joiner gets a reference for each', async () => {
  const desk = await openDesk(
    smallMarket({
      'ibex/members/west.csv': [{ member: 'WEST', name: 'West', email: 'risk@west.example' }],
      'ibex/accounts/west.csv': [{ account: 'W-1', member: 'WEST' }],
      'ibex/collateral/west.csv': ['spot', 'bilateral'].map((pool) => ({
        ...cash(pool, 'W-1', 500, '2026-01-05'),
        pool,
      })),
    }),
  );
  await desk.run('2026-10-01');
  desk.drop({
    'ibex/events.csv': [{ date: '2026-10-02', kind: 'exit', member: 'WEST' }],
    'ibex/members/east.csv': [{ member: 'EAST', name: 'East', email: 'risk@east.example' }],
    'ibex/accounts/east.csv': [{ account: 'E-1', member: 'EAST' }],
  });
  const run = await desk.run('2026-10-02');
  expect(run.markets.ibex.owedBack).toMatchObject(
    ['bilateral', 'spot'].map((item) => ({ item, amount: '500.00', returnOn: '2026-10-05' })),
  );
  expect([kindsTo(run, 'west'), kindsTo(run, 'east')]).toEqual([['exit'], ['welcome']]);
  expect(new Set(run.mail.find(({ kind }) => kind === 'welcome').text.match(/RF\w{18}/g)).size).toBe(2);
});
