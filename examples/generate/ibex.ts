import { addDays, addMonths, type Day, daysBetween, eachDay, weekday } from '../../shared/core/day.ts';
import { csv, EXAMPLE_DATE, type ExampleFiles, LANGUAGE_OF, type Random, seeded } from './invent.ts';

/** Each company's usual net purchases of a day in MWh, and its cash in euros. A seller needs next to no margin. */
const COMPANIES = [
  { id: 'ARDA', name: 'Arda Valley Power EAD', dayAhead: -900, intraday: 40, cash: 50_000 },
  { id: 'ISKAR', name: 'Iskar Gorge Supply AD', dayAhead: 1400, intraday: 60, cash: 400_000 },
  { id: 'OSAM', name: 'Osam Metalworks Energy EOOD', dayAhead: 420, intraday: 15, cash: 300_000 },
  { id: 'ROPOTAMO', name: 'Ropotamo Trading OOD', dayAhead: 260, intraday: -30, cash: 190_000 },
  { id: 'TUNDZHA', name: 'Tundzha Solar Fields AD', dayAhead: -350, intraday: 25, cash: 25_000 },
  { id: 'VIT', name: 'Vit River Retail EAD', dayAhead: 640, intraday: 35, cash: 470_000 },
  { id: 'YANTRA', name: 'Yantra Bridge Commodities AD', dayAhead: 800, intraday: -50, cash: 320_000 },
];

const accountOf = (member: string): string => `${member}-1`;

/** Osam buys more from 17 September and tops up the next morning. Ropotamo doubles its purchases on the last day. */
function surge(member: string, deliveryDay: Day): number {
  if (member === 'OSAM' && deliveryDay >= '2026-09-17') return 1.8;
  return member === 'ROPOTAMO' && deliveryDay > EXAMPLE_DATE ? 2.1 : 1;
}

function trades(random: Random): ExampleFiles {
  const months = new Map<string, Record<string, string>[]>();
  let serial = 0;
  for (const day of eachDay({ from: '2026-06-01', to: addDays(EXAMPLE_DATE, 1) })) {
    const rows = months.get(day.slice(0, 7)) ?? [];
    months.set(day.slice(0, 7), rows);
    for (const { id, dayAhead, intraday } of COMPANIES) {
      const trade = (segment: string, net: number) =>
        rows.push({
          delivery_day: day,
          id: `T${String(++serial).padStart(6, '0')}`,
          account: accountOf(id),
          segment,
          side: net < 0 ? 'sell' : 'buy',
          quantity_mwh: Math.abs(net).toFixed(1),
        });
      const net = dayAhead * surge(id, day) * (weekday(day) > 5 ? 0.88 : 1) * random.between(0.93, 1.07);
      const opposite = net * random.between(0.05, 0.2);
      trade('day-ahead', net + opposite);
      trade('day-ahead', -opposite);
      if (day < EXAMPLE_DATE) trade('intraday', intraday * random.between(0.2, 1.5));
    }
  }
  return Object.fromEntries([...months].map(([month, rows]) => [`trades/${month}.csv`, csv(rows)]));
}

/** Dear in winter and high summer, cheap at weekends, with spells that fade and now and then a spike. */
function basePrices(random: Random): string {
  const byMonth = [122, 112, 92, 76, 80, 92, 110, 108, 102, 106, 124, 120];
  let spell = 0;
  const days = eachDay({ from: addMonths(EXAMPLE_DATE, -38), to: addDays(EXAMPLE_DATE, 1) });
  return csv(
    days.map((date) => {
      spell = 0.7 * spell + random.normal(0, 12) + (random.between(0, 1) < 0.035 ? random.between(40, 130) : 0);
      const usual = (byMonth[Number(date.slice(5, 7)) - 1] ?? 100) * (weekday(date) > 5 ? 0.8 : 1);
      return { date, price: Math.max(usual + spell, 12).toFixed(2) };
    }),
  );
}

