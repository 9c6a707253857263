import { describe, expect, it } from 'vitest';
import { enexclear } from '../../../shared/markets/enexclear/index.ts';
import { cash, guarantee, requirementOf, roster, steadyPositions } from '../../clearing/house-tables.ts';
import { assess } from '../../support/facts.ts';

const D = '2026-10-08';
const run = (collateral, { date = D, circumstances, ...more } = {}) =>
  assess(
    enexclear,
    {
      ...roster('A1', 'B1'),
      positions: steadyPositions('A1', 500, '2026-12-31', 45),
      issuers: [{ issuer: 'Bank', ecb_supervised: true }],
      collateral,
      ...more,
    },
    date,
    circumstances,
  );
const held = (result, account = 'A1') => requirementOf(result, account).collateral;

describe('Section 3.2(1)(a): 40% of a margin of 1,000 in cash', () => {
  it.each([
    [400, 600, '0.00', '0.00'],
    ['399.99', 5000, '0.01', '0.01'],
    [400, 100, '500.00', '0.00'],
    [100, 100, '800.00', '300.00'],
  ])(
    '%s in cash and %s in guarantees is %s short, %s of it in cash',
    (inCash, guaranteed, shortfall, cashShortfall) => {
      const result = run([cash('A1', inCash), guarantee('G', 'A1', guaranteed)]);
      expect(requirementOf(result, 'A1')).toMatchObject({ shortfall, cashShortfall });
    },
  );

  it.each([
    [D, '2026-10-09T11:00:00+03:00'],
    ['2026-10-23', '2026-10-26T11:00:00+02:00'],
    ['2026-10-27', '2026-10-29T11:00:00+02:00'],
  ])('a call on %s is due at %s', (date, due) => {
    expect(requirementOf(run([], { date }), 'A1').demands).toEqual([{ amount: '1000.00', due, basis: 'margin' }]);
  });

  it("checks yesterday's margin against today's deposits", () => {
    const deposit = [cash('A1', 1000, { deposited_on: '2026-10-09' })];
    expect(held(run(deposit))).toBe('0.00');
    expect(held(run(deposit, { circumstances: { today: '2026-10-09' } }))).toBe('1000.00');
  });
});

describe('Section 3.1(1)(b): issuers', () => {
  it.each([
    [{ ecb_supervised: true, rating: 'B' }, '700.00'],
    [{ ecb_supervised: false, rating: 'BBB-' }, '700.00'],
    [{ rating: 'Baa3' }, '700.00'],
    [{ ecb_supervised: false, rating: 'BB+' }, '0.00'],
    [{ rating: 'Ba1' }, '0.00'],
    [{ ecb_supervised: false }, '0.00'],
  ])('a guarantee by %o counts for %s', (issuer, value) => {
    expect(held(run([guarantee('G', 'A1', 700)], { issuers: [{ issuer: 'Bank', ...issuer }] }))).toBe(value);
  });

  it('stops counting on the day of a downgrade, approved or not', () => {
    const issuers = [
      { issuer: 'Bank', rating: 'A' },
      { issuer: 'Bank', rating: 'BB', from: D },
    ];
    const values = ['2026-10-07', D].map((date) =>
      held(run([guarantee('G', 'A1', 700, { approved: true })], { issuers, date })),
    );
    expect(values).toEqual(['700.00', '0.00']);
  });

  it('counts nothing of an unlisted issuer, and says so', () => {
    const result = run([guarantee('G', 'A1', 700, { issuer: '__proto__' })]);
    expect(held(result)).toBe('0.00');
    expect(result.warnings).toEqual([expect.stringContaining('"__proto__" is in no issuers file')]);
  });
});

