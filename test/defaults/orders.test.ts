import { expect, test } from 'vitest';
import { alpex } from '../../shared/markets/alpex/index.ts';
import { openDesk } from '../support/desk.ts';
import { assess } from '../support/facts.ts';
import { cash, kindsTo, north, smallMarket } from '../support/small-market.ts';

const order = {
  id: 'o1',
  type: 'simple',
  side: 'sell',
  zone: 'AL',
  segment: 'day-ahead',
  start: '2026-10-07T10:00:00Z',
  steps: [{ price: '100', quantity: '1' }],
};

const ALPEX = {
  members: [{ member: 'M1', name: 'One', email: 'risk@m1.example' }],
  accounts: [{ account: 'A1', member: 'M1' }],
  collateral: [{ id: 'C1', account: 'A1', kind: 'cash', amount: '70000', deposited_on: '2026-01-05' }],
  'nil-returns': [{ dataset: 'trades', from: '2026-09-01', until: '2026-10-31' }],
  orders: [{ day: '2026-10-06', seq: 1, account: 'A1', action: 'enter', orders: [order] }],
};

test.each([
  [{ blocked_on: '2026-10-06' }, '0.00', 'blocked'],
  [{ blocked_on: '2026-10-07' }, '70000.00', undefined],
  [{ blocked_on: '2026-10-01', lifted_on: '2026-10-06' }, '70000.00', undefined],
])('at ALPEX, a block of %o gives a limit of %s, and refuses even an order without risk', (block, limit, cause) => {
  const { requirements, sections } = assess(alpex, { ...ALPEX, blocks: [{ member: 'M1', ...block }] }, '2026-10-06');
  expect([requirements[0].extra.creditLimit, sections.orders[0].accepted, sections.orders[0].cause]).toEqual([
    limit,
    !cause,
    cause,
  ]);
});

test("at ALPEX, the claim takes the unpaid settlement's place in the margin, and leaves no credit limit", () => {
  const { requirements } = assess(
    alpex,
    {
      ...ALPEX,
      unpaid: [{ account: 'A1', settlement_day: '2026-10-05', amount: '30000' }],
      defaults: [{ id: 'D1', member: 'M1', amount: '30000', defaulted_on: '2026-10-06' }],
    },
    '2026-10-06',
  );
  expect(requirements).toMatchObject([{ required: '0.00', collateral: '40000.00', extra: { creditLimit: '0.00' } }]);
});

test("at IBEX, a blocked member's order is refused, and a loss goes from spot to bilateral collateral to the house", async () => {
  const desk = await openDesk(
    smallMarket({
      'ibex/collateral/more.csv': [
        { ...cash('lev', 'N-1', '1955.83', '2026-01-06'), currency: 'BGN', pool: 'spot' },
        { ...cash('pool', 'N-1', 9_000, '2026-01-01'), pool: 'bilateral' },
      ],
      'ibex/parameters/house.csv': [{ name: 'houseResources', from: '2026-01-01', value: 3_000 }],
    }),
  );
  await desk.run('2026-10-01');
  desk.drop({
    'ibex/blocks.csv': [{ member: 'NORTH', blocked_on: '2026-10-02' }],
    'ibex/unpaid.csv': [{ account: 'N-1', settlement_day: '2026-10-02', amount: 25_000 }],
    'ibex/orders.csv':
      'day,account,seq,action,id,screen,price,quantity_mwh,delivery_from,delivery_to\n2026-10-02,N-1,1,submit,O1,auction,100,100,2027-01-01,2027-12-31\n',
  });
  const blocked = await desk.run('2026-10-02');
  expect(blocked.markets.ibex.bilateral).toMatchObject([{ refused: ['O1'], active: [] }]);
  expect(kindsTo(blocked, 'north').sort()).toEqual(['blocked', 'order-refused', 'payment-reminder']);
  expect(blocked.mail.find(({ kind }) => kind === 'order-refused').text).not.toMatch(/add bilateral/);
  const declare = (amount) =>
    desk.drop({ 'ibex/defaults.csv': [{ id: 'D1', member: 'NORTH', amount, defaulted_on: '2026-10-05' }] });
  declare(10_500);
  const part = await desk.run('2026-10-05');
  expect([north(part).collateral, part.markets.ibex.bilateral[0].collateral]).toEqual(['500.00', '9000.00']);
  declare(25_000);
  expect((await desk.run('2026-10-06')).markets.ibex).toMatchObject({
    calls: [],
    defaults: [{ ownCollateral: '20000.00', houseResources: '3000.00', shared: '0.00', uncovered: '2000.00' }],
  });
});
