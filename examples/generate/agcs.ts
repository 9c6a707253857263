import { addDays, addMonths, eachDay, weekday } from '../../shared/core/day.ts';
import { csv, EXAMPLE_DATE, type ExampleFiles, LANGUAGE_OF, type Random, seeded } from './invent.ts';

// Seven invented balance group representatives. Kestrel Gas leaves its August invoice unpaid and defaults; the others
// share the loss, and get part of it back. Tauern Wärme runs short on the last gas day, so its open positions bind.

const FIRST_DAY = '2026-06-01';

const MEMBERS = [
  ['ALMGAS', 'Almtal Gasversorgung GmbH', 'AT', 2, 18_000_000],
  ['DANUBIA', 'Danubia Energiehandel AG', 'AT', 1, 9_500_000],
  ['HELVET', 'Rigiblick Gas Trading AG', 'CH', 3, 6_000_000],
  ['KESTREL', 'Kestrel Gas Supply s.r.o.', 'SK', 5, 400_000],
  ['NOVAFLAM', 'Novaflamma Energie GmbH', 'AT', 4, 1_200_000],
  ['PANNON', 'Pannonwind Speicher Kft.', 'HU', 3, 4_000_000],
  ['TAUERN', 'Tauernhof Wärme GmbH', 'AT', 4, 2_500_000],
] as const;

// Daily quantities in MWh, and the size of a month's invoice in euros.
const GROUPS = [
  { account: 'BG-ALM-HH', member: 'ALMGAS', metered: 7400, nominated: 900, invoice: 90_000 },
  { account: 'BG-ALM-IND', member: 'ALMGAS', metered: 3100, nominated: 400 },
  { account: 'BG-DAN', member: 'DANUBIA', metered: 1500, nominated: 12_000, invoice: 170_000 },
  { account: 'BG-HEL', member: 'HELVET', metered: 0, nominated: 16_000, invoice: 12_000, balanced: true },
  { account: 'BG-KES', member: 'KESTREL', metered: 900, nominated: 200, invoice: 30_000, closed: '2026-09-24' },
  { account: 'BG-NOV', member: 'NOVAFLAM', metered: 1300, nominated: 300, opened: '2026-09-01' },
  { account: 'BG-PAN', member: 'PANNON', metered: 0, nominated: 9000, invoice: 25_000 },
  { account: 'BG-TAU', member: 'TAUERN', metered: 2100, nominated: 250, invoice: 40_000 },
];

const IMBALANCES = new Map([
  ['BG-TAU 2026-09-30', 5200],
  ['BG-DAN 2026-09-14', 9400],
]);
const LATE_METERING = 'BG-ALM-IND 2026-09-30';

function allocations(random: Random): ExampleFiles {
  const files: Record<string, Parameters<typeof csv>[0][number][]> = {};
  for (const day of eachDay({ from: FIRST_DAY, to: addDays(EXAMPLE_DATE, -1) })) {
    const path = `allocations/${day.slice(0, 7)}.csv`;
    const load = weekday(day) > 5 ? 0.85 : 1.05;
    const active = GROUPS.filter(({ opened = FIRST_DAY, closed = '~' }) => opened <= day && day < closed);
    const rows = active.map(({ account, metered, nominated, balanced }) => {
      const late = `${account} ${day}` === LATE_METERING;
      const taken = metered * load * random.between(0.92, 1.08);
      const usual = balanced ? 0 : random.normal(0.002, 0.02) * (metered + nominated / 10);
      const imbalance = IMBALANCES.get(`${account} ${day}`) ?? usual;
      const unmetered = late ? taken / 2 : 0;
      return {
        gas_day: day,
        account,
        metered_mwh: (taken - unmetered).toFixed(3),
        exit_nominated_mwh: (nominated * random.between(0.8, 1.2)).toFixed(3),
        imbalance_mwh: (imbalance - unmetered).toFixed(3),
        metering_late: late ? 'yes' : undefined,
      };
    });
    files[path] = [...(files[path] ?? []), ...rows];
  }
  return Object.fromEntries(Object.entries(files).map(([path, rows]) => [path, csv(rows)]));
}

function prices(random: Random): string {
  let price = 34;
  const days = eachDay({ from: addDays(FIRST_DAY, -3), to: EXAMPLE_DATE }).filter((day) => weekday(day) <= 5);
  return csv(
    days.map((date) => {
      price += (35 - price) / 10 + random.normal(0, 0.7);
      return { date, price: price.toFixed(3) };
    }),
  );
}

function invoices(random: Random): string {
  const rows = GROUPS.flatMap(({ member, metered, invoice: size }) => {
    if (!size) return [];
    return Array.from({ length: 24 }, (_, index) => addMonths('2024-09-01', index)).flatMap((start) => {
      const period = start.slice(0, 7);
      const bill = (clearing: string, months: number, amount: number) => {
        const issued_on = addDays(addMonths(start, months), 7);
        const due_on = addDays(issued_on, 6);
        return { member, period, clearing, amount: amount.toFixed(2), issued_on, due_on, paid_on: due_on };
      };
      const first = bill('first', 1, size * random.between(-0.4, 1));
      const final = bill('final', 15, size * random.between(-0.03, 0.04));
      const last = period === '2026-08';
      return [
        last && member === 'KESTREL' ? { ...first, amount: '612480.00', paid_on: undefined } : undefined,
        last && member === 'TAUERN'
          ? { ...first, amount: '-8412.60', due_on: undefined, paid_on: undefined }
          : undefined,
        last && (member === 'KESTREL' || member === 'TAUERN') ? undefined : first,
        metered > 0 && final.issued_on <= EXAMPLE_DATE ? final : undefined,
      ].flatMap((row) => row ?? []);
    });
  });
  return csv(rows);
}

