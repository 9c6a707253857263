import { describe, expect, it } from 'vitest';
import { eachDay } from '../../../shared/core/day.ts';
import { english } from '../../../shared/wording/voice.ts';
import { days } from './days.ts';
import { D, flows, group, invoice, item, member, pledged, run } from './tables.ts';

// A defaults. B's basic collateral is 100,000, and C's is 3,000 × 5 × 40 ÷ 2 = 300,000.
const held = [pledged('PA', 'A', '100000'), pledged('PB', 'B', '110000'), pledged('PC', 'C', '700000')];
const declared = (amount, more = {}) => ({
  id: 'X',
  member: 'A',
  amount,
  uninvoiced: amount,
  reminded_on: '2026-09-29',
  defaulted_on: D,
  ...more,
});
const market = {
  members: ['A', 'B', 'C'].map((id) => member(id)),
  accounts: ['A', 'B', 'C'].map((id) => group(`${id}1`, id)),
  allocations: [...flows('A1'), ...flows('B1'), ...flows('C1', { metered_mwh: '3000' })],
  invoices: ['A', 'B', 'C'].map((id) => invoice('2026-08', '0', '2026-09-08', { member: id })),
  collateral: held,
  defaults: [declared('180000')],
};
const on = (date, changes = {}, circumstances = {}) => {
  const result = run({ ...market, ...changes }, date, circumstances);
  const [waterfall] = result.sections.defaults;
  return { ...result, waterfall, shares: waterfall?.shares.map(({ share }) => share), b: result.requirements[1] };
};
const paid = (who, date, source, amount) => ({ default: 'X', member: who, date, source, amount });
const recovery = (received_on, amount) => ({ default: 'X', received_on, amount });

it.each([
  ['20000', 'your share is settled'],
  ['5000', 'please transfer 15,000.00 EUR'],
])('a request for a share that was held does not ask again for the %s transferred since', (amount, subject) => {
  const next = '2026-10-02';
  const files = (day) => ({ ...market, contributions: day === next ? [paid('B', next, 'transfer', amount)] : [] });
  const { mail } = days(next, files, { unmailed: [D] })[next];
  const requests = mail.filter(({ kind, to }) => kind === 'liability-share' && to.member === 'B');
  expect(requests.map((one) => english(one.subject))).toEqual([`Joint and several liability: ${subject}`]);
});