function collateral(): string {
  const item = (id: string, member: string, amount: number, deposited_on: Day, more = {}) => ({
    ...{ id, account: accountOf(member), kind: 'cash', amount, currency: 'EUR', pool: 'spot', deposited_on },
    ...more,
  });
  const guarantee = (issuer: string, expires_on: Day) => ({ kind: 'guarantee', issuer, expires_on });
  const bilateral = { pool: 'bilateral' };
  return csv([
    ...COMPANIES.map(({ id, cash }) => item(`${id}-CASH`, id, cash, '2026-01-05')),
    item('ISKAR-LG-1', 'ISKAR', 700_000, '2026-02-02', guarantee('Belogradchik Trade Bank', '2027-01-31')),
    item('VIT-LEV', 'VIT', 100_000, '2025-11-03', { currency: 'BGN' }),
    item('YANTRA-LG-1', 'YANTRA', 250_000, '2025-10-09', guarantee('Strandzha Credit Bank', '2026-10-09')),
    item('OSAM-TOP-UP', 'OSAM', 250_000, '2026-09-17'),
    item('ARDA-BILATERAL', 'ARDA', 320_000, '2026-03-02', bilateral),
    item('ISKAR-BILATERAL', 'ISKAR', 180_000, '2026-03-02', bilateral),
    item('YANTRA-BILATERAL', 'YANTRA', 90_000, '2026-05-11', bilateral),
  ]);
}

/** On the last day Yantra has one order refused, and another deactivated by a deal. */
function orders(): string {
  const baseload = (megawatts: number, delivery_from: Day, delivery_to: Day, price?: number) => ({
    screen: price ? 'auction' : 'continuous',
    price,
    quantity_mwh: megawatts * 24 * (daysBetween(delivery_from, delivery_to) + 1),
    delivery_from,
    delivery_to,
  });
  const events = [
    ['2026-06-16', 'ARDA', 'submit', 'A-2611', baseload(30, '2026-07-01', '2026-09-30', 101.5)],
    ['2026-06-16', 'ARDA', 'conclude', 'A-2611'],
    ['2026-09-14', 'ARDA', 'submit', 'A-2874', baseload(40, '2026-10-01', '2026-12-31', 118.4)],
    ['2026-09-15', 'ARDA', 'conclude', 'A-2874'],
    ['2026-09-21', 'ISKAR', 'submit', 'C-5120', baseload(20, '2026-10-01', '2026-10-31')],
    ['2026-09-23', 'ISKAR', 'conclude', 'C-5120'],
    ['2026-09-24', 'ISKAR', 'submit', 'C-5163', baseload(15, '2026-11-01', '2026-11-30')],
    ['2026-09-28', 'ARDA', 'submit', 'A-2931', baseload(10, '2027-01-01', '2027-12-31', 109)],
    ['2026-09-29', 'ISKAR', 'submit', 'C-5201', baseload(10, '2026-10-05', '2026-10-11')],
    ['2026-09-30', 'ISKAR', 'cancel', 'C-5201'],
    [EXAMPLE_DATE, 'YANTRA', 'submit', 'A-2958', baseload(15, '2026-11-01', '2026-11-30', 124.8)],
    [EXAMPLE_DATE, 'YANTRA', 'submit', 'C-5240', baseload(20, '2026-10-05', '2026-10-05')],
    [EXAMPLE_DATE, 'YANTRA', 'submit', 'C-5241', baseload(40, '2026-10-06', '2026-10-06')],
    [EXAMPLE_DATE, 'YANTRA', 'submit', 'C-5242', baseload(25, '2026-10-12', '2026-10-18')],
    [EXAMPLE_DATE, 'YANTRA', 'conclude', 'A-2958'],
  ] as const;
  return csv(
    events.map(([day, member, action, id, terms], i) => ({
      day,
      account: accountOf(member),
      seq: i + 1,
      action,
      id,
      ...terms,
    })),
  );
}

export function ibex(): ExampleFiles {
  return {
    'members.csv': csv(
      COMPANIES.map(({ id, name }) => ({
        member: id,
        name,
        email: `treasury@${id.toLowerCase()}.example`,
        language: LANGUAGE_OF[id],
      })),
    ),
    'accounts.csv': csv(COMPANIES.map(({ id }) => ({ account: accountOf(id), member: id }))),
    'collateral.csv': collateral(),
    'parameters.csv': csv([
      { name: 'dayFactor', from: '2020-07-02', value: 2, reason: 'Announced by IBEX' },
      { name: 'riskIndicator', from: '2023-02-10', value: 250, reason: 'Announced by IBEX' },
      { name: 'forecastBaseloadPrice', from: '2026-07-01', value: 108.5, reason: 'Invented for this example' },
    ]),
    'prices.csv': basePrices(seeded(6)),
    'orders.csv': orders(),
    ...trades(seeded(5)),
  };
}