function collateral(): string {
  const item = (id: string, member: string, kind: string, amount: number | undefined, more: object = {}) => ({
    id,
    member,
    kind,
    amount,
    deposited_on: '2026-01-12',
    ...more,
  });
  const guarantee = (id: string, member: string, amount: number, issuer: string, expires_on: string, more = {}) =>
    item(id, member, 'guarantee', amount, { issuer, expires_on, ...more });
  const bond = { expires_on: '2031-02-20', liquidity_class: 'L1A' };
  return csv([
    guarantee('G-2201', 'ALMGAS', 1_100_000, 'Ostalpen Handelsbank', '2029-06-30'),
    guarantee('G-2202', 'ALMGAS', 150_000, 'Limmatufer Bank', '2028-10-09'),
    item('SG-31', 'ALMGAS', 'gas', undefined, { quantity_mwh: 14_000 }),
    item('P-118', 'DANUBIA', 'pledged-cash', 350_000),
    item('S-407', 'DANUBIA', 'security', 220_000, bond),
    item('P-131', 'DANUBIA', 'pledged-cash', 900_000, { deposited_on: '2026-09-16', released_on: '2026-09-30' }),
    guarantee('G-2240', 'HELVET', 120_000, 'Limmatufer Bank', '2029-12-31'),
    item('S-412', 'HELVET', 'security', 90_000, { ...bond, operator_custody: 'yes' }),
    item('S-413', 'HELVET', 'security', 50_000, { ...bond, expires_on: '2027-07-15' }),
    item('P-124', 'KESTREL', 'pledged-cash', 140_000),
    guarantee('G-2251', 'KESTREL', 200_000, 'Ostalpen Handelsbank', '2029-03-31'),
    item('C-77', 'NOVAFLAM', 'cash', 330_000, { deposited_on: '2026-08-10' }),
    guarantee('G-2263', 'PANNON', 420_000, 'Ostalpen Handelsbank', '2030-01-31'),
    item('P-127', 'PANNON', 'pledged-cash', 60_000),
    guarantee('G-2270', 'TAUERN', 480_000, 'Ostalpen Handelsbank', '2029-09-30'),
  ]);
}

function kestrelDefault(): ExampleFiles {
  const id = 'D-2026-1';
  const paid = (member: string, date: string, amount: string) => ({
    default: id,
    member,
    date,
    source: 'transfer',
    amount,
  });
  return {
    'defaults.csv': csv([
      { id, member: 'KESTREL', amount: '612480.00', reminded_on: '2026-09-15', defaulted_on: '2026-09-18' },
    ]),
    'contributions.csv': csv([
      paid('ALMGAS', '2026-09-22', '151397.65'),
      paid('DANUBIA', '2026-09-22', '38359.00'),
      paid('HELVET', '2026-09-23', '16287.43'),
      paid('PANNON', '2026-09-24', '16287.43'),
      paid('TAUERN', '2026-09-24', '30179.17'),
      { default: id, member: 'NOVAFLAM', date: '2026-09-28', source: 'collateral' },
    ]),
    'recoveries.csv': csv([{ default: id, received_on: '2026-10-01', amount: '90000.00' }]),
    'blocks.csv': csv([{ member: 'KESTREL', blocked_on: '2026-09-19' }]),
  };
}

export function agcs(): ExampleFiles {
  const random = seeded(4);
  const from = '2026-09-01';
  return {
    'members.csv': csv(
      MEMBERS.map(([member, name, country, credit_rating, own_funds]) => ({
        member,
        name,
        email: `treasury@${member.toLowerCase()}.example`,
        country,
        credit_rating,
        own_funds,
        terminated_on: member === 'KESTREL' ? '2026-09-24' : undefined,
        language: LANGUAGE_OF[member],
      })),
    ),
    'accounts.csv': csv(
      GROUPS.map(({ account, member, metered, balanced, opened, closed }) => ({
        account,
        member,
        metered: metered > 0 ? 'yes' : 'no',
        balanced_daily: balanced ? 'yes' : 'no',
        opened_on: opened,
        deactivated_on: closed,
      })),
    ),
    'issuers.csv': csv([
      { issuer: 'Ostalpen Handelsbank', country: 'AT', rating: 'A' },
      { issuer: 'Limmatufer Bank', country: 'CH', rating: 'Aa3' },
    ]),
    'collateral.csv': collateral(),
    'prices.csv': prices(random),
    ...allocations(random),
    'invoices.csv': invoices(random),
    'starting-estimates.csv': csv([{ account: 'BG-NOV', metered_mwh: 1300, exit_nominated_mwh: 300 }]),
    'consumption-estimates.csv': csv([
      { gas_day: '2026-09-30', account: 'BG-ALM-IND', source: 'member', consumption_mwh: 3260 },
    ]),
    'parameters.csv': csv([
      { name: 'bidCollateral', from, member: 'PANNON', value: 'yes', reason: 'Bids on the merit order list' },
    ]),
    'bids.csv': csv([
      {
        gas_day: '2026-10-02',
        id: 'MOL-5521',
        member: 'PANNON',
        quantity_mwh: 1200,
        price: '41.50',
        submitted_on: '2026-09-30',
      },
    ]),
    'releases.csv': csv([{ id: 'R-19', member: 'PANNON', requested_on: '2026-10-01', collateral: 'P-127' }]),
    ...kestrelDefault(),
  };
}