describe("6: the defaulter's collateral", () => {
  it('is untouched before the day, and goes first', () => {
    expect(on('2026-09-30')).toMatchObject({ collateral: '100000.00', waterfall: undefined });
    expect(on(D)).toMatchObject({ collateral: '0.00', waterfall: { ownCollateral: '100000.00', shared: '80000.00' } });
    expect(on(D, { defaults: [declared('30000')] })).toMatchObject({ collateral: '70000.00', shares: [] });
  });

  it('is, when a default is lowered, first what a bank has paid', () => {
    const next = '2026-10-02';
    const collateral = [
      item('1', 'cash', { amount: '60000' }),
      item('2', 'guarantee', { amount: '40000', issuer: 'Bank', expires_on: '2030-01-01' }),
      ...held.slice(1),
    ];
    const demands = [{ guarantee: '2', member: 'A', demanded_on: D, amount: '25000', default: 'X', paid_on: next }];
    const files = (day) => ({
      ...{ ...market, collateral },
      ...(day === next ? { demands, defaults: [declared('70000')] } : { defaults: [declared('85000')] }),
    });
    const taken = ({ realised }) => realised.map(({ id, amount }) => `${id} ${amount}`);
    const runs = days(next, files);
    expect(taken(runs[D].requirements[0].extra)).toEqual(['1 60000.00', '2 25000.00']);
    expect(taken(runs[next].requirements[0].extra)).toEqual(['1 45000.00', '2 25000.00']);
  });

  it('is taken by liquidity, including a guarantee too short to count, but nothing refused', () => {
    const collateral = [
      item('1', 'gas', { quantity_mwh: '1000' }),
      item('2', 'guarantee', { amount: '5000', issuer: 'Bank', expires_on: '2027-01-01' }),
      item('3', 'cash', { amount: '2000' }),
      item('4', 'cash', { amount: '9000', refused: true }),
    ];
    const result = on(D, { collateral, defaults: [declared('15000')] });
    expect(result.realised.map(({ id, amount }) => [id, amount])).toEqual([
      ['3', '2000.00'],
      ['2', '5000.00'],
      ['1', '8000.00'],
    ]);
    // 8,000 ÷ 32 = 250 MWh are gone. The other 750 follow the price.
    const later = on('2026-10-05', {
      collateral,
      defaults: [declared('15000')],
      prices: [
        ...eachDay({ from: '2026-08-01', to: '2026-10-02' }).map((day) => [day, '40']),
        ['2026-10-03', '20'],
      ].map(([date, price]) => ({ date, price, zone: 'AT', segment: 'day-ahead' })),
    });
    expect(later).toMatchObject({ collateral: '12000.00', waterfall: { ownCollateral: '15000.00' } });
  });

  it('fetches what the operator states', () => {
    const proceeds = [{ default: 'X', collateral: 'PA', amount: '60000' }];
    expect(on(D, { proceeds })).toMatchObject({ collateral: '0.00', shares: ['30000.00', '90000.00'] });
  });

  it('is not realised for what was paid in the meantime', () => {
    const changes = {
      defaults: [declared('180000', { realised_on: '2026-10-05' })],
      recoveries: [recovery('2026-10-02', '150000')],
    };
    expect(on('2026-10-05', changes)).toMatchObject({
      collateral: '70000.00',
      waterfall: { owed: '0.00', recoveries: [] },
    });
  });

  it.each([
    ['not booked', { paid_on: undefined }],
    ['booked as a part payment', { paid_on: D, paid_amount: '100000' }],
  ])('settles its invoice once, %s', (_, payment) => {
    const invoices = [invoice('2026-08', '180000', '2026-09-08', payment), ...market.invoices.slice(1)];
    expect(on('2026-10-02', { invoices }).methods.openPositions).toBe('80000.00');
  });
});

describe('the collateral file after a realisation', () => {
  const small = { defaults: [declared('30000')] };

  it.each([
    ['is left alone', [], '70000.00'],
    ['states the balance from that day', [pledged('PA', 'A', '70000', { from: D })], '70000.00'],
    ['states a later top-up of the item', [pledged('PA', 'A', '95000', { from: '2026-10-02' })], '95000.00'],
    ['gains an item', [pledged('N', 'A', '30000', { deposited_on: '2026-10-02' })], '100000.00'],
  ])('%s', (_, rows, collateral) => {
    expect(on('2026-10-02', { ...small, collateral: [...held, ...rows] })).toMatchObject({
      collateral,
      warnings: [],
      waterfall: { ownCollateral: '30000.00' },
    });
  });

  it('may mark the item released on that day', () => {
    const collateral = [{ ...held[0], released_on: D }, ...held.slice(1)];
    expect(on(D, { collateral }).waterfall.ownCollateral).toBe('100000.00');
  });

  it('is questioned when it repeats the full amount', () => {
    const repeated = [...held, pledged('PA', 'A', '100000', { from: '2026-10-02' })];
    expect(on('2026-10-02', { ...small, collateral: repeated }).warnings).toEqual([
      expect.stringContaining('stated in full'),
    ]);
  });
});