describe('Section 3.1(2): the fifth working day before expiry', () => {
  // Back from Monday 2 November: 30, 29, 27, 26 and 23 October. The 28th is a holiday.
  const letter = [guarantee('G', 'A1', 700, { expires_on: '2026-11-02' })];

  it('is the last on which a guarantee counts', () => {
    expect(requirementOf(run(letter, { date: '2026-10-23' }), 'A1').holdings).toMatchObject([
      { value: '700.00', lastDay: '2026-10-23' },
    ]);
    expect(requirementOf(run(letter, { date: '2026-10-24' }), 'A1').holdings).toMatchObject([
      { value: '0.00', note: expect.stringContaining('counted until 2026-10-23') },
    ]);
  });

  it('moves with an extension', () => {
    expect(held(run([...letter, guarantee('G', 'A1', 700, { from: '2026-10-24' })], { date: '2026-10-24' }))).toBe(
      '700.00',
    );
  });
});

describe('Section 3.2(1)(b): 20 million for each issuer', () => {
  const first = guarantee('Z', 'B1', 15_000_000, { deposited_on: '2026-01-02' });

  it.each([
    ['fits exactly', [guarantee('G', 'A1', 5_000_000)], '5000000.00'],
    ['counts nothing of one that passes it', [guarantee('G', 'A1', '5000000.01')], '0.00'],
    ['still counts a smaller one after that', [guarantee('G', 'A1', 6_000_000), guarantee('H', 'A1', 9)], '9.00'],
    ['goes by id on one day', [guarantee('H', 'A1', 4_000_000), guarantee('G', 'A1', 3_000_000)], '3000000.00'],
    [
      'lets an approved one pass it, and use it up',
      [guarantee('G', 'A1', 6_000_000, { approved: true }), guarantee('H', 'A1', 9)],
      '6000000.00',
    ],
    [
      'gives no room to one that had lapsed by the deposit',
      [guarantee('G', 'A1', 5_000_000, { expires_on: D }), guarantee('H', 'A1', 9, { deposited_on: D })],
      '9.00',
    ],
    [
      'does not test again when room comes free',
      [guarantee('G', 'A1', 5_000_000, { expires_on: D }), guarantee('H', 'A1', 9)],
      '0.00',
    ],
    [
      'tests a letter over all its accounts',
      [guarantee('G', 'A1', 3_000_000), guarantee('G', 'B1', 3_000_000)],
      '0.00',
    ],
    [
      'keeps what was accepted when an increase passes it',
      [guarantee('G', 'A1', 4_000_000), guarantee('G', 'A1', 6_000_000, { from: D })],
      '4000000.00',
    ],
    [
      'puts an increase behind the letters deposited before it',
      [
        guarantee('G', 'A1', 1_000_000),
        guarantee('H', 'A1', 3_000_000, { deposited_on: '2026-02-02' }),
        guarantee('G', 'A1', 2_500_000, { from: D }),
      ],
      '4000000.00',
    ],
    [
      'takes a move between accounts for no deposit',
      [
        guarantee('G', 'B1', 5_000_000, { released_on: D }),
        guarantee('H', 'B1', 1_000_000, { approved: true }),
        guarantee('G', 'A1', 5_000_000, { deposited_on: D }),
      ],
      '5000000.00',
    ],
    [
      'counts one from the day of its approval',
      [guarantee('G', 'A1', 6_000_000), guarantee('G', 'A1', 6_000_000, { from: D, approved: true })],
      '6000000.00',
    ],
  ])('%s', (_, letters, value) => {
    expect(held(run([...letters, first]))).toBe(value);
  });

  it("shows the issuer's use to the operator, and not to a member", () => {
    const result = run([first, guarantee('G', 'A1', 6_000_000)]);
    expect(result.sections.issuerLimits).toMatchObject([
      { issuer: 'Bank', limit: '20000000.00', used: '15000000.00', available: '5000000.00', notCounted: '6000000.00' },
    ]);
    const seenByA = [requirementOf(result, 'A1'), result.exhibits.filter(({ member }) => member === 'A')];
    expect(JSON.stringify(seenByA)).not.toMatch(/B1|15,?000,?000/);
  });
});
