import { Calendar } from '../../shared/core/calendar.ts';
import { groupBy } from '../../shared/core/collections.ts';
import { eachDay } from '../../shared/core/day.ts';
import { ALBANIA } from '../../shared/core/holidays/countries.ts';
import { alpexTrading } from './alpex-trading.ts';
import { cash, guarantee, membersAndAccounts } from './house.ts';
import { csv, EXAMPLE_DATE, type ExampleFiles, seeded } from './invent.ts';

const MEMBERS = [
  ['ADRIA', 'Adria Clearing Bank Sh.a.', 'general'],
  ['DRIN', 'Drin Energy Trading Sh.p.k.', 'direct'],
  ['KORAB', 'Korab Metals Sh.p.k.', 'direct'],
  ['OSUM', 'Osum Solar Sh.p.k.', 'direct'],
  ['LURA', 'Lura Retail Energy Sh.p.k.', 'direct'],
  ['SHARR', 'Sharr Power Supply L.L.C.', 'direct'],
  ['TOMORR', 'Tomorr Supply Sh.p.k.', 'direct'],
  ['VALBONA', 'Valbona Hydro Sh.a.', 'direct'],
] as const;

// An ordinary day's purchases and sales, in MWh.
const ACCOUNTS = [
  { account: 'ADRIA-1', buy: 1100, sell: 150 },
  { account: 'ADRIA-2', buy: 260, sell: 0 },
  { account: 'DRIN-1', buy: 520, sell: 300 },
  { account: 'KORAB-1', buy: 180, sell: 0 },
  { account: 'OSUM-1', buy: 0, sell: 110 },
  { account: 'SHARR-1', buy: 480, sell: 0 },
  { account: 'TOMORR-1', buy: 140, sell: 0 },
  { account: 'VALBONA-1', buy: 0, sell: 900 },
];

// Korab's large purchase brings a call that it meets the next day. Tomorr's is still open on the last day.
const LARGE_PURCHASES = new Map([
  ['KORAB-1 2026-09-22', 1500],
  [`TOMORR-1 ${EXAMPLE_DATE}`, 1150],
]);

function trades() {
  const random = seeded(3);
  const calendar = new Calendar([ALBANIA]);
  let number = 1000;
  return eachDay({ from: '2026-06-25', to: EXAMPLE_DATE }).flatMap((trade_day) => {
    const level = random.between(88, 124);
    return ACCOUNTS.flatMap((usual) =>
      (['buy', 'sell'] as const)
        .filter((side) => usual[side] > 0)
        .map((side) => {
          const { account } = usual;
          const quantity = LARGE_PURCHASES.get(`${account} ${trade_day}`) ?? usual[side] * random.between(0.8, 1.2);
          return {
            ...{ trade_day, id: `T${number++}`, account, side },
            quantity_mwh: quantity.toFixed(1),
            price: (level * random.between(0.95, 1.05)).toFixed(2),
            settlement_day: calendar.addWorkingDays(trade_day, 2),
          };
        }),
    );
  });
}

// Lura does not pay for its last purchase. It is blocked and declared in default, and the fund bears a part of the loss.
// The others pay their shares in again, and some of it is recovered.
const LAST_PURCHASE = {
  ...{ trade_day: '2026-09-14', id: 'T999', account: 'LURA-1', side: 'buy' },
  ...{ quantity_mwh: '1200.0', price: '104.50', settlement_day: '2026-09-16' },
};

const HELD = {
  ...{ ADRIA: 305_000, DRIN: 58_000, KORAB: 46_000, LURA: 30_000, OSUM: 30_000 },
  ...{ SHARR: 125_000, TOMORR: 36_000, VALBONA: 30_000 },
};

function luraDefaults(): ExampleFiles {
  const { LURA: _, OSUM, ...others } = HELD;
  const restored = Object.entries({ ...others, DRIN: others.DRIN + OSUM });
  return {
    'blocks.csv': csv([{ member: 'LURA', blocked_on: '2026-09-17' }]),
    'defaults.csv': csv([
      {
        id: 'D1',
        member: 'LURA',
        amount: 125_400,
        defaulted_on: '2026-09-18',
        reason: 'The settlement of 16 September was not paid',
      },
    ]),
    'recoveries.csv': csv([{ default: 'D1', received_on: '2026-09-21', amount: 12_000 }]),
    'contributions.csv': csv([
      ...Object.entries(HELD).map(([member, amount]) => ({ member, from: '', amount })),
      ...restored.map(([member, amount]) => ({ member, from: '2026-09-23', amount })),
    ]),
  };
}

const COLLATERAL = [
  cash('C-201', 'ADRIA-1', 620_000),
  guarantee('G-201', 'ADRIA-1', 250_000, 'Banka Iliria'),
  cash('C-202', 'ADRIA-2', 220_000),
  cash('C-203', 'DRIN-1', 240_000),
  guarantee('G-202', 'DRIN-1', 100_000, 'Banka Vjosa', '2026-10-19'),
  cash('C-204', 'KORAB-1', 140_000),
  { ...cash('C-209', 'KORAB-1', 130_000, '2026-09-23'), notified_at: '09:40' },
  cash('C-211', 'LURA-1', 62_000),
  cash('C-205', 'OSUM-1', 10_000),
  cash('C-206', 'SHARR-1', 380_000),
  guarantee('G-203', 'SHARR-1', 90_000, 'Banka Vjosa'),
  { ...cash('C-210', 'SHARR-1', 60_000, EXAMPLE_DATE), notified_at: '13:25' },
  cash('C-207', 'TOMORR-1', 90_000),
  guarantee('G-204', 'TOMORR-1', 35_000, 'Banka Iliria'),
  cash('C-208', 'VALBONA-1', 40_000),
];

export function alpex(): ExampleFiles {
  const months = groupBy([...trades(), LAST_PURCHASE], (row) => row.trade_day.slice(0, 7));
  return {
    ...membersAndAccounts(MEMBERS, [...ACCOUNTS, LAST_PURCHASE]),
    'issuers.csv': csv([
      { issuer: 'Banka Iliria', country: 'AL', asset_share_pct: 14.2 },
      { issuer: 'Banka Vjosa', country: 'AL', asset_share_pct: 0.9 },
    ]),
    'collateral.csv': csv(COLLATERAL),
    'unpaid.csv': csv([
      { account: 'LURA-1', settlement_day: '2026-09-16', amount: 125_400 },
      { account: 'TOMORR-1', settlement_day: '2026-09-30', amount: 6_400 },
    ]),
    ...luraDefaults(),
    'events.csv': csv([{ date: '2026-09-15', kind: 'merger', member: 'OSUM', to_member: 'DRIN' }]),
    'parameters.csv': csv([
      {
        ...{ name: 'extraordinaryIncrease', from: EXAMPLE_DATE, account: 'TOMORR-1', value: 20_000 },
        ...{ due: '2026-10-05T15:00', reason: 'Part of an obligation was not paid on its settlement day' },
      },
    ]),
    'releases.csv': csv([
      { id: 'R-11', account: 'KORAB-1', requested_on: EXAMPLE_DATE, amount: 120_000 },
      { id: 'R-12', account: 'KORAB-1', requested_on: EXAMPLE_DATE, amount: 140_000 },
    ]),
    ...Object.fromEntries([...months].map(([month, rows]) => [`trades/${month}.csv`, csv(rows)])),
    ...alpexTrading(),
  };
}