describe('7: joint and several liability', () => {
  it.each([
    ['180000', ['20000.00', '60000.00'], '0.00'],
    ['100000.01', ['0.00', '0.01'], '0.00'],
    ['100000.02', ['0.01', '0.01'], '0.00'],
    ['650000', ['100000.00', '300000.00'], '150000.00'],
  ])('shares a claim of %s as %o, with %s uncovered', (amount, shares, uncovered) => {
    expect(on(D, { defaults: [declared(amount)] })).toMatchObject({ shares, waterfall: { uncovered } });
  });

  it('keeps the shares of the day of default', () => {
    const accounts = [...market.accounts, group('B2', 'B', { opened_on: '2026-10-02' })];
    const invoices = [
      ...market.invoices,
      ...['A', 'B', 'C'].map((id) => invoice('2026-09', '0', '2026-10-08', { member: id })),
    ];
    expect(on('2026-10-30', { accounts, invoices }).shares).toEqual(['20000.00', '60000.00']);
  });

  it('spares a member without active groups, and another defaulter', () => {
    const accounts = [group('A1', 'A'), group('B1', 'B', { deactivated_on: D }), group('C1', 'C')];
    expect(on(D, { accounts }).shares).toEqual(['80000.00']);
    expect(on(D, { defaults: [declared('180000'), declared('1', { id: 'Y', member: 'B' })] }).shares).toEqual([
      '80000.00',
    ]);
  });

  it('leaves collateral alone until the operator realises it, and then asks for a top-up (8)', () => {
    const contributions = [paid('B', '2026-10-05', 'transfer', '4000'), paid('B', '2026-10-08', 'collateral')];
    const before = on('2026-10-07', { contributions });
    expect(before.b).toMatchObject({ collateral: '110000.00', extra: { releasable: '0.00' } });
    expect(before.notices.filter(({ kind }) => kind === 'contribution-overdue')).toHaveLength(2);
    expect(on('2026-10-09', { contributions }).b).toMatchObject({
      collateral: '94000.00',
      demands: [{ amount: '6000.00', due: '2026-10-14T15:00:00+02:00', basis: 'top-up after realisation' }],
    });
  });

  it('pays recoveries back in proportion, after setting off what was never paid in', () => {
    const changes = {
      contributions: [paid('C', '2026-10-02', 'transfer', '60000')],
      recoveries: [recovery('2026-10-05', '10000')],
    };
    expect(on('2026-10-05', changes).waterfall).toMatchObject({
      owed: '70000.00',
      shares: [
        { setOff: '2500.00', repaid: '0.00', owing: '17500.00' },
        { setOff: '0.00', repaid: '7500.00', owing: '0.00' },
      ],
    });
  });

  it('serves the liable members, then the uncovered rest, and returns a surplus', () => {
    const changes = {
      defaults: [declared('650000')],
      recoveries: [recovery('2026-10-02', '450000'), recovery('2026-10-03', '100001')],
    };
    expect(on('2026-10-05', changes).waterfall.recoveries).toMatchObject([
      { toUncovered: '50000.00', surplus: '0.00' },
      { toUncovered: '100000.00', surplus: '1.00' },
    ]);
  });

  it('reports a transfer that is too large', () => {
    expect(on('2026-10-02', { contributions: [paid('B', '2026-10-02', 'transfer', '20500')] }).warnings).toEqual([
      'B has transferred 500.00 EUR too much for default X.',
    ]);
  });

  it.each([
    [{ defaults: [declared('1', { reminded_on: '2026-09-30' })] }, 'grace period runs until 2026-10-02'],
    [{ recoveries: [{ ...recovery(D, '1'), default: 'Z' }] }, 'unknown default Z'],
    [{ recoveries: [recovery('2026-09-30', '1')] }, 'before the default'],
    [{ contributions: [paid('A', D, 'transfer', '1')] }, 'has no share'],
    [{ proceeds: [{ default: 'X', collateral: 'PB', amount: '1' }] }, 'not an item of the member in default'],
  ])('is incomplete with %j', (changes, cause) => {
    expect(on(D, changes).missing).toEqual([expect.stringMatching(new RegExp(`line 2, .*${cause}`))]);
  });
});
